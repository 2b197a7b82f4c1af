"""A note as the network learns from it: its skeleton, with the breaks and glosses that it should find."""

from itertools import accumulate, compress, pairwise
from typing import NamedTuple

from tools.gloss_training.labelled import Labelled, Target
from tools.gloss_training.scored import Scored
from zhushu.annotation.headwords import LONGEST
from zhushu.annotation.signs import SETTLED, Subject, skeleton, subject_of
from zhushu.annotation.wording import MARKS


class Example(NamedTuple):
    text: str
    breaks: str  # before each character: a space, `,` or `.`; `*` for a break of either kind
    targets: list[Target]  # by indexes in `text`
    subject: Subject


def example_of(note: Labelled) -> Example:
    wording = note.draft.wording
    text, indexes = skeleton(note.draft)
    offsets = [-1 if sign in SETTLED else wording.offset(index) for index, sign in zip(indexes, text, strict=True)]
    places = {offset: at for at, offset in enumerate(offsets)}
    breaks = ""
    for at, index in enumerate(indexes):
        printed = wording.text[index - 1]
        if text[at] in SETTLED or text[at - 1] in SETTLED:
            breaks += "."
        elif printed in MARKS:
            breaks += "*" if note.draft.bare else "," if printed in "/,:" else "."
        else:
            breaks += note.breaks.get(offsets[at], " ")
    targets = []
    for each in note.targets:
        start, last, head = (places.get(offset) for offset in (each.start, each.end - 1, each.head))
        if head is not None and last is not None and each.size <= LONGEST and "|" not in text[head:last]:
            start = head if start is None or "|" in text[start:head] else start
            targets.append(each._replace(start=start, end=last + 1, head=head))
    return Example(text, breaks, targets, subject_of(note.draft))


def without_scored(example: Example, scored: Scored, *, independent: bool) -> Example:
    """The example less each sentence of a scored commentary, with the whole of any gloss that it belongs to."""
    text, kept = example.text, [True] * len(example.text)
    inside = {at for each in example.targets for at in range(each.start + 1, each.end)}
    for start, end in pairwise(at for at, mark in enumerate(example.breaks) if mark in ".*" and at not in inside):
        if scored.has(text[start:end], independent=independent):
            kept[start:end] = [character == "|" for character in text[start:end]]
    moved = list(accumulate(kept, initial=0))
    targets = [
        each._replace(start=moved[each.start], end=moved[each.end], head=moved[each.head])
        for each in example.targets
        if all(kept[each.start : each.end])
    ]
    return Example("".join(compress(text, kept)), "".join(compress(example.breaks, kept)), targets, example.subject)
