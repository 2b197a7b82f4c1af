"""Takes files into the library and queues their analysis, alike for the command line, the desk and the API."""

from collections.abc import Mapping, Sequence
from pathlib import PurePath

from django.contrib.auth.models import User
from django.db import transaction

from zhushu.alignment.affinity import LEAST_AFFINITY, affinity, check_belongs
from zhushu.analysis import ANALYSER_VERSION
from zhushu.library import shelving
from zhushu.library.documents import load_classic
from zhushu.library.models import Edition
from zhushu.library.models.editions import NAME_LENGTH, EditionQuerySet
from zhushu.library.shelving import Description, Upload
from zhushu.pipeline import jobs
from zhushu.pipeline.models import Job
from zhushu.search.indexing import drop_edition
from zhushu.text import limits
from zhushu.text.classic import Classic
from zhushu.text.division import divide
from zhushu.text.document import Document, SourceFile
from zhushu.text.errors import Wording
from zhushu.text.folding import fold
from zhushu.text.reading import read
from zhushu.text.sources import unpack


def check_sizes(files: Sequence[tuple[str, int]]) -> None:
    """Refuses files by their names and sizes alone, before they are read."""
    limits.check_file_set(Wording("The upload"), len(files), sum(size for _, size in files))
    for name, size in files:
        limits.check_file_size(name, size)


def gather(files: Sequence[SourceFile], encoding: str, characters: Mapping[str, str]) -> Upload:
    """Files as a browser or a client sends them: in any order, and perhaps zipped."""
    return Upload(unpack(files), encoding.strip(), characters)


def read_upload(upload: Upload) -> Document:
    """Raises `InputError` for files that no job could read, so call it before anything is stored."""
    return read(upload.files, encoding=upload.encoding or None, characters=upload.characters or None)


def check_document(document: Document, classic: Classic | None) -> Classic:
    """Raises `InputError` unless it is a commentary on `classic` or, given none, a classic. Returns the classic."""
    if classic is None:
        return divide(document)
    check_belongs(classic, document)
    return classic


def usable_classics() -> EditionQuerySet:
    """Those that a new commentary can be aligned to, real editions before the sample."""
    analysed = Edition.objects.classics().filter(revision__gt=0).exclude(state=Edition.State.WITHDRAWN)
    return analysed.select_related("work").order_by("sample", "id")


def suggest_classic(commentary: Document) -> Edition | None:
    """The classic that it quotes most plainly; the sample only if it fits no real edition."""
    scored = ((affinity(load_classic(classic), commentary), classic) for classic in usable_classics())
    fitting = [(score, classic) for score, classic in scored if score >= LEAST_AFFINITY]
    return max(fitting, key=lambda pair: (not pair[1].sample, pair[0]))[1] if fitting else None


def suggest_title(document: Document, name: str, classic_title: str = "") -> str:
    """The title in the file's header, or else its name. A header that only names the classic gets the name added."""
    stem = PurePath(name).stem.encode(errors="replace").decode()
    title = document.title.strip() or stem.strip() or name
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


def publish(edition: Edition) -> None:
    """Shows an analysed edition to readers, and with a commentary its classic, without which it cannot be read."""
    classic = edition.base or edition
    Edition.objects.filter(pk__in=(edition.pk, classic.pk)).update(state=Edition.State.PUBLISHED)
    jobs.enqueue(classic, Job.Kind.PARSE)
    retire_sample()


def withdraw(edition: Edition) -> None:
    """Hides an edition from readers, and with a classic its commentaries. Nothing is deleted."""
    Edition.objects.filter(pk=edition.pk).update(state=Edition.State.WITHDRAWN)
    if edition.base and edition.base.revision:
        jobs.enqueue(edition.base, Job.Kind.PARSE)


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
