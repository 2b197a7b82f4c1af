"""Turn the glosses on a sentence into hints for the parser, by the table in data/hints.toml."""

import re
import tomllib
from collections import defaultdict
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any, NamedTuple

from zhushu.grammar.classical.lexicon import DATA, lexicon, word_classes
from zhushu.grammar.classical.model import Hint
from zhushu.text.characters import is_han
from zhushu.text.folding import fold


class WordGloss(NamedTuple):
    """As much of a gloss as the grammar reads. The span is that of the headword in the sentence."""

    start: int
    end: int
    kind: str
    subtype: str = "general"
    definition: str = ""
    tone: str = ""
    homophone: str = ""


@cache
def _table() -> list[dict[str, Any]]:
    return tomllib.loads(fold((DATA / "hints.toml").read_text(encoding="utf-8")))["hint"]


@lru_cache(maxsize=65_536)
def _classes(word: str, kind: str, subtype: str, definition: str, tone: str, homophone: str) -> tuple[str, ...]:
    word, given = fold(word), {"kind": kind, "subtype": subtype, "tone": fold(tone)}
    for entry in _table() if all(map(is_han, word)) else ():
        if (
            all(entry.get(field, value) == value for field, value in given.items())
            and len(word) <= entry.get("longest", 1)
            and word in entry.get("word", word)
            and ("homophone" not in entry or fold(homophone) in set(entry["homophone"]))
            and re.search(entry.get("definition", ""), fold(definition))
        ):
            # A gloss may be tied to the wrong word, so it never makes a function word of one that is not listed.
            listed = lexicon().classes.get(word, ())
            classes = (name for name in entry["classes"] if name in listed or not word_classes()[name].closed)
            return () if "unless" in entry and re.search(entry["unless"], word) else tuple(classes)
    return ()


def hints_from(sentence: str, glosses: Iterable[WordGloss]) -> tuple[Hint, ...]:
    """Give hints that do not overlap. Where glosses disagree, the commoner view holds, and then the longer word."""
    votes: defaultdict[Hint, int] = defaultdict(int)
    for start, end, *statement in glosses:
        if 0 <= start < end <= len(sentence) and (classes := _classes(sentence[start:end], *statement)):
            votes[Hint(start, end, classes)] += 1
    taken: set[int] = set()
    chosen = []
    for hint in sorted(votes, key=lambda hint: (-votes[hint], hint.start - hint.end, hint.start, hint.classes)):
        if taken.isdisjoint(range(hint.start, hint.end)):
            taken.update(range(hint.start, hint.end))
            chosen.append(hint)
    return tuple(sorted(chosen, key=lambda hint: hint.start))
