"""A small Cervantes bibliography with a past, built through the same services as a real one.

To show a feature in the demo, add a module with a `play(cast)` function and list it in `SCENES`.
"""

from datetime import timedelta

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from bibliography.demo import (
    annotations,
    bulk_edits,
    collecting,
    discovery,
    duplicates,
    groups,
    identity,
    library,
    moderating,
    old_ids,
    people,
    ratings,
    relations,
    reports,
    reviews,
    revisions,
    site_fields,
    site_pages,
    spam,
    spellings,
    subject_proposals,
    subjects,
    tags,
    translations,
    variants,
    worklists,
)
from bibliography.demo.actions import recompute_reputation
from bibliography.demo.cast import create_cast
from escrutinio.models.site import ONLY_ROW, SiteProfile
from escrutinio.switches import SWITCHES
from moderation.errors import Refusal
from moderation.models import Contribution, Member, Notification
from moderation.permissions import juries_decide

SITE_NAME = "Cervantes Bibliography"
SITE_DESCRIPTION = (
    "Editions, translations, studies and films of Miguel de Cervantes, from 1585 to the present. "
    "This is a demonstration: the works are real, the members are demo accounts."
)
SCENES = (
    site_pages.play,
    collecting.play,
    moderating.play,
    subjects.play,
    identity.play,
    tags.play,
    ratings.play,
    reviews.play,
    translations.play,
    relations.play,
    variants.play,
    people.play,
    library.play,
    groups.play,
    discovery.play,
    revisions.play,
    annotations.play,
    subject_proposals.play,
    spellings.play,
    duplicates.play,
    spam.play,
    reports.play,
    site_fields.play,
    old_ids.play,
    bulk_edits.play,
    worklists.play,
)


@transaction.atomic
def load() -> bool:
    """Load the demo unless it is there already, and say whether it was loaded now."""
    # The lock makes a second, simultaneous load wait and then find the work done.
    site, _created = SiteProfile.objects.select_for_update().get_or_create(pk=ONLY_ROW)
    if Member.objects.filter(is_demo=True).exists():
        return False
    if Contribution.objects.exists():
        raise Refusal(
            "This site has contributions of its own, and the demo would mix with them for good. "
            "Point ESCRUTINIO_DATA_DIR at an empty folder to try the demo."
        )
    if juries_decide():
        raise Refusal(
            "The demo's past was decided by collaborators, not juries. Run load_demo once "
            "without ESCRUTINIO_APPROVAL_POLICY; juries then decide what is added."
        )
    if off := [each.name for each in SWITCHES if not each.is_on]:
        raise Refusal(
            f"The demo shows every feature, and these are off: {', '.join(off)}. "
            "Run load_demo once with them on, and then turn them off."
        )
    _name(site)
    cast = create_cast()
    for play in SCENES:
        play(cast)
    # Replayed, so that members' charts show their past.
    recompute_reputation(replay=True)
    _read_old_notifications()
    return True


def _name(site: SiteProfile) -> None:
    """Give the site the demo's name and description, where its owner has set none."""
    if site.name == SiteProfile().name:
        site.name = SITE_NAME
    site.description = site.description or SITE_DESCRIPTION
    site.save()


def _read_old_notifications() -> None:
    old = Notification.objects.filter(created_at__lt=timezone.now() - timedelta(days=5))
    old.filter(recipient__is_demo=True).update(read_at=F("created_at"))
