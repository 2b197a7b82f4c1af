"""The API for editors: hand in an edition, and follow, cancel or retry the jobs that analyse it."""

from datetime import datetime
from typing import Annotated, Any, Literal

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from ninja import File, Form, Path, Query, Router, Schema, UploadedFile
from ninja.errors import HttpError
from pydantic import BaseModel, Field

from zhushu.library import links
from zhushu.library.documents import load_classic
from zhushu.library.models import Edition
from zhushu.library.models.editions import NAME_LENGTH
from zhushu.library.shelving import EARLIEST_YEAR, LATEST_YEAR, Description, Upload
from zhushu.pipeline import intake, jobs
from zhushu.pipeline.models import Job as JobRow
from zhushu.text.character_table import read_character_table
from zhushu.text.document import SourceFile
from zhushu.text.errors import InputError
from zhushu.text.folding import fold
from zhushu.web.api.gate import BearerToken, origin_of
from zhushu.web.api.paging import Page, Paging, paginate
from zhushu.web.api.terms import STORABLE

router = Router(tags=["editing"], auth=BearerToken())

_LONGEST_TERMS = 2000
JobId = Annotated[int, Path(ge=1, le=2**63 - 1)]
State = Literal["queued", "running", "done", "failed", "cancelled"]


def _name(description: str, longest: int = NAME_LENGTH) -> Any:
    return Field("", max_length=longest, pattern=STORABLE, description=description)


class Particulars(Schema):
    classic: str = _name("For a commentary, its classic's title or id. Leave it out to add a classic.")
    title: str = _name("By default, the title in the file's header, or else its name.")
    label: str = _name("The edition's own name, such as 四庫全書.")
    author: str = _name("The work's author.")
    dynasty: str = _name("The work's dynasty.")
    # Not `int | None`, which would promise that a form can say null.
    year: int = Field(None, ge=EARLIEST_YEAR, le=LATEST_YEAR, description="The work's date.")  # type: ignore[assignment]
    terms_of_use: str = _name("They go into the header of every export.", _LONGEST_TERMS)
    encoding: str = _name("Such as big5; by default it is detected.", 40)
    publish: bool = Field(False, description="Show it to readers once analysed. Otherwise it is a draft at the desk.")


class Job(BaseModel):
    id: int
    edition: str
    kind: str
    state: State
    stage: str | None
    progress: float = Field(description="From 0 to 1.")
    attempts: int
    error: str | None = Field(description="Why it failed, or why it is waiting to run again.")
    created_at: datetime
    finished_at: datetime | None
    url: str
    edition_state: Literal["draft", "published", "withdrawn"]
    edition_url: str


class Accepted(Job):
    new: bool = Field(description="False if the library held these files already; nothing was changed then.")


@router.post("/uploads", response={202: Accepted}, summary="Upload an edition")
def upload_edition(
    request: HttpRequest,
    response: HttpResponse,
    particulars: Form[Particulars],
    files: Annotated[list[UploadedFile], File(min_length=1, description="The edition's files, or a zip of them.")],
    characters: Annotated[UploadedFile, File(description="A table for characters that Unicode lacks.")] = None,  # type: ignore[assignment]
) -> dict[str, Any]:
    """The files are read and checked at once; their analysis is the job returned."""
    try:
        intake.check_sizes([(file.name or "", file.size or 0) for file in (*files, characters) if file is not None])
    except InputError as error:
        raise HttpError(413, str(error)) from error
    base = _classic(particulars.classic.strip()) if particulars.classic.strip() else None
    try:
        upload, description = _read(files, characters, particulars, base)
    except InputError as error:
        raise HttpError(422, str(error)) from error
    job, new = intake.add_edition(upload, description, base=base, publish=particulars.publish, user=_editor(request))
    described = _describe(request, job)
    response["Location"] = described["url"]
    return described | {"new": new}


@router.get("/jobs", response=Page[Job], summary="List jobs")
def list_jobs(request: HttpRequest, paging: Query[Paging], state: Query[list[State]] = []) -> dict[str, Any]:  # noqa: B006
    """Newest first."""
    rows = _jobs().filter(state__in=state) if state else _jobs()
    return paginate(request, paging, rows.order_by("-id"), lambda job: _describe(request, job))


@router.get("/jobs/{id}", response=Job, summary="Get a job")
def get_job(request: HttpRequest, id: JobId) -> dict[str, Any]:
    """Ask until its state is done, failed or cancelled."""
    return _describe(request, _job(id))


@router.post("/jobs/{id}/cancel", response=Job, summary="Cancel a job")
def cancel_job(request: HttpRequest, id: JobId) -> dict[str, Any]:
    """Possible until it has stored its analysis."""
    if not jobs.cancel(_job(id)):
        raise HttpError(409, "The job has ended, or has stored its analysis already.")
    return _describe(request, _job(id))


@router.post("/jobs/{id}/retry", response=Job, summary="Retry a job")
def retry_job(request: HttpRequest, id: JobId) -> dict[str, Any]:
    """Queues a failed or cancelled job afresh."""
    if not jobs.retry(_job(id)):
        raise HttpError(409, "Only a failed or cancelled job can be retried.")
    return _describe(request, _job(id))


def _editor(request: Any) -> User:
    return request.auth


def _jobs() -> QuerySet[JobRow]:
    return JobRow.objects.select_related("edition")


def _job(pk: int) -> JobRow:
    job = _jobs().filter(pk=pk).first()
    if job is None:
        raise Http404("There is no job with this id.")
    return job


def _classic(name: str) -> Edition:
    """By id if one has it; of several editions with the title, a real one before the sample."""
    shelved = Edition.objects.classics().exclude(state=Edition.State.WITHDRAWN).select_related("work")
    named = [e for e in shelved.order_by("sample", "id") if e.slug == name or fold(e.work.title) == fold(name)]
    if not named:
        raise Http404(f"The library has no classic called {name!r}. Upload the classic first.")
    classic = min(named, key=lambda edition: edition.slug != name)
    if not classic.revision:
        raise HttpError(409, f"{classic} has not been analysed yet. Wait until its job is done.")
    return classic


def _read(
    files: list[UploadedFile], characters: UploadedFile | None, given: Particulars, base: Edition | None
) -> tuple[Upload, Description]:
    table = read_character_table(characters.read()) if characters else {}
    upload = intake.gather([SourceFile(file.name or "", file.read()) for file in files], given.encoding, table)
    document = intake.read_upload(upload)
    intake.check_document(document, load_classic(base) if base else None)
    title = given.title.strip() or intake.suggest_title(document, files[0].name or "", base.work.title if base else "")
    label, author, dynasty = (name.strip() for name in (given.label, given.author, given.dynasty))
    return upload, Description(title, label, author, dynasty, given.year, given.terms_of_use.strip())


def _describe(request: HttpRequest, job: JobRow) -> dict[str, Any]:
    origin, edition = origin_of(request), job.edition
    return {
        **{name: getattr(job, name) for name in ("id", "kind", "state", "progress", "attempts")},
        **{name: getattr(job, name) or None for name in ("stage", "error", "created_at", "finished_at")},
        "url": f"{origin}/api/v1/jobs/{job.pk}",
        "edition": edition.slug,
        "edition_state": edition.state,
        "edition_url": origin + (links.classic_path if edition.is_classic else links.commentary_path)(edition.slug),
    }
