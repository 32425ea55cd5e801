from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from bibliography.models.people import Person


class NameLikeness(models.TextChoices):
    SPACING = "spacing", _("The names differ only in spaces, hyphens or commas.")
    FULLER = "fuller", _("One name is a fuller form of the other.")
    ORDER = "order", _("The names have the same parts in another order.")
    INITIALS = "initials", _("The initials fit.")
    SPELLING = "spelling", _("The names differ by one letter.")
    SHORTENED = "shortened", _("One given name may be short for the other.")


class PersonPair(models.Model):
    """Two people whom a scan took for one. See `bibliography.likely_people`."""

    first = models.ForeignKey(Person, models.CASCADE, related_name="+")
    second = models.ForeignKey(Person, models.CASCADE, related_name="+")
    likeness = models.CharField(max_length=10, choices=NameLikeness)
    # How many other people the vaguer of the two names fits.
    rivals = models.PositiveIntegerField(default=0)
    score = models.SmallIntegerField()
    # When a moderator found them different. The row stays so that no scan lists them again.
    dismissed_at = models.DateTimeField(null=True)

    class Meta:
        constraints = (
            models.UniqueConstraint(fields=("first", "second"), name="one_row_per_person_pair"),
            models.CheckConstraint(condition=Q(first__lt=F("second")), name="person_pair_in_order"),
        )

    def __str__(self) -> str:
        return f"{self.first} and {self.second}"
