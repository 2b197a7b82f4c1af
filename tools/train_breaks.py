"""Train the sentence-break network: ZHUSHU_SHARED=... python tools/train_breaks.py (a minute an epoch on one core)."""

import argparse
import os
import random
from collections import Counter
from pathlib import Path
from zlib import crc32

import break_examples as labels
import numpy as np
from break_examples import Example, real_examples
from made_up_notes import made_examples

from zhushu.annotation import breaks
from zhushu.annotation.breaks import DILATIONS, SIGN_VALUES, SIGNS, Floats, Network, embed, shifted, signs_of

WIDTH = 72  # wider is a little more accurate, and slower by the square
BATCH = 2048  # characters
RATE, RESUMED_RATE = 0.004, 0.002
DECAY = 0.03
DROPOUT = 0.1
UNKNOWN = 0.03  # share of characters hidden in training, so that the network copes with those that it lacks
RAREST = 4  # occurrences that earn a character a place in the alphabet
MADE = 30000  # made-up notes in each epoch
HELD_BACK = 40  # one paragraph in so many measures progress


def signs(example: Example) -> list[int]:
    return signs_of(example.text, example.own, example.words, subcommentary=example.subcommentary)


def encode(examples: list[Example], alphabet: dict[str, int]) -> list[np.ndarray]:
    """For each example, a row a character: its number, its signs and its label."""
    return [
        np.column_stack(
            (
                [alphabet.get(character, 0) for character in each.text],
                np.reshape(signs(each), (-1, SIGNS)),
                each.labels,
            )
        ).astype(np.int16)
        for each in examples
        if len(each.text) > 2
    ]


def errors(outputs: Floats, flags: np.ndarray) -> Floats:
    """The gradient of the cross-entropy at the outputs."""
    chances = np.exp(outputs[:, :3] - outputs[:, :3].max(axis=1, keepdims=True))
    chances /= chances.sum(axis=1, keepdims=True)
    stop, pause, either = (flags & flag > 0 for flag in (labels.STOP, labels.PAUSE, labels.ANY_BREAK))
    wanted = np.column_stack((~(stop | pause | either), pause & ~stop | either, stop | either)) * (chances + 1e-9)
    roles = np.column_stack(
        [flags & flag > 0 for flag in (labels.OPENS_GLOSS, labels.ENDS_HEADWORD, labels.ENDS_GLOSS)]
    )
    role_chances = 1 / (1 + np.exp(-outputs[:, 3:].clip(-30, 30)))
    return np.hstack((chances - wanted / wanted.sum(axis=1, keepdims=True), role_chances - roles)).astype(np.float32)


def gradients(network: Network, rows: np.ndarray, noise: np.random.Generator) -> list[Floats]:
    characters = np.where((noise.random(len(rows)) < UNKNOWN) & (rows[:, 0] > 2), 0, rows[:, 0])
    kept = (noise.random((len(rows), WIDTH), np.float32) > DROPOUT) / np.float32(1 - DROPOUT)
    states, inputs, active = embed(network, characters, rows[:, 1:-1]) * kept, [], []
    for step, kernel, bias in zip(DILATIONS, network.kernels, network.biases, strict=True):
        inputs.append(shifted(states, step))
        change = inputs[-1] @ kernel + bias
        active.append(change > 0)
        states = states + change * active[-1]
    error = errors(states @ network.output + network.output_bias, rows[:, -1]) / np.float32(len(rows))
    back = error @ network.output.T
    kernels, biases = np.empty_like(network.kernels), np.empty_like(network.biases)
    for layer, step in reversed(list(enumerate(DILATIONS))):
        change = back * active[layer]
        kernels[layer], biases[layer] = inputs[layer].T @ change, change.sum(axis=0)
        spread = change @ network.kernels[layer].T
        back += spread[:, WIDTH : 2 * WIDTH]
        back[:-step] += spread[step:, :WIDTH]
        back[step:] += spread[:-step, 2 * WIDTH :]
    back *= kept
    order = np.argsort(characters)
    seen, firsts = np.unique(characters[order], return_index=True)
    table = np.zeros_like(network.characters)
    table[seen] = np.add.reduceat(back[order], firsts)
    by_sign = np.stack([np.eye(SIGN_VALUES, dtype=np.float32)[rows[:, 1 + column]].T @ back for column in range(SIGNS)])
    return [table, by_sign, kernels, biases, states.T @ error, error.sum(axis=0)]


def save(network: Network) -> None:
    scale = np.abs(network.characters).max() / 63
    weights = {name: array.astype(np.float16) for name, array in zip(Network._fields[2:], network[2:], strict=True)}
    characters = np.round(network.characters / scale).astype(np.int8)
    np.savez_compressed(
        breaks.MODEL, alphabet=[*map(ord, network.alphabet)], characters=characters, scale=scale, **weights
    )


def break_score(network: Network, examples: list[Example]) -> float:
    """F for finding the breaks inside these paragraphs."""
    text = "".join(each.text for each in examples)
    outputs = breaks.predict(network, text, [sign for each in examples for sign in signs(each)])
    inside = np.array([text[at - 1] not in "|:" and text[at] not in "|:" for at in range(len(text))])
    found = inside & (np.logaddexp(outputs[:, breaks.PAUSE], outputs[:, breaks.STOP]) > outputs[:, breaks.NONE])
    flags = np.concatenate([each.labels for each in examples])
    true = inside & (flags & (labels.PAUSE | labels.STOP | labels.ANY_BREAK) > 0)
    return 200 * (found & true).sum() / (found.sum() + true.sum())


def untrained(examples: list[Example], noise: np.random.Generator) -> Network:
    counts = Counter(character for each in examples for character in each.text)
    known = "|:" + "".join(each for each, count in counts.most_common() if count >= RAREST and each not in "|:□〓")

    def weights(spread: float, *shape: int) -> Floats:
        return noise.normal(0, spread, shape).astype(np.float32)

    return Network(
        alphabet={character: row for row, character in enumerate(known, 1)},
        characters=weights(0.1, len(known) + 1, WIDTH),
        signs=weights(0.1, SIGNS, SIGN_VALUES, WIDTH),
        kernels=weights(0.04, len(DILATIONS), 3 * WIDTH, WIDTH),
        biases=weights(0, len(DILATIONS), WIDTH),
        output=weights(0.05, WIDTH, 6),
        output_bias=weights(0, 6),
    )


def train(examples: list[Example], pairs: list[labels.Pair], epochs: int, *, resume: bool) -> None:
    chance, noise = random.Random(epochs), np.random.default_rng(epochs)
    held = [each for each in examples if crc32(each.text.encode()) % HELD_BACK == 0]
    examples = [each for each in examples if crc32(each.text.encode()) % HELD_BACK]
    network = breaks.load() if resume else untrained(examples, noise)
    alphabet, *weights = network
    means, squares = ([np.zeros_like(array) for array in weights] for _ in range(2))
    real, steps = encode(examples, alphabet), 0
    print(f"{sum(map(len, real))} characters, {len(pairs)} glosses, an alphabet of {len(alphabet)}", flush=True)
    for epoch in range(epochs):
        notes = real + encode(list(made_examples(examples, pairs, MADE, chance)), alphabet)
        chance.shuffle(notes)
        rows = np.concatenate(notes).astype(np.intp)
        for start in range(0, len(rows) - BATCH, BATCH):
            steps += 1
            rate = (RESUMED_RATE if resume else RATE) * min(steps / 200, 1 - (epoch + start / len(rows)) / epochs)
            found = gradients(network, rows[start : start + BATCH], noise)
            for array, gradient, mean, square in zip(weights, found, means, squares, strict=True):  # AdamW
                mean += 0.1 * (gradient - mean)
                square += 0.01 * (gradient * gradient - square)
                array -= rate * (mean / (np.sqrt(square) + 1e-6) + DECAY * array)
        save(network)
        print(f"epoch {epoch + 1}: breaks in held-back paragraphs, F {break_score(network, held):.1f}", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--epochs", type=int, default=10)
    parser.add_argument("--resume", action="store_true", help="go on from the weights in data/breaks.npz")
    options = parser.parse_args()
    train(*real_examples(Path(os.environ["ZHUSHU_SHARED"])), options.epochs, resume=options.resume)
