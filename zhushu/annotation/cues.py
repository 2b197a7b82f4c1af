"""Finds the words that give away a statement of sound or form, with or without punctuation: 紆問反, 去聲, 一作乎."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from zhushu.annotation import phonology
from zhushu.annotation.formulae import Formula, shapes_of
from zhushu.annotation.templates import Shape
from zhushu.annotation.wording import MARKS
from zhushu.text.folding import fold

FITS = 0.4  # a reading with a word's initial or rhyme may be that word's; lower lets in prose with 反 or 音 in it
ALIKE = 0.5  # a word with two of another's initial, rhyme and tone may be a loan for it
SAME = 0.8  # a reading this close is that word's, even in a note on another

_YE, _SOUND, _YUN, _OF = map(fold, "也音云之")
_NO_SPELLER = frozenset(fold("也者曰云音反"))
_BEFORE_YUN = frozenset(fold("扶符芳孚方於許"))  # 云 is a verb, except as the second speller after one of these
_NO_HOMOPHONE = frozenset(fold("義同"))
_NO_LOAN = frozenset(fold("也曰云下上注不皆並相後亦義所者之與而則音文字篇餘大略"))


class Cue(NamedTuple):
    """The words of a formula in a wording, before it is known what they are said of."""

    start: int
    end: int
    value: tuple[int, int]  # the spellers, homophone, tone or other form; for a form of any length, its first character
    shape: Shape
    formula: Formula
    subject: tuple[int, int] | None = None  # where the formula's own words stand on both sides of its headword

    @property
    def is_weak(self) -> bool:
        """Whether it rests on one common word (同, 通 or 之), and so counts only for a word that it suits."""
        loan = self.formula.subtype == "loan" and len(self.shape.link + self.shape.after) == 1
        return loan or self.formula.part == "phrase"

    def fit(self, character: str, text: str) -> float | None:
        """From 0 to 1, how well this reading or form suits a character; None where there is no telling."""
        value = text[slice(*self.value)]
        if self.formula.part == "phrase":
            return float(character == text[self.end - 1])
        if self.formula.part == "tone":
            return 1.0 if phonology.has_tone_to_tell(character, value) else None
        return phonology.fit(character, value[:1] if self.formula.kind == "form" else value) if value else None

    def definition(self, text: str) -> tuple[int, int]:
        if not self.formula.whole:
            return self.value
        return self.start + (text[self.start] == _SOUND and self.formula.part == "fanqie"), self.end


class CueFinder:
    """The formulae of sound and form, indexed by the first character that gives each away."""

    def __init__(self, formulae: Iterable[Formula]) -> None:
        self._shapes: dict[str, list[tuple[Shape, Formula]]] = defaultdict(list)
        for shape, formula in shapes_of(formulae):
            link = shape.link.lstrip(",")
            if link == shape.link or not link:
                self._shapes[(shape.before or link or shape.after)[0]].append((shape._replace(link=link), formula))
        for entries in self._shapes.values():
            entries.sort(key=lambda entry: -len(entry[0].before + entry[0].link + entry[0].after))
        words = {shape.before or shape.link or shape.after for entries in self._shapes.values() for shape, _ in entries}
        shortest = [word for word in sorted(words) if not any(word[:size] in words for size in range(1, len(word)))]
        # 之 is too common to stop at, unless the word after it is one of the two before: 附近之近.
        tails = (r"(?<=(.)(.).)(?=\1|\2)" if word == _OF else f"(?={re.escape(word[1:])})" for word in shortest)
        self._first_words = re.compile("|".join(word[0] + tail for word, tail in zip(shortest, tails, strict=True)))

    def find(self, text: str) -> Iterator[Cue]:
        """Every cue from left to right; of those at one place, the most specific first."""
        for found in self._first_words.finditer(text):
            for shape, formula in self._shapes[found[0]]:
                if shape.before:
                    if text.startswith(shape.before, found.start()):
                        yield from _around(text, found.start(), shape, formula)
                    continue
                start = found.start() - (0 if shape.link else shape.width or 0)
                first = start + len(shape.link)
                last = first + (1 if shape.width is None else shape.width)
                if start > 0 and text.startswith(shape.link, start) and text.startswith(shape.after, last):
                    end = last + len(shape.after) + (formula.part == "phrase")
                    value = (end - 2, end - 1) if formula.part == "tone" else (first, last)
                    cue = Cue(start, end, value, shape, formula)
                    if end < len(text) and _well_formed(cue, text):
                        yield cue


def _around(text: str, start: int, shape: Shape, formula: Formula) -> Iterator[Cue]:
    """The cues that open before a headword of one or two characters, and offer as many for it: 故書騂為挈."""
    head = start + len(shape.before)
    for size in (1, 2):
        first = head + size + len(shape.link)
        last = first + (size if shape.width is None else shape.width)
        whole = last < len(text) and not any(character in MARKS for character in text[head:last])
        if whole and text.startswith(shape.link, head + size) and text.startswith(shape.after, last):
            yield Cue(start, last + len(shape.after), (first, last), shape, formula, (head, head + size))


def _well_formed(cue: Cue, text: str) -> bool:
    value = text[slice(*cue.value)]
    if cue.formula.part == "phrase" and text[cue.end - 1] not in value:
        return False
    if any(character in MARKS for character in value):
        return False
    if cue.formula.part in ("fanqie", "rhyme") and len(value) == 2:
        return text[cue.end] != _YE and (
            _NO_SPELLER.isdisjoint(value) or (value[1] == _YUN and value[0] in _BEFORE_YUN)
        )
    if cue.formula.subtype == "variant":
        return value not in _NO_HOMOPHONE
    if cue.formula.subtype == "loan":
        return value not in _NO_LOAN
    return cue.formula.part != "homophone" or (value not in _NO_HOMOPHONE and value != _YE)
