"""The Celery tasks and their sending. A message holds at most a job's id; losing or repeating one does no harm."""

import logging
from datetime import timedelta

from celery import shared_task
from django.conf import settings
from django.db.models import Q
from django.utils import timezone
from kombu.exceptions import OperationalError

from zhushu.pipeline import jobs, upkeep
from zhushu.pipeline.models import Job

logger = logging.getLogger(__name__)


@shared_task(name="zhushu.run_job")
def run_job(job_id: int) -> None:
    # Imported here so that the site, which only sends this task, does not load the analyser for it.
    from zhushu.pipeline import running

    running.run_job(job_id)


@shared_task(name="zhushu.queue_unindexed")
def queue_unindexed() -> None:
    upkeep.queue_unindexed()


def send_due() -> None:
    """Sends each due job that has not been sent lately. If the broker is down, a worker's sweep sends it later."""
    now = timezone.now()
    unsent = Q(sent_at=None) | Q(sent_at__lt=now - timedelta(seconds=settings.ZHUSHU_JOB_TIMEOUT))
    for job_id in jobs.due().filter(unsent).values_list("id", flat=True):
        if Job.objects.filter(unsent, pk=job_id).update(sent_at=now):
            try:
                run_job.apply_async((job_id,), retry=False)
            except OperationalError as error:
                logger.warning("The broker is unavailable; queued jobs run when it is back (%s)", error)
                Job.objects.filter(pk=job_id).update(sent_at=None)
                return
