"""Build the classical grammar's lexicon and train its ranking network. See docs/classical-grammar.md.

Run it where torch and zhushu are installed, after teach.py: python train.py SHARED_FOLDER WORK_FOLDER
"""

import argparse
import gc
import random
import textwrap
import time
import tomllib
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from frames import framed_sentences
from network import Network
from torch.nn.functional import cross_entropy
from treebank import Token, class_of, read_treebank

from zhushu.grammar.classical.lexicon import DATA, Lexicon, read_lexicon, word_classes
from zhushu.grammar.classical.ranking import EVIDENCE, GUIDES, word_matches
from zhushu.text.characters import is_han
from zhushu.text.folding import fold

Sentence = list[Token]
Alike = dict[tuple[str, str], list[str]]  # the words of each class and tag
Dictionary = list[tuple[str, str, str, int]]  # word, class, the treebank's tag, cost


class Stage(NamedTuple):
    """How many sentences each round draws from each source, and the learning rate at the start and the end."""

    rounds: int
    commentary: int
    classic: int
    treebank: int
    framed: int
    rates: tuple[float, float]


# udkanbun's analyses bring vocabulary and its errors. The treebank is right but small, and gets the last word.
BROAD = Stage(4, 60_000, 20_000, 9_000, 0, (3e-3, 1.9e-3))
FINE = Stage(6, 14_000, 10_000, 11_000, 900, (1.6e-3, 0))
WARM_UP = 0.03
BATCH_CHARACTERS = 700
SWAP_CHANCE = 0.2  # of replacing a treebank word by another with its tag: more variety, less natural sentences
GUIDE_CHANCE = 0.03  # of telling the network a word's class, as a gloss may
LISTED_CHANCE = 0.25  # of telling it that 、 stands between two nouns
HIDE_CHARACTER, HIDE_MATCHES, UNKNOWN_CHARACTER = 0.08, 0.25, 0.01  # so that it copes with words it has not met
TRANSITIVE_SHARE = 0.85  # a verb with an object this often is marked # without one
CLASSES = list(word_classes())
SKIP = -100


def read_dictionary(path: Path) -> Dictionary:
    rows = [line.split("\t") for line in path.read_text(encoding="utf-8").splitlines()]
    return [(fold(w), class_of(w, upos, tag), tag, int(cost)) for w, upos, tag, cost in rows if all(map(is_han, w))]


def lexicon_lines(dictionary: Dictionary, gold: list[Sentence], taught: list[Sentence]) -> list[str]:
    words = defaultdict(set)
    for word, name, _, _ in dictionary:
        words[name].add(word)
    for token in (token for sentence in gold for token in sentence if len(token.text) == 1):
        words[token.word_class].add(token.text)
    counts = Counter((token.text, token.word_class) for sentence in taught for token in sentence)
    totals = Counter(token.text for sentence in taught for token in sentence)
    for (word, name), count in counts.items():
        if len(word) == 1 and count >= max(5, totals[word] / 50):
            words[name].add(word)
    uses, objects = Counter(), Counter()
    for sentence in gold + taught:
        governors = {token.head for token in sentence if token.evidence in ("object", "complement")}
        for at, token in enumerate(sentence):
            if "V" in word_classes()[token.word_class].groups and token.evidence not in ("attribute", "part"):
                uses[token.text] += 1
                objects[token.text] += at in governors
    words["transitive"] = {word for word, n in uses.items() if n >= 20 and objects[word] >= TRANSITIVE_SHARE * n}
    lines = ["# Written by tools/classical_grammar/train.py. For sources and licence see NOTICE."]
    return lines + [f"{name}\t{row}" for name in sorted(words) for row in textwrap.wrap(" ".join(sorted(words[name])))]


class Encoder:
    """Turns sentences into the network's inputs and answers."""

    def __init__(self, dictionary: Dictionary, words: Lexicon, characters: str) -> None:
        self.characters = characters
        self.rows = {c: row for row, c in reversed(list(enumerate(characters, 1)))}
        self.tags = {tag: n for n, tag in enumerate(sorted({tag for _, _, tag, _ in dictionary}))}
        self.words = words
        cheapest: dict[str, int] = {}
        for word, _, _, cost in dictionary:
            cheapest[word] = min(cost, cheapest.get(word, cost))
        listed = np.zeros((len(characters) + 1, len(self.tags) + len(CLASSES)), np.float32)
        for word, name, tag, cost in dictionary:
            if word in self.rows:
                for column in (self.tags[tag], len(self.tags) + CLASSES.index(name)):
                    cell = self.rows[word], column
                    listed[cell] = max(listed[cell], np.exp((cheapest[word] - cost) / 2000))
        self.listed = torch.from_numpy(listed)

    def encode(self, sentence: Sentence) -> tuple[list[tuple[int, ...]], np.ndarray]:
        starts = [0, *accumulate(len(token.text) for token in sentence)]
        rows = []
        for at, token in enumerate(sentence):
            word_class = word_classes()[token.word_class]
            guide = word_class.guide if random.random() < GUIDE_CHANCE else ""
            inside = GUIDES.index("inside" if guide else "")
            after_noun = "N" in word_classes()[sentence[at - 1].word_class].groups
            if token.evidence == "conjunct" and "N" in word_class.groups and after_noun:
                guide = "listed" if random.random() < LISTED_CHANCE else guide
            link = starts[token.head] * len(EVIDENCE) + EVIDENCE.index(token.evidence)
            answers = CLASSES.index(token.word_class), self.tags.get(token.tag, SKIP), link
            rows.append((self.rows.get(token.text[0], 0), GUIDES.index(guide), *answers))
            rows += [(self.rows.get(c, 0), inside, len(CLASSES), SKIP, SKIP) for c in token.text[1:]]
        return rows, word_matches("".join(token.text for token in sentence), self.words)

    def batches(self, sentences: list[Sentence]) -> Iterator[tuple[torch.Tensor, torch.Tensor]]:
        """Give batches of sentences of one length, so that nothing is padded."""
        by_length = defaultdict(list)
        for sentence in random.sample(sentences, len(sentences)):
            by_length[sum(len(token.text) for token in sentence)].append(sentence)
        groups = []
        for length, alike in by_length.items():
            size = BATCH_CHARACTERS // length
            groups += [alike[at : at + size] for at in range(0, len(alike), size)]
        for group in random.sample(groups, len(groups)):
            rows, matches = zip(*map(self.encode, group), strict=True)
            yield torch.from_numpy(np.array(rows)), torch.from_numpy(np.stack(matches))


def swap_words(sentence: Sentence, alike: Alike) -> Sentence:
    return [
        replace(token, text=random.choice(alike[token.word_class, token.tag]))
        if (token.word_class, token.tag) in alike and random.random() < SWAP_CHANCE
        else token
        for token in sentence
    ]


def loss_of(network: Network, rows: torch.Tensor, matches: torch.Tensor) -> torch.Tensor:
    characters, guides, *answers = rows.unbind(2)
    characters = characters * (torch.rand(characters.shape) > UNKNOWN_CHARACTER)
    known = torch.rand(characters.shape) > HIDE_CHARACTER
    matches = matches * (torch.rand(len(matches), 1, 1) > HIDE_MATCHES)
    with torch.autocast("cpu", torch.bfloat16):
        outputs = network(characters, known, matches, guides)
    losses = [
        cross_entropy(scores.float().reshape(answer.numel(), -1), answer.flatten(), reduction="sum")
        for scores, answer in zip(outputs, answers, strict=True)
    ]
    return (0.6 * losses[0] + 0.3 * losses[1] + losses[2]) / BATCH_CHARACTERS


@torch.no_grad()
def accuracy(network: Network, encoder: Encoder, sentences: list[Sentence]) -> float:
    """The share of words whose likeliest head and evidence are right."""
    network.eval()
    right = 0
    for rows, matches in encoder.batches(sentences):
        characters, guides, _, _, links = rows.unbind(2)
        scores = network(characters, torch.ones(characters.shape), matches, guides * 0)[2]
        right += int((scores.flatten(2).argmax(2) == links).sum())
    network.train()
    return right / sum(map(len, sentences))


def common_characters(dictionary: Dictionary, sentences: list[Sentence]) -> str:
    counts = Counter(c for sentence in sentences for token in sentence for c in token.text)
    counts.update({c: 3 for word, *_ in dictionary for c in word})
    return "".join(c for c, count in counts.most_common() if count >= 3)


def train(network: Network, encoder: Encoder, stage: Stage, sources: dict[str, list[Sentence]], alike: Alike) -> None:
    optimiser = torch.optim.AdamW(network.parameters(), betas=(0.9, 0.98), weight_decay=0.03, fused=True)
    scored = {"".join(token.text for token in s) for s in sources["held-out"] + sources["tuning"]}
    for number in range(stage.rounds):
        sentences = random.sample(sources["commentary"], stage.commentary)
        sentences += random.sample(sources["classic"], stage.classic) + framed_sentences(stage.framed, scored)
        sentences += [swap_words(s, alike) for s in random.choices(sources["treebank"], k=stage.treebank)]
        done = 0
        for rows, matches in encoder.batches(sentences):
            done += len(rows)
            share = (number + done / len(sentences)) / stage.rounds
            rate = stage.rates[0] + share * (stage.rates[1] - stage.rates[0])
            optimiser.param_groups[0]["lr"] = rate * min(share / WARM_UP, 1)
            optimiser.zero_grad()
            loss_of(network, rows, matches).backward()
            torch.nn.utils.clip_grad_norm_(network.parameters(), 2.0)
            optimiser.step()
        score = accuracy(network, encoder, sources["tuning"])
        print(f"round {number + 1}: {score:.1%} of tuning links right, {time.process_time():.0f} s", flush=True)


def read_sources(shared: Path, work: Path) -> dict[str, list[Sentence]]:
    split = tomllib.loads(Path(__file__).with_name("split.toml").read_text(encoding="utf-8"))
    sources = defaultdict(list)
    for name, sentence in read_treebank(shared / "eval/grammar/lzh_kyoto-ud-dev.conllu"):
        sources[next((part for part in split if name.startswith(tuple(split[part]))), "treebank")].append(sentence)
    for source, sentence in read_treebank(work / "taught.conllu"):
        sources[source].append(sentence)
    return sources


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", type=Path)
    parser.add_argument("work", type=Path, help="teach.py's output; the first stage is kept there as broad.pt")
    parser.add_argument("--output", type=Path, default=DATA)
    args = parser.parse_args()
    random.seed(0)
    torch.manual_seed(0)
    torch.set_num_threads(1)
    gc.disable()  # it would go through millions of tokens again and again

    sources = read_sources(args.shared, args.work)
    taught = sources["classic"] + sources["commentary"]
    dictionary = read_dictionary(args.work / "dictionary.tsv")
    lines = lexicon_lines(dictionary, sources["treebank"] + framed_sentences(10_000, set()), taught)
    alike = defaultdict(list)
    for word, name, tag, _ in dictionary:
        if "N" in word_classes()[name].groups and not word_classes()[name].closed:
            alike[name, tag].append(word)

    checkpoint = args.work / "broad.pt"
    saved = torch.load(checkpoint) if checkpoint.exists() else None
    characters = fold(saved["characters"]) if saved else common_characters(dictionary, sources["treebank"] + taught)
    encoder = Encoder(dictionary, read_lexicon(lines), characters)
    network = Network(encoder.listed, len(encoder.tags))
    if saved:
        network.load_state_dict(saved["weights"])
    else:
        train(network, encoder, BROAD, sources, alike)
        torch.save({"characters": characters, "weights": network.state_dict()}, checkpoint)
    train(network, encoder, FINE, sources, alike)
    network.export(characters, args.output / "ranking.npz")
    (args.output / "lexicon.tsv").write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
