"""Unread notifications by mail, for members who ask for them."""

import logging
from datetime import timedelta

from django.conf import settings
from django.core import signing
from django.core.mail import EmailMessage
from django.db import transaction
from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import ngettext

from escrutinio.i18n.negotiation import if_offered
from escrutinio.mail import site_name
from escrutinio.site_settings import site_settings
from moderation.models import Member, Notification
from moderation.models.members import Digest
from moderation.notifications import inbox

MAX_LISTED = 30
# Short of a week, so that a run that starts a little early does not put a digest off by a day.
WEEKLY_GAP = timedelta(days=6, hours=12)
SALT = "moderation.notifications.digests"

logger = logging.getLogger(__name__)


def send_due() -> None:
    for member in list(_due()):
        try:
            _send(member)
        except Exception:
            logger.exception("The digest for member %s failed; the next run retries.", member.pk)


def unsubscribe_link(member: Member) -> str:
    """Return the address that stops a member's digests.

    It never expires: old mail must still be able to stop new mail.
    """
    return reverse("unsubscribe", args=[signing.Signer(salt=SALT).sign(str(member.pk))])


def subscriber_for(token: str) -> Member | None:
    try:
        return Member.objects.filter(pk=signing.Signer(salt=SALT).unsign(token)).first()
    except signing.BadSignature:
        return None


def unsubscribe(member: Member) -> None:
    member.digest = Digest.NEVER
    member.save(update_fields=["digest"])


def _due() -> QuerySet[Member]:
    mailed_lately = Notification.objects.filter(mailed_at__gt=timezone.now() - WEEKLY_GAP)
    return (
        Member.objects.filter(
            is_active=True, is_demo=False, emailaddress__primary=True, emailaddress__verified=True
        )
        .exclude(digest=Digest.NEVER)
        .exclude(digest=Digest.WEEKLY, pk__in=mailed_lately.values("recipient"))
        .order_by("pk")
    )


@transaction.atomic
def _send(member: Member) -> None:
    # Claimed first, so that two runs cannot mail the same item. Sending only queues the message.
    now = timezone.now()
    unmailed = member.notifications.filter(mailed_at=None)
    if not unmailed.filter(pk__in=inbox.unread(member).values("pk")).update(mailed_at=now):
        return
    with translation.override(if_offered(member.language) or site_settings.default_language):
        _message(member, inbox.of(member).filter(mailed_at=now)).send()


def _message(member: Member, notifications: QuerySet[Notification]) -> EmailMessage:
    count = notifications.count()
    subject = ngettext("%(count)d new notification", "%(count)d new notifications", count)
    unsubscribe_url = settings.SITE_URL + unsubscribe_link(member)
    context = {
        "site_url": settings.SITE_URL,
        "notifications": notifications[:MAX_LISTED],
        "unlisted": max(0, count - MAX_LISTED),
        "unsubscribe_url": unsubscribe_url,
    }
    return EmailMessage(
        subject=f"[{site_name()}] {subject % {'count': count}}",
        body=render_to_string("moderation/notifications/digest.txt", context),
        to=[member.email],
        headers={
            "List-Unsubscribe": f"<{unsubscribe_url}>",
            "List-Unsubscribe-Post": "List-Unsubscribe=One-Click",
            "Auto-Submitted": "auto-generated",
        },
    )
