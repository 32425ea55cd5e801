"""Whether the site's mail goes out, and a test that says what became of one message."""

import smtplib
import ssl
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from escrutinio.costly import lanes
from escrutinio.mail import site_name
from escrutinio.models import JobState, OutgoingMail
from escrutinio.redaction import without_secrets
from moderation.checklist import marks
from moderation.models import Member

STEP = "mail"
_QUEUEING = "escrutinio.mail.QueueingBackend"
_DJANGO = "django.core.mail.backends.{}.EmailBackend"
# They print a message, file it or drop it.
_NOT_SENDING = {_DJANGO.format(name) for name in ("console", "filebased", "locmem", "dummy")}
_SETTINGS = (
    "EMAIL_BACKEND",
    "EMAIL_HOST",
    "EMAIL_PORT",
    "EMAIL_HOST_USER",
    "EMAIL_HOST_PASSWORD",
    "EMAIL_USE_TLS",
    "EMAIL_USE_SSL",
    "DEFAULT_FROM_EMAIL",
)


@dataclass(frozen=True)
class MailStatus:
    is_set_up: bool
    sender: str
    tested_at: datetime | None
    waiting: int
    # Why the latest of those could not be sent, if it has been tried.
    delayed_by: str
    failed: int


@dataclass(frozen=True)
class MailTest:
    is_sent: bool
    detail: str


def status() -> MailStatus:
    unsent = OutgoingMail.objects.defer("content")
    waiting = unsent.exclude(job__state=JobState.FAILED)
    delayed = waiting.filter(job__error__gt="").order_by("-pk").first()
    return MailStatus(
        is_set_up=is_set_up(),
        sender=settings.DEFAULT_FROM_EMAIL,
        tested_at=tested_at(),
        waiting=waiting.count(),
        delayed_by=without_secrets(delayed.job.reason) if delayed and delayed.job else "",
        failed=unsent.filter(job__state=JobState.FAILED).count(),
    )


def is_set_up() -> bool:
    return settings.EMAIL_BACKEND not in _NOT_SENDING


def tested_at() -> datetime | None:
    """Return when the latest test went well, if it did and the mail's settings are the same."""
    return marks.confirmed_at(STEP, _fingerprint())


def send_test(owner: Member) -> MailTest:
    """Hand a message for the owner to the mail server, and say what became of it.

    It passes the queue by, which would keep a failure to itself for two days.
    """
    if not is_set_up():
        detail = _(
            "No mail was sent, because the site has no mail server. "
            "Whoever runs the server must set EMAIL_URL."
        )
        return MailTest(is_sent=False, detail=detail)
    if not owner.email:
        return MailTest(is_sent=False, detail=_("Your account has no email address to send to."))
    with lanes.thread_for("mail"):
        try:
            _send(owner.email)
        # Any error at all: the backend may be a third party's.
        except Exception as error:
            marks.unconfirm(STEP)
            detail = f"{_('The test mail was not sent.')} {_explain(error)}"
            return MailTest(is_sent=False, detail=detail)
    marks.confirm(STEP, _fingerprint())
    detail = _(
        "The mail server took a test mail for %(address)s. "
        "See that it arrives, and not among the spam."
    )
    return MailTest(is_sent=True, detail=detail % {"address": owner.email})


def _send(address: str) -> None:
    backend = settings.EMAIL_BACKEND
    server = get_connection(_DJANGO.format("smtp") if backend == _QUEUEING else backend)
    subject = _("A test mail from %(site)s") % {"site": site_name()}
    body = _("You asked for this test on the site’s status page. The site’s mail reaches you.")
    try:
        server.open()
        EmailMessage(subject, body, to=[address], connection=server).send()
    finally:
        # A message that was taken is sent, however the goodbye goes.
        with suppress(OSError):
            server.close()


def _explain(error: Exception) -> str:
    match error:
        case smtplib.SMTPAuthenticationError():
            # Its words may quote the password, in any form.
            return _("The mail server refused the user name or password in EMAIL_URL.")
        case UnicodeError():
            return _("EMAIL_URL or an address holds a character that mail cannot carry.")
        case smtplib.SMTPRecipientsRefused(recipients=refused):
            sentence = _("The mail server refused your address: %(reason)s")
            reason = _reply(*next(iter(refused.values())))
        case smtplib.SMTPSenderRefused():
            sentence = _("The mail server refused the sender in ESCRUTINIO_FROM_EMAIL: %(reason)s")
            reason = _reply(error.smtp_code, error.smtp_error)
        case smtplib.SMTPResponseException():
            sentence = _("The mail server answered: %(reason)s")
            reason = _reply(error.smtp_code, error.smtp_error)
        case ssl.SSLError() | smtplib.SMTPNotSupportedError():
            sentence = _("The mail server cannot be used as EMAIL_URL asks: %(reason)s")
            reason = str(error)
        case _:
            sentence = _("The mail server could not be reached: %(reason)s")
            reason = str(error)
    return sentence % {"reason": without_secrets(reason)}


def _reply(code: int, words: bytes | str) -> str:
    return f"{code} {words.decode(errors='replace') if isinstance(words, bytes) else words}"


def _fingerprint() -> str:
    values = [getattr(settings, name) for name in _SETTINGS]
    return salted_hmac(__name__, repr(values), algorithm="sha256").hexdigest()
