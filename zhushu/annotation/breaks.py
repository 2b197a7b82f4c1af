"""A small trained network that tells where an unpunctuated note pauses, and where its glosses begin and end.

It reads each character with signs of how it stands to the words of the classic that the note is on. The network is a
stack of dilated convolutions; tools/train_breaks.py trains it and writes data/breaks.npz.
"""

from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from zhushu.text.folding import fold

MODEL = Path(__file__).parent / "data" / "breaks.npz"
DILATIONS = (1, 2, 1, 4, 2, 1)
REACH = sum(DILATIONS)  # characters seen on each side
BLOCK = 8192  # characters computed at once, which bounds memory
SIGNS = 4  # for each character
SIGN_VALUES = 16

# The outputs at a character, all about the gap before it: logits of three breaks, then log-odds of three roles.
NONE, PAUSE, STOP, OPENS_GLOSS, ENDS_HEADWORD, ENDS_GLOSS = range(6)

Floats = NDArray[np.float32]


class Network(NamedTuple):
    alphabet: dict[str, int]  # row 0 of `characters` stands for any other
    characters: Floats
    signs: Floats
    kernels: Floats
    biases: Floats
    output: Floats
    output_bias: Floats


@cache
def load() -> Network:
    with np.load(MODEL) as stored:
        alphabet = fold("".join(map(chr, stored["alphabet"])))
        weights = {name: stored[name].astype(np.float32) for name in Network._fields[1:]}
        weights["characters"] *= stored["scale"]
    return Network({character: row for row, character in enumerate(alphabet, 1)}, **weights)


def signs_of(text: str, own: str, words: str, *, subcommentary: bool = False) -> list[int]:
    """SIGNS numbers for each character of a note that is on the text `own` and may gloss any of `words`."""
    size = (len(own) > 12) + (len(own) > 32) + (len(own) > 100)
    near, far = set(own) - {"|"}, set(words) - {"|"}
    pairs = {words[at : at + 2] for at in range(len(words) - 1)}
    last_seen: dict[str, int] = {}
    signs: list[int] = []
    cursor, layer = -1, 8 * subcommentary
    for at, character in enumerate(text):
        seen = at - last_seen.get(character, -1000)
        last_seen[character] = at
        standing = paired = order = 0
        if character in far:
            standing = 1 + (character in near) + 2 * size
            paired = 1 + (text[at : at + 2] in pairs) + (text[at : at + 2] in pairs and text[at : at + 3] in words)
            if seen > at and character in near:  # glosses take the words of the classic in order
                place = own.find(character, cursor + 1)
                order = 1 if place < 0 else 2 if place - cursor <= 3 else 3
                cursor = own.find(character) if place < 0 else place
        recurs = 0 if seen > at else 1 if seen == 1 else 2 if seen <= 4 else 3 if seen <= 24 else 4
        signs += standing, paired + 4 * order, recurs + 5 * (character in far), layer + min(at, 60).bit_length()
    return signs


def shifted(states: Floats, step: int) -> Floats:
    """Each row beside the rows `step` before and after it."""
    count, width = states.shape
    rows = np.zeros((count, 3 * width), np.float32)
    rows[step:, :width], rows[:, width : 2 * width], rows[:-step, 2 * width :] = states[:-step], states, states[step:]
    return rows


def embed(network: Network, characters: NDArray[np.intp], signs: NDArray[np.intp]) -> Floats:
    states = network.characters[characters]
    for column in range(SIGNS):
        states += network.signs[column][signs[:, column]]
    return states


def predict(network: Network, text: str, signs: list[int]) -> Floats:
    """The outputs for each character of a text."""
    characters = np.array([network.alphabet.get(character, 0) for character in text], np.intp)
    table = np.array(signs, np.intp).reshape(-1, SIGNS)
    blocks = []
    for start in range(0, len(text), BLOCK):
        first, last = max(0, start - REACH), start + BLOCK + REACH
        states = embed(network, characters[first:last], table[first:last])
        for step, kernel, bias in zip(DILATIONS, network.kernels, network.biases, strict=True):
            states += np.maximum(shifted(states, step) @ kernel + bias, 0)
        blocks.append((states @ network.output + network.output_bias)[start - first :][:BLOCK])
    return np.concatenate(blocks)


def columns(outputs: Floats) -> tuple[list[float], list[bool], list[float], list[float], list[float]]:
    """For each gap: the chance that it is no break, whether a break would end a sentence, and its three log-odds."""
    odds = np.exp(outputs[:, :OPENS_GLOSS] - outputs[:, :OPENS_GLOSS].max(axis=1, keepdims=True))
    doubts, stops = odds[:, NONE] / odds.sum(axis=1), odds[:, STOP] > odds[:, PAUSE]
    opens, joints, ends = outputs[:, OPENS_GLOSS:].clip(-20, 20).T.tolist()
    return doubts.tolist(), stops.tolist(), opens, joints, ends
