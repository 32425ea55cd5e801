"""A member's place among the editors, which goes with their account."""

from bibliography.identity.editors import forget_member
from moderation.accounts.data_tables import PersonalData
from moderation.accounts.personal_data import register

register(
    PersonalData(
        "listed_as_editor",
        "bibliography.Editor",
        "member",
        ("name", "role", "affiliation"),
        erase=forget_member,
    )
)
