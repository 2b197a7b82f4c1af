"""Train the network for unpunctuated notes, and write data/network.npz. It needs torch, which Zhushu itself does not.

ZHUSHU_SHARED=... python -m tools.gloss_training.network
"""

import argparse
import os
import random
from collections import Counter
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

import torch

from tools.gloss_training.batches import BATCH, Encoded, batches_of, encode, pieces_of, stack
from tools.gloss_training.composed import composed_notes
from tools.gloss_training.editions import edition_notes
from tools.gloss_training.examples import Example, example_of, without_scored
from tools.gloss_training.model import Model
from tools.gloss_training.recombined import recombined, rhyme_book_statements, statements_in
from tools.gloss_training.scored import Scored
from zhushu.annotation.network import HIDDEN, MODEL

EPOCHS = 30
RATE, DECAY = 0.006, 0.05
WARMING = 100  # steps
RAREST = 4  # occurrences that earn a character a place in the alphabet
COMMON_SHARE = 0.35  # of the Tang subcommentaries in each epoch; all of them would drown the other styles


class Lessons:
    """The examples of each epoch."""

    def __init__(self, shared: Path) -> None:
        scored = Scored(shared)
        rare: list[Example] = []
        common: list[Example] = []
        for note in chain(composed_notes(), edition_notes(shared / "corpus")):
            example = without_scored(example_of(note), scored, independent=note.independent)
            (rare if note.rare else common).extend([example] if len(example.text) > 2 else [])
        counts = Counter(character for each in rare + common for character in each.text)
        self.alphabet = "".join(each for each, count in counts.most_common() if count >= RAREST and each not in "□〓")
        self.rows = {character: row for row, character in enumerate(self.alphabet, HIDDEN + 1)}
        self._hosts, self._statements = rare, statements_in(rare + common)
        self._rhymes = [each for each in rhyme_book_statements(scored) if each.word in self.rows]
        self._rare, self._common = ([encode(each, self.rows) for each in group] for group in (rare, common))

    def epoch(self, chance: random.Random) -> Iterator[Encoded]:
        common = chance.sample(self._common, round(COMMON_SHARE * len(self._common)))
        new = [encode(each, self.rows) for each in recombined(self._hosts, self._statements, self._rhymes, chance)]
        for example in self._rare + common + new:
            yield from pieces_of(example, chance)


def train(lessons: Lessons, epochs: int) -> Model:
    torch.manual_seed(0)
    chance, model, steps = random.Random(0), Model(len(lessons.rows) + HIDDEN + 1), 0
    optimiser = torch.optim.AdamW(model.parameters(), RATE, betas=(0.9, 0.98), weight_decay=DECAY, fused=True)
    for epoch in range(epochs):
        batches, total = batches_of(list(lessons.epoch(chance)), chance), 0.0
        for number, pieces in enumerate(batches):
            steps += 1
            left = 1 - (epoch + number / len(batches)) / epochs
            optimiser.param_groups[0]["lr"] = RATE * min(steps / WARMING, 1, 1.5 * left)
            loss = model.loss(stack(pieces, lessons.rows["|"])) / BATCH
            loss.backward()
            torch.nn.utils.clip_grad_norm_(model.parameters(), 1.0)
            optimiser.step()
            optimiser.zero_grad()
            total += loss.item()
        print(f"epoch {epoch + 1}: loss {total / len(batches):.3f}", flush=True)
    return model


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--epochs", type=int, default=EPOCHS)
    parser.add_argument("--output", type=Path, default=MODEL)
    options = parser.parse_args()
    torch.set_flush_denormal(True)
    torch.set_num_threads(1)  # the batches are too small to share
    lessons = Lessons(Path(os.environ["ZHUSHU_SHARED"]))
    train(lessons, options.epochs).export(lessons.alphabet, options.output)
