from moderation.invitations import services
from moderation.models import Invitation
from moderation.owners import recovery
from tests import factories
from tests.routes.hostile.text import EMAIL, hostile
from tests.routes.table import EVERYONE, MEMBERS, MODERATORS, OWNERS, delete, get, post, put


def invitation(world):
    return Invitation.objects.create(
        address=EMAIL.replace("example.org", "example.edu"),
        role="moderator",
        note=hostile("invitation"),
        language="en",
        inviter=factories.owner(),
        digest=services._digest("secret"),
        was_mailed=True,
    )


def secret(world):
    invitation(world)
    return "secret"


def recovery_link(world):
    return tuple(recovery.link(factories.owner()).split("/")[-3:-1])


INVITING = {"role": "user", "language": "en"}
ROUTES = [
    get("manage_members", MODERATORS),
    get("manage_signup", OWNERS),
    get("appoint", OWNERS, lambda w: w.stranger),
    post("appoint", OWNERS, lambda w: w.stranger, {"role": "collaborator"}),
    get("add_owner", OWNERS, lambda w: w.stranger),
    get("remove_owner", OWNERS, lambda w: factories.owner()),
    get("recover_owner", EVERYONE, recovery_link),
    get("invitations", OWNERS),
    post("invitations", OWNERS, None, INVITING | {"emails": "a@example.edu"}),
    post("send_invitation_again", OWNERS, invitation),
    post("revoke_invitation", OWNERS, invitation),
    get("invitation", EVERYONE - {"banned"}, secret),
    get("choose_username", MEMBERS),
    get("api:members", MODERATORS),
    put("api:appoint", OWNERS, lambda w: w.stranger.username, {"role": "collaborator"}),
    get("api:site_invitations", OWNERS),
    post("api:site_invitations", OWNERS, None, INVITING | {"emails": ["a@example.edu"]}),
    delete("api:site_invitation", OWNERS, invitation),
    post("api:send_invitation_again", OWNERS, invitation),
]
