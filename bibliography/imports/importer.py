"""The rules of importing, shared by the pages and the command.

Every entry ends in exactly one of three places: imported, a duplicate, or failed.
"""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from django.db import connection, transaction
from django.utils.text import Truncator

from bibliography import citations
from bibliography.duplicates.certain import known
from bibliography.formats import Entry, Failure
from bibliography.formats.text import one_line
from bibliography.models import Citation
from escrutinio import turnstile
from escrutinio.batching import batched
from moderation import ledger, limits
from moderation.models import Batch, Member

CHUNK_SIZE = 500
# For a run with no cursor to save.
RUN_CHUNK_SIZE = 2_000
LABEL_LENGTH = 255
# With no turnstile, a waiting writer tries again every 100 ms, and a shorter gap could starve it.
SQLITE_GAP_SECONDS = 0.11
POSTGRESQL_LOCK_ID = int.from_bytes(b"imports")


@dataclass
class Report:
    imported: int = 0
    duplicates: int = 0
    failed: list[Failure] = field(default_factory=list)
    batch: Batch | None = None

    @property
    def read(self) -> int:
        return self.imported + self.duplicates + len(self.failed)


class Chunk:
    """Entries stored in one transaction. Making it does the slow work, before any lock is held."""

    def __init__(self, items: Iterable[Entry | Failure]) -> None:
        self.items = list(items)
        self.failed = [item for item in self.items if isinstance(item, Failure)]
        # By place in `items`.
        self.entries = {n: item for n, item in enumerate(self.items) if isinstance(item, Entry)}
        drafts = citations.drafts(entry.record for entry in self.entries.values())
        self.drafts = dict(zip(self.entries, drafts, strict=True))


class Turns:
    """The transactions of one long piece of work, spaced so that other writers get theirs."""

    _next_turn = 0.0

    @contextmanager
    def take(self) -> Iterator[None]:
        """A transaction that no other import overlaps, so that two cannot store the same work."""
        time.sleep(max(0, self._next_turn - time.monotonic()))
        with transaction.atomic():
            if connection.vendor == "postgresql":
                with connection.cursor() as cursor:
                    cursor.execute("SELECT pg_advisory_xact_lock(%s)", [POSTGRESQL_LOCK_ID])
                    # Its statistics lag behind an import, and it would read whole tables for
                    # every chunk. The penalty on doing so must not set off query compilation.
                    cursor.execute("SET LOCAL enable_seqscan = off")
                    cursor.execute("SET LOCAL jit = off")
            yield
        if connection.vendor == "sqlite" and not turnstile.is_available(connection):
            self._next_turn = time.monotonic() + SQLITE_GAP_SECONDS


class Importer:
    """One import by one member, or by the operator. It remembers the works it has met."""

    def __init__(self, member: Member | None, *, keep_duplicates: bool = False) -> None:
        self.member = member
        self.keep_duplicates = keep_duplicates
        self.turn = Turns().take
        # By fingerprint: the file and line that brought the work, or None if the site had it.
        self._met: dict[str, tuple[str, int] | None] = {}

    def sift(self, chunk: Chunk) -> dict[int, Citation]:
        """The works that are new to the site and to this import, by place in the chunk."""
        if self.keep_duplicates:
            return chunk.drafts
        for mark in known({draft.fingerprint for draft in chunk.drafts.values()}, self.member):
            self._met.setdefault(mark, None)
        new = {}
        for place, draft in chunk.drafts.items():
            if draft.fingerprint not in self._met:
                entry = chunk.entries[place]
                self._met[draft.fingerprint] = entry.file, entry.line
                new[place] = draft
        return new

    def first_met(self, draft: Citation) -> tuple[str, int] | None:
        """The file and line that brought a sifted work, unless the site had it already."""
        return self._met[draft.fingerprint]

    def store(self, new: dict[int, Citation], batch: Batch | None, label: str) -> Batch | None:
        """Store what `sift` found in the same turn. The batch is made when first needed."""
        if new:
            batch = batch or Batch.objects.create(author=self.member, label=label)
            ledger.submit(self.member, list(new.values()), batch=batch)
        return batch

    def run(
        self,
        items: Iterable[Entry | Failure],
        *,
        label: str,
        dry_run: bool = False,
        on_progress: Callable[[int], None] = lambda read: None,
    ) -> Report:
        """Import everything. After an interruption, running it again adds only what is missing."""
        if self.member and not dry_run:
            items = list(items)
            trial = Importer(self.member, keep_duplicates=self.keep_duplicates)
            limits.check_import(self.member, trial.run(items, label=label, dry_run=True).imported)
        report = Report()
        for chunk in chunks(items, RUN_CHUNK_SIZE):
            if dry_run:
                new = self.sift(chunk)
            else:
                with self.turn():
                    new = self.sift(chunk)
                    report.batch = self.store(new, report.batch, label)
            report.imported += len(new)
            report.duplicates += len(chunk.entries) - len(new)
            report.failed += chunk.failed
            on_progress(report.read)
        return report


def chunks(items: Iterable[Entry | Failure], size: int = CHUNK_SIZE) -> Iterator[Chunk]:
    return map(Chunk, batched(items, size))


def label_for(names: Sequence[str]) -> str:
    """What an import of these files is called in the queue and the log."""
    return Truncator(one_line(", ".join(names))).chars(LABEL_LENGTH)
