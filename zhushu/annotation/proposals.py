"""Chooses the stretches of an unpunctuated note that are most likely to be glosses.

The network knows how prose runs and the formulae know how glosses are worded, so a stretch is scored by both. All
figures are log-chances or are added to them.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator
from math import exp, log, log1p
from typing import NamedTuple

from zhushu.annotation.headwords import FUNCTION_WORDS, Scope
from zhushu.annotation.names import opens_name
from zhushu.text.folding import fold

WORTH_A_LOOK = -7.0  # log-odds of opening a gloss, below which a place is passed over; lower costs time
GLOSS = 3.0  # offsets the log-chances of a gloss's three joints; higher proposes more to the formulae
LEADING = 3.5  # the same for the two ends of a gloss whose headword comes last
IN_A_RUN = 1.0  # it starts where the last one ended
LINKED = 2.0  # 謂 or 猶 follows the headword
LISTED = 2.0  # in place of the chance of a joint, after a list of headwords, which the network has not seen
FOLLOWED = 0.7  # the note ends after it, or an argument opens
CLOSED = 1.0  # it ends in 也 or 貌
FUNCTION_WORD = -2.0  # its headword is in nearly every quotation, and opens many a clause
AFTER_LEMMA = 1.5  # it follows a repetition of the classic and 者
IN_LEMMA = -2.0  # its headword is only the tail of such a repetition
CUT_SHORT = -0.7  # for each character, up to two, by which the classic runs on into its definition
DANGLES = -3.0  # it ends in a word that needs another after it
PAUSE = 0.5  # weight of the plain chance of a break at its end
LONG = -0.15  # for each character past the usual length
USUAL_GLOSS, USUAL_FOR_A_PARTICLE = 12, 3
HOPELESS = -3.0  # a score that no neighbour could make up for
LONGEST_HEADWORD = 4
LONGEST_GLOSS = 36
LONGEST_LEADING = 9  # characters of a definition before its headword

_YE, _WEI, _ZHE, _SAYS_OF = map(fold, "也為者謂")
_LINK = re.compile(fold("(者)?(?:(之為言|謂(?!之)|猶|姓)|)"))
_CLOSERS = tuple(fold("也 貌 皃 㒵 貎 辭 之謂 之意 之名 之稱 之類 通稱").split())
_AFTER_A_LIST = frozenset(fold("皆並二三"))
_AFTER_A_GLOSS = frozenset(fold("|:言蓋故此"))
_NO_DEFINITION = frozenset(fold("曰也|:"))
_DANGLING = frozenset(fold("其而不於以所則謂猶曰"))
_LEADS_TO = re.compile(fold("之謂|謂之|(?<![子書詩易傳記禮語故又對])曰|為"))


class Gaps(NamedTuple):
    """The network's opinion of the gap before each character."""

    doubts: list[float]  # the chance that it is no break
    stops: list[bool]  # whether a break there would end a sentence
    opens: list[float]  # log-odds that a gloss starts there
    joints: list[float]  # that a headword ends there
    ends: list[float]  # that a gloss ends there


class Proposal(NamedTuple):
    start: int
    joint: int | None  # where its headword ends, if that comes first
    end: int
    score: float


def propose(bare: str, scope: Scope, gaps: Gaps) -> list[Proposal]:
    """The proposals that do not overlap and have the best total score, in order."""
    proposals = sorted(
        [*_headword_first(bare, scope, gaps), *_headword_last(bare, scope, gaps)], key=lambda each: each.end
    )
    ends = [each.end for each in proposals]
    earlier: list[int] = []  # for each proposal, the one before it in the best choice that ends with it
    best = [(0.0, -1)]  # the total and the last proposal of the best choice among the first so many
    ending_at: dict[int, tuple[float, int]] = {}
    for number, proposal in enumerate(proposals):
        total, before = best[bisect_right(ends, proposal.start)]
        if (adjacent := ending_at.get(proposal.start)) and adjacent[0] + IN_A_RUN > total:
            total, before = adjacent[0] + IN_A_RUN, adjacent[1]
        earlier.append(before)
        own = (total + proposal.score, number)
        best.append(max(best[-1], own))
        ending_at[proposal.end] = max(ending_at.get(proposal.end, own), own)
    chosen, number = [], best[-1][1]
    while number >= 0:
        chosen.append(proposals[number])
        number = earlier[number]
    return chosen[::-1]


def _log_chance(log_odds: float) -> float:
    return -log1p(exp(-log_odds))


def _closing(bare: str, gaps: Gaps, end: int) -> float:
    return _log_chance(gaps.ends[end]) + PAUSE * log(max(1e-3, 1 - gaps.doubts[end]))


def _headword_first(bare: str, scope: Scope, gaps: Gaps) -> Iterator[Proposal]:
    for start, opening in enumerate(gaps.opens):
        if opening < WORTH_A_LOOK or bare[start] not in scope.words:
            continue
        for joint, first, score in _headwords(bare, scope, gaps, start):
            usual = USUAL_GLOSS if first > joint or bare[start] not in FUNCTION_WORDS else USUAL_FOR_A_PARTICLE
            for end in range(first + 1, min(len(bare), start + LONGEST_GLOSS)):
                if bare[end - 1] in "|:" or score < HOPELESS:
                    break
                closed = score + _closing(bare, gaps, end) + CLOSED * bare.endswith(_CLOSERS, 0, end)
                closed += FOLLOWED * (bare[end] in _AFTER_A_GLOSS) + DANGLES * (bare[end - 1] in _DANGLING)
                closed += DANGLES * (bare[joint] == _ZHE and end == first + 1)  # after 者, one character takes 也
                if closed > HOPELESS and bare[end] != _YE:
                    yield Proposal(start, joint, end, closed)
                score += _log_chance(-gaps.ends[end]) + LONG * (end - start > usual)


def _headwords(bare: str, scope: Scope, gaps: Gaps, start: int) -> Iterator[tuple[int, int, float]]:
    """For each headword that may stand at `start`: where it ends, where its definition starts, and its score."""
    longest = scope.longest_at(bare, start)
    condensed = bare.find(_SAYS_OF, start + longest + 1, start + LONGEST_HEADWORD + 1)
    is_condensed = condensed > 0 and scope.find_condensed(bare, start, condensed)
    doubled = longest > 1 and bare[start] == bare[start + 1]  # 侃侃 is one word, however well 侃 would gloss itself
    joints = range(start + 1 + doubled, min(len(bare), start + LONGEST_HEADWORD + 1))
    for joint in [condensed] if is_condensed else joints:
        if joint > start + longest and bare[joint] not in _AFTER_A_LIST and not is_condensed:
            continue
        link = _LINK.match(bare, joint)
        if link is None or bare[joint] in _NO_DEFINITION:
            continue
        listed = scope.find_list(bare, start, joint) if joint - start > 1 else ()
        ending = (
            max(gaps.joints[start + 1], gaps.joints[joint]) if doubled and joint == start + 2 else gaps.joints[joint]
        )
        score = GLOSS + _log_chance(gaps.opens[start]) + (LISTED if listed else _log_chance(ending))
        if link[2]:
            score += LINKED
        elif bare[start] in FUNCTION_WORDS or (joint - start > 2 and bare[joint - 1] in FUNCTION_WORDS):
            score += FUNCTION_WORD
        if start > 2 and bare[start - 1] == _ZHE and bare[start - 3 : start - 1] in scope.words:
            score += AFTER_LEMMA
        elif start > 1 and bare[start - 1 : joint] in scope.words and bare[start - 1] not in "|" + _YE:
            score += IN_LEMMA
        if not link[0]:
            if joint == start + 1 and opens_name(
                bare[max(0, start - 2) : start], bare[start : joint + 1], scope.bare.name_pairs
            ):
                continue
            score += CUT_SHORT * min(2, max(0, longest - (joint - start)))
        if score >= HOPELESS and (listed or is_condensed or scope.find(bare, start, joint)):
            yield joint, link.end(), score


def _headword_last(bare: str, scope: Scope, gaps: Gaps) -> Iterator[Proposal]:
    for link in _LEADS_TO.finditer(bare):
        for size in range(1, min(2, scope.longest_at(bare, link.end())) + 1):
            end = link.end() + size + (bare[link.end() + size] == _YE)
            score = LEADING + LINKED * (link[0] != _WEI) + _closing(bare, gaps, end)
            score += 2 * FUNCTION_WORD * (bare[link.end()] in FUNCTION_WORDS)
            for start in range(link.start() - 1, max(0, link.start() - LONGEST_LEADING - 1), -1):
                if bare[start] in "|:" + _YE or bare[start - 1 : start] == link[0] != _WEI or score < HOPELESS:
                    break
                if bare[start] == _ZHE and start < link.start() - 1:
                    score += 2 * FUNCTION_WORD  # in 依者不違之謂, 之謂 closes a gloss of 依
                if (opened := score + _log_chance(gaps.opens[start])) > HOPELESS:
                    yield Proposal(start, None, end, opened)
