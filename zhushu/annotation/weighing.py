"""Corrects the evidence for a statement in a punctuated note by weights that were learnt from labelled editions.

A trait is a short string that names one fact about a statement, such as the character that opens its definition.
tools/gloss_training/weights.py fits a weight in log-odds to each that tells something, and writes data/weights.tsv.
"""

import re
from functools import cache
from pathlib import Path

from zhushu.annotation.evidence import Setting
from zhushu.annotation.headwords import Headword
from zhushu.annotation.statements import Draft
from zhushu.text.folding import fold

WEIGHTS = Path(__file__).parent / "data" / "weights.tsv"

Spans = tuple[tuple[int, int], tuple[int, int]]  # of a statement, and of what it says of its headword

_YE = fold("也")
_BIT = "01"
_NEXT = re.compile(fold(r"[^/,:.?|者]{1,4}"))
_LENGTHS = "0123456677788889"  # longer definitions are told apart less finely


@cache
def load() -> dict[str, float]:
    lines = WEIGHTS.read_text(encoding="utf-8").splitlines()
    return {trait: float(weight) for weight, *traits in map(str.split, lines[1:]) for trait in traits}


@cache
def _settings(brief: bool, setting: Setting) -> str:
    return "".join(f"{each:d}" for each in (brief, *setting))


def weigh(evidence: float, traits: list[str], headword: Headword) -> float:
    """`headword` is for the stand-in that training passes, which looks up the statement's label by it."""
    return evidence + sum(filter(None, map(load().get, traits)))


def traits_of(
    draft: Draft, spans: Spans, headword: Headword, wording: str, where: Setting, last_place: int
) -> list[str]:
    """`wording` is the formula as it is worded here, and `last_place` that of the gloss before in the classic.

    A trait's first letter says what it is about: the wording, the setting, the number of places, how the definition
    closes, what it quotes or repeats of the classic, the headword, the definition, and what is before and after.
    Each character inside the definition is a trait too.
    """
    text, scope, ((start, end), body) = draft.wording.text, draft.scope, spans
    setting = _settings(draft.brief, where)
    said, place = text[body[0] : body[1]], headword.places[0]
    word = text[headword.start : headword.start + headword.size]
    clause = said.partition(",")[0]
    core = clause.removesuffix(_YE) or clause
    side = "<" if body[0] < headword.start else ">"
    size, length, pauses, words = min(len(word), 4), _LENGTHS[min(len(core), 15)], scope.bare.pauses, scope.words
    closing = f"{_BIT[said[-1] == _YE]}{text[end]}{min(said.count(','), 2)}"
    standing = _BIT[place == 0 or place in pauses] + _BIT[place + len(word) in pauses]
    latest = headword.places[-1]
    order = "-" if last_place < 0 else "=" if latest == last_place else _BIT[latest > last_place]
    echoes = _BIT[word[-1] + core[0] in words] + _BIT[core[:2] in words] + _BIT[core[-2:] in words]
    quoted = 4 * sum(map(words.__contains__, core)) // len(core)
    following = _NEXT.match(text, end + 1)
    return [
        f"w{wording}",
        f"w{wording}{setting}",
        f"w{wording}{setting[0]}{size}",
        f"w{wording}c{closing}",
        f"w{wording}l{length}",
        f"s{setting}{side}{size}{standing}",
        f"s{setting}c{closing}",
        f"s{setting}o{order}{_BIT[headword.near]}",
        f"n{min(len(headword.places), 3)}{headword.omitted}",
        f"c{closing}f{len(following[0]) if following else ''}{_BIT[text[end + 1 : end + 2] in words]}",
        f"q{length}{quoted}{size}{_BIT[word[0] in core]}{_BIT[word[-1] in core]}",
        f"r{side}{echoes}{_BIT[len(core) > 1]}",
        f"h{side}{word}" if size == 1 else f"h[{word[0]}",
        f"h]{word[-1]}" if size > 1 else "",
        f"d{side}[{core[0]}" if len(core) > 1 else f"d{side}={core}",
        f"d{side}]{core[-1]}{_BIT[clause != core]}",
        f"d]{said.removesuffix(_YE)[-2:]}",
        f"b{text[max(0, start - 2) : start]}",
        f"b{text[max(0, start - 3) : start]}",
        f"a{text[end : end + 2]}",
        *core[1:-1],
    ]
