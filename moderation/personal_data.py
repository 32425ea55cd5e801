"""What this app's features hold about a member, for their download and their account's deletion."""

from moderation.accounts.data_tables import PersonalData
from moderation.accounts.personal_data import register
from moderation.models import Invitation, Member


def _forget_banned_profile(member: Member) -> None:
    member.bans.update(profile={})


def _forget_invitations(member: Member) -> None:
    Invitation.objects.filter(inviter=member).delete()
    Invitation.objects.filter(address=member.email.lower()).delete()


register(
    # Without the addresses, which are other people's.
    PersonalData(
        "invitations_sent",
        "moderation.Invitation",
        "inviter",
        ("role", "note", "sent_at"),
        erase=_forget_invitations,
    ),
    # Reading these could expose whoever reported the member.
    PersonalData("reports_against", "moderation.Report", "member", (), erase=False),
    PersonalData(
        "bans",
        "moderation.Ban",
        "member",
        ("reason", "imposed_at", "lifted_at", "profile"),
        erase=_forget_banned_profile,
    ),
    PersonalData("bans_imposed", "moderation.Ban", "imposed_by", (), erase=False),
    PersonalData(
        "appeals",
        "moderation.Appeal",
        "appellant",
        ("contribution", "statement", "filed_at", "verdict", "reason", "heard_at"),
        erase=True,
    ),
    PersonalData("decisions_appealed", "moderation.Appeal", "decider", (), erase=False),
    PersonalData("appeals_heard", "moderation.Appeal", "heard_by", (), erase=False),
    PersonalData(
        "held_texts", "moderation.HeldText", "author", ("subject", "texts", "held_at"), erase=True
    ),
    PersonalData(
        "allowances", "moderation.Allowance", "member", ("action", "used", "at"), erase=True
    ),
    PersonalData(
        "takedowns", "moderation.Takedown", "moderator", ("reason", "created_at"), erase=False
    ),
    PersonalData(
        "jury_seats",
        "moderation.Seat",
        "juror",
        ("contribution", "summoned_at", "is_vacated"),
        erase=False,
    ),
    PersonalData(
        "queue_preferences",
        "moderation.QueuePreferences",
        "member",
        ("is_blind", "uses_shortcuts"),
        erase=True,
    ),
    PersonalData(
        "api_tokens",
        "moderation.Token",
        "member",
        ("name", "scopes", "created_at", "expires_at", "last_used_at"),
        erase=True,
    ),
    PersonalData(
        "api_answers",
        "moderation.StoredAnswer",
        "member",
        ("key", "status", "body", "created_at"),
        erase=True,
    ),
)
