"""A note and its statements on their way to becoming glosses."""

from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import NamedTuple

from zhushu.annotation.formulae import Formula
from zhushu.annotation.headwords import Headword, Scope
from zhushu.annotation.model import Note
from zhushu.annotation.speakers import Citation
from zhushu.annotation.wording import Wording


class Statement(NamedTuple):
    """All numbers are indexes in the wording. A statement about a word that the classic lacks has no headwords."""

    start: int
    end: int
    headwords: tuple[Headword, ...]
    definition: tuple[int, int]
    formula: Formula
    score: float  # log-odds that it is a gloss
    subtype: str = "general"
    speaker: str | None = None  # named without a verb of saying: 徐音胡
    alternative: bool = False
    spelling: tuple[int, int] = (0, 0)  # what a sound gloss offers: its spellers, homophone or tone
    extent: tuple[int, int] = (0, 0)  # with the words around it that belong to no other statement: 徐…, …下同

    def moved(self, move: Callable[[int], int]) -> "Statement":
        """This statement in a wording whose characters have moved."""

        def span(start: int, end: int) -> tuple[int, int]:
            return (move(start), move(end - 1) + 1) if start < end else (0, 0)

        start, end = span(self.start, self.end)
        return self._replace(
            start=start,
            end=end,
            headwords=tuple(each._replace(start=move(each.start)) for each in self.headwords),
            definition=span(*self.definition),
            spelling=span(*self.spelling),
            extent=span(*self.extent),
        )


class Draft(NamedTuple):
    """A note with all that is known of it before its statements of meaning are read."""

    note: Note
    wording: Wording
    scope: Scope
    remarks: list[Statement]
    citations: list[Citation]
    lemma: Headword | None  # what it may gloss without naming
    terse: bool  # it is in a list of lemmas, and ends with its first section
    brief: bool  # its citations last for a sentence
    bare: bool  # it has no punctuation, or the same point at every break
    proposed: Mapping[int, Statement] = MappingProxyType({})  # by their starts, once a bare note has its marks
