"""Puts files on the shelf as an edition of a work, once however often they are handed in."""

import hashlib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count

from django.contrib.auth.models import User
from django.db import connection, transaction

from zhushu.library.models import Edition, Source, SourceFile, Work
from zhushu.library.models.editions import NAME_LENGTH
from zhushu.text import document
from zhushu.text.errors import InputError
from zhushu.text.folding import fold

EARLIEST_YEAR, LATEST_YEAR = -3000, 3000
_SLUG_LENGTH = 80
_SHELF_LOCK = 0x7A687573


@dataclass(frozen=True, slots=True)
class Upload:
    """An edition's files, with the user's choices for reading them."""

    files: Sequence[document.SourceFile]
    encoding: str = ""
    characters: Mapping[str, str] = field(default_factory=dict)

    @property
    def checksum(self) -> str:
        """The SHA-256 of a single file, or of the files' SHA-256 digests in order. Names do not count."""
        digests = [hashlib.sha256(file.content) for file in self.files]
        return (digests[0] if len(digests) == 1 else hashlib.sha256(b"".join(d.digest() for d in digests))).hexdigest()


@dataclass(frozen=True, slots=True)
class Description:
    title: str
    label: str = ""
    author: str = ""
    dynasty: str = ""
    year: int | None = None
    terms: str = ""

    def __post_init__(self) -> None:
        if not self.title.strip():
            raise InputError("An edition needs a title.")
        for name in (self.title, self.label, self.author, self.dynasty):
            if len(name) > NAME_LENGTH or "\0" in name:
                raise InputError(
                    "{name!r} cannot be a name: a name is text of at most {most} characters.",
                    name=name[:20],
                    most=NAME_LENGTH,
                )
        if self.year is not None and not EARLIEST_YEAR <= self.year <= LATEST_YEAR:
            raise InputError(
                "The year {year} is not between {earliest} and {latest}.",
                year=self.year,
                earliest=EARLIEST_YEAR,
                latest=LATEST_YEAR,
            )


def find_edition(upload: Upload, base: Edition | None) -> Edition | None:
    """The edition that already holds these files as its newest source, on the same classic."""
    holders = Edition.objects.filter(base=base, sources__checksum=upload.checksum).distinct()
    return next((e for e in holders if e.sources.latest("id").checksum == upload.checksum), None)


@transaction.atomic
def shelve(
    upload: Upload,
    description: Description,
    *,
    base: Edition | None = None,
    publish: bool = False,
    user: User | None = None,
    sample: bool = False,
) -> tuple[Edition, bool]:
    """The edition for these files, a commentary on `base` or else a classic, and whether it is new."""
    lock_shelf()
    if known := find_edition(upload, base):
        return known, False
    edition = Edition.objects.create(
        work=_work(description, base),
        base=base,
        slug=_slug(description, plain=base is None and not sample),
        label=description.label,
        terms=description.terms,
        state=Edition.State.PUBLISHED if publish else Edition.State.DRAFT,
        sample=sample,
        created_by=user,
    )
    add_source(edition, upload)
    return edition, True


def add_source(edition: Edition, upload: Upload) -> Source:
    """Keeps new files for an edition. They take effect when a job has analysed them."""
    source = edition.sources.create(
        checksum=upload.checksum, encoding=upload.encoding, characters=dict(upload.characters)
    )
    SourceFile.objects.bulk_create(
        (SourceFile(source=source, name=_storable(file.name), content=file.content) for file in upload.files),
        batch_size=20,
    )
    return source


@transaction.atomic
def describe(edition: Edition, description: Description) -> None:
    """The particulars of a work change for all its editions, but a commentary with a new title becomes another work."""
    lock_shelf()
    old = work = edition.work
    if edition.base and fold(description.title) != fold(old.title):
        work = _work(description, edition.base)
    else:
        work.title, work.author, work.dynasty = description.title, description.author, description.dynasty
        work.year = description.year
        work.save()
    edition.work, edition.label, edition.terms = work, description.label, description.terms
    edition.save(update_fields=["work", "label", "terms"])
    if not old.editions.exists():
        old.delete()


@transaction.atomic
def discard(edition: Edition) -> None:
    """Deletes an edition that has no commentaries, and its work if no other edition is left."""
    work = edition.work
    edition.delete()
    if not work.editions.exists() and not work.commentaries.exists():
        work.delete()


def lock_shelf() -> None:
    """Makes people who hand in files at once take turns until the transaction ends. SQLite does so by itself."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_SHELF_LOCK])


def _work(description: Description, base: Edition | None) -> Work:
    """Editions share a work when title and classic agree, in either script, and their authors do not differ."""
    classic = base.work if base else None
    title, author = fold(description.title), fold(description.author)
    for work in Work.objects.filter(classic=classic):
        if fold(work.title) == title and (not author or not work.author or fold(work.author) == author):
            work.author = work.author or description.author
            work.dynasty = work.dynasty or description.dynasty
            work.year = description.year if work.year is None else work.year
            work.save()
            return work
    return Work.objects.create(
        title=description.title,
        author=description.author,
        dynasty=description.dynasty,
        year=description.year,
        classic=classic,
    )


def _slug(description: Description, plain: bool) -> str:
    """The title and the label; for a classic (`plain`) the title alone while that is free, as it is cited so."""
    title, labelled = (
        "-".join(re.findall(r"\w+", name))[:_SLUG_LENGTH] or "edition"
        for name in (description.title, f"{description.title} {description.label}")
    )
    taken = set(Edition.objects.values_list("slug", flat=True))
    for slug in (title, labelled) if plain else (labelled,):
        if slug not in taken:
            return slug
    return next(slug for number in count(2) if (slug := f"{labelled}-{number}") not in taken)


def _storable(name: str) -> str:
    """A file name need not be valid Unicode, but a database column must be."""
    return name.encode(errors="replace").decode().replace("\0", "")
