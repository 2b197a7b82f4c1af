"""A small trained network that tells where an unpunctuated note pauses, and which of its words it glosses.

A few convolutions and a bidirectional LSTM read a note's skeleton. For each character they score the break before it
and the size of a headword that starts at it; from a headword they point to the two ends of its statement.
tools/gloss_training trains it.
"""

from collections.abc import Sequence
from functools import cache
from itertools import accumulate, pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from zhushu.annotation.headwords import LONGEST
from zhushu.annotation.signs import SIGN_VALUES, SIGNS
from zhushu.annotation.trained import load_weights, one_thread

MODEL = Path(__file__).parent / "data" / "network.npz"
UNKNOWN, HIDDEN = range(2)  # the rows before those of the alphabet
BEFORE, AFTER = 24, 40  # how far a statement may reach on each side of its headword
POINTER = 24  # numbers with which a headword asks for an end, and a place offers to be one
# The outputs at a character: three breaks, a headword of each size opens, a headword has closed, and the pointers.
_EDGES = [0, *accumulate((3, LONGEST, 1, *[POINTER] * 4))]
PARTS, OUTPUTS = [slice(*pair) for pair in pairwise(_EDGES)], _EDGES[-1]

# A long note is read in windows, each with a margin of context. Longer ones take more steps, shorter ones more margins.
WINDOW, MARGIN = 160, 24
WINDOWS_AT_ONCE = 128  # bounds memory
FAINTEST = 0.3  # chance of a headword below which it is not reported

Floats = NDArray[np.float32]
Indexes = NDArray[np.intp]


class Candidate(NamedTuple):
    """A headword, and the chance of each place where its statement may start and end."""

    head: int
    size: int
    chance: float
    starts: list[float]  # from the headword's start backwards
    ends: list[float]  # from its end onwards


class Opinion(NamedTuple):
    """What the network makes of one skeleton."""

    marks: str  # before each character: a space, `,` or `.`
    candidates: list[Candidate]


@cache
def _load() -> tuple[dict[str, int], dict[str, Floats]]:
    alphabet, weights = load_weights(MODEL, "alphabet")
    for name in [name for name in weights if name.startswith("lstm.")]:
        # Of the four gates all but the third are logistic, which is a tanh of half the argument.
        weights[name] *= np.repeat(np.array([0.5, 0.5, 1, 0.5], np.float32), weights[name].shape[-1] // 4)
    return {character: row for row, character in enumerate(alphabet, HIDDEN + 1)}, weights


def read(texts: Sequence[str], signs: Sequence[int]) -> list[Opinion]:
    """The opinion of each skeleton. `signs` are those of all their characters in turn."""
    alphabet, weights = _load()
    characters = np.array([alphabet.get(character, UNKNOWN) for text in texts for character in text], np.intp)
    table = np.array(signs, np.int16).reshape(-1, SIGNS) + SIGN_VALUES * np.arange(SIGNS, dtype=np.int16)
    edges = [0, *accumulate(map(len, texts))]
    windows = [each for start, end in pairwise(edges) for each in _windows(start, end)]
    windows.sort(key=lambda window: window[0] - window[3])
    outputs = np.zeros((len(characters) + LONGEST + AFTER, OUTPUTS), np.float32)
    for at in range(0, len(windows), WINDOWS_AT_ONCE):
        first, start, end, last = np.array(windows[at : at + WINDOWS_AT_ONCE]).T
        steps, rows = np.nonzero(np.arange(last[0] - first[0])[:, None] < last - first)
        places = first[rows] + steps
        states = weights["characters"][characters[places]]
        for column in table[places].T:
            states += weights["signs"][column]
        own = (start[rows] <= places) & (places < end[rows])
        with one_thread():
            outputs[places[own]] = _run(states, steps, rows, last - first, weights)[own]
    return _opinions(outputs, edges, weights)


def _windows(start: int, end: int) -> list[tuple[int, int, int, int]]:
    """A note's windows: where each is read from, answers from, answers to and is read to."""
    count = max(1, -((2 * MARGIN - (end - start)) // WINDOW))
    cuts = [start + (end - start) * part // count for part in range(count + 1)]
    return [(max(start, low - MARGIN), low, high, min(end, high + MARGIN)) for low, high in pairwise(cuts)]


def _convolve(states: Floats, before: Indexes, after: Indexes, weights: dict[str, Floats]) -> Floats:
    """`before` and `after` give the row of each character's neighbours, or -1 where it has none."""
    for kernel, bias in zip(weights["kernels"], weights["kernel_biases"], strict=True):
        padded = np.pad(states, ((0, 1), (0, 0)))
        change = np.concatenate((padded[before], states, padded[after]), axis=1) @ kernel
        change += bias
        states += np.maximum(change, 0, out=change)
    return states


def _recur(given: Floats, edges: list[int], recurrent: Floats) -> Floats:
    """An LSTM, a step of all windows at a time. `edges` part the steps; in each, longer windows stand first."""
    size = len(recurrent)
    found = np.empty((len(given), size), np.float32)
    state, cell = np.zeros((2, edges[1], size), np.float32)
    for start, end in pairwise(edges):
        gates = given[start:end]
        gates += state[: end - start] @ recurrent
        np.tanh(gates, out=gates)
        news = gates[:, 2 * size : 3 * size].copy()
        gates += 1  # twice the logistic function
        cell = cell[: end - start]
        cell *= gates[:, size : 2 * size]
        cell += gates[:, :size] * news
        cell *= 0.5
        state = np.multiply(gates[:, 3 * size :], 0.5 * np.tanh(cell), out=found[start:end])
    return found


def _run(states: Floats, steps: Indexes, rows: Indexes, lengths: Indexes, weights: dict[str, Floats]) -> Floats:
    """The outputs for the first character of every window, then for the second of every window, and so on."""
    edges = np.concatenate(([0], np.bincount(steps).cumsum()))
    before = np.where(steps > 0, edges[steps - 1] + rows, -1)
    after = np.where(steps + 1 < lengths[rows], edges[steps + 1] + rows, -1)
    states = _convolve(states, before, after, weights)
    mirrored = edges[lengths[rows] - 1 - steps] + rows
    halves = []
    for way, order in enumerate((slice(None), mirrored)):
        given = states[order] @ weights["lstm.input"][way]
        given += weights["lstm.bias"][way]
        halves.append(_recur(given, edges.tolist(), weights["lstm.state"][way])[order])
    return np.concatenate(halves, axis=1) @ weights["output"] + weights["bias"]


def _chances(scores: Floats) -> Floats:
    odds = np.exp(scores - scores.max(axis=1, keepdims=True))
    return odds / odds.sum(axis=1, keepdims=True)


def _opinions(outputs: Floats, edges: list[int], weights: dict[str, Floats]) -> list[Opinion]:
    breaks, opens, closes, to_start, to_end, at_start, at_end = (outputs[:, part] for part in PARTS)
    count = edges[-1]
    kinds = np.where(_chances(breaks)[:, 0] > 0.5, ord(" "), np.where(breaks[:, 2] > breaks[:, 1], ord("."), ord(",")))
    marks = kinds.astype(np.uint8).tobytes().decode()
    scores = opens[:count] + sliding_window_view(closes[1:, 0], LONGEST)[:count]
    chances = _chances(np.pad(scores, ((0, 0), (1, 0))))[:, 1:]
    heads, sizes = np.nonzero(chances >= FAINTEST)

    def point(asks: Floats, offers: Floats, distances: Floats, pointer: Floats) -> list[list[float]]:
        return _chances(np.maximum(asks[:, None] + offers + distances, 0) @ pointer).tolist()

    before, after = heads[:, None] - np.arange(BEFORE), (heads + sizes + 1)[:, None] + np.arange(AFTER)
    starts = point(to_start[heads], at_start[before], weights["distances"][:BEFORE], weights["pointers"][0])
    ends = point(to_end[heads], at_end[after], weights["distances"][BEFORE:], weights["pointers"][1])
    opinions = [Opinion(marks[start:end], []) for start, end in pairwise(edges)]
    notes = np.searchsorted(edges, heads, side="right") - 1
    for note, head, size, chance, *reach in zip(
        notes.tolist(), heads.tolist(), sizes.tolist(), chances[heads, sizes].tolist(), starts, ends, strict=True
    ):
        opinions[note].candidates.append(Candidate(head - edges[note], size + 1, chance, *reach))
    return opinions
