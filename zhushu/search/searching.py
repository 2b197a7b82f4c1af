"""`search`: one request in, one page of results with its facets out, the same on every back end."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial

from django.http import QueryDict
from django.utils.translation import gettext as _

from zhushu.library import links
from zhushu.library.models.editions import NAME_LENGTH
from zhushu.search.backends.base import Slice
from zhushu.search.errors import QueryError
from zhushu.search.facets import FACETS, FacetValue, Found, narrow
from zhushu.search.highlights import find_marks
from zhushu.search.parser import parse
from zhushu.search.query import Query
from zhushu.search.records import Record, Scope
from zhushu.search.shelf import Book, Shelf, consult
from zhushu.search.tallies import read_tallies
from zhushu.text.document import Span

LARGEST_PAGE = 200
MOST_FILTER_VALUES = 50
SCOPES = ("all", *(scope.value for scope in Scope))
FILTERS = FACETS[1:]
_READ_AT_ONCE = 5000


@dataclass(frozen=True, slots=True)
class Request:
    """`filters` maps classic, work, commentator, period or layer to the values of which a hit must have one."""

    text: str
    scope: str = "all"
    exact: bool = False
    filters: Mapping[str, Collection[str]] = field(default_factory=dict)
    offset: int = 0
    limit: int = 20

    @classmethod
    def parse(cls, parameters: QueryDict, offset: int = 0, limit: int = 20) -> "Request":
        """From a URL's `q`, `scope`, `exact` and repeatable filters, which the page and the API share."""
        return cls(
            text=parameters.get("q", "").strip(),
            scope=parameters.get("scope") or "all",
            exact=parameters.get("exact", "").lower() in ("1", "true", "on", "yes"),
            filters={name: values for name in FILTERS if (values := [v for v in parameters.getlist(name) if v])},
            offset=offset,
            limit=limit,
        )


@dataclass(frozen=True, slots=True)
class Hit:
    book: Book
    record: Record
    query: Query

    @property
    def marks(self) -> tuple[Span, ...]:
        """What to highlight in `record.text`, worked out on each call."""
        return find_marks(self.query, self.record.text, self.record.holes)

    @property
    def ref(self) -> str:
        """The passage, such as 論語 1.2; for a note that could not be placed, the classic alone."""
        return f"{self.book.classic} {self.record.passage}".rstrip()

    @property
    def url(self) -> str:
        if self.book.is_classic:
            return links.passage_path(self.book.slug, self.record.passage)
        if self.record.scope == Scope.NOTES:
            return links.note_path(self.book.slug, self.record.start)
        return links.gloss_path(self.book.slug, self.record.key)


@dataclass(frozen=True, slots=True)
class Results:
    total: int  # passages, notes and glosses, not occurrences
    hits: tuple[Hit, ...]
    facets: Mapping[str, tuple[FacetValue, ...]]
    unindexed: int  # public editions that were not searched, because they still wait to be indexed


def search(request: Request) -> Results:
    """Raises `QueryError` for a request that cannot be run, and `SearchUnavailableError` while the server is down."""
    return consult(partial(_answer, _checked(request), request))


def all_hits(request: Request) -> Iterator[Hit]:
    """Every hit in the order of the pages, an edition at a time. A request that cannot be run fails at the call."""
    query = _checked(request)
    found = consult(lambda shelf: _find(query, request, shelf)[0])
    editions = dict.fromkeys(part.book.id for part in found)
    return (hit for edition in editions for hit in consult(partial(_edition_hits, query, request, edition)))


def _checked(request: Request) -> Query:
    if request.scope not in SCOPES:
        raise QueryError(_("The scope must be one of: %(names)s.") % {"names": ", ".join(SCOPES)})
    if request.filters.keys() - set(FILTERS):
        raise QueryError(_("A filter must be one of: %(names)s.") % {"names": ", ".join(FILTERS)})
    chosen = [value for values in request.filters.values() for value in values]
    if len(chosen) > MOST_FILTER_VALUES or any(len(value) > NAME_LENGTH for value in chosen):
        limits = {"values": MOST_FILTER_VALUES, "length": NAME_LENGTH}
        raise QueryError(_("Filters may have at most %(values)d values, of %(length)d characters each.") % limits)
    if request.offset < 0 or not 0 <= request.limit <= LARGEST_PAGE:
        raise QueryError(_("A page holds at most %(limit)d results, from offset 0 on.") % {"limit": LARGEST_PAGE})
    return parse(request.text, exact=request.exact)


def _answer(query: Query, request: Request, shelf: Shelf) -> Results:
    found, facets = _find(query, request, shelf)
    hits = _fetch(shelf, query, _page(found, request.offset, request.limit))
    return Results(sum(part.hits for part in found), tuple(hits), facets, shelf.unindexed)


def _edition_hits(query: Query, request: Request, edition_id: int, shelf: Shelf) -> list[Hit]:
    found = _find(query, request, replace(shelf, volumes=[v for v in shelf.volumes if v.book.id == edition_id]))[0]
    offsets = range(0, sum(part.hits for part in found), _READ_AT_ONCE)
    return [hit for offset in offsets for hit in _fetch(shelf, query, _page(found, offset, _READ_AT_ONCE))]


def _find(query: Query, request: Request, shelf: Shelf) -> tuple[list[Found], dict[str, tuple[FacetValue, ...]]]:
    choices = {**request.filters, "scope": () if request.scope == "all" else (request.scope,)}
    return narrow(shelf.volumes, _count(shelf, query), choices)


def _fetch(shelf: Shelf, query: Query, page: dict[Slice, Book]) -> list[Hit]:
    fetched = shelf.backend.fetch(shelf.index, query, list(page)) if page else []
    return [Hit(book, record, query) for book, part in zip(page.values(), fetched, strict=True) for record in part]


def _count(shelf: Shelf, query: Query) -> dict[int, int]:
    if not shelf.volumes:
        return {}
    tallies = read_tallies(query, shelf.index)
    if tallies is None:
        return shelf.backend.count(shelf.index, query, [s.number for volume in shelf.volumes for s in volume.sections])
    return {
        section.number: hits
        for volume in shelf.volumes
        for section, hits in zip(volume.sections, tallies.get(volume.generation, ()), strict=False)
    }


def _page(found: list[Found], offset: int, limit: int) -> dict[Slice, Book]:
    """The counts tell which few sections a page falls in, so a late page costs no more than the first."""
    page = {}
    for book, section, hits in found:
        if not limit:
            break
        if offset < hits:
            taken = min(limit, hits - offset)
            page[Slice(section.number, offset, taken)] = book
            limit -= taken
        offset = max(0, offset - hits)
    return page
