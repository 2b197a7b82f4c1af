"""Makes a correction that has been committed show everywhere."""

from collections.abc import Collection
from urllib.parse import urlencode

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from zhushu.library.models import Edition
from zhushu.pipeline import intake, jobs
from zhushu.pipeline.models import Job
from zhushu.pipeline.running import run_job
from zhushu.search.indexing import reindex_glosses
from zhushu.web.desk.access import editor_of

# Characters of a commentary that is analysed again while the editor waits. A longer one would hold the request for
# more than a few seconds, so it is left to a worker and followed on its job's page.
ANALYSED_AT_ONCE = 250_000


def show_glosses(edition: Edition, keys: Collection[str]) -> None:
    """Pages and exports read the rows; the search index and the sentence analyses have to be told."""
    reindex_glosses(edition, keys)
    if edition.base and edition.state == Edition.State.PUBLISHED:
        jobs.enqueue(edition.base, Job.Kind.PARSE)


def analyse_again(request: HttpRequest, edition: Edition, done: str, then: str) -> HttpResponse:
    """A moved quotation or another formula changes notes and glosses, which only an analysis can work out."""
    job = intake.reanalyze(edition, user=editor_of(request))
    if edition.length <= ANALYSED_AT_ONCE:
        run_job(job.pk)
        job.refresh_from_db()
    messages.success(request, done)
    if job.state == Job.State.DONE:
        return redirect(then)
    return redirect(f"{reverse('job', args=[job.pk])}?{urlencode({'next': then})}")
