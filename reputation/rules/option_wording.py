"""The built-in options in plain words: a label and a line of help for each."""

from typing import TYPE_CHECKING, TypeAlias

from django.utils.translation import gettext_lazy as _

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

Words: TypeAlias = "tuple[StrOrPromise, StrOrPromise]"

CHOICES = {
    "fading-average": _("An average that fades"),
    "memoryless-sum": _("A sum that never fades"),
    "fading-without-credibility": _("A fading average that ignores the giver’s points"),
    "fading-without-community": _("A fading average that ignores the giver’s role"),
    "memoryless-average": _("An average that never fades"),
}

_MOST = _("The most that one can earn, by being first and prompt.")
_RARELY = _("There is rarely a reason to change it.")
_FOREVER = _("Leave it empty for no limit.")
_VARIANT = _("If it is not set, the variant decides.")
_IMPACT = _("At 0 it does not matter, and at 2 it matters more than usual.")
_STAR = _("Out of 100, where 20 is one star.")
_FEWER = _("With fewer, ratings are left as they are.")

# Options that mean the same wherever a built-in backend or improvement has them.
_SHARED: dict[str, Words] = {
    "collaborator": (
        _("Points needed to be a collaborator"),
        _("It must be more than a new member has."),
    ),
    "moderator": (
        _("Points needed to be a moderator"),
        _("It must be no less than a collaborator needs."),
    ),
    "count_ratings": (
        _("Ratings of a work count for whoever added it"),
        _("Otherwise ratings have no effect on points."),
    ),
    "half_life_days": (
        _("Days until evidence counts half"),
        _("A smaller number forgets the past sooner."),
    ),
    "min_weight": (_("Weight of a member with no points"), _("A collaborator’s weight is 1.")),
    "prior": (_("Starting value"), _("What is assumed before there is any evidence.")),
    "prior_weight": (_("Weight of the starting value"), _("It counts as this many opinions.")),
    "tolerance": (
        _("Precision of the calculation"),
        _(
            "It stops when no figure moves by more than this. There is rarely a reason to "
            "change it."
        ),
    ),
}

_OWN: dict[str, dict[str, Words]] = {
    "role_policy": {
        "keep_share": (
            _("Share of the points needed to keep a role"),
            _("At 0.9, a role that needs 10 points is lost below 9."),
        ),
        "min_approved_share": (
            _("Share of approved contributions needed for promotion"),
            _("At 0.7, seven in ten of a member’s decided contributions must have been approved."),
        ),
        "min_days_as_collaborator": (
            _("Days as a collaborator before becoming a moderator"),
            _("It gives the others time to see how someone decides."),
        ),
        "confirm_moderators": (
            _("A moderator must confirm each new moderator"),
            _("Those who earn the role wait as nominees."),
        ),
        "max_traded_share": (
            _("Share of traded up-votes that calls for confirmation"),
            _(
                "A new moderator must be confirmed if more than this share of their up-votes come"
                " from members whom they up-vote too. 1 turns this off."
            ),
        ),
    },
    "cibo": {
        "weights-citation": (_("Points for adding a work"), _MOST),
        "weights-tag": (_("Points for a tag"), _MOST),
        "weights-rating": (_("Points for a rating"), _MOST),
        "weights-review": (_("Points for a review"), _MOST),
        "weights-translation": (_("Points for a translation"), _MOST),
        "weights-report": (_("Points for a report, a correction or a merge"), _MOST),
        "citation_unit_years": (
            _("Age in years at which a work earns half"),
            _("Adding a recent work earns more than adding an old one."),
        ),
        "follow_up_unit_days": (
            _("Delay in days at which anything else earns half"),
            _("The delay runs from the day on which the work was added."),
        ),
        "max_t": (
            _("The most that lateness divides points by"),
            _("At 10, even a very old work earns a tenth. Leave it empty for no limit."),
        ),
        "unknown_year_t": (
            _("What an undated work’s points are divided by"),
            _("The limit above applies to this too."),
        ),
        "evaluation_share": (
            _("Worth of an evaluation"),
            _("As a share of the points for the contribution that is evaluated."),
        ),
        "appointed_credibility": (
            _("Weight of an appointed moderator’s evaluation"),
            _("A collaborator’s weight is 1."),
        ),
        "passes": (_("Rounds of calculation"), _RARELY),
        "log_base": (
            _("Base of the logarithms"),
            _("A larger base makes roles easier to earn as the site grows."),
        ),
        "min_threshold": (
            _("Fewest points that make a collaborator"),
            _("The points needed grow with the site, and are never below this."),
        ),
    },
    "arm": {
        "min_opinions": (_("Ratings needed for a score"), _("A review needs as many judges.")),
        "min_reputation": (
            _("Reviewer score at which a rater is left out"),
            _("Out of 100, where a newcomer has 50."),
        ),
        "coauthor_exponent": (
            _("How much co-authors dilute a work"),
            _("At 1, each of two authors is credited with half. At 0, each is credited in full."),
        ),
        "max_peers": (_("Ratings that each one is compared with"), _RARELY),
        "min_expertise": (
            _("Expertise that a rater needs"),
            _(
                "How like the work must be to those that the rater wrote or added. Leave it empty"
                " to count everyone."
            ),
        ),
        "verified_share": (
            _("Share of raters who must be verified"),
            _(
                "Unverified members count only where the verified exceed this share. Leave it "
                "empty to count everyone."
            ),
        ),
        "pretrust": (
            _("Weight that a reviewer’s starting score keeps"),
            _("Above 0, appointed moderators keep a head start."),
        ),
        "trusted_bonus": (
            _("Head start of appointed moderators"),
            _("At 1, they start with twice a newcomer’s score. It needs the option above."),
        ),
        "memory_days": (_("Days over which a reviewer is judged"), _FOREVER),
        "short_memory_share": (
            _("Share of those days for a reviewer whose score is falling"),
            _("A smaller share makes a fall show sooner."),
        ),
    },
    "average": {
        "weighted": (
            _("Members with more points weigh more"),
            _("Otherwise it makes no difference who gave a rating."),
        ),
    },
    "calibrated": {
        "probation": (
            _("Ratings until a newcomer has half a say"),
            _("A rating counts only if the work has other ratings too."),
        ),
        "collaborator_threshold": (
            _("Points needed to be a collaborator"),
            _("It must be more than a new member has."),
        ),
        "moderator_threshold": (
            _("Points needed to be a moderator"),
            _("It must be no less than a collaborator needs."),
        ),
    },
    "eigentrust": {
        "restart": (
            _("Share of trust that returns to the moderators"),
            _("A larger share keeps trust closer to the appointed moderators."),
        ),
        "max_iterations": (_("Rounds of calculation"), _RARELY),
    },
    "ladder": {
        "steps": (_("Rungs on the ladder"), _("With more rungs, each decision matters less.")),
        "start": (
            _("Where a new member starts"),
            _("The foot of the ladder is 0, and the top is 1."),
        ),
    },
    "generalized": {
        "preset": (_("Variant"), _("It sets the next four options, unless you set them yourself.")),
        "use_reputation": (_("Members with more points weigh more"), _VARIANT),
        "use_age": (_("Older opinions weigh less"), _VARIANT),
        "use_count": (_("Take the average, not the sum"), _VARIANT),
        "use_group": (_("Members whose role has more points weigh more"), _VARIANT),
        "opinion_impact": (
            _("Strictness"),
            _("Above 1, anything short of the best opinion counts as lower than it was given."),
        ),
        "reputation_impact": (_("How much the giver’s points matter"), _IMPACT),
        "age_impact": (_("How much age matters"), _IMPACT),
        "group_impact": (_("How much the giver’s role matters"), _IMPACT),
        "min_reputation": (
            _("Weight of a member with no points"),
            _("A collaborator’s weight is 1."),
        ),
    },
    "aging": {
        "limit_days": (_("Days until evidence expires"), _FOREVER),
    },
    "stakes": {
        "tolerance": (_("Distance from the others that costs nothing"), _STAR),
        "max_loss": (
            _("Most weight that a rater can lose"),
            _("At 0.9, someone who is always sure and always wrong keeps a tenth."),
        ),
    },
    "outliers": {
        "deviations": (
            _("How far out a stray rating lies"),
            _("In multiples of the usual spread of the work’s ratings."),
        ),
        "min_distance": (_("Distance from the others that is never stray"), _STAR),
        "min_opinions": (_("Ratings that a work needs first"), _FEWER),
    },
    "normalisation": {
        "min_opinions": (_("Ratings that a rater needs first"), _FEWER),
    },
    "beta": {},
    "claim-accuracy": {},
    "weights": {},
}


def of_option(owner: str, option: str) -> "Words | None":
    """Find the words for an option of a built-in backend or improvement, or of the role policy."""
    if owner not in _OWN:
        return None
    return _OWN[owner].get(option) or _SHARED.get(option)
