"""What the network reads of a note: its characters, each with signs of how it stands to the words of the classic."""

from typing import NamedTuple

from zhushu.annotation.headwords import LONGEST
from zhushu.annotation.statements import Draft
from zhushu.annotation.wording import MARKS

SETTLED = "|:"  # what stands in a skeleton for words that are accounted for
SIGNS = 8  # for each character
SIGN_VALUES = 16
# The last sign tells what an edition prints before the character, if it marks every break with the same point.
UNPOINTED, NO_POINT, POINT = range(3)


class Subject(NamedTuple):
    """The words of the classic that a note is on, folded; `|` parts one reading of them from another."""

    own: str  # the note's own span
    words: str  # all that it may gloss
    clauses: str  # the same, with a comma at each of the classic's pauses
    subcommentary: bool


def subject_of(draft: Draft) -> Subject:
    scope = draft.scope
    return Subject(scope.own, scope.words, scope.clauses, draft.note.layer == "疏")


def settled(draft: Draft) -> list[tuple[int, int, str]]:
    """The stretches of a wording whose ends are known, each with its sign in the skeleton."""
    introductions = [(each.start, each.body, ":") for each in draft.citations if each.start < each.body]
    return introductions + [(*each.extent, "|") for each in draft.remarks]


def skeleton(draft: Draft) -> tuple[str, list[int]]:
    """The characters that the network reads of a wording, and the index of each.

    It has no marks but `|`, which also stands for a statement of sound or form, and `:`, which stands for the words
    that introduce a speaker.
    """
    shown = ["" if character in MARKS and character != "|" else character for character in draft.wording.text]
    for start, end, sign in settled(draft):
        shown[start:end] = sign, *[""] * (end - start - 1)
    indexes: list[int] = []
    for index, character in enumerate(shown):
        if character and not (character == "|" and indexes and shown[indexes[-1]] == "|"):
            indexes.append(index)
    return "".join(shown[index] for index in indexes), indexes


def signs_of(text: str, subject: Subject) -> list[int]:
    """SIGNS numbers for each character of a skeleton, as for an edition with no points."""
    own, words, clauses, subcommentary = subject
    length = own.find("|") if "|" in own else len(own)
    size = (length > 12) + (length > 32) + (length > 100)
    near, far = set(own) - {"|"}, set(words) - {"|"}
    last_seen: dict[str, int] = {}
    signs: list[int] = []
    cursor, layer, ahead, behind = -1, 8 * subcommentary, 0, 0
    for at, character in enumerate(text):
        recurs = standing = order = clause = 0
        if (before := last_seen.get(character)) is not None:
            recurs = 1 + (at - before > 1) + (at - before > 4) + (at - before > 24)
            signs[before * SIGNS + 4] += 3 * recurs  # how soon it comes again
        last_seen[character] = at
        behind = min(2, behind + 1) if ahead > 1 else 0  # characters before it that run on into it in the classic
        if character in far:
            standing, ahead = 1 + (character in near) + 2 * size, max(1, ahead - 1)
            while ahead <= LONGEST and text[at + ahead] != "|" and text[at : at + ahead + 1] in words:
                ahead += 1
            clause = 1
            while clause < min(ahead, 5) and text[at : at + clause + 1] in clauses:
                clause += 1
            word = text[at : at + clause]
            order = 4 * (f"{word}," in clauses) + 8 * (f",{word}" in clauses)
            if not recurs and character in near:  # glosses take the words of the classic in order
                place = own.find(character, cursor + 1)
                order += 1 if place < 0 else 2 if place - cursor <= 3 else 3
                cursor = own.find(character) if place < 0 else place
        else:
            ahead = 0
        position = layer + min(at, 60).bit_length()
        signs += standing, ahead, order, recurs + 5 * (character in far), behind, clause, position, UNPOINTED
    return signs
