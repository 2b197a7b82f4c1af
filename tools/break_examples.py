"""Training examples for the sentence-break network, made from punctuated commentaries that are never scored."""

import random
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from zhushu.alignment.aligner import align
from zhushu.annotation.book import Book
from zhushu.annotation.definitions import SenseFormulae
from zhushu.annotation.formulae import list_formulae
from zhushu.annotation.notes import find_notes
from zhushu.annotation.punctuation import skeleton
from zhushu.annotation.senses import SenseReader
from zhushu.annotation.wording import MARKS
from zhushu.text.characters import HAN_RANGES
from zhushu.text.division import divide
from zhushu.text.folding import fold
from zhushu.text.reading import read
from zhushu.text.sources import collect

SHARED_RUN = 7  # a sentence that shares this many characters running with a scored text is left out
SURE = 0.8  # log-odds from which the rules' glosses serve as labels

# Flags of a character's label, about the gap before it.
PAUSE, STOP, OPENS_GLOSS, ENDS_HEADWORD, ENDS_GLOSS, ANY_BREAK = (1 << bit for bit in range(6))

_RUNS = re.compile(f"[{HAN_RANGES}]+")
_GLOSS_LIKE = re.compile(r"(?<=[.:|])([^/,:.?|]{1,2}),([^/,:.?|]{1,9})(?=[.|])")
_YE, _ZHE = fold("也者")


class Example(NamedTuple):
    text: str
    labels: list[int]
    own: str
    words: str


class Pair(NamedTuple):
    """A statement with its marks, and where in it the headword stands."""

    text: str
    start: int
    size: int


class Scored:
    """The wording of the scored commentaries, to keep it out of training."""

    def __init__(self, shared: Path) -> None:
        self._runs: set[str] = set()
        self._sentences: set[str] = set()
        for name in ("lunyu-jizhu", "lunyu-zhushu", "maoshi-zhuanjian", "shiwen"):
            text = fold((shared / "eval" / "cases" / name / "commentary.txt").read_text(encoding="utf-8"))
            bare = "".join(_RUNS.findall(text))
            self._runs |= {bare[at : at + SHARED_RUN] for at in range(len(bare))}
            self._sentences |= {"".join(_RUNS.findall(part)) for part in re.split("[。；？！：【】（）\n]", text)}

    def has(self, sentence: str) -> bool:
        bare = "".join(_RUNS.findall(sentence))
        runs = (bare[at : at + SHARED_RUN] for at in range(len(bare) - SHARED_RUN + 1))
        return (len(bare) > 2 and bare in self._sentences) or not self._runs.isdisjoint(runs)


def _stretches(text: str, name: str) -> list[tuple[int, int]]:
    """What may be used of a book. Of 毛詩正義 that is the 疏 after 召南, since its 傳 and 箋 are a scored text."""
    if name != "毛诗正义.txt":
        return [paragraph.span() for paragraph in re.finditer(r".+", text)]
    first = text.index("泛彼柏舟") if "泛彼柏舟" in text else text.index("汎彼柏舟")
    return [paragraph.span() for paragraph in re.compile(r"\[疏\].+").finditer(text, first)]


def real_examples(shared: Path) -> tuple[list[Example], list[Pair]]:
    """Every usable paragraph of notes with its marks as labels, and the glosses in them."""
    corpus, scored = shared / "corpus", Scored(shared)
    formulae = SenseFormulae(formula for formula in list_formulae() if formula.kind == "meaning")
    examples, pairs = [], []
    for base, name in (
        ("kanripo/KR1e0001", "春秋左传正义.txt"),
        ("kanripo/KR1c0001", "毛诗正义.txt"),
        ("plain/论语.txt", "论语点睛补注.txt"),
    ):
        classic, commentary = divide(read(collect(corpus / base))), read(collect(corpus / "plain" / name))
        quotations = align(classic, commentary)
        stretches, pieces, at = _stretches(commentary.text, name), [], 0
        for note in find_notes(classic, commentary, quotations):
            while at < len(stretches) and stretches[at][1] <= note.start:
                at += 1
            for start, end in stretches[at : at + 200]:
                if start < note.end and note.classic_start is not None:
                    pieces.append((replace(note, start=max(start, note.start)), min(end, note.end)))
        only_stops = "，" not in commentary.text
        for draft in Book(classic, commentary, quotations).drafts(pieces, infer=False):
            text = draft.wording.text
            labels = [0] * (len(text) + 1)
            for index, character in enumerate(text):
                if character in MARKS:
                    labels[index + 1] = ANY_BREAK if only_stops else PAUSE if character in "/,:" else STOP
            kept = [True] * len(text)
            for sentence in re.finditer(r"[^.?|:]+[.?:]?", text):
                if scored.has(sentence[0]):
                    kept[sentence.start() : sentence.end()] = [False] * len(sentence[0])
            for each in SenseReader(draft.wording, draft.scope, formulae, draft.remarks, draft.citations, None).read():
                headword = each.headwords[0]
                if each.score >= SURE and headword.start >= 0 and all(kept[each.start : each.end]) and not only_stops:
                    labels[each.start] |= OPENS_GLOSS
                    labels[each.end + 1] |= ENDS_GLOSS
                    joint = headword.start + headword.size
                    labels[joint + (text[joint] in MARKS)] |= ENDS_HEADWORD * (headword.start == each.start)
                    if len(each.headwords) == 1 and each.end - each.start < 24 and each.score > 2 * SURE:
                        pairs.append(Pair(text[each.start : each.end], headword.start - each.start, headword.size))
            for found in () if only_stops else _GLOSS_LIKE.finditer(text):
                defines = formulae.word_class(found[2]) or (found[2].endswith(_YE) and 1 < len(found[2]) < 6)
                if defines and all(kept[found.start() : found.end()]) and not found[1].endswith(_ZHE):
                    pairs.append(Pair(found[0], 0, len(found[1])))
            bones = [(index, character) for index, character in skeleton(draft) if kept[index]]
            flags = [labels[index] for index, _ in bones]
            examples.append(
                Example("".join(character for _, character in bones), flags, draft.scope.own, draft.scope.words)
            )
    return examples, list(dict.fromkeys(pairs))


def made_examples(examples: list[Example], pairs: list[Pair], count: int, chance: random.Random) -> Iterator[Example]:
    """Notes that open with a run of glosses, as the terser commentaries do and the training books seldom do.

    Each takes real prose with the real text that it is on, and glosses words of that text with other words' definitions.
    """
    hosts = [each for each in examples if 4 <= len(each.own) <= 90 and len(each.text) > 12]
    clauses = [clause for each in chance.sample(hosts, min(len(hosts), 6000)) for clause in _clauses(each)]
    for _ in range(count):
        host = chance.choice(hosts)
        own = host.own.partition("|")[0]
        text, labels = "|", [0]
        pending = STOP
        places = sorted(chance.sample(range(len(own)), min(len(own) // 2, chance.choice((1, 1, 2, 2, 3, 4, 5, 7)))))
        if chance.random() < 0.12:
            text, labels, pending = _append(text, labels, pending, _prose(host, chance, 1))
        written = list(own)
        for place in places:
            pair = _invent(chance.choice(clauses), chance) if chance.random() < 0.3 else chance.choice(pairs)
            word = pair.text[pair.start : pair.start + pair.size]
            if chance.random() < 0.35 or len(set(word)) < len(word):
                written[place] = word
            else:
                taken = own[place : place + pair.size]
                pair = Pair(pair.text.replace(word, taken), pair.start, len(taken))
            if chance.random() < 0.12 and len(pair.text) <= 6:
                pair = pair._replace(text=pair.text.removesuffix(_YE))
            text, labels, pending = _append(text, labels, pending, pair)
            if chance.random() < 0.17:
                text, labels, pending = _append(text, labels, pending, _prose(host, chance, 1))
        if chance.random() < 0.7:
            text, labels, pending = _append(text, labels, pending, _prose(host, chance, chance.choice((1, 2, 3))))
        own = "".join(written)
        yield Example(text + "|", [*labels, pending], own, own + "|" + host.words)


def _marked(example: Example) -> str:
    marks = ("." if flags & STOP else "," if flags & (PAUSE | ANY_BREAK) else "" for flags in example.labels)
    return re.sub(r"[,.]*[|:][,.]*", ".", "".join(map(str.__add__, marks, example.text)))


def _clauses(example: Example) -> list[str]:
    return [clause for clause in re.split("[,.]", _marked(example))[:12] if 2 <= len(clause) <= 8]


def _invent(clause: str, chance: random.Random) -> Pair:
    """A gloss whose definition is any short clause, or the start of one."""
    word = "□〓"[: chance.choice((1, 1, 1, 2))]
    clause = clause.removesuffix(_YE)
    short = clause[-chance.choice((1, 2, 2, 2)) :]
    link, definition, closing = chance.choice(
        (*[(",", short, "也")] * 4, (",", clause, "也"), (",", clause, ""), (",謂", clause, ""), (",謂", clause, "也"),
         ("者,", clause, "也"), ("者,", clause, ""), (",猶", short, "也"), (",", short, "貌"), (",", short, "之意"),
         (",", short, ""), (",", word + short[-1], "也"), (",", short[-1] + word, "也"))
    )  # fmt: skip
    return Pair(word + fold(link) + definition + fold(closing), 0, len(word))


def _prose(host: Example, chance: random.Random, count: int) -> Pair:
    """Some of a note's sentences that gloss nothing."""
    marked = _marked(host._replace(text="".join(
        "@" if flags & OPENS_GLOSS else character for character, flags in zip(host.text, host.labels, strict=True)
    )))  # fmt: skip
    sentences = [each for each in marked.split(".")[:16] if len(each) > 4 and "@" not in each]
    first = chance.randrange(len(sentences)) if sentences else 0
    return Pair(".".join(sentences[first : first + count]), -1, 0)


def _append(text: str, labels: list[int], pending: int, pair: Pair) -> tuple[str, list[int], int]:
    """A note with one more statement; `pending` are the flags for the character that comes next."""
    if not pair.text:
        return text, labels, pending
    pending |= OPENS_GLOSS * (pair.start >= 0)
    for index, character in enumerate(pair.text):
        pending |= ENDS_HEADWORD * (pair.start == 0 and index == pair.size)
        if character in MARKS:
            pending |= STOP if character in ".?" else PAUSE
        else:
            text, labels, pending = text + character, [*labels, pending], 0
    return text, labels, STOP | ENDS_GLOSS * (pair.start >= 0)
