"""The library at a glance, and its index of headwords."""

from collections import Counter
from dataclasses import dataclass
from itertools import groupby

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from zhushu.lexicon.books import Book
from zhushu.lexicon.selection import LONGEST_VALUE, Selection
from zhushu.library.models import Edition
from zhushu.library.rows import term_of
from zhushu.web.site.addresses import commentaries_on, page_of, reading_view
from zhushu.web.site.filters import KIND_NAMES, filters_for, read_selection
from zhushu.web.site.radicals import OTHER, RADICALS, radical_of, strokes_of
from zhushu.web.site.related import glossed_as, is_compound
from zhushu.web.site.state import LibraryState, current_state
from zhushu.web.site.vocabulary import Tally, most_glossed, tallies

MOST_GLOSSED = 28
WORDS_A_PAGE = 300
# The term page's lists of related words, which go on here when they are long.
RELATIONS = ("containing", "meaning", "form")


@dataclass(frozen=True, slots=True)
class Holding:
    book: Book
    coverage: float
    tally: Tally | None


@dataclass(frozen=True, slots=True)
class Shelf:
    classic: Book
    works: list[list[Holding]]  # oldest first, each with its editions


def shelves(state: LibraryState) -> list[Shelf]:
    books, counted = state.books, tallies(state)
    coverage = dict(Edition.objects.order_by().values_list("id", "coverage"))
    result = []
    for classic in (book for book in books.values() if book.base_id is None):
        works: dict[int, list[Holding]] = {}
        for book in commentaries_on(classic, books):
            works.setdefault(book.work_id, []).append(Holding(book, coverage[book.id] or 0, counted.get(book.id)))
        result.append(Shelf(classic, list(works.values())))
    return result


@reading_view
def library(request: HttpRequest) -> HttpResponse:
    state = current_state()
    books, words = state.books, most_glossed(state, Selection())
    context = {
        "shelves": shelves(state),
        "words": words[:MOST_GLOSSED],
        "headwords": len(words),
        "classics": len({book.work_id for book in books.values() if book.base_id is None}),
        "commentaries": len({book.work_id for book in books.values() if book.base_id is not None}),
        "only_sample": bool(books) and all(book.sample for book in books.values()),
        "json_url": "/api/v1/works",
    }
    return render(request, "site/library.html", context)


@reading_view
def headwords(request: HttpRequest) -> HttpResponse:
    state = current_state()
    books = state.books
    selection = read_selection(request, books)
    relation = next((name for name in RELATIONS if request.GET.get(name)), "")
    related_to = term_of(request.GET.get(relation, "")[:LONGEST_VALUE])
    if relation == "containing":
        words = [word for word in most_glossed(state, selection) if is_compound(word, related_to)]
    else:
        words = glossed_as(related_to, selection, books)[relation] if relation else most_glossed(state, selection)
    radicals = [radical_of(word.term) for word in words]
    counts, radical = Counter(radicals), request.GET.get("radical", "")
    if radical:
        words = sorted(word for word, under in zip(words, radicals, strict=True) if under == radical)
    page = page_of(words, WORDS_A_PAGE, request.GET.get("page"))
    in_use = [radical for radical in RADICALS if radical in counts]
    context = {
        "page": page,
        "groups": [list(group) for _, group in groupby(page, lambda word: word.term[0])] if radical else [],
        "radical": radical,
        "relation": relation,
        "related_to": related_to,
        "radicals": [(strokes, list(group)) for strokes, group in groupby(in_use, strokes_of)],
        "has_other": OTHER in counts,
        "filters": filters_for(selection, Selection().books(books), (), KIND_NAMES, books),
        "query": selection.query_string(),
        "json_url": f"/api/v1/terms?{selection.query_string()}".rstrip("?"),
    }
    return render(request, "site/headwords.html", context)
