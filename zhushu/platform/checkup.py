"""The checks behind `zhushu doctor`: each service, the jobs, and the index against the database."""

from collections.abc import Iterator
from datetime import timedelta
from typing import NamedTuple

from django.conf import settings
from django.db import connection
from django.db.models import Exists, OuterRef
from django.utils import timezone

from zhushu.library.models import Edition
from zhushu.pipeline import intake, jobs
from zhushu.pipeline.models import Job
from zhushu.platform.startup import open_library
from zhushu.search.errors import SearchUnavailableError
from zhushu.search.indexing import differences, probe
from zhushu.text.errors import InputError

# The longest real commentary takes under a minute, so a job this old is not merely slow.
LONGEST_JOB = timedelta(hours=1)


class Finding(NamedTuple):
    subject: str
    well: bool
    detail: str


def examine() -> Iterator[Finding]:
    database = _database()
    yield database
    yield from _broker()
    search = _search()
    yield search
    if database.well:
        yield from _jobs()
        if outdated := intake.outdated().count():
            yield Finding("analyses", False, f"{outdated} made by an older analyser; run `zhushu reanalyze`")
    if database.well and search.well:
        found = differences()
        yield from (Finding("index", False, f"{difference} Run `zhushu reindex`.") for difference in found)
        if not found:
            yield Finding("index", True, "agrees with the database")


def _database() -> Finding:
    try:
        open_library()
    except InputError as error:
        return Finding("database", False, str(error))
    version = ".".join(map(str, connection.get_database_version()))
    return Finding("database", True, f"{connection.display_name} {version}, {Edition.objects.count()} editions")


def _broker() -> Iterator[Finding]:
    if not settings.ZHUSHU_BROKER_URL:
        yield Finding("broker", True, "none; `zhushu serve` runs the jobs")
        return
    from kombu.exceptions import OperationalError

    from zhushu.platform.celery import app

    try:
        with app.connection() as broker:
            broker.ensure_connection(max_retries=0)
            yield Finding("broker", True, broker.as_uri())
            workers = len(app.control.ping(timeout=2, connection=broker))
    except OperationalError as error:
        yield Finding("broker", False, str(error))
        return
    yield Finding("workers", workers > 0, f"{workers} answering" if workers else "none answers; run `zhushu worker`")


def _search() -> Finding:
    try:
        return Finding("search", True, probe())
    except SearchUnavailableError as error:
        return Finding("search", False, str(error))


def _jobs() -> Iterator[Finding]:
    now = timezone.now()
    work = Job.objects.exclude(kind=Job.Kind.PARSE)
    busy = Job.objects.filter(state=Job.State.RUNNING).exclude(pk__in=jobs.stale())
    left_waiting = work.filter(pk__in=jobs.due(), not_before__lt=now - timedelta(seconds=settings.ZHUSHU_JOB_TIMEOUT))
    later = Job.objects.filter(edition=OuterRef("edition"), kind=OuterRef("kind"), pk__gt=OuterRef("pk"))
    troubles = {
        "is stuck: its worker has gone silent": jobs.stale(),
        "is stuck: no worker has taken it": left_waiting.filter(~Exists(busy)),
        "is stuck: it has run for over an hour": work.filter(pk__in=busy, not_before__lt=now - LONGEST_JOB),
        "is waiting to be tried again": work.filter(state=Job.State.QUEUED).exclude(error=""),
        "failed": Job.objects.filter(~Exists(later), state=Job.State.FAILED),
    }
    found = [
        Finding("jobs", False, f"job {job.pk} ({job}) {trouble}. {job.error}".rstrip())
        for trouble, rows in troubles.items()
        for job in rows.order_by("id")
    ]
    yield from found or [Finding("jobs", True, f"{work.filter(state__in=Job.ACTIVE).count()} in hand, none stuck")]
