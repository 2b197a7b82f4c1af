"""Folds the forms of a character together, always one code point to one, so that offsets hold."""

from functools import cache
from pathlib import Path


def fold(text: str) -> str:
    """The form to match on: graphic variants, and also what simplification merged (後 后, 乾 幹 干), become one."""
    return text.translate(_full_table())


def fold_graphic(text: str) -> str:
    """The standard traditional form (説 说 → 說). Characters that only simplification merged stay apart."""
    return text.translate(_table("graphic"))


def to_simplified(text: str) -> str:
    return text.translate(_table("simplified"))


def to_traditional(text: str) -> str:
    """Character by character: 发 becomes the commoner 發, and 后, itself a traditional character, stays."""
    return text.translate(_table("traditional"))


@cache
def _table(name: str) -> dict[int, int]:
    pairs = (Path(__file__).parent / "data" / f"{name}.txt").read_text("utf-8").partition("\n")[2]
    return str.maketrans(pairs[0::3], pairs[1::3])


@cache
def _full_table() -> dict[int, int]:
    merged = _table("merged")
    return {variant: merged.get(standard, standard) for variant, standard in _table("graphic").items()} | merged
