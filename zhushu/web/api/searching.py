"""The API's search, and downloads of its results."""

from dataclasses import replace
from typing import Any, Literal

from django.http import HttpRequest, StreamingHttpResponse
from ninja import Query, Router, Schema
from pydantic import BaseModel, Field

from zhushu.lexicon.findings import export_glosses_found, export_hits, hit_record
from zhushu.lexicon.formats import LEXICON_FORMATS
from zhushu.search.searching import FILTERS, Request, search
from zhushu.web.api.downloads import download, offering
from zhushu.web.api.gate import origin_of
from zhushu.web.api.paging import Page, Paging, page_of
from zhushu.web.api.terms import LexiconFormat

router = Router(tags=["search"])


class Search(Schema):
    q: str = Field(
        min_length=1, description="Words, with AND, OR, NOT, nearness and ? as on the search page.", examples=["鮮矣"]
    )
    scope: Literal["all", "classic", "notes", "glosses"] = "all"
    exact: bool = Field(False, description="Match the characters as typed, not their other forms.")
    classic: list[str] = Field([], description="A value of that facet; so are the next four. Each may be repeated.")
    work: list[str] = []
    commentator: list[str] = []
    period: list[str] = []
    layer: list[str] = []

    def request(self) -> Request:
        filters = {facet: getattr(self, facet) for facet in FILTERS}
        return Request(self.q.strip(), self.scope, self.exact, filters)


class Hit(BaseModel):
    """A passage, a note or a gloss, as `scope` says. Only a gloss has a headword, kind, definition and speaker."""

    ref: str
    text: str
    marks: list[tuple[int, int]] = Field(description="The matches, as start and end in `text`.")
    scope: Literal["classic", "notes", "glosses"]
    work: str
    edition: str
    author: str | None
    dynasty: str | None
    year: int | None
    layer: str | None
    juan: str | None
    page: str | None
    start: int = Field(description="Where it begins in its edition's text.")
    headword: str | None
    kind: str | None
    definition: str | None
    speaker: str | None
    url: str


class FacetValue(BaseModel):
    value: str
    hits: int
    chosen: bool


class Results(Page[Hit]):
    facets: dict[str, list[FacetValue]]
    unindexed: int = Field(description="Editions that were not searched, as they still wait to be indexed.")


@router.get("/search", response=Results, summary="Search")
def search_library(request: HttpRequest, query: Query[Search], paging: Query[Paging]) -> dict[str, Any]:
    """The classics first, then the commentaries, oldest first. With `scope=classic` a result is a passage."""
    found = search(replace(query.request(), offset=paging.offset, limit=paging.size))
    origin = origin_of(request)
    return page_of(request, paging, found.total, (hit_record(hit, origin) for hit in found.hits)) | {
        "facets": {facet: [value._asdict() for value in values] for facet, values in found.facets.items()},
        "unindexed": found.unindexed,
    }


@router.get(
    "/search/export",
    summary="Download every result",
    openapi_extra=offering({name: LEXICON_FORMATS[name] for name in ("csv", "jsonl")}),
)
def export_results(
    request: HttpRequest, query: Query[Search], format: Literal["csv", "jsonl"] = "csv"
) -> StreamingHttpResponse:
    """A row or a line for each passage, note or gloss found."""
    chunks = export_hits(format, query.request(), origin_of(request))
    return download(chunks, LEXICON_FORMATS[format], f"zhushu-search-{query.q}")


@router.get("/search/lexicon", summary="Download the glosses found", openapi_extra=offering(LEXICON_FORMATS))
def export_found_glosses(
    request: HttpRequest, query: Query[Search], format: LexiconFormat = "json"
) -> StreamingHttpResponse:
    """A lexicon of the glosses found, of those in the notes found, and of those on the passages found."""
    chunks = export_glosses_found(format, query.request(), origin_of(request))
    return download(chunks, LEXICON_FORMATS[format], f"zhushu-lexicon-{query.q}")
