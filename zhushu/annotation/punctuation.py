"""Finds where the statements of an unpunctuated note begin and end, and marks its wording accordingly."""

from bisect import bisect_right
from collections.abc import Iterator
from math import exp, log1p
from typing import NamedTuple

from zhushu.annotation.headwords import Scope
from zhushu.annotation.statements import Draft
from zhushu.annotation.wording import MARKS, Guess
from zhushu.text.folding import fold

WORTH_A_LOOK = -5.0  # log-odds of opening a gloss, below which a place is passed over; lower costs time
GLOSS_BONUS = 3.5  # offsets the log-chances of a gloss's three joints; higher proposes more to the formulae
RUN_BONUS = 1.0  # for a gloss that starts where the last one ended
LONGEST_HEADWORD = 4
LONGEST_GLOSS = 36

_YE, _ZHE = fold("也者")
_LINKS = fold("者謂猶")


class Gaps(NamedTuple):
    """The network's opinion of the gap before each character."""

    doubts: list[float]  # the chance that it is no break
    stops: list[bool]  # whether a break there would end a sentence
    opens: list[float]  # log-odds that a gloss starts there
    joints: list[float]  # that a headword ends there
    ends: list[float]  # that a gloss ends there


class Proposal(NamedTuple):
    """A stretch of the skeleton that may be a gloss whose headword ends at `joint`."""

    start: int
    joint: int
    end: int
    score: float


def skeleton(draft: Draft) -> list[tuple[int, str]]:
    """What the network reads of a wording, with the index of each character.

    It has no marks but `|`, which also stands for a statement of sound or form, and `:`, which stands for the words
    that introduce a speaker.
    """
    shown = ["" if character in MARKS and character != "|" else character for character in draft.wording.text]
    for start, end, sign in _settled(draft):
        shown[start:end] = sign, *[""] * (end - start - 1)
    bones: list[tuple[int, str]] = []
    for index, character in enumerate(shown):
        if character and not (character == "|" and bones and bones[-1][1] == "|"):
            bones.append((index, character))
    return bones


def _settled(draft: Draft) -> list[tuple[int, int, str]]:
    """The stretches of a wording whose ends are known, each with its sign in the skeleton."""
    introductions = [(each.start, each.body, ":") for each in draft.citations if each.start < each.body]
    return introductions + [(*each.extent, "|") for each in draft.remarks]


def guess_marks(drafts: list[Draft]) -> Iterator[dict[int, Guess]]:
    """For each note, the mark to set before each character that needs one, by index."""
    from zhushu.annotation import breaks  # NumPy and the network are loaded only for a book that needs them

    skeletons = [skeleton(draft) for draft in drafts]
    texts = ["".join(character for _, character in bones) for bones in skeletons]
    signs = []
    for draft, text in zip(drafts, texts, strict=True):
        signs += breaks.signs_of(text, draft.scope.own, draft.scope.words)
    outputs, start = breaks.predict("".join(texts), signs), 0
    for draft, bones, text in zip(drafts, skeletons, texts, strict=True):
        yield _guesses(draft, bones, text, Gaps(*breaks.columns(outputs[start : start + len(text)])))
        start += len(text)


def _guesses(draft: Draft, bones: list[tuple[int, str]], bare: str, gaps: Gaps) -> dict[int, Guess]:
    """Where a wording has marks already, only those are breaks, and the network says of what kind."""
    text, scope = draft.wording.text, draft.scope
    doubts, stops, opens, joints, ends = gaps
    if any(mark in text for mark in "/.?"):
        for at, (index, _) in enumerate(bones):
            printed = text[index - 1] in MARKS
            doubts[at] = float(not printed)
            if not printed and bare[at] not in "|:":
                opens[at] = ends[at] = -20.0
                joints[at] = joints[at] if bare[at] in _LINKS else -20.0
    marks = {at: "." if stops[at] else "," for at, doubt in enumerate(doubts) if doubt < 0.5}
    for start, joint, end, _ in _best_run(_proposals(bare, scope, opens, joints, ends)):
        for at in range(start + 1, end):
            if at <= joint + 1 and bare[at - 1] != _ZHE:
                marks.pop(at, None)
            elif at in marks:
                marks[at] = ","
        marks[start] = marks[end] = "."
        marks[joint + (bare[joint] == _ZHE)] = ","
    guesses = {
        bones[at][0]: Guess(mark, doubts[at], opens[at], joints[at - (bare[at - 1] == _ZHE)])
        for at, mark in marks.items()
        if bare[at] not in "|:" and bare[at - 1] not in "|:"
    }
    for at in range(1, len(bare)):
        if bare[at - 1] in "|:" and bare[at] not in "|:":
            guesses[bones[at][0]] = Guess(bare[at - 1].replace("|", "."), 0.0, opens[at], -20.0)
    for start, end, sign in _settled(draft):
        guesses.setdefault(start, Guess(".", 0.0, 0.0, -20.0))
        guesses.setdefault(end, Guess(sign.replace("|", "."), 0.0, 0.0, -20.0))
    return {index: guess for index, guess in guesses.items() if text[index] not in MARKS}


def _log_chance(log_odds: float) -> float:
    return -log1p(exp(-log_odds)) if log_odds > -20 else log_odds


def _proposals(bare: str, scope: Scope, opens: list[float], joints: list[float], ends: list[float]) -> list[Proposal]:
    proposals = []
    for start, opening in enumerate(opens):
        if opening < WORTH_A_LOOK or bare[start] in "|:":
            continue
        for joint in range(start + 1, start + min(LONGEST_HEADWORD, scope.longest_at(bare, start)) + 1):
            score = GLOSS_BONUS + _log_chance(opening) + _log_chance(joints[joint])
            if bare[joint] in "|:" or score < -RUN_BONUS * 2 or not scope.find(bare, start, joint):
                continue
            first = joint + 1 + (bare[joint] in _LINKS)
            for end in range(first, min(len(bare), start + LONGEST_GLOSS)):
                if bare[end - 1] in "|:" or score < -RUN_BONUS * 2:
                    break
                if bare[end] != _YE and (closed := score + _log_chance(ends[end])) > -RUN_BONUS * 2:
                    proposals.append(Proposal(start, joint, end, closed))
                score += _log_chance(-ends[end])
    return proposals


def _best_run(proposals: list[Proposal]) -> list[Proposal]:
    """The proposals that do not overlap and have the best total score."""
    proposals.sort(key=lambda each: each.end)
    ends = [each.end for each in proposals]
    totals: list[tuple[float, int]] = []  # of the best choice that ends in each proposal, and the one before it there
    best = [(0.0, -1)]  # among the first so many proposals
    ending_at: dict[int, tuple[float, int]] = {}
    for number, proposal in enumerate(proposals):
        total, before = best[bisect_right(ends, proposal.start)]
        if (adjacent := ending_at.get(proposal.start)) and adjacent[0] + RUN_BONUS > total:
            total, before = adjacent[0] + RUN_BONUS, adjacent[1]
        totals.append((total + proposal.score, before))
        own = (total + proposal.score, number)
        best.append(max(best[-1], own))
        ending_at[proposal.end] = max(ending_at.get(proposal.end, own), own)
    chosen, number = [], best[-1][1]
    while number >= 0:
        chosen.append(proposals[number])
        number = totals[number][1]
    return chosen[::-1]
