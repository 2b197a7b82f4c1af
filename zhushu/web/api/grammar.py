"""The API's routes for sentence analysis and for the search by role."""

from typing import Any, Literal

from django.http import HttpRequest
from ninja import Field, Query, Router, Schema
from pydantic import BaseModel, ConfigDict

from zhushu.grammar.classical import parse
from zhushu.web.api.gate import origin_of
from zhushu.web.api.paging import Page, Paging, page_of
from zhushu.web.grammar.roles import RoleQuery, hits, partners
from zhushu.web.grammar.sentences import check_typed, find_sentence

router = Router(tags=["grammar"])

Role = Literal["subject", "object", "modifier", "coordination"]
Span = tuple[int, int]


class WordRelation(Schema):
    type: Role
    head: Span
    dependent: Span


# Not a ninja Schema, which would drop the fields that only one grammar has.
class SentenceAnalysis(BaseModel):
    """What `zhushu parse --json` prints. A classical sentence adds `clause_relations`, `words`, `proplets` and
    `partial`; a modern one adds its chunks, phrase tree and concept."""

    model_config = ConfigDict(extra="allow")

    sentence: str
    relations: list[WordRelation]
    construction: dict[str, Any] | None


class RoleSearch(Schema):
    dependent: str = Field("", description="The word that plays the role. Give this, `head`, or both.")
    role: Role | None = None
    head: str = ""
    classic: str = Field("", description="A classic's title, or the slug of its edition.")
    exact: bool = Field(False, description="Keep apart the forms that only simplification merges.")


class RoleHit(WordRelation):
    ref: str
    url: str
    sentence: str = Field(description="The spans count in this text.")


class Partner(Schema):
    word: str
    count: int


class TermRoles(Schema):
    subjects: list[Partner] = []
    objects: list[Partner] = []
    subject_of: list[Partner] = []
    object_of: list[Partner] = []


@router.get("/parse", response=SentenceAnalysis, summary="Analyse a sentence")
def parse_sentence(request: HttpRequest, sentence: str, modern: bool = False) -> dict[str, Any]:
    if modern:
        from zhushu.grammar.modern import analyze

        return analyze(check_typed(sentence)).to_json()
    return parse(check_typed(sentence)).to_json()


@router.get(
    "/classics/{slug}/{number}/sentences/{int:index}",
    response=SentenceAnalysis,
    summary="Analyse a sentence of a classic",
)
def classic_sentence(request: HttpRequest, slug: str, number: str, index: int) -> dict[str, Any]:
    """`index` counts the passage's sentences from 1. The glosses on the passage inform the analysis."""
    passage, sentence = find_sentence(slug, number, index)
    return {"ref": passage.ref, "classic_start": sentence.start, **parse(sentence.text, sentence.hints).to_json()}


@router.get("/roles", response=Page[RoleHit], summary="Search by role")
def search_roles(request: HttpRequest, search: Query[RoleSearch], paging: Query[Paging]) -> dict[str, Any]:
    rows = RoleQuery(search.dependent, search.role or "", search.head, search.classic, search.exact).relations()
    results = (
        {"type": hit.relation.role, "ref": hit.relation.passage.ref, "url": origin_of(request) + hit.path}
        | {"sentence": hit.text, **hit.spans}
        for hit in hits(rows[paging.offset : paging.offset + paging.size])
    )
    return page_of(request, paging, rows.count(), results)


@router.get("/roles/{term}", response=TermRoles, summary="What a word takes as subject and object")
def term_roles(request: HttpRequest, term: str, classic: str = "") -> dict[str, Any]:
    return partners(term, classic)
