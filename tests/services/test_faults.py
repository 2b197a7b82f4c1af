"""Real processes and servers are killed; the job must finish by itself and give a clean run's result."""

import os
import signal
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import psycopg
import pytest
from celery import Celery

from tests.services.library import PASSAGES, Library
from tests.services.servers import eventually

pytestmark = pytest.mark.services


@contextmanager
def reader_watching(library):
    """Fails if the site ever errs, or shows a part of the commentary: in its rows or in search."""
    stop, seen = threading.Event(), set()

    def read():
        while not stop.wait(0.2):
            seen.add(library.glosses_found())
            seen.add(library.get("/api/v1/export?format=csv")[1].count("\n") - 1)

    with ThreadPoolExecutor(1) as pool:
        reading = pool.submit(read)
        try:
            yield
        finally:
            stop.set()
        reading.result()
    assert seen
    assert seen <= {0, 2 * PASSAGES}


def test_a_worker_is_killed_during_analysis(library, clean_result):
    worker = library.worker()
    with reader_watching(library):
        job = library.upload()
        library.reach(job, "align", "extract")
        library.kill(worker)
        library.worker()
        assert library.finish(job) == {"state": "done", "stage": "index", "attempts": 2, "error": ""}
    assert library.result() == clean_result


def test_a_worker_is_killed_during_indexing(library, clean_result):
    worker = library.worker()
    with psycopg.connect(library.settings["ZHUSHU_DATABASE_URL"]) as blocker, reader_watching(library):
        # The last step of indexing writes this table, so the worker stops with its records sent but not yet live.
        blocker.execute("lock table search_tally in share mode")
        job = library.upload()
        waiting = "select 1 from pg_locks where not granted and relation = 'search_tally'::regclass"
        eventually(lambda: library.sql(waiting), "the worker to reach the end of indexing")
        library.kill(worker)
        blocker.rollback()
        library.worker()
        assert library.finish(job) == {"state": "done", "stage": "index", "attempts": 2, "error": ""}
    assert library.result() == clean_result
    assert "FAIL" not in library.run("doctor").stdout


@pytest.mark.parametrize("stages", [("align", "extract"), ("store", "index")])
def test_serve_is_killed_during_an_embedded_import(stages, book, clean_result, tmp_path):
    with Library(tmp_path, ZHUSHU_JOB_TIMEOUT="4") as library:
        job = library.open(book).upload()
        library.reach(job, *stages)
        library.kill(library.server)
        assert library.job(job)["state"] == "running"
        library.serve()
        with reader_watching(library):
            assert library.finish(job)["state"] == "done"
        assert library.result() == clean_result


def test_redis_is_down_at_upload(library, redis, clean_result):
    worker = library.worker()
    eventually(lambda: library.sql("select 1 from pipeline_job where kind = 'parse' and state = 'done'"), "a worker")
    redis.stop()
    job = library.upload()
    assert "FAIL broker" in library.run("doctor", check=False).stdout
    assert library.job(job)["state"] == "queued"
    redis.start()
    assert library.finish(job)["state"] == "done"
    assert worker.poll() is None
    assert library.result() == clean_result


def test_redis_restarts_empty(library, redis, clean_result):
    job = library.upload()
    assert redis.client.llen("zhushu") > 0
    redis.stop()
    redis.start()
    assert redis.client.llen("zhushu") == 0
    library.worker()
    assert library.finish(job)["state"] == "done"
    assert library.result() == clean_result


def test_the_search_server_is_down_during_indexing(library, elasticsearch, clean_result):
    library.worker()
    job = library.upload()
    library.reach(job, "align", "extract")
    elasticsearch.stop()
    eventually(lambda: "search server is unavailable" in library.job(job)["error"], "the job to notice")
    status, page = library.get("/search?q=天")
    assert (status, "unavailable" in page) == (503, True)
    assert library.get("/api/v1/search?q=天")[0] == 503
    assert [library.get(path)[0] for path in ("/", "/healthz", "/terms/天", "/classics/經/1.1")] == [200] * 4
    assert library.json("/api/v1/terms/天")["entries"]
    elasticsearch.start()
    assert library.finish(job) == {"state": "done", "stage": "index", "attempts": 1, "error": ""}
    assert library.result() == clean_result


def test_postgresql_restarts_during_analysis(library, postgresql, clean_result):
    library.worker()
    job = library.upload()
    library.reach(job, "align", "extract")
    postgresql.stop()
    assert library.get("/healthz")[0] == 503
    postgresql.start()
    assert library.finish(job)["state"] == "done"
    assert library.result() == clean_result


def test_two_people_upload_at_once_and_the_task_is_delivered_again(library, redis, clean_result):
    with ThreadPoolExecutor(4) as pool:
        jobs = list(pool.map(lambda _: library.upload(), range(4)))
    assert sorted(job["new"] for job in jobs) == [False, False, False, True]
    assert len({job["id"] for job in jobs}) == 1
    with Celery(broker=redis.url) as sender:
        for _ in range(2):
            sender.send_task("zhushu.run_job", [jobs[0]["id"]], queue="zhushu")
    library.start("worker", "--concurrency", 2)
    assert library.finish(jobs[0]) == {"state": "done", "stage": "index", "attempts": 1, "error": ""}
    assert library.sql("select revision from library_edition") == [(1,), (1,)]
    assert library.result() == clean_result


def test_a_file_that_always_kills_its_worker_stops_with_its_cause(library):
    """The pool process is killed on each attempt, as it would be by running out of memory."""
    worker = library.worker()
    job = library.upload()
    for attempt in (1, 2, 3):
        eventually(lambda n=attempt: library.job(job)["attempts"] == n, f"attempt {attempt}", every=0.01)
        for child in subprocess.check_output(["ps", "-o", "pid=", "--ppid", str(worker.pid)]).split():
            os.kill(int(child), signal.SIGKILL)
    assert library.finish(job)["state"] == "failed"
    assert "killed, or ran out of memory" in library.run("doctor", check=False).stdout
    assert library.glosses_found() == 0
