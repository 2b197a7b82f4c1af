"""The words that an entry leads on to: its compounds, its loans and variants, and those that it is used to explain."""

from dataclasses import replace

from django.db.models import Count

from zhushu.lexicon.books import Books
from zhushu.lexicon.selection import Selection
from zhushu.library.models import Gloss
from zhushu.text.folding import fold
from zhushu.web.site.state import LibraryState
from zhushu.web.site.vocabulary import Word, counted, known_headwords


def compounds(term: str, state: LibraryState) -> list[Word]:
    key = fold(term)
    keys = (other for other in known_headwords.holding_any(key[0], state) if key in other and other != key)
    return [word for word in counted(keys, state) if is_compound(word, term)]


def is_compound(word: Word, term: str) -> bool:
    """A headword that has only a merged form of the term, as 皇后 has of 後, is no compound of it."""
    return term in word.term and word.term != term


def glossed_as(term: str, selection: Selection, books: Books) -> dict[str, list[Word]]:
    """By kind of gloss, the words whose definition is this one: for 少 the meanings include 鮮."""
    glosses = replace(selection, terms=()).glosses(books).filter(sense_key=fold(term)).exclude(term__in=(term, ""))
    rows = glosses.values_list("kind", "term", "term_key").annotate(Count("passage_id", distinct=True))
    found: dict[str, list[Word]] = {kind: [] for kind in Gloss.Kind.values}
    for kind, word, key, passages in sorted(rows, key=lambda row: (-row[3], row[1])):
        found[kind].append(Word(word, key, passages))
    return found


def near_matches(term: str, state: LibraryState) -> list[Word]:
    """Headwords that contain the word or are part of it, then those with the most characters in common."""
    key = fold(term)
    candidates = counted(known_headwords.holding_any(key, state), state)

    def distance(word: Word) -> tuple[bool, float, int, str]:
        shared = len(set(word.key) & set(key)) / len(set(word.key) | set(key))
        return key not in word.key and word.key not in key, -shared, -word.passages, word.term

    return sorted((word for word in candidates if word.term != term), key=distance)
