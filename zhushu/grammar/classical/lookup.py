"""Lexical look-up: a clause's words, the entries that each may have, and the scores of links between them."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from zhushu.grammar.classical.clauses import Clause
from zhushu.grammar.classical.lexicon import WordClass, lexicon, word_classes
from zhushu.grammar.classical.model import Hint, Span
from zhushu.grammar.classical.ranking import EVIDENCE, LONGEST_WORD, Array, normalise, score_clause
from zhushu.text.folding import fold

# Scores are log probabilities.
CONVERSION_COST = 1.0  # of an open class that the lexicon does not list for the word (活用); higher trusts the lexicon
ENTRY_MARGIN = 5.0  # entries this far below the word's best are dropped; wider is slower
MOST_ENTRIES = 5
# The network reads a clause as a whole sentence. Before a comma, 者 is likelier than that to head a noun phrase.
TOPIC_BONUS = 4.0
CLASS_WEIGHT = 0.5  # of a word's class against its links, which already reflect it


@dataclass(frozen=True, slots=True)
class Candidate:
    span: Span
    text: str
    folded: str
    entries: tuple[tuple[WordClass, float], ...]


def _guides(clause: Clause, hints: Mapping[int, Hint]) -> tuple[list[str], dict[int, Hint], set[int]]:
    """Give the network's guides, the hints by first character, and the characters that must begin a word."""
    offsets = clause.offsets
    guides = ["listed" if offset in clause.listed else "" for offset in offsets]
    starts = {0} | {at for at, guide in enumerate(guides) if guide}
    fixed = {}
    for at, offset in enumerate(offsets):
        if (hint := hints.get(offset)) and guides[at] != "inside":
            end = at + hint.end - hint.start
            if end <= len(offsets) and offsets[end - 1] == hint.end - 1:
                fixed[at] = hint
                starts |= {at, end}
                guides[at:end] = [word_classes()[hint.classes[0]].guide] + ["inside"] * (end - at - 1)
    return guides, fixed, starts


def _entries(word: str, scores: list[float], hint: Hint | None) -> tuple[tuple[WordClass, float], ...]:
    listed = lexicon().classes.get(word, frozenset())
    entries = [
        (word_class, score - (CONVERSION_COST if listed and name not in listed else 0))
        for (name, word_class), score in zip(word_classes().items(), scores, strict=False)
        if (name in hint.classes if hint else name in listed or not word_class.closed)
    ]
    entries.sort(key=lambda entry: -entry[1])
    best = entries[0][1]
    return tuple((c, CLASS_WEIGHT * (s - best)) for c, s in entries[:MOST_ENTRIES] if s > best - ENTRY_MARGIN)


def _continues_word(start: int, at: int, classes: Array, links: Array) -> bool:
    if at - start >= LONGEST_WORD:
        return False
    if classes[at, -1] > np.log(0.5):
        return True
    # After a title the network hangs surname and given name side by side, though they are one name.
    name = list(word_classes()).index("name")
    is_part = EVIDENCE[links[at].argmax() % len(EVIDENCE)] == "part"
    return bool(is_part and at - start == 1 and classes[start].argmax() == classes[at].argmax() == name)


def look_up(sentence: str, clause: Clause, hints: Mapping[int, Hint]) -> tuple[list[Candidate], Array]:
    """Give the clause's words, and log probabilities of their links as [dependent, head, evidence]."""
    text = "".join(sentence[offset] for offset in clause.offsets)
    folded = fold(text)
    guides, fixed, forced = _guides(clause, hints)
    classes, links = score_clause(folded, guides)
    scores = classes.tolist()
    starts: list[int] = []
    for at, guide in enumerate(guides):
        if at in forced or (guide != "inside" and not _continues_word(starts[-1], at, classes, links)):
            starts.append(at)
    words = [
        Candidate(
            (clause.offsets[start], clause.offsets[end - 1] + 1),
            text[start:end],
            folded[start:end],
            _entries(folded[start:end], scores[start], fixed.get(start)),
        )
        for start, end in zip(starts, [*starts[1:], len(text)], strict=True)
    ]
    links = links[np.ix_(starts, starts)]
    if words[-1].entries[0][0].name == "nominaliser" and clause.pause and not clause.stops:
        links[-1, -1, 0] += TOPIC_BONUS
    return words, normalise(links)
