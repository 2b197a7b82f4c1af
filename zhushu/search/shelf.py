"""What readers may search at this moment: the public editions, their metadata and their live sections."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from zhushu.library.models import Edition
from zhushu.search.backends import get_backend
from zhushu.search.backends.base import Backend, is_readable
from zhushu.search.errors import IndexRejectedError, SearchUnavailableError
from zhushu.search.generations import live
from zhushu.search.models import Section

_Answer = TypeVar("_Answer")

# An attempt is spoilt only when an edition is indexed anew within the milliseconds that it takes.
_ATTEMPTS = 8


class Book(NamedTuple):
    """An edition as results name it. For a classic, `classic` and `classic_slug` are its own."""

    id: int
    slug: str
    title: str
    label: str
    author: str
    dynasty: str
    year: int | None
    classic: str
    classic_slug: str

    @property
    def is_classic(self) -> bool:
        return self.slug == self.classic_slug


class Volume(NamedTuple):
    book: Book
    generation: int
    sections: list[Section]


@dataclass(frozen=True, slots=True)
class Shelf:
    backend: Backend
    index: str
    volumes: list[Volume]  # the classics, then the commentaries, each oldest first
    unindexed: int  # public editions that the index does not hold yet


def consult(ask: Callable[[Shelf], _Answer]) -> _Answer:
    """Asks again if a generation was retired meanwhile, since its records may have been half deleted."""
    backend = get_backend()
    for _ in range(_ATTEMPTS):
        index = backend.current() or ""
        shelf = _load(backend, index if is_readable(index) else "")
        try:
            answer = ask(shelf)
        except (SearchUnavailableError, IndexRejectedError):
            # An index that is being deleted fails in several ways, so only the alias tells whether that is the cause.
            if backend.current() == index:
                raise
            continue
        if shelf.unindexed and (backend.current() or "") != index:
            continue
        if {volume.generation for volume in shelf.volumes} <= set(live(index).values_list("pk", flat=True)):
            return answer
    raise SearchUnavailableError("The search index keeps changing.")


def _load(backend: Backend, index: str) -> Shelf:
    indexed = {row[0]: row[1:] for row in live(index).values_list("edition_id", "pk", "sections")}
    editions = Edition.objects.public().order_by()
    rows = editions.values_list(
        "pk", "base_id", "slug", "work__title", "label", "work__author", "work__dynasty", "work__year"
    )
    names = {row[0]: (row[3], row[2]) for row in rows}
    volumes = []
    for pk, base, *description in rows:
        if pk in indexed and (classic := names.get(base or pk)):
            generation, sections = indexed[pk]
            volumes.append(
                Volume(Book._make((pk, *description, *classic)), generation, list(map(Section._make, sections)))
            )
    volumes.sort(key=lambda v: (not v.book.is_classic, v.book.year is None, v.book.year or 0, v.book.slug))
    return Shelf(backend, index, volumes, len(names) - len(volumes))
