"""PostgreSQL and Redis, with two web processes, a Celery worker of three more, and beat."""

import os
import shutil
import signal
from concurrent.futures import ThreadPoolExecutor

import pytest
from celery import Celery

from tests.escrutinio.processes import eventually
from tests.faults.rig import WORKER, Rig, family, kill, serial
from tests.faults.services import RedisServer, frozen
from tests.faults.work import (
    a_recompute,
    a_vote,
    an_import,
    an_undoing,
    assert_jobs_flow,
    history,
    points,
)

pytestmark = [
    pytest.mark.service,
    pytest.mark.skipif(
        not (
            os.environ.get("DATABASE_URL", "").startswith("postgres")
            and shutil.which("redis-server")
        ),
        reason="needs PostgreSQL and the redis-server program",
    ),
]
OTHERS = "FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()"


@pytest.fixture(scope="module")
def redis(tmp_path_factory):
    with RedisServer(tmp_path_factory.mktemp("redis")) as server:
        yield server


@pytest.fixture(scope="module")
def rig(redis, shared_site):
    rig = Rig(shared_site, REDIS_URL=redis.url)
    rig.worker, rig.beat = rig.celery(*WORKER), rig.celery("beat")
    rig.serve("--workers=2")
    return rig


def web_processes(rig):
    """Those that answer a burst of requests."""
    with ThreadPoolExecutor(4) as pool:
        answers = pool.map(lambda _: rig.visitor().get("/healthz"), range(8))
    ids = {answer.headers["X-Request-ID"] for answer in answers}
    return {line["pid"] for line in rig.logged("serve") if line.get("request_id") in ids}


def test_web_processes_share_the_work_and_a_worker_logs_the_jobs(rig):
    eventually(lambda: len(web_processes(rig)) == 2)
    before = points(rig)
    with ThreadPoolExecutor(8) as pool:
        pks = list(pool.map(lambda _: rig.contribute(), range(8)))
        # Each twice, as an impatient client would.
        assert all(pool.map(rig.approve, sorted(pks * 2)))
    rig.assert_whole()
    assert [history(rig, pk) for pk in pks] == [("approved", ["approved"])] * 8
    assert points(rig) > before
    assert rig.health()["broker"] == "ok"

    recomputes = [line for line in rig.logged() if line.get("task", "").endswith("recompute")]
    assert any(line["pid"] in family(rig.worker) and "duration_ms" in line for line in recomputes)
    assert not any(line["pid"] in family(rig.server) for line in recomputes)


@pytest.mark.parametrize("work", [an_import, an_undoing, a_recompute])
def test_the_worker_is_killed(rig, work):
    with work(rig) as gate:
        assert gate.pid in family(rig.worker)
        kill(rig.worker)
        rig.worker = rig.celery(*WORKER)


def test_a_web_process_is_killed_and_replaced(rig):
    with a_vote(rig) as gate:
        assert gate.pid in family(rig.server)
        os.kill(gate.pid, signal.SIGKILL)
        eventually(lambda: gate.pid not in family(rig.server))
    eventually(lambda: len(web_processes(rig)) == 2)


@pytest.mark.parametrize("work", [an_import, a_vote, a_recompute])
def test_every_database_connection_is_dropped(rig, work):
    with work(rig) as gate:
        assert all(ended for (ended,) in rig.rows(f"SELECT pg_terminate_backend(pid) {OTHERS}"))
        gate.let_the_commit_fail()
        assert all(rig.visitor().get("/") for _ in range(6))


@pytest.mark.parametrize(("alone", "stopped"), [("beat", "server"), ("server", "beat")])
def test_beat_and_serve_each_plan_and_send_jobs_after_a_dropped_connection(rig, alone, stopped):
    rig.settle()
    # Stopping `serve` itself leaves its web processes answering.
    with frozen(getattr(rig, stopped)):
        rig.rows(f"SELECT pg_terminate_backend(pid) {OTHERS}")
        assert rig.rows("DELETE FROM escrutinio_job WHERE slot <> '' RETURNING id")
        assert_jobs_flow(rig)
        eventually(lambda: rig.rows("SELECT id FROM escrutinio_job WHERE slot <> ''"))
    assert getattr(rig, alone).poll() is None


def test_a_job_is_delivered_again_while_it_runs_and_after_it_is_done(rig, redis):
    options = {"global_keyprefix": "escrutinio:"}
    sender = Celery(set_as_current=False, broker=redis.url, broker_transport_options=options)

    def deliver(job):
        message = sender.send_task("escrutinio.tasks.run_job", [job])
        taken = f"[{message.id}] succeeded"
        eventually(lambda: any(taken in line["message"] for line in rig.logged("worker")))

    with sender:
        with an_import(rig):
            job = rig.value("SELECT max(job_id) FROM bibliography_upload")
            deliver(job)
        deliver(job)
    assert rig.value(f"SELECT attempts FROM escrutinio_job WHERE id = {job}") == 1


def test_a_job_presumed_dead_runs_twice_at_once(rig):
    with an_import(rig):
        rig.rows(
            "UPDATE escrutinio_job SET state = 'waiting', lease = NULL, sent_at = NULL "
            "WHERE id = (SELECT max(job_id) FROM bibliography_upload) RETURNING id"
        )
        # The second run has got as far as waiting for the first one's turn to end.
        eventually(lambda: rig.rows(f"SELECT pid {OTHERS} AND wait_event = 'advisory'"))


@pytest.mark.parametrize("fault", [RedisServer.killed, RedisServer.frozen])
def test_redis_goes_and_comes_back(rig, redis, fault):
    rig.settle()
    before = points(rig)
    with fault(redis):
        visitor = rig.visitor()
        visitor.sign_in()
        assert visitor.is_signed_in
        assert rig.approve(rig.contribute()).ok
        assert visitor.get("/search/?q=adventure").ok
        assert rig.health().items() >= {"status": "degraded", "broker": "unavailable"}.items()

        # Each on a new connection, so to either web process.
        name = f"nobody{next(serial)}"
        refusals = ["Too many failed" in rig.visitor().sign_in(name).text for _ in range(6)]
        assert refusals == [False] * 5 + [True]
        # Each process allows three.
        assert 429 in [rig.visitor().get("/api/v1/").status_code for _ in range(9)]
        assert points(rig) == before

    rig.assert_whole()
    assert points(rig) > before
    assert rig.health()["status"] == "ok"
    counted = set(redis.keys("*login_failed*"))
    eventually(
        lambda: (
            rig.visitor().sign_in(f"nobody{next(serial)}")
            and set(redis.keys("*login_failed*")) - counted
        )
    )
