"""Machine translation of reviews. What comes back is a stranger's text, and stays text."""

import hashlib
import json
import logging
import re
from contextlib import suppress
from http import HTTPStatus

from django.utils.translation import gettext as _

from bibliography.models.reviews import Review
from bibliography.models.translations import MachineTranslation
from bibliography.reviews import markdown
from bibliography.translations import providers
from escrutinio import outbound
from escrutinio.costly import lanes
from escrutinio.site_settings import site_settings
from escrutinio.switches import REVIEWS
from moderation import limits
from moderation.errors import Refusal
from moderation.models import Member
from moderation.switched_off import require_on

logger = logging.getLogger(__name__)

_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


def translate_review(
    review: Review, language: str, *, reader: Member | None = None
) -> MachineTranslation:
    """Translate a review by machine.

    Call it outside a transaction: it may wait for the service. `reader` is who asks.
    """
    require_on(REVIEWS)
    provider = providers.configured()
    if provider is None:
        raise Refusal(_("This site has no machine translation."))
    if language not in dict(site_settings.languages):
        raise Refusal(_("Reviews are translated only into the site’s languages."))
    if not Review.objects.public().filter(pk=review.pk).exists():
        raise Refusal(_("Only public reviews are translated."))
    text = markdown.to_plain(review.text)
    key = {"digest": hashlib.sha256(text.encode()).hexdigest(), "language": language}
    if kept := MachineTranslation.objects.filter(**key).first():
        return kept
    with lanes.thread_for("outside"):
        if reader:
            limits.spend(reader, "machine_translate")
        answer = {"text": _ask(provider, text, language), "service": provider.name}
    return MachineTranslation.objects.get_or_create(answer, **key)[0]


def _ask(provider: providers.Provider, text: str, language: str) -> str:
    names = {"service": provider.name}
    try:
        response = provider.ask(text, language)
    except outbound.BusyError:
        raise Refusal(_explanation(HTTPStatus.TOO_MANY_REQUESTS) % names) from None
    except outbound.OutboundError as error:
        logger.warning("%s: %s", provider.name, error)
        raise Refusal(_("%(service)s did not answer. Try again later.") % names) from None
    if response.status == HTTPStatus.OK:
        with suppress(ValueError, LookupError, TypeError, RecursionError):
            translated = provider.read(json.loads(response.body))
            if isinstance(translated, str) and translated.strip():
                return _UNSTORABLE.sub("", translated)
    # Never the body, which may repeat the key.
    logger.warning("%s gave no translation (status %d).", provider.name, response.status)
    if provider.wants_key(response):
        raise Refusal(
            _("%(service)s needs a valid key, and this site has none. Tell a moderator.") % names
        )
    raise Refusal(_explanation(response.status) % names)


def _explanation(status: int) -> str:
    match status:
        case HTTPStatus.TOO_MANY_REQUESTS:
            return _("%(service)s has had too many requests. Try again later.")
        case HTTPStatus.UNAUTHORIZED | HTTPStatus.FORBIDDEN:
            return _(
                "%(service)s refused this site’s key, or its quota is used up. Tell a moderator."
            )
        case HTTPStatus.BAD_REQUEST:
            return _(
                "%(service)s refused this text. It may be too long, or in a language it lacks."
            )
        case _:
            return _("%(service)s gave no translation. Try again later.")
