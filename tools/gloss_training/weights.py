"""Fit the weights that correct the rules in punctuated notes, and write data/weights.tsv.

ZHUSHU_SHARED=... python -m tools.gloss_training.weights
"""

import os
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tools.gloss_training.composed import composed_notes
from tools.gloss_training.editions import edition_notes
from tools.gloss_training.labelled import Labelled
from tools.gloss_training.scored import Scored
from zhushu.annotation.definitions import SenseFormulae
from zhushu.annotation.formulae import list_formulae
from zhushu.annotation.headwords import Headword
from zhushu.annotation.senses import SenseReader
from zhushu.annotation.statements import Draft
from zhushu.annotation.weighing import WEIGHTS
from zhushu.annotation.wording import MARKS

RARE = 2.0  # what a note in a rare style counts for
SQUARED, ABSOLUTE = 3.0, 0.6  # penalties on a weight; the second leaves weak traits out of the file
FEWEST = 3  # statements in which a trait must occur
STEPS = 300
STRIDE = 0.5  # of a step, against the curvature that a trait would have alone


class Case(NamedTuple):
    evidence: float
    traits: list[str]
    right: bool
    rare: bool


class Watcher:
    """Weighs the statements of a note as its labels say, and keeps each statement that came up."""

    def __init__(self, note: Labelled, scored: Scored) -> None:
        self.draft = _punctuated(note)
        self._targets = {(each.head, each.size): each for each in note.targets}
        self._scored, self._note = scored, note
        self.cases: list[Case] = []

    def weigh(self, score: float, traits: list[str], headword: Headword) -> float:
        text, head = self.draft.wording.text, headword.start
        target = self._targets.get((self.draft.wording.offset(head), headword.size))
        first = max(text.rfind(mark, 0, head) for mark in ".?|:")
        last = min(text.find(mark, head) % len(text) for mark in ".?|")
        if not (target and target.optional) and not self._scored.has(
            text[first:last], independent=self._note.independent
        ):
            self.cases.append(Case(score, traits, target is not None, self._note.rare))
        return 10 + score if target else -1


def _punctuated(note: Labelled) -> Draft:
    """The draft, with the labelled breaks as its marks if it has none of its own."""
    draft, text = note.draft, note.draft.wording.text
    if not draft.bare:
        return draft
    offsets = {index: draft.wording.offset(index) for index, character in enumerate(text) if character not in MARKS}
    marks = {index: note.breaks[offset] for index, offset in offsets.items() if offset in note.breaks}
    wording, move = draft.wording.with_marks(
        marks | {each.body: ":" for each in draft.citations if each.body in offsets}
    )
    citations = [
        each._replace(start=move(each.start), body=move(each.body), end=move(each.end)) for each in draft.citations
    ]
    remarks = [each.moved(move) for each in draft.remarks]
    return draft._replace(wording=wording, remarks=remarks, citations=citations, bare=False)


def cases_of(notes: Iterable[Labelled], scored: Scored) -> Iterator[Case]:
    formulae = SenseFormulae([formula for formula in list_formulae() if formula.kind == "meaning"])
    for note in notes:
        if not (note.draft.bare and "." in note.draft.wording.text):  # one point for every break tells too little
            watcher = Watcher(note, scored)
            SenseReader(watcher.draft, formulae, watcher.weigh).read()
            yield from watcher.cases


def fit(cases: list[Case]) -> dict[str, float]:
    """Logistic regression on top of the rules' evidence, by accelerated proximal gradient descent."""
    counts = Counter(trait for case in cases for trait in case.traits if trait)
    traits = {trait: column for column, trait in enumerate(each for each, count in counts.items() if count >= FEWEST)}
    rows, columns = np.array(
        [(row, traits[each]) for row, case in enumerate(cases) for each in case.traits if each in traits]
    ).T
    evidence, right, counted = np.array([(each.evidence, each.right, RARE if each.rare else 1) for each in cases]).T
    steps = STRIDE / (np.bincount(columns, counted[rows]) + SQUARED)
    weights = ahead = np.zeros(len(traits))
    for step in range(STEPS):
        chances = 1 / (1 + np.exp(-evidence - np.bincount(rows, ahead[columns], len(cases))))
        moved = ahead - steps * (np.bincount(columns, (counted * (chances - right))[rows]) + SQUARED * ahead)
        moved = np.sign(moved) * np.maximum(abs(moved) - steps * ABSOLUTE, 0)
        weights, ahead = moved, moved + step / (step + 3) * (moved - weights)
    return dict(zip(traits, weights.tolist(), strict=True))


def save(weights: dict[str, float]) -> None:
    by_weight = defaultdict(list)
    for trait, weight in sorted(weights.items()):
        by_weight[round(weight, 1)].append(trait)
    rows = (f"{weight}\t{' '.join(traits)}\n" for weight, traits in sorted(by_weight.items()) if weight)
    heading = "# A weight in log-odds, and the traits that have it. Written by tools/gloss_training/weights.py.\n"
    WEIGHTS.write_text(heading + "".join(rows), encoding="utf-8")


if __name__ == "__main__":
    shared = Path(os.environ["ZHUSHU_SHARED"])
    save(fit(list(cases_of(chain(edition_notes(shared / "corpus"), composed_notes()), Scored(shared)))))
