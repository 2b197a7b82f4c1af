"""Loads notes and sets them for reading, each with the words it is on, its layer's author and its headwords linked."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

from django.db.models import QuerySet
from django.utils.safestring import SafeString

from zhushu.grammar.modern import is_modern
from zhushu.lexicon.attribution import Attribution
from zhushu.lexicon.books import Book, Books
from zhushu.library.links import note_path, term_path
from zhushu.library.models import Gloss, Note, Passage
from zhushu.text.document import Span
from zhushu.web.site.passages import words_at
from zhushu.web.site.typesetting import abridged, flowing, language_of

# A longer note shows its opening and folds the rest away, so that one 疏 does not bury the other commentators.
FOLD_FROM, OPENING = 320, 160
LONGEST_LEMMA = 11


@dataclass(frozen=True, slots=True)
class Headword:
    """Where a gloss's statement stands in a commentary, and what it explains."""

    start: int
    end: int
    written: str
    term: str


@dataclass(frozen=True, slots=True)
class SetNote:
    note: Note
    book: Book
    path: str
    lemma: str  # the classic's words, or nothing if the note before is on the same
    writer: str  # the layer's author, where that is not the book's
    language: str
    opening: SafeString
    rest: SafeString
    folded: int  # the number of characters in `rest`

    @property
    def is_modern(self) -> bool:
        return self.note.layer == "譯" or is_modern(self.note.text)


@dataclass(frozen=True, slots=True)
class WorkNotes:
    """What one work says, in the edition that reads best and then in its others."""

    book: Book
    notes: list[SetNote]
    others: list[tuple[Book, list[SetNote]]]


def notes_on(span: Span, commentaries: Iterable[Book]) -> list[Note]:
    notes = Note.objects.filter(edition_id__in=[book.id for book in commentaries]).touching(*span)
    return sorted(notes, key=lambda note: note.start)


class NoteSetter:
    """Sets the notes of one page. `glosses` holds at least those that stand in them."""

    def __init__(self, books: Books, notes: Iterable[Note], glosses: QuerySet[Gloss], *, fold: bool = True) -> None:
        self._books, self._attribution, self._fold = books, Attribution(books), fold
        # A short note may not show its script, and an edition should not change its face from note to note.
        longest = {note.edition_id: note.text for note in sorted(notes, key=lambda note: len(note.text))}
        self._languages = {pk: language_of(text) for pk, text in longest.items()}
        self._headwords: dict[int, list[Headword]] = defaultdict(list)
        for edition_id, *values in sorted(glosses.values_list("edition_id", "start", "end", "headword", "term")):
            self._headwords[edition_id].append(Headword(*values))  # type: ignore[arg-type]

    def set(self, note: Note, lemma: str = "", marked: Span | None = None) -> SetNote:
        book = self._books[note.edition_id]
        writer = self._attribution.of(book.id, note.layer, "")[1].name
        links = self._links(note)
        cut = _opening_end(note.text, links) if self._fold else len(note.text)
        if marked:
            start, end = (min(max(offset - note.start, 0), cut) for offset in marked)
            before, inside, after = (_html(note.text, links, *part) for part in ((0, start), (start, end), (end, cut)))
            opening = SafeString(f"{before}<mark>{inside}</mark>{after}")
        else:
            opening = _html(note.text, links, 0, cut)
        return SetNote(
            note,
            book,
            note_path(book.slug, note.start),
            lemma,
            "" if writer in (book.author, book.title) else writer,
            self._languages[book.id],
            opening,
            _html(note.text, links, cut, len(note.text)),
            len(note.text) - cut,
        )

    def in_order(self, notes: Iterable[Note], passage: Passage, known: Span | None = None) -> list[SetNote]:
        """One edition's notes. The reader has the `known` words before him, so they are not repeated as a lemma."""
        result = []
        for note in notes:
            span = Span(note.classic_start or 0, note.classic_end or 0)
            result.append(self.set(note, "" if span == known else lemma_of(span, passage)))
            known = span
        return result

    def by_work(self, notes: Iterable[Note], passage: Passage, known: Span | None = None) -> list[WorkNotes]:
        """The oldest work first. A punctuated edition is preferred."""
        of_edition = defaultdict(list)
        for note in notes:
            of_edition[note.edition_id].append(note)
        works: dict[int, list[tuple[Book, list[SetNote]]]] = defaultdict(list)
        for book in self._books.values():
            if book.id in of_edition:
                works[book.work_id].append((book, self.in_order(of_edition[book.id], passage, known)))
        for editions in works.values():
            editions.sort(key=lambda edition: not any("。" in note.note.text for note in edition[1]))
        return [WorkNotes(*editions[0], others=editions[1:]) for editions in works.values()]

    def _links(self, note: Note) -> list[tuple[Span, str]]:
        """Where the note names each word that it glosses, counted in the note, with that word's page."""
        headwords, found = self._headwords[note.edition_id], {}
        first = bisect_left(headwords, note.start, key=lambda headword: headword.start)
        for headword in headwords[first : bisect_left(headwords, note.end, key=lambda headword: headword.start)]:
            at = _place_of(headword, note)
            if at >= 0 and headword.written and headword.term:
                found[Span(at, at + len(headword.written))] = term_path(headword.term)
        links: list[tuple[Span, str]] = []
        for span, path in sorted(found.items()):
            if not links or links[-1][0].end <= span.start:
                links.append((span, path))
        return links


def lemma_of(span: Span, passage: Passage) -> str:
    words = abridged(words_at(passage, *span), LONGEST_LEMMA)
    return f"{'…' * (span.start < passage.start)}{words}{'…' * (span.end > passage.end)}" if words else ""


def _place_of(headword: Headword, note: Note) -> int:
    """A statement opens with its headword (鮮，少也) or else closes with it (同門曰朋)."""
    start, end = headword.start - note.start, headword.end - note.start
    return start if note.text.startswith(headword.written, start) else note.text.rfind(headword.written, start, end)


def _opening_end(text: str, links: Sequence[tuple[Span, str]]) -> int:
    if len(text) <= FOLD_FROM:
        return len(text)
    cut = text.find("。", OPENING // 2, OPENING + OPENING // 2) + 1 or OPENING
    while text[cut] in "”’」』）" and cut < FOLD_FROM:
        cut += 1
    return next((span.end for span, _ in links if span.start < cut < span.end), cut)


def _html(text: str, links: Sequence[tuple[Span, str]], start: int, end: int) -> SafeString:
    pieces = []
    for span, path in links:
        if start <= span.start and span.end <= end:
            word = flowing(text[span.start : span.end])
            pieces += [flowing(text[start : span.start]), f'<a class="headword" href="{escape(path)}">{word}</a>']
            start = span.end
    return SafeString("".join(pieces) + flowing(text[start:end]))
