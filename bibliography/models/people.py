from django.db import models
from django.db.models.functions import Coalesce
from django.urls import reverse

from bibliography.models.citations import Citation

NAME_LENGTH = 255
NOTE_LENGTH = 120
# Where the directory files a person.
FILING_KEY = Coalesce("preferred_key", "key")


class Person(models.Model):
    """Someone, or some body, named in a published citation. Never deleted, so URLs last."""

    # The folded name: one person whatever the case or accents. A namesake's has a suffix.
    key = models.CharField(max_length=NAME_LENGTH, unique=True)
    name = models.CharField(max_length=NAME_LENGTH)
    sort_name = models.CharField(max_length=NAME_LENGTH)
    # Whom this name now credits: never someone who was themselves merged away.
    merged_into = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    # Whose works this namesake was split from.
    split_from = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")

    # The profile, which `person_profiles.services` writes. The defaults are the database's too,
    # because imports insert people without the ORM.
    preferred_name = models.CharField(max_length=NAME_LENGTH, default="", db_default="")
    # One to a line.
    variants = models.TextField(default="", db_default="")
    note = models.CharField(max_length=NOTE_LENGTH, default="", db_default="")
    orcid = models.CharField(max_length=19, default="", db_default="")
    viaf = models.CharField(max_length=22, default="", db_default="")
    wikidata = models.CharField(max_length=13, default="", db_default="")
    # Folded copies: of the preferred name, and of that with the variants.
    preferred_key = models.CharField(max_length=NAME_LENGTH, null=True)  # noqa: DJ001 - for FILING_KEY
    other_keys = models.TextField(default="", db_default="")

    class Meta:
        indexes = [
            models.Index(FILING_KEY, "id", name="person_filing_order"),
            *(
                models.Index(
                    fields=[each], condition=~models.Q(**{each: ""}), name=f"person_{each}"
                )
                for each in ("orcid", "viaf", "wikidata")
            ),
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("author", args=[self.pk])

    @property
    def name_with_note(self) -> str:
        return f"{self.name} ({self.note})" if self.note else self.name

    @property
    def variant_list(self) -> list[str]:
        return self.variants.splitlines()

    @property
    def other_names(self) -> list[str]:
        """The names that editors have given, which the person's records may not hold."""
        return list(filter(None, [self.preferred_name, *self.variant_list]))


class Credit(models.Model):
    """A person's part in a work. Credits exist only while the citation is public."""

    citation = models.ForeignKey(Citation, models.CASCADE, related_name="credits")
    person = models.ForeignKey(Person, models.PROTECT, related_name="credits")
    # The CSL name field, such as "author" or "translator", and the place within it.
    role = models.CharField(max_length=30)
    position = models.PositiveSmallIntegerField()

    def __str__(self) -> str:
        return f"{self.person} ({self.role})"


class Attribution(models.Model):
    """A note that, in this work, this name means a namesake. Unlike a credit, it outlasts edits."""

    citation = models.ForeignKey(Citation, models.PROTECT, related_name="+")
    key = models.CharField(max_length=NAME_LENGTH)
    person = models.ForeignKey(Person, models.PROTECT, related_name="+")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["citation", "key"], name="one_attribution_each")
        ]

    def __str__(self) -> str:
        return f"{self.person}: {self.citation}"
