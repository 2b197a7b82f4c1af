"""Which words are glossed, and in how many passages. Counting reads every gloss, so the results are kept."""

from collections import defaultdict
from dataclasses import dataclass
from heapq import nsmallest
from typing import NamedTuple

from django.db.models import Count

from zhushu.lexicon.selection import Selection
from zhushu.library.links import term_path
from zhushu.web.site.state import LibraryState, kept

TOP_WORDS = 30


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


@kept(most=8)
def most_glossed(state: LibraryState, selection: Selection) -> list[Word]:
    """Every headword of the selection."""
    glosses = selection.glosses(state.books).exclude(term="")
    counts = glosses.values_list("term", "term_key").annotate(Count("passage_id", distinct=True))
    return sorted(map(Word._make, counts), key=_by_rank)


@kept(most=1)
def by_character(state: LibraryState) -> dict[str, list[Word]]:
    """For each folded character the headwords that hold it, most glossed first."""
    words = defaultdict(list)
    for word in most_glossed(state, Selection()):
        for character in set(word.key):
            words[character].append(word)
    return dict(words)


@kept(most=1)
def tallies(state: LibraryState) -> dict[int, Tally]:
    """By the id of a commentary's edition."""
    rows = Selection().glosses(state.books).exclude(term="").values_list("edition_id", "term", "term_key")
    words, glosses = defaultdict(list), defaultdict[int, int](int)
    for pk, term, key, passages, count in rows.annotate(Count("passage_id", distinct=True), Count("id")).iterator():
        words[pk].append(Word(term, key, passages))
        glosses[pk] += count
    return {pk: Tally(glosses[pk], nsmallest(TOP_WORDS, words[pk], key=_by_rank)) for pk in words}


def _by_rank(word: Word) -> tuple[int, int, str]:
    return -word.passages, len(word.term), word.term
