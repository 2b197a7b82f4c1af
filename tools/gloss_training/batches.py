"""Cuts examples into pieces, disguises them a little differently each time, and stacks those of like length."""

import random
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import torch

from tools.gloss_training.examples import Example
from tools.gloss_training.labelled import Target
from tools.gloss_training.model import Batch
from zhushu.annotation.network import AFTER, BEFORE, HIDDEN, MARGIN, UNKNOWN, WINDOW
from zhushu.annotation.signs import NO_POINT, POINT, SIGNS, signs_of

BATCH = 2048  # characters
HIDDEN_SHARE, UNKNOWN_SHARE = 0.06, 0.02  # of characters, so that the network leans on no single one
POINTED_SHARE = 0.08  # of pieces shown with a point at every break

_CHARACTER, _BREAK, _SIZE, _OPTIONAL = range(SIGNS, SIGNS + 4)


class Encoded(NamedTuple):
    table: np.ndarray  # a row for each character: its signs, and the four columns after them
    targets: list[Target]


def encode(example: Example, alphabet: dict[str, int]) -> Encoded:
    table = np.zeros((len(example.text), SIGNS + 4), np.int16)
    table[:, :SIGNS] = np.reshape(signs_of(example.text, example.subject), (-1, SIGNS))
    table[:, _CHARACTER] = [alphabet.get(character, UNKNOWN) for character in example.text]
    table[:, _BREAK] = [" ,.*".index(mark) for mark in example.breaks]
    for each in example.targets:
        table[each.head, _SIZE], table[each.head, _OPTIONAL] = each.size, each.optional
    reachable = [
        each
        for each in example.targets
        if each.head - each.start < BEFORE and 0 <= each.end - each.head - each.size < AFTER
    ]
    return Encoded(table, reachable)


def pieces_of(encoded: Encoded, chance: random.Random) -> Iterator[Encoded]:
    """Pieces as long as the network's windows. A gloss that one of them cuts is optional in it."""
    start, length = 0, len(encoded.table)
    while start < length:
        end = (
            length if length - start <= WINDOW + 2 * MARGIN else start + chance.randrange(WINDOW // 2, WINDOW + MARGIN)
        )
        table, targets = encoded.table[start:end].copy(), []
        for each in encoded.targets:
            if start <= each.start and each.end < end:
                targets.append(each._replace(start=each.start - start, end=each.end - start, head=each.head - start))
            elif start <= each.head < end:
                table[each.head - start, _OPTIONAL] = True
        if chance.random() < POINTED_SHARE:
            table[:, SIGNS - 1] = np.where(table[:, _BREAK], POINT, NO_POINT)
        yield Encoded(table, targets)
        start = end


def batches_of(pieces: list[Encoded], chance: random.Random) -> list[list[Encoded]]:
    batches: list[list[Encoded]] = [[]]
    for piece in sorted(pieces, key=lambda each: len(each.table) + 3 * chance.random()):
        if len(batches[-1]) * len(piece.table) > BATCH:
            batches.append([])
        batches[-1].append(piece)
    chance.shuffle(batches)
    return batches


def stack(pieces: list[Encoded], bar: int) -> Batch:
    """`bar` is the row of `|`, with which short pieces are filled out."""
    table = np.zeros((len(pieces), max(len(each.table) for each in pieces), SIGNS + 4), np.int64)
    table[..., _CHARACTER], table[..., _BREAK], table[..., _SIZE] = bar, -1, -1
    for row, each in enumerate(pieces):
        table[row, : len(each.table)] = each.table
    columns = torch.from_numpy(table)
    characters = columns[..., _CHARACTER]
    draw = torch.rand(characters.shape).masked_fill(characters == bar, 1)
    shown = torch.where(
        draw < HIDDEN_SHARE, HIDDEN, torch.where(draw < HIDDEN_SHARE + UNKNOWN_SHARE, UNKNOWN, characters)
    )
    statements = [(row, t.head, t.size, t.start, t.end) for row, each in enumerate(pieces) for t in each.targets]
    return Batch(
        shown,
        columns[..., :SIGNS],
        torch.where(draw < HIDDEN_SHARE, characters, -1),
        columns[..., _BREAK],
        columns[..., _SIZE],
        columns[..., _OPTIONAL] > 0,
        torch.tensor(statements),
    )
