"""Reads stand-off labels: where the notes of an edition pause, and where their glosses stand.

A file holds no text. Its positions count the edition's Han characters, so one file serves with punctuation or without.
A row is a stretch that was labelled: its position, its length, its breaks and its glosses, separated by tabs.

    3,4.2,      breaks: the characters in each clause, and the mark after it; empty where the edition has its own
    m0-3:0-1?   a gloss of meaning (m), sound (s) or form (f): its statement and its headword, counted from the start
                of the stretch. A headword that the statement does not write is left out. `?` marks an optional gloss.
"""

import re
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

KEYS = Path(__file__).parent / "keys"
KINDS = {"m": "meaning", "s": "sound", "f": "form"}

_COUNTED = re.compile("[\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff〓]")  # as the shared scorer counts
_GLOSS = re.compile(r"([msf])(\d+)-(\d+)(?::(\d+)-(\d+))?(\??)")


class Label(NamedTuple):
    kind: str
    statement: range
    headword: range | None
    optional: bool


class Stretch(NamedTuple):
    positions: range
    breaks: dict[int, str]  # the mark before the character at each position
    glosses: list[Label]


def offsets_in(text: str) -> list[int]:
    """The offset in an edition's text of each position."""
    return [found.start() for found in _COUNTED.finditer(text)]


def read_labels(path: Path) -> list[Stretch]:
    return [_stretch(line) for line in path.read_text(encoding="utf-8").splitlines() if not line.startswith("#")]


def _stretch(row: str) -> Stretch:
    position, length, breaks, glosses = (*row.split("\t"), "", "")[:4]
    first = int(position)

    def span(start: str, end: str) -> range:
        return range(first + int(start), first + int(end))

    ends = accumulate(map(int, re.findall(r"\d+", breaks)))
    return Stretch(
        span("0", length),
        {first + end: mark for end, mark in zip(ends, re.findall(r"\D", breaks), strict=True)},
        [
            Label(KINDS[kind], span(start, end), span(head, tail) if head else None, bool(optional))
            for kind, start, end, head, tail, optional in _GLOSS.findall(glosses)
        ],
    )
