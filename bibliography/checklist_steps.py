"""This app's steps in the owners' checklist."""

from django.utils.translation import gettext_lazy as _

from bibliography.models import Citation
from bibliography.site_pages import reading, standard
from escrutinio.models import SiteProfile
from escrutinio.site_settings import site_settings
from moderation.checklist.steps import Step, register


def _is_named() -> bool:
    return SiteProfile.current().name != SiteProfile().name


def _has_scope() -> bool:
    about = reading.find(standard.ABOUT)
    return about is not None and not about.is_draft


def _has_no_other_draft() -> bool:
    return all(page.slug == standard.ABOUT for page in reading.unfinished())


def _has_works() -> bool:
    return Citation.objects.public().exclude(contribution__author__is_demo=True).exists()


register(
    Step(
        "name",
        10,
        _("Name the site"),
        _("Give it a name and a description, and a logo and a colour if you have them."),
        "manage_identity",
        _is_named,
    ),
    Step(
        "scope",
        20,
        _("Say its scope"),
        _("Finish the page that tells readers and contributors what belongs here."),
        "manage_pages",
        _has_scope,
    ),
    Step(
        "pages",
        25,
        _("Finish the other pages"),
        _("The guidelines, the privacy notice and how to cite all begin as drafts."),
        "manage_pages",
        _has_no_other_draft,
    ),
    Step(
        "licence",
        30,
        _("Choose a licence"),
        _("Say how others may reuse the records, before members begin to contribute."),
        "manage_licence",
        lambda: bool(site_settings.licence),
    ),
    Step(
        "import",
        40,
        _("Import your bibliography"),
        _("Begin with a file from your reference manager, or with one work you know well."),
        "import",
        _has_works,
    ),
)
