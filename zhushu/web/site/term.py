"""The term page: one entry of the comparative dictionary, or what the library has for a word without one."""

from dataclasses import dataclass, replace
from heapq import nlargest
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from zhushu.lexicon.books import Books
from zhushu.lexicon.selection import LONGEST_VALUE
from zhushu.library.links import term_path
from zhushu.library.rows import term_of
from zhushu.search.errors import QueryError, SearchUnavailableError
from zhushu.search.searching import Request, search
from zhushu.text.characters import encode_entities, is_han
from zhushu.text.folding import fold, to_simplified
from zhushu.web.site import comparison, senses
from zhushu.web.site.addresses import page_of, reading_view
from zhushu.web.site.filters import filters_for, read_selection
from zhushu.web.site.outline import Outline, outline_of
from zhushu.web.site.related import near_matches
from zhushu.web.site.senses import Heading, Line, SetLine
from zhushu.web.site.state import LibraryState, current_state
from zhushu.web.site.typesetting import highlighted, tagged

# An entry with more senses than fit on a screen opens with a synopsis of the most widely held.
SHORT_ENTRY, MOST_IN_SYNOPSIS = 3, 8
MOST_READINGS = 8
MOST_VARIANTS = 8
MOST_NEAR_MATCHES = 60
MOST_OCCURRENCES = 20
# Characters shown on each side of an occurrence.
OCCURRENCE_REACH = 22
EXPORT_FORMATS = {"json": "JSON", "csv": "CSV", "dmlex": "DMLex", "tei": "TEI Lex-0"}


@dataclass(frozen=True, slots=True)
class SetSense:
    heading: Heading
    lines: list[SetLine]
    complete: bool  # every attestation is quoted in full
    target: str  # for a loan or variant, the other form's page


@reading_view
def term(request: HttpRequest, term: str) -> HttpResponse:
    term = encode_entities(term)
    if len(term) > LONGEST_VALUE or not term_of(term):
        raise Http404
    state = current_state()
    books = state.books
    chosen = read_selection(request, books)
    outline, query = outline_of(term, chosen, state), chosen.query_string()
    headword, offer = outline.headword, outline.offer
    context: dict[str, Any] = {
        "outline": outline,
        "headword": headword,
        "path": term_path(headword),
        "query": query,
        "filters": filters_for(chosen, offer.commentaries, offer.layers, offer.kinds, books),
    }
    if not outline.entry:
        context |= _unglossed(term, state)
        missing = 503 if "search_is_down" in context else 404
        known = offer.commentaries or context["occurrences"] or any(outline.glossed_as.values())
        return render(request, "site/unglossed.html", context, status=200 if known else missing)
    context |= {
        "forms": [form for form in dict.fromkeys([*outline.entry.forms, to_simplified(headword)]) if form != headword],
        "export_query": replace(chosen, terms=(headword,)).query_string(),
        "export_formats": EXPORT_FORMATS,
        "json_url": f"/api/v1{term_path(term)}?{query}".rstrip("?"),
    }
    if name := request.GET.get("sense"):
        return render(request, "site/sense.html", context | _one_sense(request, name, outline.headings, books))
    return render(request, "site/term.html", context | _whole_entry(request, outline, books))


def _whole_entry(request: HttpRequest, outline: Outline, books: Books) -> dict[str, Any]:
    body, kind = outline.body, outline.body[0].sense.kind
    readings, variants = ([h for h in outline.headings if h.sense.kind == other != kind] for other in ("sound", "form"))
    by_weight = request.GET.get("order") == "attested"
    page = page_of(senses.break_senses(_weightiest(body, len(body)) if by_weight else body), 1, request.GET.get("page"))
    fits = sum(len(heading.sense.attestations) for heading in body) <= senses.LINES_A_PAGE
    plan = [(h, senses.full_lines(h.sense.attestations) if fits else senses.brief_lines(h.sense)) for h in page[0]]
    asides = [*_weightiest(readings, MOST_READINGS), *_weightiest(variants, MOST_VARIANTS)]
    plan += [(h, [Line(h.sense.attestations[0], opens=True)]) for h in sorted(asides, key=lambda h: h.number)]
    rows = page_of(outline.places, comparison.ROWS_A_PAGE, request.GET.get("rows"))
    quoted = [line.attestation for _, lines in plan for line in lines]
    titles = senses.load([*quoted, *(place.first for place in rows)], books)
    shown = _set_senses(plan, books, titles)
    chief, on_page = _weightiest(body, MOST_IN_SYNOPSIS), {heading.anchor for heading in page[0]}
    return {
        "kind": kind,
        "page": page,
        "by_weight": by_weight,
        "synopsis": [(h, f"#{h.anchor}" if h.anchor in on_page else h.path) for h in chief]
        if len(body) > SHORT_ENTRY
        else [],
        "senses": [sense for sense in shown if sense.heading.sense.kind == kind],
        "readings": [sense for sense in shown if sense.heading.sense.kind == "sound" != kind],
        "variants": [sense for sense in shown if sense.heading.sense.kind == "form" != kind],
        "counts": {
            "senses": len(body),
            "readings": len(readings),
            "variants": len(variants),
            "disputed": sum(place.disputed for place in outline.places),
        },
        "rows": rows,
        "tables": comparison.tables(rows, body, titles),
        "timeline": outline.timeline,
    }


def _one_sense(request: HttpRequest, name: str, headings: list[Heading], books: Books) -> dict[str, Any]:
    heading = next((heading for heading in headings if senses.sense_name(heading.sense) == name), None)
    if not heading:
        raise Http404
    page = page_of(senses.full_lines(heading.sense.attestations), senses.LINES_A_PAGE, request.GET.get("page"))
    lines = [replace(page[0], opens=True), *page[1:]]
    titles = senses.load([line.attestation for line in lines], books)
    return {"page": page, "senses": [replace(_set_senses([(heading, lines)], books, titles)[0], complete=True)]}


def _weightiest(headings: list[Heading], most: int) -> list[Heading]:
    return nlargest(most, headings, key=lambda h: (len(h.sense.commentators), len(h.sense.attestations)))


def _set_senses(plan: list[tuple[Heading, list[Line]]], books: Books, titles: senses.Titles) -> list[SetSense]:
    return [
        SetSense(
            heading,
            list(senses.set_lines(lines, books, titles)),
            complete=len(lines) == len(heading.sense.attestations),
            target=_target(heading),
        )
        for heading, lines in plan
    ]


def _target(heading: Heading) -> str:
    """A definition that is itself one word leads to that word's entry."""
    word = heading.sense.definition
    is_word = len(word) == 1 or (heading.sense.kind == "form" and len(word) == 2 and fold(word) != fold("衍文"))
    return term_path(term_of(word)) if is_word and all(map(is_han, word)) and heading.sense.kind != "sound" else ""


def _unglossed(term: str, state: LibraryState) -> dict[str, Any]:
    context: dict[str, Any] = {"near": near_matches(term_of(term), state)[:MOST_NEAR_MATCHES], "occurrences": []}
    phrase = f'"{term_of(term)}"'
    try:
        results = search(Request(phrase, scope="classic", limit=MOST_OCCURRENCES))
        context["in_notes"] = not results.total
        if not results.total:
            results = search(Request(phrase, scope="notes", limit=MOST_OCCURRENCES))
    except QueryError:
        return context
    except SearchUnavailableError:
        return context | {"search_is_down": True}
    for hit in results.hits:
        text, marks = hit.record.text, hit.marks
        start, end = marks[0] if marks else (0, 0)
        start, end = max(start - OCCURRENCE_REACH, 0), end + OCCURRENCE_REACH
        html = f"{'…' * (start > 0)}{highlighted(text[start:end], marks, start)}{'…' * (end < len(text))}"
        context["occurrences"].append((hit, tagged(html, text)))
    return context | {"total": results.total}
