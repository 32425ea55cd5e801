"""This app's step in the owners' checklist."""

from django.utils.translation import gettext_lazy as _

from bibliography.models import Citation
from moderation.checklist.steps import Step, register


def _has_works() -> bool:
    return Citation.objects.public().exclude(contribution__author__is_demo=True).exists()


register(
    Step(
        "import",
        40,
        _("Import your bibliography"),
        _("Begin with a file from your reference manager, or with one work you know well."),
        "import",
        _has_works,
    )
)
