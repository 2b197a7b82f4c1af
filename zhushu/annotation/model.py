"""Notes and glosses. `start` and `end` are offsets in the commentary, and the `classic_` pair in the classic."""

from dataclasses import dataclass
from typing import Literal

Kind = Literal["meaning", "sound", "form"]


@dataclass(frozen=True, slots=True)
class Note:
    """Commentary text in one layer, attached to a span of the classic; without a span it could not be placed."""

    start: int
    end: int
    classic_start: int | None
    classic_end: int | None
    layer: str = "注"


@dataclass(frozen=True, slots=True)
class Reading:
    """The parts of a sound gloss. A part that the gloss does not give, and that cannot be derived, is empty."""

    fanqie: str = ""  # the two spellers
    homophone: str = ""
    tone: str = ""  # 平, 上, 去 or 入
    middle_chinese: str = ""


@dataclass(frozen=True, slots=True)
class Gloss:
    """A statement in a note about a word of the classic. `start` and `end` span the statement."""

    headword: str  # as the commentary writes it
    kind: Kind
    definition: str  # in the commentary's characters, without the formula's own words: 少 for 鲜，少也
    start: int
    end: int
    classic_start: int
    classic_end: int
    layer: str = "注"
    speaker: str | None = None  # whom the commentary cites, under one name for each person
    formula: str = ""
    # For meaning: name, verb, adjective, pronoun, particle, interjection, sound word or general.
    # For form: loan, variant or emendation.
    subtype: str = "general"
    confidence: float = 1.0
    alternative: bool = False  # given as another view: 一說, 或曰
    reading: Reading | None = None
