"""Two to four commentaries side by side, in step with the classic's sentences."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.safestring import SafeString

from zhushu.lexicon.books import Book, Books, public_books
from zhushu.library.links import chapter_path
from zhushu.library.models import Passage
from zhushu.text.document import Span
from zhushu.web.site.addresses import commentaries_on, find_book, reading_view
from zhushu.web.site.notes import NoteSetter, SetNote, lemma_of, notes_on
from zhushu.web.site.passages import glosses_at, words_at
from zhushu.web.site.reader import chapter_context
from zhushu.web.site.typesetting import highlighted, language_of
from zhushu.web.site.variants import VariantReading, quotations_of, variants_in

FEWEST_COLUMNS, MOST_COLUMNS = 2, 4
# Characters of the classic to a page; four commentaries print some fifty times as many.
PAGE_LENGTH = 500


@dataclass(slots=True)
class Cell:
    book: Book
    quoted: bool = False
    variants: list[VariantReading] = field(default_factory=list)
    notes: list[SetNote] = field(default_factory=list)


@dataclass(slots=True)
class Row:
    passage: Passage
    number: int
    span: Span
    cells: dict[int, Cell]  # by edition, in the order of the columns

    @property
    def language(self) -> str:
        return language_of(self.passage.text)

    @property
    def sentence(self) -> SafeString:
        """With the words marked that a column reads otherwise."""
        varied = sorted(variant.span for cell in self.cells.values() for variant in cell.variants)
        return highlighted(words_at(self.passage, *self.span), varied, self.span.start)

    @property
    def is_blank(self) -> bool:
        return all(cell.quoted and not cell.variants and not cell.notes for cell in self.cells.values())


@reading_view
def parallel(request: HttpRequest, slug: str, number: int) -> HttpResponse:
    books = public_books()
    classic = find_book(books, slug, classic=True)
    commentaries = commentaries_on(classic, books)
    asked = [book for book in commentaries if book.slug in request.GET.getlist("with")]
    columns = _columns(asked, commentaries)
    context = chapter_context(request, classic, number, PAGE_LENGTH)
    context |= {
        "commentaries": commentaries,
        "columns": columns,
        "adjusted": "with" in request.GET and columns != asked,
        "rows": _rows(context["passages"], columns, books),
        "json_url": f"/api/v1{chapter_path(slug, number)}",
    }
    return render(request, "site/parallel.html", context)


def _columns(asked: list[Book], commentaries: list[Book]) -> list[Book]:
    """Too few are made up from the oldest, other works before other editions of the same."""
    columns = asked[:MOST_COLUMNS]
    while len(columns) < min(FEWEST_COLUMNS, len(commentaries)):
        spare = [book for book in commentaries if book not in columns]
        columns.append(min(spare, key=lambda book: book.work_id in {column.work_id for column in columns}))
    return [book for book in commentaries if book in columns]


def _rows(passages: Sequence[Passage], columns: list[Book], books: Books) -> list[Row]:
    rows = [
        Row(passage, number, Span(*sentence), {book.id: Cell(book) for book in columns})
        for passage in passages
        for number, sentence in enumerate(passage.sentences, 1)
    ]
    if not rows:
        return rows
    starts, ends = [row.span.start for row in rows], [row.span.end for row in rows]
    page = Span(starts[0], ends[-1])

    def row_ending(offset: int) -> Row:
        return rows[max(bisect_left(starts, offset) - 1, 0)]

    for quotation in quotations_of(page, columns):
        for row in rows[bisect_right(ends, quotation.classic_start) : bisect_left(starts, quotation.classic_end)]:
            row.cells[quotation.edition_id].quoted = True
        for variant in variants_in(quotation, row_ending(quotation.classic_start + 1).passage):
            row = row_ending(max(variant.span.end, quotation.classic_start + 1))
            row.cells[quotation.edition_id].variants.append(variant)

    on_page = notes_on(page, columns)
    setter = NoteSetter(books, on_page, glosses_at(passages, columns))
    # As in print, a note follows the last sentence that it is on.
    for note in on_page:
        span = Span(note.classic_start or 0, note.classic_end or 0)
        row = row_ending(span.end)
        notes = row.cells[note.edition_id].notes
        known = (notes[-1].note.classic_start, notes[-1].note.classic_end) if notes else row.span
        notes.append(setter.set(note, "" if span == known else lemma_of(span, row.passage)))
    return rows
