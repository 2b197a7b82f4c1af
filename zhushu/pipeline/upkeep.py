"""What every worker does between jobs, so that the library mends itself once a service is back."""

import logging
import time
from collections.abc import Callable
from contextlib import suppress

from django.conf import settings
from django.db import Error, connection
from django.db.models import Exists, OuterRef, Q

from zhushu.pipeline import jobs
from zhushu.pipeline.models import Job
from zhushu.search.errors import SearchUnavailableError
from zhushu.search.indexing import stale_editions

logger = logging.getLogger(__name__)


def queue_unindexed() -> None:
    """Queues the indexing of editions that the index lacks, as after a switch of back end or a wiped server."""
    # A failure since the last analysis would only be repeated; it waits for an editor's retry.
    seen_to = Q(state__in=Job.ACTIVE) | Q(state=Job.State.FAILED, stage=Job.Stage.INDEX) & Q(
        finished_at__gte=OuterRef("analysed_at")
    )
    handled = Job.objects.filter(seen_to, edition=OuterRef("pk")).exclude(kind=Job.Kind.PARSE)
    with suppress(SearchUnavailableError):
        for edition in stale_editions().filter(~Exists(handled)):
            jobs.enqueue(edition, Job.Kind.INDEX)


class Upkeep:
    def __init__(self, check_index: Callable[[], object] = queue_unindexed) -> None:
        self._check_index = check_index
        self._next_check = time.monotonic()

    def tick(self) -> bool:
        """Sweeps the job table, now and then checks the index, and says whether a job is due."""
        try:
            jobs.sweep()
            if time.monotonic() >= self._next_check:
                self._next_check = time.monotonic() + settings.ZHUSHU_JOB_TIMEOUT
                self._check_index()
            return jobs.due().exists()
        except Error as error:
            logger.warning("The database is unavailable (%s)", " ".join(str(error).split()))
            connection.close()
            return False
