"""Divide a sentence at its punctuation into clauses short enough to rank."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from zhushu.text.characters import is_han

LONGEST_CLAUSE = 40  # the ranking costs the square of this, and has met few longer clauses
SILENT = frozenset("《》〈〉·‧•\r\n\u200b\ufeff")  # title marks and line wraps stand inside a clause
OPENING, CLOSING = frozenset("「『“‘﹁﹃"), frozenset("」』”’﹂﹄")
STRAIGHT_QUOTES = frozenset("\"'＂＇")
FULL_STOPS = frozenset("。！？.!?｡．")
LIST_MARKS = frozenset("、､﹑")
_GOOD_CUT = re.compile(".*[也矣焉哉乎曰]")


@dataclass(frozen=True, slots=True)
class Clause:
    offsets: tuple[int, ...]  # of its characters in the sentence
    listed: frozenset[int]  # offsets of the characters that follow 、
    pause: str  # all that stands between it and the next clause, with quotation marks as 「 and 」

    @property
    def stops(self) -> bool:
        return not FULL_STOPS.isdisjoint(self.pause)


def _gaps(sentence: str) -> Iterator[tuple[int, str]]:
    """Give each character of the text with the marks that follow it."""
    last = -1
    marks: list[str] = []
    open_quotes: set[str] = set()
    for at, character in enumerate(sentence):
        if is_han(character):
            if last >= 0:
                yield last, "".join(marks)
            last, marks = at, []
        elif character in STRAIGHT_QUOTES:
            open_quotes ^= {character}
            marks.append("「" if character in open_quotes else "」")
        elif character not in SILENT and not _is_selector(character):
            marks.append("「" if character in OPENING else "」" if character in CLOSING else character)
    if last >= 0:
        yield last, "".join(marks)


def _is_selector(character: str) -> bool:
    return "\ufe00" <= character <= "\ufe0f" or "\U000e0100" <= character <= "\U000e01ef"


def split_clauses(sentence: str) -> Iterator[Clause]:
    offsets: list[int] = []
    listed: set[int] = set()
    after_list_mark, marks = False, ""
    for at, marks in _gaps(sentence):
        if len(offsets) == LONGEST_CLAUSE:
            found = _GOOD_CUT.match("".join(sentence[offset] for offset in offsets), LONGEST_CLAUSE // 4)
            cut = found.end() if found else LONGEST_CLAUSE
            yield Clause(tuple(offsets[:cut]), frozenset(listed), "")
            offsets = offsets[cut:]
            listed.intersection_update(offsets)
        offsets.append(at)
        if after_list_mark:
            listed.add(at)
        unquoted = marks.replace("「", "").replace("」", "")
        after_list_mark = unquoted.strip() in LIST_MARKS
        if (unquoted and not after_list_mark) or ("「" in marks and sentence[at] in "曰云"):
            yield Clause(tuple(offsets), frozenset(listed), marks)
            offsets, listed = [], set()
    if offsets:
        yield Clause(tuple(offsets), frozenset(listed), marks)
