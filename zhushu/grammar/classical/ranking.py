"""The network whose scores rank derivations. It builds no relation: only a rule can do that.

Two bidirectional LSTM layers read a clause's characters. For each character they score its word class (or that it
continues a word), and for each pair of characters the evidence that one depends on the other in a given way.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from zhushu.annotation.trained import load_weights, one_thread
from zhushu.grammar.classical.lexicon import DATA, Lexicon, lexicon

Array = NDArray[np.float32]

# The kinds of dependency that the network tells apart. A rule names the one that ranks it.
EVIDENCE = (
    *("root", "subject", "topic", "clause-subject", "object", "recipient", "complement", "pivot", "conjunct"),
    *("serial", "attribute", "relative", "adverb", "oblique", "circumstance", "marker", "part"),
)
# What may be known of a character beforehand: nothing, that it continues a word, that 、 precedes it, or its class.
GUIDES = ("", "inside", "listed", "name", "noun", "pronoun", "verb", "adjective", "adverb", "preposition", "particle")
MATCHED_CLASSES = ("name", "place", "number")
MATCH_FEATURES = 3 * (len(MATCHED_CLASSES) + 1)
LONGEST_WORD = 6
FARTHEST = 8  # distances beyond this many characters look alike to the network


def word_matches(clause: str, words: Lexicon) -> Array:
    """Mark where each listed word of several characters begins, goes on and ends, by its class."""
    marks = np.zeros((len(clause), MATCH_FEATURES), np.float32)
    for start in range(len(clause)):
        for end in range(start + 2, min(start + LONGEST_WORD, len(clause)) + 1):
            for name in words.classes.get(clause[start:end], ()):
                column = 3 * (MATCHED_CLASSES.index(name) + 1 if name in MATCHED_CLASSES else 0)
                marks[start, column] = marks[start + 1 : end - 1, column + 1] = marks[end - 1, column + 2] = 1
    return marks


@cache
def _network() -> tuple[dict[str, int], dict[str, Array]]:
    characters, weights = load_weights(DATA / "ranking.npz", "characters")
    # Row 0 is for unknown characters. Should two characters fold alike, the commoner, which stands first, serves both.
    return {character: row for row, character in reversed(list(enumerate(characters, 1)))}, weights


def _lstm(inputs: Array, weights: dict[str, Array], layer: int) -> Array:
    """Run both directions of one layer together, since the cost of a call outweighs its arithmetic."""
    given = inputs @ weights[f"lstm{layer}.input"] + weights[f"lstm{layer}.bias"]
    given[1] = given[1, ::-1].copy()
    recurrent = weights[f"lstm{layer}.state"]
    size = recurrent.shape[1]
    state: NDArray[np.floating] = np.zeros((2, 1, size), np.float32)
    cell = state
    outputs = np.empty((2, len(inputs), size), np.float32)
    for at in range(len(inputs)):
        total = given[:, at : at + 1] + state @ recurrent
        gates = 0.5 + 0.5 * np.tanh(0.5 * total)
        cell = gates[..., size : 2 * size] * cell + gates[..., :size] * np.tanh(total[..., 2 * size : 3 * size])
        state = gates[..., 3 * size :] * np.tanh(cell)
        outputs[:, at] = state[:, 0]
    return np.concatenate([outputs[0], outputs[1, ::-1]], axis=1)


def normalise(scores: Array) -> Array:
    """Turn scores into log probabilities over all axes but the first."""
    axes = tuple(range(1, scores.ndim))
    shifted = scores - scores.max(axis=axes, keepdims=True)
    return shifted - np.log(np.exp(shifted).sum(axis=axes, keepdims=True))


def score_clause(clause: str, guides: Sequence[str]) -> tuple[Array, Array]:
    """Score a folded clause.

    The first array is [character, class]: log probabilities, in the order of `word_classes()` and then "continues a
    word". The second is [dependent, head, evidence], not normalised; a root is its own head.
    """
    with one_thread():
        return _forward(clause, guides)


def _forward(clause: str, guides: Sequence[str]) -> tuple[Array, Array]:
    rows, weights = _network()
    hidden = weights["embedding"][[rows.get(character, 0) for character in clause]]
    hidden += weights["guide"][[GUIDES.index(guide) for guide in guides]]
    hidden += word_matches(clause, lexicon()) @ weights["match"]
    for layer in range(2):
        hidden = _lstm(hidden, weights, layer)
    classes = normalise(hidden @ weights["classes"] + weights["classes.bias"])
    dependent, head, asks, offers = np.split(hidden @ weights["roles"] + weights["roles.bias"], 4, axis=1)
    places = np.arange(len(clause))
    distance = np.clip(places[None] - places[:, None], -FARTHEST, FARTHEST) + FARTHEST
    pairs = dependent[:, None] + head[None] + asks[:, None] * offers[None] + weights["distance"][distance]
    return classes, np.maximum(pairs, 0) @ weights["evidence"] + weights["evidence.bias"]
