"""The worker that needs no broker: it takes jobs straight from their table."""

from collections.abc import Callable

from zhushu.pipeline import jobs
from zhushu.pipeline.running import run_job


def run_due_jobs(*, parse: bool = True, keep_going: Callable[[], bool] = lambda: True) -> None:
    """Runs jobs in this process until none is due. Without `parse`, it leaves parsing to a later worker."""
    while keep_going() and (job_id := jobs.first_due(parse=parse)) is not None:
        run_job(job_id)
