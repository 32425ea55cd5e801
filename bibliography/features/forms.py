"""The switches, each with what it does and how much it hides."""

from django import forms
from django.contrib.humanize.templatetags.humanize import intcomma
from django.db.models import Count, Q
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from bibliography.models import Group, GroupEntry
from escrutinio.switches import GROUPS, RATINGS, REVIEWS, Switch
from moderation import kinds
from moderation.models import Contribution, State
from moderation.site.forms import SettingsForm


class FeaturesForm(SettingsForm):
    title = _("Features")
    lead = _(
        "Untick what your bibliography does not need. Nothing is deleted, members keep their "
        "points, and ticking it again brings everything back."
    )

    ratings = forms.BooleanField(
        required=False,
        help_text=_(
            "Members give works one to five stars. Without ratings, no work, review, reviewer or "
            "author shows a score, and scores do not affect the order of results."
        ),
    )
    reviews = forms.BooleanField(
        required=False,
        help_text=_(
            "Members write signed opinions of works, and reply to each other. The bibliography’s "
            "own annotations, and published reviews that it lists as works, are not affected."
        ),
    )
    groups = forms.BooleanField(
        required=False,
        help_text=_(
            "Members form groups that keep shared reading lists. Each member’s own library is not "
            "affected."
        ),
    )
    rankings = forms.BooleanField(
        required=False,
        help_text=_(
            "Public lists of the works and members that score highest. Without them, each score "
            "still shows on its own page."
        ),
    )

    def add_fields(self) -> None:
        amounts = {
            RATINGS: _contributions_under(RATINGS),
            REVIEWS: _contributions_under(REVIEWS),
            GROUPS: _groups(),
        }
        for switch, amount in amounts.items():
            field = self.fields[switch.name]
            verb = gettext("Turning this off would hide") if switch.is_on else gettext("Hidden now")
            field.help_text = format_html(
                "{}<br><strong>{}</strong> · {}", field.help_text, verb, amount
            )


def _contributions_under(switch: Switch) -> str:
    names = [kind.name for kind in kinds.registered() if kind.switch is switch]
    counts = Contribution.objects.filter(kind__in=names).aggregate(
        approved=Count("pk", filter=Q(state=State.APPROVED)),
        waiting=Count("pk", filter=Q(state=State.PENDING)),
    )
    words = gettext("Approved: %(approved)s · Waiting in the queue: %(waiting)s")
    return words % {name: intcomma(count) for name, count in counts.items()}


def _groups() -> str:
    counts = {"groups": Group.objects.count(), "entries": GroupEntry.objects.count()}
    words = gettext("Groups: %(groups)s · Works on their lists: %(entries)s")
    return words % {name: intcomma(count) for name, count in counts.items()}
