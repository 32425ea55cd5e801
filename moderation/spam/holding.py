"""Screening public text that has no queue, such as a profile.

Held text is kept apart from the row it is meant for, so no page can show it by mistake.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from django.db import transaction
from django.db.models import Model, QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext_lazy

from escrutinio.switches import Switch, is_off
from moderation import permissions, roles
from moderation.errors import Conflict, NotAllowed
from moderation.models import Action, LogEntry, Member
from moderation.models.spam import HeldText, Takedown
from moderation.notifications.events import Event
from moderation.spam.screening import Screener
from moderation.switched_off import require_on

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

NOTICE = gettext_lazy("A moderator will read this text first. Until then, others do not see it.")
RELEASED = Event("text_released", gettext_lazy("A moderator published your text: %(subject)s."))
REMOVED = Event("text_removed", gettext_lazy("A moderator removed your text: %(subject)s."))
REPLACED = Event(
    "text_replaced",
    gettext_lazy("Someone replaced your text before a moderator had read it: %(subject)s."),
)
HELD = Event(
    "text_held",
    ngettext_lazy(
        "The spam filter held %(count)d text from a profile or a group for you to read.",
        "The spam filter held %(count)d texts from profiles or groups for you to read.",
        "count",
    ),
)

subjects: dict[str, "Subject"] = {}


@dataclass(frozen=True, eq=False)
class Subject:
    """A model's text fields that the spam filter screens.

    `name` is stored with held text, so it must never change.
    """

    name: str
    label: "StrOrPromise"
    model: type[Model]
    fields: tuple[str, ...]
    # The route on which its author finds it again.
    route: str
    name_field: str = ""
    # The foreign key, if any, that says whose words the row holds.
    author_field: str = ""
    # The feature with which a site turns it off, if any.
    switch: Switch | None = None

    def __post_init__(self) -> None:
        subjects[self.name] = self

    @transaction.atomic
    def write(
        self, author: Member, row: Model, texts: Mapping[str, str], *, is_private: bool = False
    ) -> bool:
        """Put the texts on the row, or hold them and leave it as it is. Says if they are held.

        What `is_private` is not screened.
        """
        texts = {field: texts[field] for field in self.fields}
        # The lock makes two writers, or a writer and a moderator, take turns.
        stored = self.rows(row.pk).select_for_update(no_key=True).values(*self.fields).get()
        if texts == stored:
            self.held(row).filter(author=author).delete()
            row.refresh_from_db(fields=self.fields)
            return False
        for other in self.held(row).exclude(author=author):
            REPLACED.send([other.author], subject=str(other), url=reverse(self.route))
        was_held, _by_model = self.held(row).delete()
        text, name = self.screened(texts)
        if text and not (is_private or permissions.can_moderate(author)):
            estimate = Screener(author).estimate(text, name=name)
            if estimate.is_likely:
                HeldText.objects.create(
                    subject=self.name,
                    key=row.pk,
                    author=author,
                    texts=texts,
                    reasons=estimate.reasons,
                )
                if not was_held:
                    HELD.count_up(roles.moderators(), url=reverse("held"))
                return True
        columns = self.signed(author, texts)
        self.rows(row.pk).update(**columns)
        row.refresh_from_db(fields=list(columns))
        return False

    def screened(self, texts: Mapping[str, str]) -> tuple[str, str]:
        """Return what the filter reads: all the text, and the part of it that is a name."""
        return "\n".join(filter(None, texts.values())), texts.get(self.name_field, "")

    def check_release(self, texts: Mapping[str, str]) -> None:
        """Raise a refusal if held texts can no longer be published."""

    def signed(self, author: Member, texts: Mapping[str, str]) -> dict[str, object]:
        """The columns to store: the texts, and their author if the row names one."""
        signature = author if any(texts.values()) else None
        return {**texts, **({self.author_field: signature} if self.author_field else {})}

    def latest(self, author: Member, row: Model) -> dict[str, str]:
        """The texts that the author's form starts from: their own held ones, or else the row's."""
        return self.draft(author, row) or {field: getattr(row, field) for field in self.fields}

    def draft(self, author: Member, row: Model) -> dict[str, str]:
        """The author's own held texts for the row, if any."""
        held = self.held(row).filter(author=author).first()
        return held.texts if held else {}

    def drafts(self, author: Member) -> dict[str, dict[str, str]]:
        """Return the author's held texts for every row at once, by primary key as text."""
        held = HeldText.objects.filter(subject=self.name, author=author)
        return dict(held.values_list("key", "texts"))

    def held(self, row: Model) -> QuerySet[HeldText]:
        return HeldText.objects.filter(subject=self.name, key=row.pk)

    def takedowns(self, row: Model) -> QuerySet[Takedown]:
        return Takedown.objects.filter(subject=self.name, key=row.pk)

    def rows(self, key: object) -> QuerySet[Model]:
        return self.model._default_manager.filter(pk=key)


PROFILE = Subject(
    "profile",
    gettext_lazy("Profile"),
    Member,
    ("display_name", "affiliation", "bio"),
    route="edit_profile",
    name_field="display_name",
)


class _Username(Subject):
    # A username can hold no "://", so a link in one is a bare host. Countries' endings are left
    # out, since they also end names such as "ana.de".
    HOST = re.compile(
        r"[^@]+\.(com|net|org|info|biz|xyz|top|shop|store|site|online|club|vip|bet|casino)", re.I
    )

    def screened(self, texts: Mapping[str, str]) -> tuple[str, str]:
        username = texts["username"]
        name = f"https://{username}" if self.HOST.fullmatch(username) else username
        return name if "." in name else re.sub(r"[_+-]", " ", name), name

    def check_release(self, texts: Mapping[str, str]) -> None:
        if Member.objects.filter(username__iexact=texts["username"]).exists():
            raise Conflict(_("Another member has taken this username meanwhile. Remove it."))


USERNAME = _Username(
    "username", gettext_lazy("Username"), Member, ("username",), route="choose_username"
)


def switched_off() -> list[str]:
    """List the names of the subjects whose feature is off."""
    return [name for name, subject in subjects.items() if is_off(subject.switch)]


def takedowns() -> QuerySet[Takedown]:
    """List the takedowns that stand, newest first."""
    shown = Takedown.objects.exclude(subject__in=switched_off())
    return shown.select_related("moderator").order_by("-pk")


def waiting() -> QuerySet[HeldText]:
    held = HeldText.objects.filter(permissions.in_good_standing("author__"))
    return held.exclude(subject__in=switched_off()).select_related("author").order_by("pk")


@transaction.atomic
def decide(moderator: Member, held: HeldText, *, release: bool) -> None:
    """Publish or discard a held text.

    Changed text is a new row, so nobody releases words unread.
    """
    check_moderator(moderator)
    subject = subjects[held.subject]
    row = subject.rows(held.key)
    if not (row.select_for_update(no_key=True).first() and waiting().filter(pk=held.pk).exists()):
        raise Conflict(_("This text is no longer waiting."))
    if release:
        subject.check_release(held.texts)
        row.update(**subject.signed(held.author, held.texts))
    LogEntry.objects.create(
        actor=moderator,
        action=Action.TEXT_RELEASED if release else Action.TEXT_REMOVED,
        member=held.author,
        # Without the text, which must go when its author deletes their account.
        details={"screened": held.subject},
    )
    event = RELEASED if release else REMOVED
    event.send([held.author], subject=" ".join(held.parts), url=reverse(subject.route))
    HeldText.objects.filter(pk=held.pk).delete()


@transaction.atomic
def lift(moderator: Member, takedown: Takedown) -> None:
    """Lift a takedown, so that its owners can make it visible again."""
    check_moderator(moderator)
    require_on(subjects[takedown.subject].switch)
    deleted, _by_model = takedown.delete()
    if deleted:
        log_takedown(moderator, Action.TAKEDOWN_LIFTED, takedown)


def log_takedown(moderator: Member, action: Action, takedown: Takedown, reason: str = "") -> None:
    details = {"screened": takedown.subject, "name": takedown.name}
    LogEntry.objects.create(actor=moderator, action=action, reason=reason, details=details)


def check_moderator(member: Member) -> None:
    if not permissions.can_moderate(member):
        raise NotAllowed(_("Only a moderator can decide on this."))
