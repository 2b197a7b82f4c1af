"""The worker inside `zhushu serve`: a thread that starts a worker process whenever a job is due.

A process of its own keeps analysis from slowing the pages, gives its memory back when it ends, and can crash alone.
"""

import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from zhushu.pipeline.upkeep import Upkeep

POLL_SECONDS = 0.5


@contextmanager
def embedded_worker() -> Iterator[None]:
    stop = threading.Event()
    thread = threading.Thread(target=_supervise, args=(stop,), daemon=True)
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join()


def _supervise(stop: threading.Event) -> None:
    upkeep, worker = Upkeep(), None
    while not stop.wait(POLL_SECONDS):
        if upkeep.tick() and (worker is None or worker.poll() is not None):
            worker = _start()
    if worker:
        worker.terminate()
        worker.wait()


def _start() -> subprocess.Popen[bytes]:
    # -P keeps a folder named zhushu in the working directory from being taken for the package.
    return subprocess.Popen([sys.executable, "-P", "-m", "zhushu", "worker", "--until-idle"], stdin=subprocess.DEVNULL)
