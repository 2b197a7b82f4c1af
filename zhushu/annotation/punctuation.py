"""Gives an unpunctuated note the marks and the statements of meaning that the network finds in it."""

from collections.abc import Iterator

from zhushu.annotation import network
from zhushu.annotation.definitions import SenseFormulae
from zhushu.annotation.proposals import Proposal, propose
from zhushu.annotation.proposed import statement_of
from zhushu.annotation.signs import NO_POINT, POINT, SETTLED, SIGNS, settled, signs_of, skeleton, subject_of
from zhushu.annotation.speakers import find_citations
from zhushu.annotation.statements import Draft
from zhushu.annotation.wording import MARKS
from zhushu.text.folding import fold

_ZHE = fold("者")


def punctuate(drafts: list[Draft], names: dict[str, str], formulae: SenseFormulae) -> Iterator[Draft]:
    skeletons = [skeleton(draft) for draft in drafts]
    signs = [sign for draft, bones in zip(drafts, skeletons, strict=True) for sign in _signs(draft, *bones)]
    opinions = network.read([text for text, _ in skeletons], signs)
    for draft, (text, indexes), opinion in zip(drafts, skeletons, opinions, strict=True):
        proposals = propose(text, draft.scope, opinion.candidates)
        wording, move = draft.wording.with_marks(_marks(draft, text, indexes, opinion.marks, proposals))
        proposed = (
            statement_of(wording.text, _moved(each, [*map(move, indexes[each.start : each.end])]), formulae)
            for each in proposals
        )
        yield draft._replace(
            wording=wording,
            remarks=[each.moved(move) for each in draft.remarks],
            citations=find_citations(wording, names, brief=draft.brief),
            proposed={each.start: each for each in proposed if each},
        )


def _is_pointed(draft: Draft) -> bool:
    return any(mark in draft.wording.text for mark in "/.?")


def _signs(draft: Draft, text: str, indexes: list[int]) -> list[int]:
    signs, printed = signs_of(text, subject_of(draft)), draft.wording.text
    if _is_pointed(draft):
        signs[SIGNS - 1 :: SIGNS] = [
            POINT if printed[index - 1] in MARKS or text[at] in SETTLED or text[at - 1] in SETTLED else NO_POINT
            for at, index in enumerate(indexes)
        ]
    return signs


def _marks(draft: Draft, text: str, indexes: list[int], guessed: str, proposals: list[Proposal]) -> dict[int, str]:
    """The mark to set before each character of the wording that needs one. An edition's own points stay as breaks."""
    printed, marks = draft.wording.text, list(guessed)
    if _is_pointed(draft):
        marks = [
            mark.replace(" ", ",") if printed[at - 1] in MARKS else " " for at, mark in zip(indexes, marks, strict=True)
        ]
    for start, end, headwords, _ in proposals:
        marks[start:end] = (mark.replace(".", ",") for mark in marks[start:end])
        for each in headwords:
            marks[each.start + 1 : each.start + each.size] = " " * (each.size - 1)
        joint = headwords[-1].start + headwords[-1].size
        if start == headwords[0].start:
            joint += text[joint] == _ZHE and joint + 1 < end
            marks[joint] = ","
        marks[start] = marks[end] = "."
    found = {
        index: mark
        for index, mark, sign in zip(indexes, marks, text, strict=True)
        if mark != " " and sign not in SETTLED
    }
    for start, end, sign in settled(draft):
        found[start], found[end] = found.get(start, "."), sign.replace("|", ".")
    return {index: mark for index, mark in found.items() if printed[index] not in MARKS}


def _moved(proposal: Proposal, places: list[int]) -> Proposal:
    """A proposal in the marked wording, where its characters stand at `places`."""
    headwords = tuple(each._replace(start=places[each.start - proposal.start]) for each in proposal.headwords)
    return proposal._replace(start=places[0], end=places[-1] + 1, headwords=headwords)
