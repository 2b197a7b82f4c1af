"""Finds where the statements of an unpunctuated note begin and end, and marks its wording accordingly."""

from collections.abc import Iterator

from zhushu.annotation.proposals import Gaps, propose
from zhushu.annotation.statements import Draft
from zhushu.annotation.wording import MARKS, Guess
from zhushu.text.folding import fold

NEVER = -20.0  # log-odds

_ZHE, _LINKS = fold("者"), fold("者謂猶")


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
        signs += breaks.signs_of(text, draft.scope.own, draft.scope.words, subcommentary=draft.note.layer == "疏")
    outputs, start = breaks.predict(breaks.load(), "".join(texts), signs), 0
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
                opens[at] = ends[at] = NEVER
                joints[at] = joints[at] if bare[at] in _LINKS else NEVER
    marks = {at: "." if stops[at] else "," for at, doubt in enumerate(doubts) if doubt < 0.5}
    scores = {}
    for start, joint, end, score in propose(bare, scope, gaps):
        scores[start] = score
        for at in range(start + 1, end):
            if at in marks and joint is not None and at > joint + 1:
                marks[at] = ","
            elif at in marks and text[bones[at][0] - 1] not in MARKS:
                del marks[at]
        marks[start] = marks[end] = "."
        if joint is not None:
            marks[joint + (bare[joint] == _ZHE)] = ","
    guesses = {}
    for at in range(1, len(bare)):
        settled = bare[at - 1] in "|:"
        if bare[at] not in "|:" and (settled or at in marks):
            mark = bare[at - 1].replace("|", ".") if settled else marks[at]
            guesses[bones[at][0]] = Guess(mark, 0.0 if settled else doubts[at], scores.get(at))
    for start, end, sign in _settled(draft):
        guesses.setdefault(start, Guess(".", 0.0, None))
        guesses.setdefault(end, Guess(sign.replace("|", "."), 0.0, None))
    return {index: guess for index, guess in guesses.items() if text[index] not in MARKS}
