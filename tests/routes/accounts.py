from moderation.accounts import demo_links
from moderation.models import Notification
from moderation.notifications import digests
from tests import factories
from tests.routes.table import EVERYONE, MEMBERS, NOBODY, OWNERS, get, post


def token(link):
    return link.rstrip("/").rpartition("/")[2]


def notification(member):
    return Notification.objects.create(recipient=member, event="approved", subject="Mills", url="/")


ROUTES = [
    get("notifications", MEMBERS),
    post("mark_notifications_read", MEMBERS),
    get("open_notification", MEMBERS, lambda w: notification(w.me)),
    post("mark_notification_read", MEMBERS, lambda w: notification(w.me)),
    get("unsubscribe", EVERYONE, lambda w: token(digests.unsubscribe_link(w.stranger))),
    get("edit_profile", MEMBERS),
    get("account_data", MEMBERS),
    post("download_account_data", MEMBERS),
    get("delete_account", MEMBERS),
    get("first_moderator", NOBODY, lambda w: "forged"),
    get("demo_sign_in", EVERYONE, lambda w: token(demo_links.link(factories.member(is_demo=True)))),
    get("account_login", EVERYONE),
    get("account_signup", EVERYONE),
    get("account_reset_password", EVERYONE),
    get("account_email", MEMBERS),
    get("account_change_password", MEMBERS),
    get("mfa_index", MEMBERS),
    get("mfa_activate_totp", MEMBERS),
    get("admin:index", OWNERS),
]
