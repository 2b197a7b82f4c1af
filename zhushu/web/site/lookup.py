"""Takes whatever is typed into the header's box to a passage, a chapter, a book or a word, or else to search."""

import re
from collections.abc import Iterator
from unicodedata import normalize
from urllib.parse import urlencode

from django.db.models import Min
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from zhushu.lexicon.books import Book, Books, public_books
from zhushu.lexicon.selection import Selection
from zhushu.library import links
from zhushu.library.models import Chapter, Passage, Quotation
from zhushu.search.parser import LONGEST_QUERY
from zhushu.text.characters import HAN, encode_entities, is_han
from zhushu.text.folding import fold
from zhushu.web.site.addresses import classic_of, reading_view

# Anything longer is no name or reference, and is left to search, which states its own limit.
LONGEST_REFERENCE = 80

_DECORATION = re.compile(r"[\s《》〈〉<>「」“”·・‧•,、]+")
_NUMBER_BREAK = re.compile(r"(?<=[0-9])[\s:。·・‧\-/]+(?=[0-9])")
_ORDINAL = re.compile("第[一二三四五六七八九十百廿卅0-9]+$")
_NUMBER = re.compile(r"[A-Za-z]?[0-9][0-9A-Za-z.\-]*")
_NUMBERED = re.compile(r"(.*?)([0-9]{1,4})")
# A classic also goes by these names: what stands in its title, and what readers call it.
_OTHER_NAMES = {
    "毛詩": ("詩經", "詩"),
    "詩經": ("毛詩", "詩"),
    "周易": ("易經",),
    "尚書": ("書經",),
    "老子": ("道德經",),
}
# What a title may carry beyond the name that people use: 春秋左傳, 國風周南第一, 學而篇第一, 隱公元年經.
_TITLE_PREFIX = re.compile(fold("^(?:春秋|國風|[大小]雅|[周魯商]頌)(?=..)"))
_TITLE_SUFFIX = re.compile(fold("(?<=..)(?:篇|之什|章句[上下]?|(?<=年)[經傳])$"))


@reading_view
def go(request: HttpRequest) -> HttpResponse:
    query = request.GET.get("q", "").replace("\0", "").strip()
    if not query:
        return redirect("library")
    path = _destination(encode_entities(query), public_books()) if len(query) <= LONGEST_REFERENCE else None
    # One character too many is enough for search to refuse, and more might not fit a redirection.
    return redirect(path or f"{reverse('search')}?{urlencode({'q': query[: LONGEST_QUERY + 1]})}")


def _destination(query: str, books: Books) -> str | None:
    """One character is always a word. A longer word that is also a title leads there, and that page offers the word."""
    if is_han(query):
        return links.term_path(query)
    is_word = not HAN.sub("", query) and Selection(terms=(query,)).glosses(books).exists()
    place = next(_places(_plain(query), books), None)
    if place and is_word:
        path, mark, anchor = place.partition("#")
        return f"{path}{'&' if '?' in path else '?'}{urlencode({'word': query})}{mark}{anchor}"
    return place or (links.term_path(query) if is_word else None)


def _places(query: str, books: Books) -> Iterator[str]:
    """The longest title that the query opens with is tried first, and at last no title at all."""
    named = [(name, book) for book in books.values() for name in _book_names(book) if query.startswith(name)]
    for name, book in sorted(named, key=lambda pair: -len(pair[0])):
        rest = query.removeprefix(name)
        if not rest:
            yield links.commentary_path(book.slug) if book.base_id else links.classic_path(book.slug)
        for classic, path, offset in _within([classic_of(book, books)], rest) if rest else ():
            yield _in_commentary(book, offset) if book != classic else path
    for _, path, _ in _within([book for book in books.values() if book.base_id is None], query) if query else ():
        yield path


def _within(classics: list[Book], query: str) -> Iterator[tuple[Book, str, int]]:
    """The passages and chapters of this number or name, each with its page and its offset, the oldest classic first."""
    by_id = {book.id: book for book in classics}
    order = list(by_id).index
    passages = Passage.objects.filter(edition_id__in=by_id)
    if _NUMBER.fullmatch(query):
        numbered = passages.filter(number__in={query, query.upper(), query.lower()})
        for pk, number, start in sorted(
            numbered.values_list("edition_id", "number", "start"), key=lambda r: order(r[0])
        ):
            yield by_id[pk], links.passage_path(by_id[pk].slug, number), start

    counted = _NUMBERED.fullmatch(query)
    for chapter in sorted(Chapter.objects.filter(edition_id__in=by_id), key=lambda c: (order(c.edition_id), c.number)):
        book, names = by_id[chapter.edition_id], _names(chapter.title)
        if query in names or query == str(chapter.number):
            yield book, links.chapter_path(book.slug, chapter.number), chapter.start
        elif counted and counted[1] in names and (nth := int(counted[2])):
            for number, start in chapter.passages.order_by("start").values_list("number", "start")[nth - 1 : nth]:
                yield book, links.passage_path(book.slug, number), start

    titled = passages.exclude(title="").values_list("edition_id", "chapter__number", "title").annotate(Min("start"))
    for pk, chapter_number, title, start in sorted(titled, key=lambda row: (order(row[0]), row[3])):
        if query in _names(title):
            yield by_id[pk], f"{links.chapter_path(by_id[pk].slug, chapter_number)}?from={start}#p{start}", start


def _in_commentary(book: Book, classic_offset: int) -> str:
    """Where it takes up that place in the classic, or the next that it has."""
    quotations = Quotation.objects.filter(edition_id=book.id, classic_start__gte=classic_offset)
    start = quotations.order_by("classic_start").values_list("start", flat=True).first()
    return links.commentary_path(book.slug) + ("" if start is None else f"?from={start}#q{start}")


def _plain(text: str) -> str:
    return fold(_DECORATION.sub("", _NUMBER_BREAK.sub(".", normalize("NFKC", text))))


def _names(title: str) -> set[str]:
    whole = _plain(title)
    ordinal = _ORDINAL.search(whole)
    stem = whole[: ordinal.start()] if ordinal else whole
    stems = {name for long in (stem, _TITLE_PREFIX.sub("", stem)) for name in (long, _TITLE_SUFFIX.sub("", long))}
    return ({whole, *stems} | {name + ordinal[0] for name in stems if ordinal}) - {""}


def _book_names(book: Book) -> set[str]:
    others = (name for title, names in _OTHER_NAMES.items() if fold(title) == fold(book.title) for name in names)
    return {name for title in (book.title, *book.title.split("·"), *others) for name in _names(title)}
