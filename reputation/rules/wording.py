"""The built-in backends and improvements in plain words. The engine knows no language."""

from django.utils.translation import gettext_lazy as _

# By name: the gist, and a sentence.
BACKENDS = {
    "arm": (
        _("raters weighed by their record"),
        _(
            "Scores works, reviews, reviewers and authors, and trusts most the raters whom "
            "others agree with."
        ),
    ),
    "average": (
        _("the average of ratings"),
        _(
            "Scores works only, by the average of their stars. By default, members with more "
            "points weigh more."
        ),
    ),
    "beta": (
        _("good news against bad"),
        _(
            "Gives points and scores by weighing approval against disapproval, with every "
            "member’s voice the same."
        ),
    ),
    "calibrated": (
        _("reliability and quality estimated together"),
        _(
            "Gives points and all four kinds of score, allows for strict and lenient raters, "
            "and says how sure each score is."
        ),
    ),
    "cibo": (
        _("points for approved work"),
        _("Gives points for each approved contribution, and more for being first and prompt."),
    ),
    "claim-accuracy": (
        _("how truly members rate what they add"),
        _(
            "Gives points to members whose own ratings of what they add are close to other "
            "members’ ratings."
        ),
    ),
    "eigentrust": (
        _("trust that spreads from moderators"),
        _(
            "Gives points as trust, which starts with the appointed moderators and passes to "
            "those whose work they value."
        ),
    ),
    "generalized": (
        _("opinions weighed by their giver and their age"),
        _(
            "Gives points and scores by an average in which recent opinions, and those of "
            "established members, weigh more."
        ),
    ),
    "ladder": (
        _("a step up or down for each decision"),
        _(
            "Gives points as rungs of a ladder: one up for an approved contribution, one down"
            " for a rejected one."
        ),
    ),
}

# By name: the label, and what it does.
IMPROVEMENTS = {
    "aging": (
        _("Let old evidence fade"),
        _("Old contributions, evaluations and ratings count for less."),
    ),
    "weights": (
        _("Weigh by points"),
        _("What members say of others’ work counts in proportion to their own points."),
    ),
    "stakes": (
        _("Make confidence a stake"),
        _(
            "A confident rating counts for more, and costs its rater if it lies far from the "
            "others."
        ),
    ),
    "outliers": (
        _("Leave out stray ratings"),
        _("A rating far from most others of the same work is left out."),
    ),
    "normalisation": (
        _("Even out strict and lenient raters"),
        _(
            "Each rater’s range of stars is stretched over the community’s, so that the harsh"
            " and the generous can be compared."
        ),
    ),
}
