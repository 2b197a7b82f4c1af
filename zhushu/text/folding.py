"""Folds the forms of a character together, always one code point to one, so that offsets hold."""

from functools import cache
from pathlib import Path

LONG_TEXT = 20_000  # characters from which a look-up in an array repays the making of it


def fold(text: str) -> str:
    """The form to match on: graphic variants, and also what simplification merged (後 后, 乾 幹 干), become one."""
    return _translate(text, _full_table())


def fold_graphic(text: str) -> str:
    """The standard traditional form (説 说 → 說). Characters that only simplification merged stay apart."""
    return _translate(text, _table("graphic"))


def to_simplified(text: str) -> str:
    return text.translate(_table("simplified"))


def to_traditional(text: str) -> str:
    """Character by character: 发 becomes the commoner 發, and 后, itself a traditional character, stays."""
    return text.translate(_table("traditional"))


def _translate(text: str, table: dict[int, int]) -> str:
    if len(text) < LONG_TEXT:
        return text.translate(table)
    import numpy as np

    points = np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")
    others = np.arange(max(points.max(), max(table)) + 1, dtype="<u4")
    others[np.fromiter(table, np.intp)] = np.fromiter(table.values(), "<u4")
    return others.take(points).tobytes().decode("utf-32-le", "surrogatepass")


@cache
def _table(name: str) -> dict[int, int]:
    pairs = (Path(__file__).parent / "data" / f"{name}.txt").read_text("utf-8").partition("\n")[2]
    return str.maketrans(pairs[0::3], pairs[1::3])


@cache
def _full_table() -> dict[int, int]:
    merged = _table("merged")
    return {variant: merged.get(standard, standard) for variant, standard in _table("graphic").items()} | merged
