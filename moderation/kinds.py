"""Kinds of contribution. Apps register theirs here; this app knows nothing of their content."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Protocol, TypeVar

from django.db.models import Q, QuerySet

from escrutinio import bulk
from escrutinio.deprecation import OldAttribute
from escrutinio.switches import Switch
from moderation.models import Action, Batch, Content, Contribution, Member
from moderation.models.members import Visitor
from moderation.verdicts import STANDARD, Verdicts

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

C = TypeVar("C", bound=Content)

EARNS_NOTHING = "other"


class Duplicate(Protocol):
    """Another contribution that probably says the same. A kind's template may know more of it."""

    @property
    def contribution(self) -> Contribution: ...

    @property
    def ground(self) -> str: ...


class Kind(ABC, Generic[C]):
    """How one kind of content is stored, shown, published and taken back.

    The ledger calls `store`, `publish`, `undo` and `after_change` inside its transaction, with
    lists, so that a large import costs a few queries.
    """

    # Stored with each contribution, so it must never change.
    name: ClassVar[str]
    label: ClassVar["StrOrPromise"]
    # Renders `content`, with what `gather` found for it as `gathered`, for whoever must decide.
    template: ClassVar[str]
    # The kind of evidence that it is to the reputation backends, or EARNS_NOTHING. One of
    # "citation", "tag", "rating", "review", "translation", "report", "edit" and "merge".
    earns_as: ClassVar[str]
    # Whether only its author and deciders may ever see it.
    is_confidential: ClassVar[bool] = False
    # Whether approving it does something, rather than shows something. Only an undo reverses that.
    is_an_act: ClassVar[bool] = False
    # Whether its author may still withdraw it once it is approved.
    author_can_withdraw: ClassVar[bool] = False
    # The route, taking the content's id, on which a moderator edits and approves in one step.
    edit_route: ClassVar[str] = ""
    # The fields in which it must differ from whatever of its author's stands rejected.
    compared_fields: ClassVar[tuple[str, ...]] = ()
    # The daily limit, of `moderation.limits`, that each new one counts against besides the usual.
    daily_limit: ClassVar[str] = ""
    # The values with which members evaluate it, and their names.
    evaluation_scale: ClassVar[Mapping[float, "StrOrPromise"] | None] = None
    # The words and the stock reasons with which it is decided.
    verdicts: ClassVar[Verdicts] = STANDARD
    # If it can be merged: the field that leads from a duplicate to the content kept in its place.
    merged_into_field: ClassVar[str] = ""
    # If it can cease to need a decision while it waits: every sentence that `why_moot` may give.
    moot_reasons: ClassVar[tuple["StrOrPromise", ...]] = ()
    # Whether a large ban may call `take_out_of_view`, and leave `undo` and `after_change` to a job.
    # They may then be called twice.
    hides_in_bulk: ClassVar[bool] = False
    # The feature with which a site turns it off, if any. See `moderation.switched_off`.
    switch: ClassVar[Switch | None] = None
    model: type[C]

    stays_the_authors = OldAttribute("author_can_withdraw")
    substance = OldAttribute("compared_fields")
    outlasting = OldAttribute("spared_from_withdrawal")

    def __init_subclass__(cls, **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        OldAttribute.adopt_overrides(Kind, cls)

    @property
    def is_shown(self) -> bool:
        """Whether approving it puts it before the public."""
        return not (self.is_confidential or self.is_an_act)

    @abstractmethod
    def summary(self, content: C) -> str:
        """One line of plain text, for lists."""

    @abstractmethod
    def url(self, content: C) -> str:
        """The page where the content appears."""

    def publish(self, contents: Sequence[C]) -> None:
        """Bring about what approval means, if pages cannot simply ask the ledger."""
        return

    def retract(self, contents: Sequence[C]) -> None:
        """Take back what `publish` did."""
        return

    def undo(self, contents: Sequence[C], actor: Member | None) -> None:
        """Call `retract`. A kind that must know who asked overrides this instead."""
        self.retract(contents)

    def take_out_of_view(self, contributions: QuerySet[Contribution]) -> None:
        """Do, in a few statements, the part of `retract` without which these would still show."""
        return

    def after_change(
        self, contributions: Sequence[Contribution], actor: Member | None, before: Mapping[int, str]
    ) -> None:
        """React to contributions that have arrived, changed state, or started a new round.

        `before` holds their earlier states by id, and is empty for new ones.
        """
        return

    def follow_duplicates(self, contents: Sequence[C]) -> None:
        """React to merged duplicates that a ban or a report has hidden, or has ceased to hide."""
        return

    def opening(self, content: C) -> str:
        """The plain text whose first words a notification quotes, after naming the kind.

        It is stored for another reader, so it holds nothing that is translated. If it is empty,
        the summary is quoted.
        """
        return content.contribution.summary

    def detail(self, content: C) -> str:
        """Plain text that tells it from its author's others with the same summary."""
        return ""

    def resend_url(self, content: C) -> str:
        """The form, if any, on which its author starts from its words and sends them again."""
        return ""

    def state_label(self, contribution: Contribution) -> str:
        """Name a contribution's state in this kind's words."""
        if contribution.is_closed:
            return str(Action.CLOSED.label)
        return str(self.verdicts.labels.get(contribution.state) or contribution.get_state_display())

    def language(self, content: C) -> str:
        return ""

    def target_id(self, content: C) -> int | None:
        """The contribution that this one follows up, if any."""
        return None

    def second_target_id(self, content: C) -> int | None:
        """Another contribution that it depends on, if any. It is public only while both are."""
        return None

    def party_id(self, content: C) -> int | None:
        """The member whom it accuses, if any."""
        return None

    def needs_moderator(self, content: C) -> bool:
        """Whether a moderator must decide, however many others agree."""
        return False

    def check_vote(self, voter: Member, content: C, *, approves: bool) -> None:
        """Raise a `Refusal` if something about the content forbids this vote."""
        return

    def depends_on(self, target_ids: Collection[int]) -> Q:
        """The condition that a content depends on one of these contributions."""
        ids = bulk.listed(target_ids)
        return Q(contribution__target__in=ids) | Q(contribution__second_target__in=ids)

    def why_moot(self, content: C) -> str:
        """Say why nobody need decide on it as things stand, if that is so."""
        return ""

    def text(self, content: C) -> str:
        """The words that its author chose, if any, for the spam filter."""
        return ""

    def gather(self, visitor: "Visitor", contents: Sequence[C]) -> Mapping[int, Mapping[str, Any]]:
        """Fetch, by content id, whatever else `template` shows this visitor.

        It is called once for all of a page's contents of this kind, pending or not, and should
        make the same few queries however many they are.
        """
        return {}

    def likely_duplicates(
        self, visitor: "Visitor", contents: Sequence[C]
    ) -> Mapping[int, Sequence[Duplicate]]:
        """Find, by content id, what each repeats among all that the visitor may see.

        The API's queue calls it once for all of a page's pending contents.
        """
        return {}

    def spared_from_withdrawal(self, batch: Batch) -> QuerySet[C]:
        """The contents that must stay when their batch is withdrawn."""
        return self.model._default_manager.none()

    def store(self, contents: Sequence[C]) -> None:
        self.model._default_manager.bulk_create(contents)

    def queryset(self) -> QuerySet[C]:
        """Contents with whatever `template` and `url` need already joined."""
        return self.model._default_manager.all()


K = TypeVar("K", bound=Kind[Any])

_registry: dict[str, Kind[Any]] = {}


def register(kind: type[K]) -> type[K]:
    _registry[kind.name] = kind()
    return kind


def named(name: str) -> Kind[Any]:
    return _registry[name]


def registered() -> list[Kind[Any]]:
    return list(_registry.values())


def of(content: Content) -> Kind[Any]:
    return next(kind for kind in _registry.values() if isinstance(content, kind.model))


def content_of(contribution: Contribution) -> Content:
    """Return a contribution's content. That costs a query unless it was prefetched."""
    content: Content = getattr(contribution, str(named(contribution.kind).model._meta.model_name))
    return content


def load(contributions: Iterable[Contribution]) -> Iterator[tuple[Kind[Any], list[Content]]]:
    """Fetch the contributions' contents, in one query for each kind among them."""
    by_kind: dict[str, dict[int, Contribution]] = defaultdict(dict)
    for contribution in contributions:
        by_kind[contribution.kind][contribution.pk] = contribution
    for name, by_id in by_kind.items():
        kind = named(name)
        contents = list(kind.queryset().filter(contribution__in=by_id).order_by("contribution"))
        for content in contents:
            content.contribution = by_id[content.contribution_id]
        yield kind, contents
