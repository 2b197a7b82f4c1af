"""Sees jobs through for a command that must not return before they are done."""

import logging
import time
from collections.abc import Callable, Sequence

from django.conf import settings

from zhushu.pipeline import jobs
from zhushu.pipeline.models import Job
from zhushu.pipeline.running import SEARCH_IS_DOWN, run_job
from zhushu.text.errors import InputError

logger = logging.getLogger(__name__)

Progress = Callable[[Sequence[Job]], object]

POLL_SECONDS = 0.2
# Long enough for a search server to restart or a worker to start; short enough not to look like a hang.
PATIENCE_SECONDS = 30


def wait_for(wanted: Sequence[Job], progress: Progress = lambda jobs: None, *, all_or_none: bool = False) -> list[Job]:
    """The jobs as they ended. Without a broker this process runs them; with one, Celery's workers do.

    With `all_or_none` it returns at the first job that does not succeed.
    """
    rows = Job.objects.filter(pk__in=[job.pk for job in wanted]).select_related("edition__work").order_by("id")
    last_work, warned = time.monotonic(), False
    while True:
        current = list(rows.all())
        progress(current)
        active = [job for job in current if job.active]
        if not active or (all_or_none and any(job.stopped for job in current)):
            return current
        search_is_down = all(job.error == str(SEARCH_IS_DOWN) for job in active)
        if not search_is_down and Job.objects.filter(state=Job.State.RUNNING).exists():
            last_work = time.monotonic()
        elif time.monotonic() - last_work > PATIENCE_SECONDS:
            if search_is_down:
                raise InputError(SEARCH_IS_DOWN)
            if not warned:
                logger.warning("No worker has taken a job yet. Is the broker up, and `zhushu worker` running?")
                warned = True
        if not settings.ZHUSHU_BROKER_URL and _run_next():
            last_work = last_work if search_is_down else time.monotonic()
        else:
            time.sleep(POLL_SECONDS)


def _run_next() -> bool:
    jobs.sweep()
    job_id = jobs.first_due(parse=False)
    return job_id is not None and run_job(job_id)
