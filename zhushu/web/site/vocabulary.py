"""Which words are glossed, and in how many passages. Counting reads every gloss, so it is done once for each state
of the library."""

from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from heapq import nsmallest
from typing import NamedTuple

from django.db.models import Count

from zhushu.lexicon.books import Book, Books
from zhushu.lexicon.selection import Selection
from zhushu.library.links import term_path
from zhushu.library.models import Edition, Gloss

TOP_WORDS = 30

_State = frozenset[tuple[object, ...]]


class Word(NamedTuple):
    """Passages are counted, not glosses, so that a second edition of a work adds nothing."""

    term: str
    key: str  # fully folded
    passages: int

    @property
    def path(self) -> str:
        return term_path(self.term)


@dataclass(frozen=True, slots=True)
class Tally:
    glosses: int
    headwords: int
    words: list[Word]  # the most glossed


class Vocabulary:
    """The counts for the library as it stands now."""

    def __init__(self) -> None:
        self._state = frozenset(Edition.objects.public().order_by().values_list("id", "revision", "analysed_at"))

    def most_glossed(self, selection: Selection, books: Books) -> list[Word]:
        return _words(self._state, selection, tuple(books.values()))

    def containing(self, key: str, books: Books) -> list[Word]:
        """The headwords that have this folded word in them, most glossed first."""
        by_character = _by_character(self._state, tuple(books.values()))
        return [word for word in by_character.get(key[:1], ()) if key in word.key]

    def of_editions(self) -> dict[int, Tally]:
        return _tallies(self._state)


def _by_rank(word: Word) -> tuple[int, int, str]:
    return -word.passages, len(word.term), word.term


@lru_cache(maxsize=8)
def _words(state: _State, selection: Selection, books: tuple[Book, ...]) -> list[Word]:
    glosses = selection.glosses({book.id: book for book in books}).exclude(term="")
    counts = glosses.values_list("term", "term_key").annotate(Count("passage_id", distinct=True))
    return sorted(map(Word._make, counts), key=_by_rank)


@lru_cache(maxsize=1)
def _by_character(state: _State, books: tuple[Book, ...]) -> dict[str, list[Word]]:
    words = defaultdict(list)
    for word in _words(state, Selection(), books):
        for character in set(word.key):
            words[character].append(word)
    return words


@lru_cache(maxsize=1)
def _tallies(state: _State) -> dict[int, Tally]:
    rows = Gloss.objects.public().exclude(term="").values_list("edition_id", "term", "term_key")
    words, glosses = defaultdict(list), defaultdict[int, int](int)
    for pk, term, key, passages, count in rows.annotate(Count("passage_id", distinct=True), Count("id")).iterator():
        words[pk].append(Word(term, key, passages))
        glosses[pk] += count
    return {pk: Tally(glosses[pk], len(words[pk]), nsmallest(TOP_WORDS, words[pk], key=_by_rank)) for pk in words}
