"""Progress bars on standard error, shown once work has gone on long enough to need one."""

import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any

from tqdm import tqdm

if TYPE_CHECKING:
    from zhushu.pipeline.models import Job
    from zhushu.pipeline.waiting import Progress

_FORMAT = "{desc} {percentage:3.0f}%|{bar}| {elapsed}"
_QUIET_SECONDS = 2


def bar(description: str, total: float) -> "tqdm[Any]":
    """In a log file it is redrawn seldom, since every drawing stays."""
    interval = 0.1 if sys.stderr.isatty() else 10
    return tqdm(
        desc=description,
        total=total,
        bar_format=_FORMAT,
        leave=False,
        delay=_QUIET_SECONDS,
        mininterval=interval,
        miniters=0,
    )


@contextmanager
def share_bar(description: str) -> Iterator[Callable[[float], object]]:
    """A bar for work that reports how much of it is done, from 0 to 1."""
    with bar(description, 1) as shown:
        yield lambda share: shown.update(share - shown.n)


@contextmanager
def job_bar() -> Iterator["Progress"]:
    """Follows jobs from a thread of its own, since this process may be busy running them."""
    from django.db import Error, connection

    from zhushu.pipeline.models import Job

    watched: list[int] = []
    stop = threading.Event()

    def watch(jobs: Sequence["Job"]) -> None:
        watched[:] = [job.pk for job in jobs]

    def draw(shown: "tqdm[Any]") -> None:
        while not stop.wait(0.5):
            with suppress(Error):
                rows = list(Job.objects.filter(pk__in=list(watched)).select_related("edition__work"))
                running = ", ".join(f"{job.edition}: {job.stage}" for job in rows if job.state == Job.State.RUNNING)
                shown.set_description_str(f"{sum(not job.active for job in rows)}/{len(rows)} {running}", refresh=False)
                shown.update(sum(job.progress for job in rows) / max(1, len(rows)) - shown.n)
        connection.close()

    with bar("", 1) as shown:
        thread = threading.Thread(target=draw, args=(shown,), daemon=True)
        thread.start()
        try:
            yield watch
        finally:
            stop.set()
            thread.join()
