"""A commentary read in its own order, with what it covers of its classic."""

from dataclasses import dataclass

from django.db.models import Count, F, Min
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.safestring import SafeString

from zhushu.lexicon.books import Book, Books
from zhushu.lexicon.selection import Selection
from zhushu.library.links import commentary_path, passage_path
from zhushu.library.models import Chapter, Edition, Gloss, Note, Passage, Quotation
from zhushu.text.document import Span
from zhushu.web.site.addresses import classic_of, find_book, page_of, reading_view
from zhushu.web.site.citations import place_in_edition
from zhushu.web.site.coverage import Coverage, coverage_by_chapter
from zhushu.web.site.notes import NoteSetter, SetNote
from zhushu.web.site.passages import page_holding
from zhushu.web.site.state import current_state
from zhushu.web.site.typesetting import highlighted, language_of
from zhushu.web.site.vocabulary import tallies

# Characters of the commentary to a page, on average: a page ends only before a quotation or a note.
PAGE_LENGTH = 6000


@dataclass(frozen=True, slots=True)
class SetQuotation:
    quotation: Quotation
    html: SafeString  # with its variant readings marked
    language: str


@dataclass(frozen=True, slots=True)
class Block:
    """A quotation or a note, with whatever begins at it: a chapter, a passage, a page of the edition."""

    start: int
    quotation: SetQuotation | None
    note: SetNote | None
    chapter: Chapter | None
    title: str  # of an ode or a year
    number: str
    path: str  # of its words in the classic
    place: str


@reading_view
def commentary(request: HttpRequest, slug: str) -> HttpResponse:
    state = current_state()
    books = state.books
    book = find_book(books, slug, classic=False)
    classic, edition = classic_of(book, books), Edition.objects.get(pk=book.id)
    chapters = {chapter.pk: chapter for chapter in Chapter.objects.filter(edition_id=classic.id).order_by("number")}
    pages, offset = _pages(edition), request.GET.get("from", "")[:9]
    page = page_of(pages, 1, request.GET.get("page") or page_holding(pages, int(offset) if offset.isdecimal() else 0))
    covered = coverage_by_chapter(state, book)
    context = {
        "book": book,
        "classic": classic,
        "edition": edition,
        "others": [other for other in books.values() if other.work_id == book.work_id and other != book],
        "page": page,
        "blocks": _blocks(book, page[0], chapters, books),
        "coverage": [(chapter, covered.get(pk, Coverage(0, None))) for pk, chapter in chapters.items()],
        "notes": edition.notes.aggregate(all=Count("id"), placed=Count("classic_start")),
        "tally": tallies(state).get(book.id),
        "own_query": Selection(commentaries=(slug,)).query_string(),
        "json_url": f"/api/v1{commentary_path(slug)}",
    }
    return render(request, "site/commentary.html", context)


def _pages(edition: Edition) -> list[Span]:
    """A page begins at a quotation where it can, so that a note stays with the words it is on."""
    firsts: dict[int, int] = {}
    for rows in (edition.notes, edition.quotations):
        firsts |= dict(rows.values_list(F("start") / PAGE_LENGTH).annotate(Min("start")))
    starts = [0, *sorted(firsts.values())[1:]]
    return [Span(start, end) for start, end in zip(starts, [*starts[1:], edition.length], strict=True)]


def _blocks(book: Book, page: Span, chapters: dict[int, Chapter], books: Books) -> list[Block]:
    on_page = {"edition_id": book.id, "start__gte": page.start, "start__lt": page.end}
    notes = list(Note.objects.filter(**on_page))
    rows: list[Quotation | Note] = [*Quotation.objects.filter(**on_page), *notes]
    rows.sort(key=lambda row: row.start)
    setter = NoteSetter(books, notes, Gloss.objects.standing().filter(**on_page), fold=False)
    passages = Passage.objects.only("number", "title", "chapter_id").in_bulk({row.passage_id for row in rows} - {None})
    slug = classic_of(book, books).slug
    blocks, last_passage, last_place = [], None, ("", "")
    for row in rows:
        passage = passages[row.passage_id] if row.passage_id else None
        begins = passage if passage != last_passage else None
        new_chapter = begins and (not last_passage or last_passage.chapter_id != begins.chapter_id)
        blocks.append(
            Block(
                start=row.start,
                quotation=_quotation(row) if isinstance(row, Quotation) else None,
                note=setter.set(row) if isinstance(row, Note) else None,
                chapter=chapters[begins.chapter_id] if begins and new_chapter else None,
                title=begins.title if begins and (not last_passage or last_passage.title != begins.title) else "",
                number=begins.number if begins else "",
                path=f"{passage_path(slug, passage.number)}?at={row.classic_start}-{row.classic_end}"
                if passage
                else "",
                place=place_in_edition(row.juan, row.page) if (row.juan, row.page) != last_place else "",
            )
        )
        last_passage, last_place = passage or last_passage, (row.juan, row.page)
    return blocks


def _quotation(quotation: Quotation) -> SetQuotation:
    varied = sorted((variant["start"], variant["end"]) for variant in quotation.variants)
    return SetQuotation(quotation, highlighted(quotation.text, varied, quotation.start), language_of(quotation.text))
