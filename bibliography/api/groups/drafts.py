from functools import cached_property

from django.db.models import Model
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from moderation.permissions import is_member
from moderation.spam.holding import subjects


@extend_schema_field(serializers.DictField(child=serializers.CharField()))
class HeldField(serializers.Field):
    """The reader's own held texts for a row. One query serves a whole list."""

    def __init__(self, subject: str) -> None:
        words = "Texts of yours, by field, that a moderator will read before others see them."
        super().__init__(source="*", read_only=True, help_text=words)
        self.subject = subject

    def to_representation(self, value: Model) -> dict[str, str]:
        return self._drafts.get(str(value.pk), {})

    @cached_property
    def _drafts(self) -> dict[str, dict[str, str]]:
        reader = self.context["request"].user
        return subjects[self.subject].drafts(reader) if is_member(reader) else {}
