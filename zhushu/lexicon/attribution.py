"""Whose gloss it is: the cited speaker's, else the author's of a reprinted layer, else the book's own author's."""

import re
from typing import NamedTuple

from zhushu.annotation.speakers import year_of
from zhushu.lexicon.books import Book, Books
from zhushu.text.folding import fold

# The old commentary that the subcommentaries on each classic print in full.
_OLD_COMMENTARIES = {
    "周易": {"注": "王弼"},
    "尚書": {"注": "孔安國", "傳": "孔安國"},
    "毛詩": {"傳": "毛亨", "箋": "鄭玄", "注": "毛亨、鄭玄"},
    "周禮": {"注": "鄭玄"},
    "儀禮": {"注": "鄭玄"},
    "禮記": {"注": "鄭玄"},
    "左傳": {"注": "杜預"},
    "公羊": {"注": "何休"},
    "穀梁": {"注": "范甯"},
    "論語": {"注": "何晏"},
    "孝經": {"注": "李隆基"},
    "爾雅": {"注": "郭璞"},
    "孟子": {"注": "趙岐", "音義": "孫奭"},
    "莊子": {"注": "郭象"},
}
# Titles of books that print it: the subcommentaries, and 毛詩 with both its 傳 and its 箋.
_REPRINTS = re.compile(fold("疏|正義|傳箋|訓傳|鄭箋"))
# Printers added 陸德明's 音義 to the older commentaries and to their subcommentaries.
_SOUND_LAYER, _SOUND_AUTHOR, _SOUND_YEAR = "音義", "陸德明", 583


class Commentator(NamedTuple):
    name: str
    year: int | None


class Attribution:
    """Answers for the books of one library, and remembers each answer."""

    def __init__(self, books: Books) -> None:
        self._books = books
        self._authors = {
            fold(book.author): Commentator(book.author, book.year)
            for book in reversed(books.values())
            if book.author and book.base_id is not None and book.year is not None
        }
        self._known: dict[tuple[int, str, str], tuple[Commentator, Commentator]] = {}

    def of(self, edition_id: int, layer: str, speaker: str) -> tuple[Commentator, Commentator]:
        """Who gave the gloss, and who wrote the layer that it stands in; without a speaker they are the same."""
        key = (edition_id, layer, speaker)
        if (known := self._known.get(key)) is None:
            book = self._books[edition_id]
            reprinted = self._reprinted(book, layer)
            writer = self._named(reprinted, book.year) if reprinted else self._author(book)
            known = self._known[key] = (self._named(speaker, writer.year) if speaker else writer, writer)
        return known

    def _reprinted(self, book: Book, layer: str) -> str:
        title = fold(book.title)
        reprints = _REPRINTS.search(title)
        if reprints:
            titles = f"{title} {fold(self._books[book.base_id].title) if book.base_id else ''}"
            layers = next((layers for classic, layers in _OLD_COMMENTARIES.items() if fold(classic) in titles), {})
            if layer in layers:
                return layers[layer]
        if layer == _SOUND_LAYER and (reprints or (book.year is not None and book.year < _SOUND_YEAR)):
            return _SOUND_AUTHOR
        return ""

    def _author(self, book: Book) -> Commentator:
        year = year_of(book.author) if book.year is None and book.author else book.year
        return Commentator(book.author or book.title, year)

    def _named(self, name: str, latest: int | None) -> Commentator:
        """Dated by his own book if the library has it, else by the table of speakers, else by whoever cites him."""
        if author := self._authors.get(fold(name)):
            return author
        year = year_of(name)
        return Commentator(name, latest if year is None else year)
