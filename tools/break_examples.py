"""Training examples for the sentence-break network, made from punctuated commentaries that are never scored."""

import re
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from tshet_uinh import 資料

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
_FIRST_SENSE = re.compile("(?:說文[曰云]?|爾雅[曰云]?)?([^又亦曰云姓上同也文]{1,5}[也皃])")
_YE, _ZHE = map(fold, "也者")


class Example(NamedTuple):
    text: str
    labels: list[int]
    own: str
    words: str
    subcommentary: bool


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


def _rhyme_book_pairs(scored: Scored) -> list[Pair]:
    """The first sense of each entry of the 廣韻, where that is short and in common characters."""
    pairs = []
    for position in 資料.iter音韻地位():
        for entry in 資料.query音韻地位(position):
            sense = _FIRST_SENSE.match(entry.釋義 or "")
            if sense and len(entry.字頭) == 1 and max(entry.字頭 + sense[1]) < "\u9fff" and min(entry.字頭) >= "一":
                text = fold(f"{entry.字頭},{sense[1]}".replace("皃", "貌"))
                pairs += [] if scored.has(text) else [Pair(text, 0, 1)]
    return pairs


def real_examples(shared: Path) -> tuple[list[Example], list[Pair]]:
    """Every usable paragraph of notes with its marks as labels, and the glosses in them."""
    corpus, scored = shared / "corpus", Scored(shared)
    formulae = SenseFormulae([formula for formula in list_formulae() if formula.kind == "meaning"])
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
            for each in SenseReader(draft, formulae).read():
                headword = each.headwords[0]
                if each.score >= SURE and headword.start >= 0 and all(kept[each.start : each.end]) and not only_stops:
                    labels[each.start] |= OPENS_GLOSS
                    labels[each.end + 1] |= ENDS_GLOSS
                    joint = headword.start + headword.size
                    labels[joint + (text[joint] in MARKS)] |= ENDS_HEADWORD * (headword.start == each.start)
                    if len(each.headwords) == 1 and each.end - each.start < 32 and each.score > 2 * SURE:
                        pairs.append(Pair(text[each.start : each.end], headword.start - each.start, headword.size))
            for found in () if only_stops else _GLOSS_LIKE.finditer(text):
                defines = formulae.word_class(found[2]) or (found[2].endswith(_YE) and 1 < len(found[2]) < 6)
                if defines and all(kept[found.start() : found.end()]) and not found[1].endswith(_ZHE):
                    pairs.append(Pair(found[0], 0, len(found[1])))
            bones = [(index, character) for index, character in skeleton(draft) if kept[index]]
            flags = [labels[index] for index, _ in bones]
            examples.append(
                Example(
                    "".join(character for _, character in bones),
                    flags,
                    draft.scope.own,
                    draft.scope.words,
                    draft.note.layer == "疏",
                )
            )
    return examples, list(dict.fromkeys(pairs + _rhyme_book_pairs(scored)))
