"""Small makers of members and works. Everything goes through the real services."""

from itertools import count

from bibliography import citations
from bibliography.formats.records import clean
from moderation.models import Member

_serial = count(1)


def member(name=None, role="user", **fields):
    """A member with a confirmed address. Roles above user are appointed, so they stay."""
    name = name or f"{role}{next(_serial)}"
    fields.setdefault("is_appointed", role != "user")
    made = Member.objects.create_user(name, f"{name}@example.org", role=role, **fields)
    made.emailaddress_set.create(email=made.email, verified=True, primary=True)
    return made


def owner(name=None, **fields):
    return member(name, "moderator", is_staff=True, is_superuser=True, **fields)


def record(**fields):
    """A clean record. Names and dates may be text; container_title means container-title."""
    given = {name.replace("_", "-"): value for name, value in fields.items()}
    defaults = {"type": "book", "title": f"Sample Work {next(_serial)}", "issued": "2005"}
    return clean(defaults | given)


def citation(author=None, **fields):
    """`author` is the contributing member; the work's own authors are given as `by`."""
    if "by" in fields:
        fields["author"] = fields.pop("by")
    return citations.add(author, [record(**fields)])[0]
