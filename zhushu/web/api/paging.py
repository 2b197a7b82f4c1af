"""Pages of a long list, alike for every list in the API."""

from collections.abc import Callable, Iterable
from typing import Any, Generic, TypeVar

from django.db.models import QuerySet
from django.http import HttpRequest
from ninja import Schema
from pydantic import BaseModel, Field

from zhushu.search.searching import LARGEST_PAGE
from zhushu.web.api.gate import origin_of

DEFAULT_SIZE = 50
LAST_PAGE = 1_000_000

_Item = TypeVar("_Item")


class Paging(Schema):
    page: int = Field(1, ge=1, le=LAST_PAGE, description="From 1. A page past the end is empty.")
    size: int = Field(DEFAULT_SIZE, ge=1, le=LARGEST_PAGE, description="Results to a page.")

    @property
    def offset(self) -> int:
        return (self.page - 1) * self.size


class Page(BaseModel, Generic[_Item]):
    total: int = Field(description="Results on all pages.")
    page: int
    size: int
    next: str | None = Field(description="The URL of the next page, if there is one.")
    previous: str | None
    results: list[_Item]


def page_of(request: HttpRequest, paging: Paging, total: int, results: Iterable[Any]) -> dict[str, Any]:
    """A `Page` of results that are already cut to it."""

    def link(number: int) -> str:
        query = request.GET.copy()
        query["page"] = str(number)
        return f"{origin_of(request)}{request.get_full_path().partition('?')[0]}?{query.urlencode()}"

    return {
        "total": total,
        "page": paging.page,
        "size": paging.size,
        "next": link(paging.page + 1) if paging.offset + paging.size < total else None,
        "previous": link(paging.page - 1) if paging.page > 1 else None,
        "results": list(results),
    }


def paginate(
    request: HttpRequest, paging: Paging, rows: QuerySet[Any, Any], describe: Callable[[Any], Any]
) -> dict[str, Any]:
    return page_of(request, paging, rows.count(), map(describe, rows[paging.offset : paging.offset + paging.size]))
