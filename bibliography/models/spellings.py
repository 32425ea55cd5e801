from django.db import models


class DismissedCluster(models.Model):
    """Spellings that a moderator found not to be one name. See `spellings.services`."""

    field = models.CharField(max_length=30)
    # In alphabetical order.
    spellings = models.JSONField()
    # Of the field and the spellings, which may be too long for an index.
    digest = models.CharField(max_length=64, unique=True)

    def __str__(self) -> str:
        return "; ".join(self.spellings)
