"""Takes files into the library and queues their analysis, alike for the command line, the desk and the API."""

from pathlib import PurePath

from django.contrib.auth.models import User
from django.db import transaction

from zhushu.analysis import ANALYSER_VERSION
from zhushu.library import shelving
from zhushu.library.models import Edition
from zhushu.library.models.editions import NAME_LENGTH, EditionQuerySet
from zhushu.library.shelving import Description, Upload
from zhushu.pipeline import jobs
from zhushu.pipeline.models import Job
from zhushu.search.indexing import drop_edition
from zhushu.text.document import Document
from zhushu.text.folding import fold
from zhushu.text.reading import read


def read_upload(upload: Upload) -> Document:
    """Raises `InputError` for files that no job could read, so call it before anything is stored."""
    return read(upload.files, encoding=upload.encoding or None, characters=upload.characters or None)


def suggest_title(document: Document, name: str, classic_title: str = "") -> str:
    """The title in the file's header, or else its name. A header that only names the classic gets the name added."""
    stem = PurePath(name).stem.encode(errors="replace").decode()
    title = document.title.strip() or stem
    if classic_title and fold(title) == fold(classic_title):
        title = f"{title} ({stem})" if fold(stem) != fold(title) else f"{title}注"
    return title[:NAME_LENGTH]


@transaction.atomic
def add_edition(
    upload: Upload,
    description: Description,
    *,
    base: Edition | None = None,
    publish: bool = False,
    user: User | None = None,
    sample: bool = False,
) -> tuple[Job, bool]:
    """The job that analyses these files, and whether they are new. Known files change nothing, unless they failed."""
    edition, new = shelving.shelve(upload, description, base=base, publish=publish, user=user, sample=sample)
    latest = edition.jobs.filter(kind=Job.Kind.ANALYSE).order_by("id").last()
    if latest and (latest.active or latest.state == Job.State.DONE):
        return latest, new
    source = edition.sources.latest("id")
    if (source.encoding, source.characters) != (upload.encoding, upload.characters):
        source = shelving.add_source(edition, upload)
    return jobs.enqueue(edition, source=source, user=user), new


@transaction.atomic
def replace_source(edition: Edition, upload: Upload, *, user: User | None = None) -> Job:
    """Readers keep the old text until the new one is analysed, and for good if that fails."""
    return jobs.enqueue(edition, source=shelving.add_source(edition, upload), user=user)


def reanalyze(edition: Edition, *, user: User | None = None) -> Job:
    return jobs.enqueue(edition, user=user)


def outdated() -> EditionQuerySet:
    """Editions that an older analyser made."""
    return Edition.objects.filter(revision__gt=0, analyser__lt=ANALYSER_VERSION)


def remove_edition(edition: Edition) -> None:
    """Deletes an edition that has no commentaries, with its files, rows and jobs."""
    drop_edition(edition.pk)
    shelving.discard(edition)


def retire_sample() -> None:
    """Removes the bundled sample once a real edition of its classic is public, lest its glosses count twice."""
    real = Edition.objects.public().classics().filter(sample=False)
    for classic in Edition.objects.classics().filter(sample=True, work__editions__in=real).distinct():
        for commentary in classic.commentaries.filter(sample=True):
            remove_edition(commentary)
        if not classic.commentaries.exists():
            remove_edition(classic)
