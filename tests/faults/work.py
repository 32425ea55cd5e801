"""Work to interrupt. Each yields its gate once the work is under way, and then checks that it was
done exactly once."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import requests

from tests.escrutinio.processes import eventually
from tests.faults.instruments.apps import CHUNK_SIZE
from tests.faults.rig import serial

RECORDS = 3 * CHUNK_SIZE + 5


@contextmanager
def an_import(rig):
    word = f"shelf{next(serial)}x"
    text = "".join(f"@book{{k{n}, title = {{Volume {n} of {word}}}}}\n" for n in range(RECORDS))
    pk = rig.api("cura", "uploads/", files={"file": ("library.bib", text)}).json()["id"]
    rig.settle()
    stored = f"SELECT count(*) FROM bibliography_citation WHERE sort_title LIKE '%{word}%'"
    with rig.gate("import") as gate:
        assert rig.api("cura", f"uploads/{pk}/confirm/").ok
        gate.wait()
        assert rig.value(stored) == CHUNK_SIZE
        yield gate
    rig.assert_whole()
    report = f"SELECT stage, new, duplicates, broken FROM bibliography_upload WHERE id = {pk}"
    assert rig.rows(report) == [("done", RECORDS, 0, 0)]
    assert rig.value(stored) == RECORDS
    assert rig.api("sancho", f"citations/?q={word}", "GET").json()["count"] == RECORDS


@contextmanager
def a_vote(rig):
    """A decision made in a web process. It is never acknowledged, so the client sends it again."""
    acknowledged, interrupted = rig.contribute(), rig.contribute()
    assert rig.approve(acknowledged).ok
    rig.settle()
    with ThreadPoolExecutor() as pool, rig.gate("decision") as gate:
        attempt = pool.submit(rig.approve, interrupted)
        gate.wait()
        yield gate
    if not isinstance(attempt.exception(), requests.ConnectionError):
        refusal = attempt.result()
        assert (refusal.status_code, refusal.json()["code"]) == (503, "unavailable")
    assert history(rig, interrupted) == ("pending", [])
    for pk in (acknowledged, interrupted):
        assert rig.approve(pk).ok
        assert history(rig, pk) == ("approved", ["approved"])
    rig.assert_whole()


@contextmanager
def an_undoing(rig):
    """Decisions made in a job: a moderator takes back more votes than a page should wait for."""
    pks = [rig.contribute() for _ in range(3)]
    shown = [rig.api("cura", f"contributions/{pk}/", "GET").json() for pk in pks]
    ballot = {
        "approves": True,
        "contributions": [{k: c[k] for k in ("id", "round")} for c in shown],
    }
    receipt = rig.api("cura", "queue/vote/", json=ballot).json()["receipt"]
    rig.settle()
    with rig.gate("decision") as gate:
        assert rig.api("cura", "queue/undo/", json={"receipt": receipt}).status_code == 202
        gate.wait()
        assert ("approved", ["approved"]) in [history(rig, pk) for pk in pks]
        yield gate
    rig.assert_whole()
    assert [history(rig, pk) for pk in pks] == [("pending", ["approved", "undone"])] * 3


@contextmanager
def a_recompute(rig):
    pk = rig.contribute()
    rig.settle()
    before = points(rig)
    with rig.gate("recompute") as gate:
        assert rig.approve(pk).ok
        gate.wait()
        assert points(rig) == before
        yield gate
    rig.assert_whole()
    assert points(rig) > before


def assert_jobs_flow(rig):
    before = points(rig)
    assert rig.approve(rig.contribute()).ok
    eventually(lambda: points(rig) > before)


def points(rig):
    return rig.value("SELECT standing FROM moderation_member WHERE username = 'sancho'")


def history(rig, pk):
    state = rig.value(f"SELECT state FROM moderation_contribution WHERE id = {pk}")
    log = rig.rows(
        f"SELECT action FROM moderation_logentry WHERE contribution_id = {pk} ORDER BY id"
    )
    return state, [action for (action,) in log]
