"""Whether a book is a commentary on a classic, or only cites it."""

from zhushu.alignment.guide import find_guide, find_seeds
from zhushu.alignment.streams import read_classic, read_stream
from zhushu.text.classic import Classic
from zhushu.text.document import Document
from zhushu.text.errors import InputError


def affinity(classic: Classic, commentary: Document) -> float:
    """How plainly the commentary is on this classic, from 0 to 1."""
    theirs, own = read_classic(classic), read_stream(commentary)
    found = int(find_guide(find_seeds(theirs, own), theirs).length.sum())
    return min(1.0, found / max(1, min(len(theirs), len(own) // 10)))


def check_belongs(classic: Classic, commentary: Document) -> None:
    """Raise InputError if the commentary is on some other book."""
    if affinity(classic, commentary) < 0.1:
        raise InputError("This commentary does not quote the classic.")
