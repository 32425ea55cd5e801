"""The scores held about a member, for their download and their account's deletion."""

from typing import Any

from moderation.accounts.parts import Part
from moderation.accounts.personal_data import register
from reputation import statements


def _unpacked(statement: dict[str, Any]) -> dict[str, Any]:
    return {
        "unpacked": [
            {
                "contribution": int(line["contribution"]),
                "reason": line["reason"].decode(),
                "points": float(line["points"]),
                "factors": statements.factors(line),
            }
            for line in statements.unpack(statement["lines"])
        ]
    }


register(
    Part("points", "reputation.Statement", "member", ("lines",), erase=True, explain=_unpacked),
    Part("nominations", "reputation.Nomination", "member", ("member",), erase=True),
    Part("points_by_day", "reputation.Snapshot", "member", ("day", "standing"), erase=True),
    Part(
        "scores",
        "reputation.Assessment",
        "member",
        ("scored", "dimension", "value", "low", "high", "count"),
        erase=True,
    ),
)
