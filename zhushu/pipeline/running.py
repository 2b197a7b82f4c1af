"""Runs one job. The embedded worker, the command line and Celery all come through here."""

import logging
from datetime import timedelta

from zhushu.library.models import Edition
from zhushu.pipeline import jobs
from zhushu.pipeline.analysing import OutdatedError, analyse_and_store
from zhushu.pipeline.attempt import Attempt, ClaimLostError
from zhushu.pipeline.models import Job
from zhushu.search.errors import SearchUnavailableError
from zhushu.search.indexing import index_edition
from zhushu.text.errors import InputError, Wording

logger = logging.getLogger(__name__)

WAIT_FOR_SEARCH = timedelta(seconds=5)
SEARCH_IS_DOWN = Wording(
    "The search server is unavailable. The text can be read, and is indexed once the server is back."
)
# Parsing returns to the queue this often, which is the longest that it can keep an import waiting.
PARSE_SLICE_SECONDS = 2.0


def run_job(job_id: int) -> bool:
    """Runs the job if it is due, and says whether it was. The outcome is left in the job's row."""
    job = jobs.claim(job_id)
    if job is None:
        return False
    attempt = Attempt(job)
    try:
        with attempt.heartbeat():
            finished = _parse(attempt) if job.kind == Job.Kind.PARSE else _analyse_and_index(attempt)
        if finished:
            jobs.finish(job)
        else:
            jobs.postpone(job)
    except ClaimLostError:
        pass
    except OutdatedError:
        jobs.postpone(job)
    except SearchUnavailableError:
        jobs.postpone(job, SEARCH_IS_DOWN, WAIT_FOR_SEARCH)
    except InputError as error:
        jobs.fail(job, error, final=True)
    except Exception as error:
        logger.exception("Job %s failed at the %s stage", job.pk, job.stage)
        jobs.fail(job, _unforeseen(job, error))
    except (KeyboardInterrupt, SystemExit):
        jobs.postpone(job)
        raise
    jobs.announce()
    return True


def _unforeseen(job: Job, error: Exception) -> Wording:
    return Wording(
        "{fault} at the {stage} stage: {detail} (If trying again does not help, tell whoever runs the site.)",
        fault=type(error).__name__,
        stage=jobs.stage_of(job),
        detail=str(error).replace("\0", ""),
    )


def _analyse_and_index(attempt: Attempt) -> bool:
    job = attempt.job
    if job.kind == Job.Kind.ANALYSE and not job.stored:
        analyse_and_store(attempt)
    edition = Edition.objects.get(pk=job.edition_id)
    with attempt.stage(Job.Stage.INDEX):
        index_edition(edition, progress=attempt.advance)
    jobs.enqueue(edition.base or edition, Job.Kind.PARSE)
    return True


def _parse(attempt: Attempt) -> bool:
    from zhushu.pipeline.parsing import parse_some

    with attempt.stage(Job.Stage.PARSE):
        share = parse_some(attempt.job.edition, PARSE_SLICE_SECONDS)
    attempt.advance(share)
    return share >= 1
