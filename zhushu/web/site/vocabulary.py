"""Which words are glossed, and in how many passages. Counting reads every gloss, so the results are kept."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from heapq import nsmallest
from threading import Lock
from typing import NamedTuple

from django.db.models import Count, QuerySet

from zhushu.lexicon.selection import Selection
from zhushu.library.links import term_path
from zhushu.library.models import Gloss
from zhushu.web.site.state import LibraryState, Stamp, kept

TOP_WORDS = 30
_KEYS_A_QUERY = 20_000  # SQLite takes at most 32,766 parameters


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
    words: list[Word]  # the most glossed


class _KnownHeadwords:
    """Every folded headword that this process has seen, under each of its characters.

    It only grows, so a change costs the reading of one edition and not of the library. It may hold words that are no
    longer glossed: `counted` drops those.
    """

    def __init__(self) -> None:
        self._read: frozenset[Stamp] = frozenset()
        self._by_character: dict[str, set[str]] = defaultdict(set)
        self._turn = Lock()

    def holding_any(self, characters: str, state: LibraryState) -> set[str]:
        with self._turn:
            if changed := [stamp[0] for stamp in state.stamps - self._read]:
                for key in Gloss.objects.filter(edition_id__in=changed).values_list("term_key", flat=True).distinct():
                    for character in key:
                        self._by_character[character].add(key)
            self._read = state.stamps
            return {key for character in characters for key in self._by_character.get(character, ())}


known_headwords = _KnownHeadwords()


@kept(most=8)
def most_glossed(state: LibraryState, selection: Selection) -> list[Word]:
    """Every headword of the selection."""
    return sorted(_words(selection.glosses(state.books).exclude(term="")), key=_by_rank)


def counted(keys: Iterable[str], state: LibraryState) -> list[Word]:
    """The public headwords that fold to these keys, most glossed first."""
    glosses, wanted = Selection().glosses(state.books), list(keys)
    batches = (wanted[first : first + _KEYS_A_QUERY] for first in range(0, len(wanted), _KEYS_A_QUERY))
    return sorted((word for batch in batches for word in _words(glosses.filter(term_key__in=batch))), key=_by_rank)


@kept(most=1)
def tallies(state: LibraryState) -> dict[int, Tally]:
    """By the id of a commentary's edition."""
    rows = Selection().glosses(state.books).exclude(term="").values_list("edition_id", "term", "term_key")
    words, glosses = defaultdict(list), defaultdict[int, int](int)
    for pk, term, key, passages, count in rows.annotate(Count("passage_id", distinct=True), Count("id")).iterator():
        words[pk].append(Word(term, key, passages))
        glosses[pk] += count
    return {pk: Tally(glosses[pk], nsmallest(TOP_WORDS, words[pk], key=_by_rank)) for pk in words}


def _words(glosses: QuerySet[Gloss]) -> Iterator[Word]:
    # Grouped in the order of the index, which then answers alone.
    counts = glosses.values_list("term_key", "term").annotate(Count("passage_id", distinct=True))
    return (Word(term, key, passages) for key, term, passages in counts)


def _by_rank(word: Word) -> tuple[int, int, str]:
    return -word.passages, len(word.term), word.term
