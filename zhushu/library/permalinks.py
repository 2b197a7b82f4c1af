"""Finds the note or gloss that a lasting name stands for, even after a re-analysis has moved its bounds."""

import re

from zhushu.library.models import Edition, Gloss, Note

# How far a statement's start may move and still be the one that a link meant.
STATEMENT_DRIFT = 30
_KEY = re.compile(r"([0-9]{1,9})([msf])([0-9]{1,9})(?:-[0-9]+)?")


def find_note(edition: Edition, offset: int) -> Note | None:
    """The note that holds the offset, or else the next one, or else the last."""
    notes = edition.notes.order_by("start")
    before = notes.filter(start__lte=offset).last()
    return before if before and offset < before.end else notes.filter(start__gt=offset).first() or before


def find_gloss(edition: Edition, key: str) -> Gloss | None:
    """The gloss with this key, or else the nearest of its kind on the same word or from the same statement."""
    parts = _KEY.fullmatch(key)
    if exact := edition.glosses.standing().filter(key=key).first():
        return exact
    if not parts or edition.glosses.filter(key=key).exists():
        return None
    start, initial, classic_start = int(parts[1]), parts[2], int(parts[3])
    near = edition.glosses.standing().filter(
        start__range=(start - STATEMENT_DRIFT, start + STATEMENT_DRIFT), kind__startswith=initial
    )
    same = [gloss for gloss in near if gloss.classic_start <= classic_start < gloss.classic_end or gloss.start == start]
    return min(same, key=lambda g: (abs(g.start - start), abs(g.classic_start - classic_start)), default=None)
