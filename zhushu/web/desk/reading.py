"""An edition's results as an editor reads them, published or not: its text, what was not placed, what is omitted."""

from bisect import bisect_right
from collections.abc import Sequence
from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from zhushu.alignment.pairs import omitted_sentences
from zhushu.library.models import Edition, Note
from zhushu.library.texts import load_quotations, texts_of
from zhushu.text.document import Span
from zhushu.web.desk.access import find_commentary, find_edition, for_editors
from zhushu.web.desk.panes import Pane

PAGE_SIZE = 25
_OMITTED_PAGE_SIZE = 100


def text_path(slug: str, offset: int) -> str:
    """The page of the commentary's text that holds the offset, opened there."""
    return f"{reverse('edition-text', args=[slug])}?at={offset}#here"


def omitted_of(edition: Edition) -> Sequence[Span]:
    return omitted_sentences(texts_of(edition).classic, load_quotations(edition))


@for_editors("GET")
def text(request: HttpRequest, slug: str) -> HttpResponse:
    edition = find_edition(slug)
    if not edition.revision:
        raise Http404
    if edition.is_classic:
        passages = edition.passages.select_related("chapter").order_by("start")
        page = Paginator(passages, PAGE_SIZE).get_page(request.GET.get("page"))
        return render(request, "desk/passages.html", {"edition": edition, "page": page})
    notes, at = edition.notes.order_by("start"), request.GET.get("at", "")
    offset = int(at) if at.isdecimal() and len(at) < 10 else None
    number = request.GET.get("page") if offset is None else notes.filter(end__lte=offset).count() // PAGE_SIZE + 1
    shown = Paginator(notes, PAGE_SIZE).get_page(number)
    rows = list(shown)
    start = notes[shown.start_index() - 2].end if shown.has_previous() else 0
    items = _items(edition, rows, Span(start, rows[-1].end if shown.has_next() else edition.length))
    here = None if offset is None else next((item["row"] for item in items if item["row"].end > offset), None)
    return render(request, "desk/text.html", {"edition": edition, "page": shown, "items": items, "here": here})


@for_editors("GET")
def unplaced(request: HttpRequest, slug: str) -> HttpResponse:
    edition = find_commentary(slug)
    page = Paginator(edition.notes.filter(passage=None).order_by("start"), PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "desk/unplaced.html", {"edition": edition, "page": page})


@for_editors("GET")
def omitted(request: HttpRequest, slug: str) -> HttpResponse:
    edition = find_commentary(slug)
    classic = texts_of(edition).classic
    page = Paginator(omitted_of(edition), _OMITTED_PAGE_SIZE).get_page(request.GET.get("page"))
    starts = [passage.start for passage in classic.passages]
    sentences = [(classic.passages[bisect_right(starts, start) - 1], classic.text[start:end]) for start, end in page]
    return render(request, "desk/omitted.html", {"edition": edition, "page": page, "sentences": sentences})


def _items(edition: Edition, notes: list[Note], span: Span) -> list[dict[str, Any]]:
    """The quotations and notes of a stretch in their order, each note with its glosses."""
    within = {"start__gte": span.start, "start__lt": span.end}
    items: list[dict[str, Any]] = [{"row": note, "pane": Pane(note.start, note.text, "", "")} for note in notes]
    items += ({"row": row} for row in edition.quotations.filter(**within).select_related("passage"))
    items.sort(key=lambda item: item["row"].start)
    starts = [item["row"].start for item in items]
    for gloss in edition.glosses.filter(**within).order_by("start", "classic_start"):
        items[max(0, bisect_right(starts, gloss.start) - 1)].setdefault("glosses", []).append(gloss)
    return items
