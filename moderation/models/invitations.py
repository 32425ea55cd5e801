from datetime import datetime, timedelta

from django.db import models
from django.utils import timezone

from moderation.models.members import Member, Role

NOTE_LENGTH = 1000
LINK_DAYS = 14


class Invitation(models.Model):
    """An offer to join with a role. The row, and so the address, goes when it is accepted."""

    address = models.EmailField(unique=True)
    role = models.CharField(max_length=12, choices=Role)
    note = models.TextField(max_length=NOTE_LENGTH, blank=True)
    language = models.CharField(max_length=8)
    inviter = models.ForeignKey(Member, models.CASCADE, related_name="+")
    # SHA-256 of the link's secret, which is too long to guess and so needs no slow hash.
    digest = models.CharField(max_length=64, unique=True)
    sent_at = models.DateTimeField(default=timezone.now)
    # Otherwise the inviter was shown the link, and opening it says nothing of the address.
    was_mailed = models.BooleanField()

    def __str__(self) -> str:
        return self.address

    @property
    def expires_at(self) -> datetime:
        return self.sent_at + timedelta(days=LINK_DAYS)


class UnprovenAddress(models.Model):
    """Marks an address that counts as confirmed for signing in, though no mail has reached it."""

    address = models.OneToOneField(
        "account.EmailAddress", models.CASCADE, primary_key=True, related_name="unproven"
    )

    def __str__(self) -> str:
        return str(self.address)
