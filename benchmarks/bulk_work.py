"""What work on one member's whole import costs, and how long another writer waits meanwhile."""

import argparse
import gc
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from multiprocessing import get_context
from multiprocessing.sharedctypes import Synchronized
from multiprocessing.synchronize import Event
from typing import Any, NamedTuple

from django.db import connection, transaction
from django.urls import reverse

from benchmarks.importing import set_up_site

RECORDS = 10_000
WRITES_EVERY_SECONDS = 0.02
HEADINGS = """| Work | CPU s | Wall s | Queries | Longest transaction, CPU s | Longest wait, s |
|---|---|---|---|---|---|"""


class Cost(NamedTuple):
    cpu: float
    wall: float
    queries: int
    # The CPU time of its longest transaction, which is the wait on a machine with a core to spare.
    longest_transaction: float
    longest_wait: float


class _Statements:
    """Counts statements, and finds the transaction that took the most CPU time."""

    def __init__(self) -> None:
        self.count, self.longest, self.began = 0, 0.0, 0.0

    def __call__(self, execute: Callable[..., Any], sql: str, *rest: Any) -> Any:
        self.count += 1
        if sql.startswith("BEGIN") or _begins_on_postgresql():
            self.began = time.process_time()
        result = execute(sql, *rest)
        if connection.in_atomic_block:
            self.longest = max(self.longest, time.process_time() - self.began)
        return result


def _begins_on_postgresql() -> bool:
    return connection.vendor == "postgresql" and not connection.connection.info.transaction_status


def _keep_writing(folder: str, url: str, ready: Event, longest: "Synchronized[float]") -> None:
    set_up_site(folder, url)
    from moderation import ledger
    from moderation.models import Member

    if connection.vendor == "sqlite":
        connection.cursor().execute("PRAGMA busy_timeout = 600000")
    while True:
        start = time.perf_counter()
        with transaction.atomic():
            # As a decider does, who waits on PostgreSQL too.
            ledger.lock_all([])
            Member.objects.filter(username="bystander").update(bio=str(start))
        longest.value = max(longest.value, time.perf_counter() - start)
        ready.set()
        time.sleep(WRITES_EVERY_SECONDS)


@contextmanager
def another_writer(folder: str, url: str = "") -> Iterator["Synchronized[float]"]:
    """Keep another process writing, and yield the longest that it has waited."""
    context = get_context("spawn")
    ready, longest = context.Event(), context.Value("d", 0.0)
    writer = context.Process(target=_keep_writing, args=(folder, url, ready, longest))
    writer.start()
    try:
        ready.wait()
        yield longest
    finally:
        writer.terminate()
        writer.join()


def _run_jobs() -> None:
    """Run the jobs that finish the work. Scores and scans are no part of it."""
    from escrutinio.jobs import execution, table

    others = table.due().exclude(task__regex="recompute|scan_|learn|check_next")
    while job := others.all().first():
        execution.run(job.pk)
        job.refresh_from_db()
        assert not job.error, job.error


def cost_of(name: str, work: Callable[[], object], waited: "Synchronized[float]") -> Cost:
    gc.collect()
    statements, waited.value = _Statements(), 0
    cpu, wall = time.process_time(), time.perf_counter()
    with connection.execute_wrapper(statements):
        work()
        _run_jobs()
    cpu, wall = time.process_time() - cpu, time.perf_counter() - wall
    # The other writer's last wait ends only now.
    time.sleep(0.5)
    cost = Cost(cpu, wall, statements.count, statements.longest, waited.value)
    print("| {} | {:.2f} | {:.2f} | {:,} | {:.2f} | {:.2f} |".format(name, *cost), flush=True)
    return cost


def sample_record(number: int) -> dict[str, Any]:
    return {
        "type": "article-journal",
        "title": f"Windmill {number} and giant {number * 7919 % 1009} on the plain of Montiel",
        "author": [{"family": f"Quijano{number * n % 3001}", "given": "Alonso"} for n in (1, 7)],
        "container-title": f"Annals of La Mancha {number % 50}",
        "issued": {"date-parts": [[1900 + number % 120]]},
        "abstract": " ".join(f"word{number * n % 5003}" for n in range(1, 60)),
    }


def measure(folder: str, records: int) -> None:
    set_up_site(folder)
    from bibliography import citations
    from bibliography.imports import withdrawal
    from escrutinio import integrity
    from escrutinio.batching import batched
    from moderation.accounts.deletion import delete_account
    from moderation.bans import services as bans
    from moderation.models import Batch, Member, Role, State
    from moderation.queue import deciding, rounds, tasks

    # Loading the routes is no part of the first piece of work.
    reverse("home")
    moderator = Member.objects.create_user("moderator", role=Role.MODERATOR, is_appointed=True)
    Member.objects.create_user("bystander")

    def new_import(name: str, first: int) -> tuple[Member, Batch]:
        member = Member.objects.create_user(name, role=Role.COLLABORATOR, is_appointed=True)
        batch = Batch.objects.create(author=member, label="library.bib")
        for numbers in batched(range(first, first + records), 500):
            citations.add(member, [sample_record(number) for number in numbers], batch=batch)
        return member, batch

    (member, batch), (leaver, _) = new_import("importer", 0), new_import("leaver", records)
    print(HEADINGS)
    with another_writer(folder) as waited:

        def step(name: str, work: Callable[[], object], whose: Member, state: State) -> Cost:
            cost = cost_of(name, work, waited)
            assert whose.contributions.filter(state=state).count() == records
            return cost

        def ban() -> None:
            bans.ban(moderator, member, reason="Spam.")

        def lift() -> None:
            bans.lift(moderator, member.bans.in_force().get())

        def approve() -> None:
            deciding.decide(moderator, rounds.of(batch.contributions.all()), approves=True)

        def undo() -> None:
            tasks.undo_now_or_later(moderator, rounds.of(batch.contributions.all()))

        step("Ban, all pending", ban, member, State.HIDDEN)
        step("Lift it", lift, member, State.PENDING)
        approval = step("Approve", approve, member, State.APPROVED)
        undoing = step("Undo", undo, member, State.PENDING)
        approve()
        step("Ban, all public", ban, member, State.HIDDEN)
        step("Lift it", lift, member, State.APPROVED)
        step("Withdraw", lambda: withdrawal.start(moderator, batch), member, State.WITHDRAWN)
        step("Delete an account", lambda: delete_account(leaver), leaver, State.WITHDRAWN)
    print(f"Undoing takes {undoing.cpu / approval.cpu:.2f}× the approval's CPU time.")
    for problem in integrity.problems():
        print(problem)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--records", type=int, default=RECORDS)
    with tempfile.TemporaryDirectory() as folder:
        measure(folder, parser.parse_args().records)


if __name__ == "__main__":
    main()
