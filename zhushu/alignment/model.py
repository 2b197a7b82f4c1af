"""The result of aligning a commentary to its classic."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Variant:
    """A place where a quotation reads otherwise than the classic. An empty span is a word added or dropped."""

    start: int
    end: int
    classic_start: int
    classic_end: int
    reading: str
    classic_reading: str


@dataclass(frozen=True, slots=True)
class Quotation:
    """An unbroken stretch of a commentary that is the classic's text, with the stretch that it repeats."""

    start: int
    end: int
    classic_start: int
    classic_end: int
    confidence: float = 1.0
    variants: tuple[Variant, ...] = ()
