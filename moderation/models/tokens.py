"""What the API keeps: personal tokens, and the answers that a retried request gets again."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from moderation.models.members import Member

NAME_LENGTH = 100


class Scope(models.TextChoices):
    READ = "read", _("Read what you can read")
    CONTRIBUTE = "contribute", _("Contribute in your name")
    MODERATE = "moderate", _("Vote and moderate, as far as your role allows")
    ACCOUNT = "account", _("Change your profile and download your data")
    MANAGE = "manage", _("Manage the site, if you are one of its owners")


class Token(models.Model):
    member = models.ForeignKey(Member, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=NAME_LENGTH)
    # SHA-256 of the secret, which is too long to guess and so needs no slow hash.
    digest = models.CharField(max_length=64, unique=True)
    last_characters = models.CharField(max_length=4)
    scopes = models.JSONField()
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField(null=True)
    last_used_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.name

    @property
    def has_expired(self) -> bool:
        return self.expires_at is not None and self.expires_at <= timezone.now()


class StoredAnswer(models.Model):
    """The answer to a POST that came with an Idempotency-Key."""

    member = models.ForeignKey(Member, models.CASCADE, related_name="+")
    key = models.CharField(max_length=255)
    fingerprint = models.CharField(max_length=64)
    status = models.PositiveSmallIntegerField(default=0)
    body = models.TextField(blank=True)
    location = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["member", "key"], name="one_answer_a_key")]

    def __str__(self) -> str:
        return self.key
