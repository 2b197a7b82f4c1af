"""The life of a job row: queued, claimed, finished, tried again or cancelled. Every change is one guarded update."""

import secrets
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.db import IntegrityError, transaction
from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.utils import timezone

from zhushu.library.models import Edition, Source
from zhushu.library.shelving import lock_shelf
from zhushu.pipeline.models import Job
from zhushu.text.errors import InputError, Wording

# Enough to outlast a crash or two; few enough that a file which kills its worker soon stops doing so.
MOST_ATTEMPTS = 3
PAUSE_AFTER_FAILURE = timedelta(seconds=2)
_STAGES = {
    stage.template: stage
    for stage in (
        Wording("read"),
        Wording("align"),
        Wording("extract"),
        Wording("store"),
        Wording("index"),
        Wording("parse"),
    )
}


@transaction.atomic
def enqueue(
    edition: Edition, kind: str = Job.Kind.ANALYSE, *, source: Source | None = None, user: User | None = None
) -> Job:
    """Queues work on an edition, or returns the same work if it is already waiting to begin."""
    lock_shelf()
    if kind == Job.Kind.ANALYSE:
        source = source or edition.source or edition.sources.latest("id")
    waiting = edition.jobs.filter(kind=kind, source=source, state=Job.State.QUEUED, stored=False).first()
    announce()
    return waiting or edition.jobs.create(kind=kind, source=source, created_by=user)


def retry(job: Job) -> bool:
    """Queues a failed or cancelled job afresh. False if it was in no such state."""
    stopped = Job.objects.filter(pk=job.pk, state__in=(Job.State.FAILED, Job.State.CANCELLED))
    changed = stopped.update(**_queued(), attempts=0, **_because(None), finished_at=None)
    announce()
    return bool(changed)


def cancel(job: Job) -> bool:
    """Stops a job that has stored nothing yet. Its worker finds its claim gone, and writes nothing."""
    unstored = Job.objects.filter(pk=job.pk, state__in=Job.ACTIVE, stored=False)
    changed = unstored.update(**_ended(Job.State.CANCELLED))
    _fail_orphans()
    return bool(changed)


def due() -> QuerySet[Job]:
    """Jobs that a worker may take now, oldest first. Parsing gives way to all other work."""
    running = Job.objects.filter(state=Job.State.RUNNING)
    ready = Job.objects.filter(
        Q(edition__base=None) | Q(edition__base__revision__gt=0),
        ~Exists(running.filter(edition=OuterRef("edition"))),
        state=Job.State.QUEUED,
        not_before__lte=timezone.now(),
    )
    busy = Exists(ready.exclude(kind=Job.Kind.PARSE)) | Exists(running.exclude(kind=Job.Kind.PARSE))
    return ready.filter(~Q(kind=Job.Kind.PARSE) | ~busy).order_by("id")


def first_due(*, parse: bool) -> int | None:
    """The id of the job to take next; without `parse`, of one that is not parsing."""
    waiting = due() if parse else due().exclude(kind=Job.Kind.PARSE)
    return waiting.values_list("id", flat=True).first()


def claim(job_id: int) -> Job | None:
    """The job, now this worker's alone; None if it is not due, as when a message is delivered twice."""
    token = secrets.token_hex(16)
    if not due().filter(pk=job_id).exists():
        return None
    try:
        with transaction.atomic():
            Job.objects.filter(pk=job_id, state=Job.State.QUEUED).update(
                state=Job.State.RUNNING, claim=token, heartbeat=timezone.now(), attempts=F("attempts") + 1
            )
    except IntegrityError:  # another job of this edition began at the same moment
        return None
    return Job.objects.filter(pk=job_id, claim=token).select_related("edition", "source").first()


def report(job: Job, **changes: Any) -> bool:
    """Shows that the claimed job is alive and records `changes`. False if the claim has been lost."""
    return bool(_held(job).update(heartbeat=timezone.now(), **changes))


def finish(job: Job) -> None:
    _held(job).update(**_ended(Job.State.DONE), progress=1, **_because(None), timings=job.timings)
    if job.kind == Job.Kind.PARSE:  # one follows every correction, and their history tells nobody anything
        job.edition.jobs.filter(kind=job.kind, state=Job.State.DONE, pk__lt=job.pk).delete()


def postpone(job: Job, reason: Wording | None = None, pause: timedelta = timedelta()) -> None:
    """Puts the job back through no fault of its own, so the attempt does not count."""
    _held(job).update(**_queued(pause), attempts=F("attempts") - 1, **_because(reason), timings=job.timings)


def fail(job: Job, cause: InputError | Wording, *, final: bool = False) -> None:
    """Records a failed attempt; the job is tried again unless that is pointless or it has had its attempts."""
    _fail(_held(job), job.attempts, cause, final)


def stage_of(job: Job) -> Wording:
    return _STAGES.get(job.stage, Wording("first"))


def stale() -> QuerySet[Job]:
    """Running jobs whose worker has gone silent."""
    silence = timedelta(seconds=settings.ZHUSHU_JOB_TIMEOUT)
    return Job.objects.filter(state=Job.State.RUNNING, heartbeat__lt=timezone.now() - silence)


def sweep() -> None:
    """Takes jobs back from dead workers, and tells the broker again of any that it may have lost."""
    for job in stale():
        cause = Wording(
            "The worker stopped at the {stage} stage: it was killed, or ran out of memory.", stage=stage_of(job)
        )
        _fail(stale().filter(pk=job.pk, claim=job.claim), job.attempts, cause, final=False)
    _fail_orphans()
    announce()


def announce() -> None:
    """Tells the broker, if there is one, of due jobs. The embedded worker reads the table itself."""
    if settings.ZHUSHU_BROKER_URL:
        from zhushu.pipeline.tasks import send_due

        transaction.on_commit(send_due, robust=True)


def _held(job: Job) -> QuerySet[Job]:
    return Job.objects.filter(pk=job.pk, state=Job.State.RUNNING, claim=job.claim)


def _fail(rows: QuerySet[Job], attempts: int, cause: InputError | Wording, final: bool) -> None:
    if final or attempts >= MOST_ATTEMPTS:
        rows.update(**_ended(Job.State.FAILED), **_because(cause))
        _fail_orphans()
    else:
        rows.update(**_queued(attempts * PAUSE_AFTER_FAILURE), **_because(cause))


def _fail_orphans() -> None:
    """A commentary would wait for ever on a classic that was never analysed and no longer will be."""
    coming = Job.objects.filter(edition=OuterRef("edition__base"), state__in=Job.ACTIVE)
    orphans = Job.objects.filter(~Exists(coming), state=Job.State.QUEUED, edition__base__revision=0)
    if orphans.exists():
        cause = Wording("Its classic has not been analysed. Mend or retry the classic's job, and then retry this one.")
        orphans.update(**_ended(Job.State.FAILED), **_because(cause))


def _because(cause: InputError | Wording | None) -> dict[str, Any]:
    if cause is None:
        return {"error": "", "cause": None}
    return {"error": str(cause), "cause": (cause.wording if isinstance(cause, InputError) else cause).to_json()}


def _queued(pause: timedelta = timedelta()) -> dict[str, Any]:
    return {"state": Job.State.QUEUED, "claim": "", "sent_at": None, "not_before": timezone.now() + pause}


def _ended(state: str) -> dict[str, Any]:
    return {"state": state, "claim": "", "finished_at": timezone.now()}
