"""The search page, and the headwords suggested as one types."""

import logging
from dataclasses import replace
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from zhushu.library.links import term_path
from zhushu.search import parser
from zhushu.search.errors import IndexRejectedError, QueryError, SearchUnavailableError
from zhushu.search.places import places_of
from zhushu.search.query import ANY, Phrase
from zhushu.search.searching import FILTERS, Request, search
from zhushu.search.suggestions import headword_for, suggest
from zhushu.web.search.choices import Address, facet_lists, scope_tabs, view_links
from zhushu.web.search.excerpts import concordance, excerpt
from zhushu.web.search.opinions import show_places

PAGE_SIZE = 20
_LONGEST_PAGE_NUMBER = 12
_LEXICON_FORMATS = (("json", "JSON"), ("csv", "CSV"), ("dmlex", "DMLex"), ("tei", "TEI"))
_LIMITS = {
    "length": parser.LONGEST_QUERY,
    "phrases": parser.MOST_PHRASES,
    "near": parser.FARTHEST_NEAR,
    "default_near": parser.DEFAULT_NEAR,
}

logger = logging.getLogger(__name__)


@require_safe
def search_page(request: HttpRequest) -> HttpResponse:
    asked = Request.parse(request.GET, limit=PAGE_SIZE)
    view = request.GET.get("view", "")
    view = view if view in ("kwic", "places") else ""
    context: dict[str, Any] = {"asked": asked, "limits": _LIMITS}
    status = 200
    try:
        if asked.text:
            context |= _findings(asked, view, _page_number(request), request.GET.get("more", ""))
        context["kept"] = Address(asked, view).kept_fields()
    except QueryError as error:
        context["refusal"], status = str(error), 400
    except (SearchUnavailableError, IndexRejectedError) as error:
        logger.warning("Search is unavailable: %s", error)
        context |= {"unavailable": True, "kept": Address(asked, view).kept_fields(), "headword": _headword(asked)}
        status = 503
    return render(request, "search/search.html", context, status=status)


@require_safe
def suggestions(request: HttpRequest) -> JsonResponse:
    found = [{"term": term, "glosses": n, "url": term_path(term)} for term, n in suggest(request.GET.get("q", ""))]
    return JsonResponse({"suggestions": found}, json_dumps_params={"ensure_ascii": False})


def _page_number(request: HttpRequest) -> int:
    number = request.GET.get("page", "")
    return max(1, int(number[:_LONGEST_PAGE_NUMBER])) if number.isdecimal() else 1


def _headword(asked: Request) -> str:
    """The entry that a query of one plain word names, if the library has it."""
    condition = parser.parse(asked.text, exact=True).condition
    return headword_for(condition.tokens) if isinstance(condition, Phrase) and ANY not in condition.tokens else ""


def _findings(asked: Request, view: str, number: int, facet_in_full: str) -> dict[str, Any]:
    headword = _headword(asked)
    if view == "places":
        if headword:
            page = Paginator(places_of(headword), PAGE_SIZE).get_page(number)
            views = view_links(Address(asked), view, True)
            places = show_places(list(page))
            return {"view": view, "headword": headword, "page": page, "places": places, "views": views}
        view = ""
    results = search(replace(asked, offset=(number - 1) * PAGE_SIZE))
    hits_page = Paginator(range(results.total), PAGE_SIZE).get_page(number)
    if hits_page.number != number:
        results = search(replace(asked, offset=(hits_page.number - 1) * PAGE_SIZE))
    address = Address(asked, view)
    query_string = address.changed(view=[])
    return {
        "view": view,
        "headword": headword,
        "results": results,
        "page": hits_page,
        "excerpts": [concordance(hit) if view else excerpt(hit) for hit in results.hits],
        "scopes": scope_tabs(address, results.facets["scope"]),
        "views": view_links(address, view, bool(headword)),
        "facets": facet_lists(address, results.facets, facet_in_full),
        "unfiltered_url": address.changed(**dict.fromkeys(FILTERS, ())) if asked.filters else "",
        "inexact_url": address.changed(exact=[]) if asked.exact else "",
        "wildcard_url": address.changed(q=[asked.text.replace("？", ANY)]) if "？" in asked.text[1:-1] else "",
        "lexicon_formats": _LEXICON_FORMATS,
        "query_string": query_string,
        "json_url": f"/api/v1/search{query_string}&page={hits_page.number}&size={PAGE_SIZE}",
    }
