"""The page that follows a job stage by stage, and retries or cancels it."""

from typing import NamedTuple

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from zhushu.pipeline import jobs
from zhushu.pipeline.models import Job
from zhushu.web.desk.access import for_editors, way_back

STATE_NAMES = {
    "queued": _("Waiting its turn"),
    "running": _("Under way"),
    "done": _("Finished"),
    "failed": _("Failed"),
    "cancelled": _("Cancelled"),
}
_STAGE_NAMES = {
    "read": _("Reading the files"),
    "align": _("Finding the quotations"),
    "extract": _("Extracting the glosses"),
    "store": _("Storing the results"),
    "index": _("Indexing for search"),
    "parse": _("Analysing the sentences"),
}


class Step(NamedTuple):
    name: str
    state: str  # a job's state, or empty for a stage that has not begun
    seconds: float | None


@for_editors("GET")
def job(request: HttpRequest, number: int) -> HttpResponse:
    found = _job(number)
    context = {
        "job": found,
        "edition": found.edition,
        "steps": _steps(found),
        "next": way_back(request, ""),
        "waits_for_classic": found.active and found.edition.base is not None and not found.edition.base.revision,
        "paused": "paused" in request.GET,
    }
    return render(request, "desk/job.html", context)


@for_editors("POST")
def retry(request: HttpRequest, number: int) -> HttpResponse:
    if not jobs.retry(_job(number)):
        messages.warning(request, gettext("Only a failed or cancelled job can be tried again."))
    return redirect("job", number)


@for_editors("POST")
def cancel(request: HttpRequest, number: int) -> HttpResponse:
    if not jobs.cancel(_job(number)):
        messages.warning(request, gettext("It is too late to cancel: the job has ended or stored its results."))
    return redirect("job", number)


def _job(number: int) -> Job:
    return get_object_or_404(Job.objects.select_related("edition__work", "edition__base"), pk=number)


def _steps(job: Job) -> list[Step]:
    stages = [job.kind]
    if job.kind == Job.Kind.ANALYSE:
        # A classic is aligned only when it is replaced, and then it is its commentaries that are.
        aligns = not job.edition.is_classic or "align" in (job.stage, *job.timings)
        stages = ["read", *(["align", "extract"] if aligns else []), "store", "index"]
    if job.state == Job.State.DONE:
        reached = len(stages)
    elif job.stage not in stages or (job.state == Job.State.QUEUED and not job.stored):
        reached = -1
    else:
        reached = stages.index(job.stage)
    return [
        Step(str(_STAGE_NAMES[stage]), "done", job.timings.get(stage))
        if index < reached
        else Step(str(_STAGE_NAMES[stage]), job.state if index == reached else "", None)
        for index, stage in enumerate(stages)
    ]
