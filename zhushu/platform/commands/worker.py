"""`zhushu worker`: a Celery worker if there is a broker, and otherwise one that reads the job table."""

import argparse
import os
import signal
import sys
import time

from zhushu.platform.startup import open_library


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--concurrency", type=int, help="with a broker: editions at once (default: one for each core)")
    parser.add_argument("--until-idle", action="store_true", help="run the due jobs in this process, then stop")


def run(args: argparse.Namespace) -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    parent = os.getppid()
    open_library()
    from django.conf import settings

    from zhushu.pipeline import jobs
    from zhushu.pipeline.upkeep import Upkeep
    from zhushu.pipeline.worker import run_due_jobs
    from zhushu.platform.embedded import POLL_SECONDS

    if settings.ZHUSHU_BROKER_URL and not args.until_idle:
        _run_celery(args.concurrency)
        return
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    if args.until_idle:
        jobs.sweep()
        # If the site that started this process is killed, it ends with the job in hand.
        run_due_jobs(keep_going=lambda: os.getppid() == parent)
        return
    upkeep = Upkeep()
    while True:
        if upkeep.tick():
            run_due_jobs()
        time.sleep(POLL_SECONDS)


def _run_celery(concurrency: int | None) -> None:
    from django.db import connections

    from zhushu.platform.celery import app

    connections.close_all()
    options = ["--loglevel=WARNING", "--without-gossip", "--without-mingle", "--without-heartbeat"]
    options += [f"--hostname=zhushu-{os.getpid()}@%h", *([f"--concurrency={concurrency}"] if concurrency else [])]
    app.worker_main(["worker", *options])
