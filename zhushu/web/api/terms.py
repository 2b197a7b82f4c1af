"""The API's lexicon: the index of headwords, one term's entries, and exports."""

import json
from dataclasses import replace
from typing import Annotated, Any, Literal

from django.db.models import Count
from django.http import HttpRequest, StreamingHttpResponse
from ninja import Path, Query, Router, Schema
from pydantic import BaseModel, Field

from zhushu.lexicon.books import public_books
from zhushu.lexicon.entries import in_fixed_order
from zhushu.lexicon.exporting import export_lexicon
from zhushu.lexicon.formats import LEXICON_FORMATS
from zhushu.lexicon.records import SCHEMA_FILE
from zhushu.lexicon.selection import LONGEST_VALUE, MOST_VALUES, Selection
from zhushu.library import links
from zhushu.library.rows import term_of
from zhushu.text.folding import fold
from zhushu.web.api.downloads import download, offering
from zhushu.web.api.gate import origin_of
from zhushu.web.api.paging import Page, Paging, paginate

router = Router(tags=["lexicon"])

LexiconFormat = Literal["json", "jsonl", "csv", "dmlex", "tei"]
STORABLE = r"^[^\x00]*$"
Name = Annotated[str, Field(max_length=LONGEST_VALUE, pattern=STORABLE)]
# With more terms than this an export counts as a long download.
_FEW_TERMS = 20
_LEXICON = {"application/json": {"schema": {"$ref": "#/components/schemas/Lexicon"}}}


def _several(description: str) -> Any:
    return Field([], max_length=MOST_VALUES, description=f"{description} Repeat it to allow several.")


class Filters(Schema):
    classic: list[Name] = _several("A classic's title in either script, or its edition's id.")
    commentary: list[Name] = _several("A commentary's title, or one edition's id.")
    period: list[Name] = _several("The commentary's dynasty, or years such as 960..1279, ..220 or 1368..")
    layer: list[Name] = _several("Such as 注, 傳, 箋, 疏 or 音義.")
    kind: list[Literal["meaning", "sound", "form"]] = _several("The kind of gloss.")
    confidence: float = Field(0, ge=0, le=1, description="Only glosses at least this sure.")
    reviewed: bool = Field(False, description="Only glosses that an editor accepted, edited or added.")


class Choices(Filters):
    format: LexiconFormat = "json"
    term: list[Name] = Field([], description="A headword in either script. Repeat it to allow several.")
    words: list[Annotated[str, Field(pattern=STORABLE)]] = _several("Headwords with commas or spaces between them.")


class Headword(BaseModel):
    headword: str
    citations: int
    url: str


@router.get("/terms", response=Page[Headword], summary="List headwords")
def list_terms(
    request: HttpRequest,
    filters: Query[Filters],
    paging: Query[Paging],
    prefix: Annotated[str, Query(max_length=LONGEST_VALUE, description="The headword's beginning, in any form.")] = "",
) -> dict[str, Any]:
    """In the order of an export."""
    selection, books, origin = _selection(filters), public_books(), origin_of(request)
    selection.check(books)
    glosses = selection.glosses(books)
    if prefix:
        key = fold(term_of(prefix))
        glosses = glosses.filter(term_key__startswith=key) if key else glosses.none()
    rows = in_fixed_order(glosses).values_list("term_key", "term").annotate(Count("id"))
    return paginate(
        request,
        paging,
        rows,
        lambda row: {"headword": row[1], "citations": row[2], "url": origin + links.term_path(row[1])},
    )


@router.get("/terms/{term}", summary="Look up a term", openapi_extra={"responses": {200: {"content": _LEXICON}}})
def get_term(
    request: HttpRequest,
    term: Annotated[str, Path(max_length=LONGEST_VALUE, example="鮮")],
    filters: Query[Filters],
) -> StreamingHttpResponse:
    """Its entry in the `zhushu-lexicon` format. 后 gives both 後 and 后; a word with no gloss gives no entries."""
    chunks = export_lexicon("json", replace(_selection(filters), terms=(term,)), origin_of(request))
    return StreamingHttpResponse(chunks, content_type="application/json")


@router.get("/export", summary="Export the lexicon", openapi_extra=offering(LEXICON_FORMATS))
def export(request: HttpRequest, choices: Query[Choices]) -> StreamingHttpResponse:
    """The selected glosses as entries; with no choices, all of them."""
    return lexicon_download(request, choices.format, _selection(choices))


@router.get("/lexicon.schema.json", response=dict[str, Any], summary="Get the lexicon's JSON Schema")
def get_lexicon_schema(request: HttpRequest) -> Any:
    """The same file that comes with the package."""
    return json.loads(SCHEMA_FILE.read_bytes())


def lexicon_download(request: HttpRequest, format: str, selection: Selection) -> StreamingHttpResponse:
    chunks = export_lexicon(format, selection, origin_of(request))
    name = f"zhushu-{selection.terms[0] if len(selection.terms) == 1 else 'lexicon'}"
    return download(chunks, LEXICON_FORMATS[format], name, long=not 0 < len(selection.terms) <= _FEW_TERMS)


def _selection(filters: Filters) -> Selection:
    given = {name: value if isinstance(value, list) else [str(value)] for name, value in filters.dict().items()}
    return Selection.parse(lambda name: given.get(name, []))
