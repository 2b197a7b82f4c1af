"""The term page: one entry of the comparative dictionary, or what the library has for a word without one."""

from dataclasses import dataclass, replace
from heapq import nlargest
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from zhushu.lexicon.books import Books, public_books
from zhushu.lexicon.entries import Entry, cite, look_up
from zhushu.lexicon.selection import LONGEST_VALUE, Selection
from zhushu.library.links import term_path
from zhushu.library.rows import term_of
from zhushu.search.errors import QueryError, SearchUnavailableError
from zhushu.search.searching import Request, search
from zhushu.text.characters import is_han
from zhushu.text.folding import fold, to_simplified
from zhushu.web.site import comparison, related, senses, timeline
from zhushu.web.site.addresses import page_of, reading_view
from zhushu.web.site.filters import filters_for, read_selection
from zhushu.web.site.senses import Heading, Line, SetLine
from zhushu.web.site.typesetting import highlighted, tagged
from zhushu.web.site.vocabulary import Vocabulary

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
    if len(term) > LONGEST_VALUE or not term_of(term):
        raise Http404
    books = public_books()
    chosen = read_selection(request, books)
    selection, query = replace(chosen, terms=(term,)), chosen.query_string()
    entries = look_up(selection, books)
    offered = Selection(terms=(term,)).glosses(books).values_list("edition_id", "layer", "kind").distinct()
    editions, layers, kinds = (set(column) for column in zip(*offered, strict=True)) if offered else (set(),) * 3
    headword = entries[0].headword if entries else term
    context = {
        "headword": headword,
        "path": term_path(headword),
        "query": query,
        "filters": filters_for(chosen, [book for book in books.values() if book.id in editions], layers, kinds, books),
        "glossed_as": related.glossed_as(headword, chosen, books),
        "json_url": f"/api/v1{term_path(term)}?{query}".rstrip("?"),
    }
    if not entries:
        context |= _unglossed(term, books) | {"filtered_out": bool(editions)}
        known = editions or context["occurrences"] or any(context["glossed_as"].values())
        return render(request, "site/unglossed.html", context, status=200 if known else 404)
    entry = entries[0]
    context |= {
        "entry": entry,
        "forms": [form for form in dict.fromkeys([*entry.forms, to_simplified(headword)]) if form != headword],
        "homographs": [other.headword for other in entries[1:]],
        "export_query": replace(chosen, terms=(headword,)).query_string(),
        "export_formats": EXPORT_FORMATS,
    }
    headings = senses.headings(entry.senses, query)
    if name := request.GET.get("sense"):
        return render(request, "site/sense.html", context | _one_sense(request, name, headings, books))
    context["compounds"] = related.compounds(headword, Vocabulary(), books)
    return render(request, "site/term.html", context | _whole_entry(request, entry, headings, books))


def _whole_entry(request: HttpRequest, entry: Entry, headings: list[Heading], books: Books) -> dict[str, Any]:
    """The body of the entry lists its meanings or, where it has none, its readings, or else its other forms."""
    kind = entry.senses[0].kind
    body = [heading for heading in headings if heading.sense.kind == kind]
    readings, variants = ([h for h in headings if h.sense.kind == other != kind] for other in ("sound", "form"))
    by_weight = request.GET.get("order") == "attested"
    page = page_of(senses.break_senses(_weightiest(body, len(body)) if by_weight else body), 1, request.GET.get("page"))
    fits = sum(len(heading.sense.attestations) for heading in body) <= senses.LINES_A_PAGE
    plan = [(h, senses.full_lines(h.sense.attestations) if fits else senses.brief_lines(h.sense)) for h in page[0]]
    asides = [*_weightiest(readings, MOST_READINGS), *_weightiest(variants, MOST_VARIANTS)]
    plan += [(h, [Line(h.sense.attestations[0], opens=True)]) for h in sorted(asides, key=lambda h: h.number)]
    places = comparison.places(body)
    rows = page_of(places, comparison.ROWS_A_PAGE, request.GET.get("rows"))
    quoted = [line.attestation for _, lines in plan for line in lines]
    cite([*quoted, *(place.first for place in rows)], books, most=1)
    shown, attestations = _set_senses(plan, books), entry.attestations
    return {
        "kind": kind,
        "page": page,
        "by_weight": by_weight,
        "senses": [sense for sense in shown if sense.heading.sense.kind == kind],
        "readings": [sense for sense in shown if sense.heading.sense.kind == "sound" != kind],
        "variants": [sense for sense in shown if sense.heading.sense.kind == "form" != kind],
        "counts": {
            "senses": len(body),
            "readings": len(readings),
            "variants": len(variants),
            "commentators": len({attestation.commentator for attestation in attestations}),
            "passages": len({(attestation.classic.work_id, attestation.number) for attestation in attestations}),
            "disputed": sum(place.disputed for place in places),
        },
        "rows": rows,
        "tables": comparison.tables(rows, body),
        "timeline": timeline.draw(body),
    }


def _one_sense(request: HttpRequest, name: str, headings: list[Heading], books: Books) -> dict[str, Any]:
    heading = next((heading for heading in headings if senses.sense_name(heading.sense) == name), None)
    if not heading:
        raise Http404
    page = page_of(senses.full_lines(heading.sense.attestations), senses.LINES_A_PAGE, request.GET.get("page"))
    lines = [replace(page[0], opens=True), *page[1:]]
    cite((line.attestation for line in lines), books, most=1)
    return {"page": page, "senses": [replace(_set_senses([(heading, lines)], books)[0], complete=True)]}


def _weightiest(headings: list[Heading], most: int) -> list[Heading]:
    return nlargest(most, headings, key=lambda h: (len(h.sense.commentators), len(h.sense.attestations)))


def _set_senses(plan: list[tuple[Heading, list[Line]]], books: Books) -> list[SetSense]:
    return [
        SetSense(
            heading,
            list(senses.set_lines(lines, books)),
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


def _unglossed(term: str, books: Books) -> dict[str, Any]:
    context: dict[str, Any] = {
        "near": related.near_matches(term_of(term), Vocabulary(), books)[:MOST_NEAR_MATCHES],
        "occurrences": [],
    }
    try:
        results = search(Request(f'"{term_of(term)}"', scope="classic", limit=MOST_OCCURRENCES))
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
