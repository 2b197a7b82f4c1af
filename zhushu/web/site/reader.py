"""The pages for reading a classic: its contents, a chapter, a passage, and the notes on chosen words."""

from typing import Any

from django.db.models import Count, Min, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from zhushu.lexicon.books import Book, Books, public_books
from zhushu.lexicon.selection import Selection
from zhushu.library.links import chapter_path, classic_path, passage_path
from zhushu.library.models import Chapter, Passage
from zhushu.text.document import Span
from zhushu.web.site.addresses import chosen_span, commentaries_on, find_book, find_passage, page_of, reading_view
from zhushu.web.site.choice import choose
from zhushu.web.site.citations import cite_passage, place_in_edition
from zhushu.web.site.notes import NoteSetter, notes_on
from zhushu.web.site.overview import shelves
from zhushu.web.site.passages import break_pages, glosses_at, page_holding, set_passages
from zhushu.web.site.state import current_state
from zhushu.web.site.variants import apparatus
from zhushu.web.site.vocabulary import most_glossed

# Characters to a page: a chapter of 論語 fits on one, and a duke of 左傳 is cut into pages that load at once.
PAGE_LENGTH = 2400
MOST_GLOSSED = 40


@reading_view
def classic(request: HttpRequest, slug: str) -> HttpResponse:
    state = current_state()
    book = find_book(state.books, slug, classic=True)
    passages = Passage.objects.filter(edition_id=book.id)
    sizes = dict(passages.values_list("chapter_id").annotate(Count("id")))
    titled = _parts(passages)
    chapters = [
        {"chapter": chapter, "passages": sizes.get(chapter.pk, 0), "parts": titled.get(chapter.pk, [])}
        for chapter in Chapter.objects.filter(edition_id=book.id).order_by("number")
    ]
    context = {
        "classic": book,
        "chapters": chapters,
        "has_parts": bool(titled),
        "shelf": next(shelf for shelf in shelves(state) if shelf.classic == book),
        "words": most_glossed(state, Selection(classics=(book.slug,)))[:MOST_GLOSSED],
        "json_url": f"/api/v1{classic_path(slug)}",
    }
    return render(request, "site/classic.html", context)


@reading_view
def chapter(request: HttpRequest, slug: str, number: int) -> HttpResponse:
    books, span = public_books(), chosen_span(request)
    book = find_book(books, slug, classic=True)
    context = chapter_context(request, book, number, PAGE_LENGTH)
    context |= {
        "passages": set_passages(book, context["passages"], commentaries_on(book, books), span),
        "parts": _parts(context["chapter"].passages.all()).get(context["chapter"].pk),
        "json_url": f"/api/v1{chapter_path(slug, number)}",
    }
    return render(request, "site/chapter.html", context | _panel_context(request, book, books))


def chapter_context(request: HttpRequest, book: Book, number: int, page_length: int) -> dict[str, Any]:
    """A chapter, its neighbours, and the passages of the page that `page`, `at` or `from` asks for."""
    chapters = {chapter.number: chapter for chapter in Chapter.objects.filter(edition_id=book.id).order_by("number")}
    if number not in chapters:
        raise Http404
    passages = Passage.objects.filter(chapter=chapters[number]).order_by("start")
    pages = break_pages(passages.values_list("start", "end"), page_length)
    span, offset = chosen_span(request), request.GET.get("from", "")[:9]
    wanted = span.start if span else int(offset) if offset.isdecimal() else 0
    page = page_of(pages, 1, request.GET.get("page") or page_holding(pages, wanted))
    start, end = page[0] if pages else (0, 0)
    return {
        "classic": book,
        "chapter": chapters[number],
        "chapters": chapters.values(),
        "previous": chapters.get(number - 1),
        "next": chapters.get(number + 1),
        "page": page,
        "page_start": start,
        "passages": list(passages.filter(start__gte=start, start__lt=end)),
    }


@reading_view
def passage(request: HttpRequest, slug: str, number: str) -> HttpResponse:
    books = public_books()
    book = find_book(books, slug, classic=True)
    found, commentaries = find_passage(book, number), commentaries_on(book, books)
    span, path = Span(found.start, found.end), passage_path(slug, number)
    notes = notes_on(span, commentaries)
    works = NoteSetter(books, notes, glosses_at([found], commentaries)).by_work(notes, found, span)
    heard = {work.book.work_id for work in works}
    neighbours = Passage.objects.filter(edition_id=book.id).order_by("start").values_list("number", flat=True)
    place = place_in_edition(found.juan, found.page)
    context = {
        "classic": book,
        "passage": found,
        "text": set_passages(book, [found], commentaries, chosen_span(request))[0],
        "works": works,
        "silent": {c.work_id: c for c in commentaries if c.work_id not in heard}.values(),
        "apparatus": apparatus(found, commentaries),
        "previous": neighbours.filter(start__lt=found.start).last(),
        "next": neighbours.filter(start__gt=found.start).first(),
        "reference": cite_passage(request, path, book, number, found.title or found.chapter.title, place),
        "json_url": f"/api/v1{path}",
    }
    return render(request, "site/passage.html", context | _panel_context(request, book, books))


@reading_view
def chosen(request: HttpRequest, slug: str) -> HttpResponse:
    """The panel alone, for the reader's script."""
    books = public_books()
    context = _panel_context(request, find_book(books, slug, classic=True), books)
    if not context["choice"]:
        raise Http404
    return render(request, "site/choice.html", context)


def _parts(passages: QuerySet[Passage]) -> dict[int, list[tuple[str, int]]]:
    """By chapter, the odes or years that title its passages, each with where it begins."""
    titled = passages.exclude(title="").values_list("chapter_id", "chapter__title", "title").annotate(at=Min("start"))
    parts: dict[int, list[tuple[str, int]]] = {}
    for pk, chapter_title, title, start in titled.order_by("at"):
        parts.setdefault(pk, []).append((title.removeprefix(chapter_title) or title, start))
    return parts


def _panel_context(request: HttpRequest, book: Book, books: Books) -> dict[str, Any]:
    span = chosen_span(request)
    return {"classic": book, "choice": span and choose(span, book, books), "commentaries": commentaries_on(book, books)}
