"""A statement found in a note's wording, on its way to becoming a gloss."""

from dataclasses import dataclass

from zhushu.annotation.formulae import Formula
from zhushu.annotation.headwords import Headword


@dataclass(frozen=True, slots=True)
class Statement:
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
