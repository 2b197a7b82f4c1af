"""Chooses, from the headwords that the network offers, the glosses of an unpunctuated note and where each ends."""

import re
from bisect import bisect_left
from math import log
from typing import NamedTuple

from zhushu.annotation.headwords import Headword, Scope
from zhushu.annotation.network import Candidate
from zhushu.annotation.signs import SETTLED
from zhushu.text.folding import fold

LIKELY = 0.5  # chance from which a headword is proposed; lower trades precision for recall
SUREST = 0.999

_YE = fold("也")
_SURNAMES = frozenset(fold("子公孔王孟季叔伯仲冉顏閔曾樊原宰申臧管晏"))
_NAMING = re.compile(fold("(?:姓[^也]{1,2}[名字]|名[^也]{1,2}字)$"))
_BEFORE_A_NAME = tuple(fold("字 姓 弟子 門人 大夫 卿").split())


class Proposal(NamedTuple):
    """A statement of meaning, by indexes in a skeleton."""

    start: int
    end: int
    headwords: tuple[Headword, ...]
    score: float  # log-odds


class _Placed(NamedTuple):
    start: int
    candidate: Candidate
    headword: Headword


def propose(text: str, scope: Scope, candidates: list[Candidate]) -> list[Proposal]:
    """The statements in order. None overlaps another, and each headword stands in the classic."""
    chosen: list[_Placed] = []
    for each in sorted(candidates, key=lambda each: -each.chance):
        if each.chance < LIKELY:
            break
        head, joint = each.head, each.head + each.size
        if not _is_fragment(text, each) and (headword := scope.find_written(text, head, joint)):
            at = bisect_left(chosen, head, key=lambda placed: placed.candidate.head)
            floor = _joint(chosen[at - 1]) if at else 1
            if floor <= head and (at == len(chosen) or joint <= chosen[at].candidate.head):
                chosen.insert(at, _Placed(_start(text, each, floor), each, headword))
    proposals: list[Proposal] = []
    limit = len(text) - 1
    for placed in reversed(chosen):
        start, candidate, headword = placed
        joint = _joint(placed)
        if proposals and start == candidate.head and joint == proposals[-1].headwords[0].start:
            listed = proposals.pop()  # 微箕二國名; but what the classic has as one phrase is no list
            whole = scope.find(text, start, joint + listed.headwords[0].size)
            if not whole and headword.size == listed.headwords[0].size == 2:
                whole = scope.find_condensed(text, start, start + 4)
            headwords = (whole, *listed.headwords[1:]) if whole and whole.size <= 4 else (headword, *listed.headwords)
            proposals.append(listed._replace(start=start, headwords=headwords))
        elif (end := _end(text, placed, limit)) is not None:
            proposals.append(Proposal(start, end, scope.items_of(text, headword), _score(candidate)))
        else:
            continue
        limit = start
    return proposals[::-1]


def _score(candidate: Candidate) -> float:
    chance = min(candidate.chance, SUREST)
    return log(chance / (1 - chance))


def _is_naming(text: str, at: int) -> bool:
    """Whether the words before a place have announced a name that is still to come: 姓言名偃字."""
    return _NAMING.search(text, max(0, at - 4), at) is not None


def _is_fragment(text: str, candidate: Candidate) -> bool:
    """Whether a headword begins with the last statement's 也, or is part of the telling of a name: 弟子樊須也."""
    if _is_naming(text, candidate.head):
        return True
    if candidate.size > 1:
        return text[candidate.head] == _YE
    return text[candidate.head] in _SURNAMES and text.endswith(_BEFORE_A_NAME, 0, candidate.head)


def _joint(placed: _Placed) -> int:
    return placed.candidate.head + placed.candidate.size


def _start(text: str, candidate: Candidate, floor: int) -> int:
    head = candidate.head
    floor = max(floor, head + 1 - len(candidate.starts))
    floor = max(floor, *(text.rfind(sign, floor, head) + 1 for sign in SETTLED))
    return max(range(floor, head + 1), key=lambda start: candidate.starts[head - start])


def _end(text: str, placed: _Placed, limit: int) -> int | None:
    """The likeliest end up to `limit` that leaves the statement a definition."""
    joint, ends = _joint(placed), placed.candidate.ends
    limit = min(limit, joint + len(ends) - 1)
    limit = limit if (section := text.find("|", joint, limit)) < 0 else section
    places = range(joint + (placed.start == placed.candidate.head), limit + 1)
    likeliest = sorted(places, key=lambda end: -ends[end - joint])
    return next(
        (end for end in likeliest if text[end - 1] != ":" and (end == limit or not _is_naming(text, end))), None
    )
