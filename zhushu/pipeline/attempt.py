"""One worker's hold on one job: its heartbeat, its stage, and the time that each stage takes."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from django.conf import settings
from django.db import Error, connection

from zhushu.pipeline import jobs
from zhushu.pipeline.models import Job

# The part of an analysis job's progress bar that each stage fills, by its usual share of the time.
_STAGE_SPANS: dict[str, tuple[float, float]] = {
    Job.Stage.READ: (0.0, 0.1),
    Job.Stage.ALIGN: (0.1, 0.3),
    Job.Stage.EXTRACT: (0.3, 0.65),
    Job.Stage.STORE: (0.65, 0.8),
    Job.Stage.INDEX: (0.8, 1.0),
}
_BEATS_PER_TIMEOUT = 4


class ClaimLostError(Exception):
    """The job was cancelled, or given to another worker; this attempt must write nothing more."""


class Attempt:
    def __init__(self, job: Job) -> None:
        self.job = job

    @contextmanager
    def stage(self, stage: str) -> Iterator[None]:
        self.job.stage = stage
        self.report(stage=stage, timings=self.job.timings)
        if stage in _STAGE_SPANS:
            self.advance(0)
        began = time.perf_counter()
        yield
        self.job.timings[stage] = round(self.job.timings.get(stage, 0) + time.perf_counter() - began, 3)

    def advance(self, share: float) -> None:
        """Records how much of the current stage is done."""
        low, high = _STAGE_SPANS.get(self.job.stage, (0, 1)) if self.job.kind == Job.Kind.ANALYSE else (0, 1)
        self.report(progress=low + share * (high - low))

    def report(self, **changes: Any) -> None:
        if not jobs.report(self.job, **changes):
            raise ClaimLostError

    @contextmanager
    def heartbeat(self) -> Iterator[None]:
        stop = threading.Event()
        # Inside a caller's transaction no one else can see the claim, and a second connection would only block.
        if not connection.in_atomic_block:
            threading.Thread(target=self._beat, args=(stop,), daemon=True).start()
        try:
            yield
        finally:
            stop.set()

    def _beat(self, stop: threading.Event) -> None:
        while not stop.wait(settings.ZHUSHU_JOB_TIMEOUT / _BEATS_PER_TIMEOUT):
            with suppress(Error):
                jobs.report(self.job)
            connection.close()
