"""Matches the formulae of meaning against a clause, and finds how far a definition runs."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

from zhushu.annotation.formulae import Formula, shapes_of
from zhushu.annotation.headwords import Headword
from zhushu.annotation.statements import Statement
from zhushu.annotation.templates import Shape
from zhushu.annotation.wording import MARKS
from zhushu.text.folding import fold

LONGEST_DEFINITION = 40  # characters; further clauses are taken for argument
LONGEST_AFTERTHOUGHT = 6  # characters of a clause after 也 that still belongs to the statement

BEFORE_A_LINK = fold("者,故則皆")  # no part of a definition that comes first: 居上流，故曰上國
CLAUSE = re.compile(r"[^,:.?|]+")
_YE, _ZHE, _OF, _SAYS_OF, _IS, _THEN = map(fold, "也者之謂是則")
_CITED = re.compile(r"[^,:.?|]{2,5}:(?=[^,:.?|]{1,8}[.,|])")  # 侮，說文曰：傷也
# What is said of a word's sound or its editions, or only points elsewhere.
_NO_SENSE = re.compile(
    fold(
        r"一本|(?:音.|..[反切翻]|(?:../)+..[二三][反切翻]|[上下]一?[有無].字|[說義音]*[皆已並兩]*見(?:[前上下首].?|.{0,3}[篇章注經]))(?:,|$)|讀[如曰若為]|未[詳聞]"
    )
)
_SOURCE = re.compile(fold(",?[皆並]?釋.文"))  # 殄，絕，《釋詁》文: where a gloss comes from is no part of it
_FLOURISH = re.compile(fold("(?:而已|也已)?矣$|(?<=..)(?:而已|而言|是|之謂|(?<![之卷苓左右])耳)$"))
_NO_DEFINITION = frozenset(fold("也 者 矣 乎 同 者也 如字 一名").split())
_NO_LINKED_DEFINITION = frozenset(fold("之 曰 云 是 是也").split())

Entry = tuple[Shape, Formula]


class Match(NamedTuple):
    """A formula found after a headword. Numbers are indexes in the wording."""

    shape: Shape
    formula: Formula
    word_class: Formula | None  # the formula that the definition's closing words belong to
    body: tuple[int, int]  # what follows the formula's link, to the definition's closing 也
    definition: tuple[int, int]
    end: int

    def statement(self, start: int, headwords: tuple[Headword, ...], score: float) -> Statement:
        """Where only a comma is the link, the definition's closing words are the formula."""
        formula, word_class = self.formula, self.word_class
        if word_class and self.shape.link == "," and formula.part != "added":
            formula = word_class
        subtype = word_class.subtype if word_class and formula.subtype == "general" else formula.subtype
        return Statement(start, self.end, headwords, self.definition, formula, score, subtype)


class SenseFormulae:
    """Formulae indexed by the link after the headword, by the one before it, or by the character that closes them."""

    def __init__(self, formulae: Sequence[Formula]) -> None:
        self.named = {formula.name: formula for formula in formulae}
        self.has_added = any(formula.part == "added" for formula in formulae)
        following: dict[str, list[Entry]] = defaultdict(list)
        self.preceding: dict[str, list[Entry]] = defaultdict(list)
        self._endings: dict[str, list[Entry]] = defaultdict(list)
        for shape, formula in sorted(shapes_of(formulae), key=lambda entry: entry[1].part != "added"):
            if not shape.headword_first:
                self.preceding[shape.link[-1]].append((shape, formula))
            elif not (formula.whole and (shape.link == "," or shape.width == 0)):
                following[shape.link].append((shape, formula))
            elif shape.paused:
                self._endings[(shape.after or shape.link).removesuffix(_YE)[-1]].append((shape, formula))
        self.joints = frozenset(link[0] for link in following)
        self._link = re.compile("|".join(sorted(following, key=len, reverse=True)))
        # For each link, its wordings and those of the links that it begins with: an editor's first, then the longest.
        self._linked = {
            link: sorted(
                (entry for size in range(len(link), 0, -1) for entry in following.get(link[:size], ())),
                key=lambda entry: entry[1].part != "added",
            )
            for link in following
        }
        self.openings = {
            shape.before for entries in following.values() for shape, each in entries if each.part == "added"
        } - {""}
        leading = [shape for entries in self.preceding.values() for shape, _ in entries]
        self.closers = sorted({shape.after for shape in leading})
        self.leading_links = re.compile("|".join(sorted({re.escape(shape.link) for shape in leading})))

    def is_linked(self, text: str, joint: int) -> bool:
        return self._link.match(text, joint) is not None

    def word_class(self, body: str) -> Formula | None:
        """The formula whose closing words end the first clause of a definition, or the whole of it."""
        for words in (body.split(",", 1)[0], body):
            core = words.removesuffix(_YE) or words
            for shape, formula in self._endings.get(core[-1:], ()):
                if shape.width == 0:
                    if shape.link[1:] in (core, words):
                        return formula
                elif words.endswith((shape.after, shape.after + _YE)) and len(core) > len(
                    shape.after.removesuffix(_YE)
                ):
                    return formula
        return None

    def match(
        self, text: str, joint: int, lead: str, ends_before: Callable[[int, int], bool], *, added: bool = True
    ) -> Match | None:
        """The first formula that fits after a headword. `ends_before` tells a clause that is no part of it."""
        link = self._link.match(text, joint)
        for shape, formula in self._linked[link[0]] if link else ():
            if (shape.before and not lead.endswith(shape.before)) or (formula.part == "added" and not added):
                continue
            first = joint + len(shape.link)
            first += bool(shape.width != 0 and text[first] in ",:")
            if cited := _CITED.match(text, first):
                first = cited.end()
            extent = _extent(text, first, shape, ends_before)
            if extent is None:
                continue
            last, end = extent
            opening = joint + shape.link.startswith(_ZHE)
            opening = opening + (text[opening] == ",") if (formula.whole or shape.width == 0) and not cited else first
            body = text[opening:last]
            if formula.part != "added" and _defines_nothing(text, first, last, shape, formula):
                continue
            if formula.name == "chain" and len(body) > 2 and body[0] == _THEN:
                opening, body = opening + 1, body[1:]
            closing = shape.after if formula.part == "added" and shape.after and shape.width != 0 else _YE
            size = body.rfind(closing) if closing != _YE else len(body.removesuffix(_YE))
            if source := _SOURCE.search(body, 1, size):
                size = source.start()
            elif closing == _YE and (flourish := _FLOURISH.search(body, 2, size)):
                size = flourish.start()
            if size > 0:
                return Match(shape, formula, self.word_class(body), (first, last), (opening, opening + size), end)
        return None


def _defines_nothing(text: str, first: int, last: int, shape: Shape, formula: Formula) -> bool:
    """Whether what follows a link shows that the link is something else: 譬，喻也; 仁者之行也; 巧言者."""
    words = text[first:last]
    if words in _NO_DEFINITION or (shape.link != "," and words in _NO_LINKED_DEFINITION) or words[0] == _ZHE:
        return True
    if words[0] == _OF and len(words.removesuffix(_YE)) > 1 and not formula.whole and shape.link[-1] != _SAYS_OF:
        return True
    if (
        _SOURCE.match(words)
        or _NO_SENSE.match(words)
        or (shape.link[-1] == _IS and _repeats(text, first, words, shape))
    ):
        return True
    return formula.subtype == "name" and text[first - 1] == ","


def _repeats(text: str, first: int, words: str, shape: Shape) -> bool:
    """Whether 是 is the pronoun, before the headword's own last character: 之子，是子也."""
    return words[1:] == _YE and words[0] == text[first - len(shape.link) - 1]


def _extent(text: str, first: int, shape: Shape, ends_before: Callable[[int, int], bool]) -> tuple[int, int] | None:
    """Where the definition that starts at `first` ends, and where its statement does."""
    if shape.width is not None:
        end = first + shape.width + len(shape.after)
        whole = end < len(text) and text[end] in MARKS and not any(mark in text[first:end] for mark in MARKS)
        return (end, end) if whole and text.endswith(shape.after, 0, end) else None
    if shape.after and text.find(shape.after, first, first + LONGEST_DEFINITION) < 0:
        return None
    ends: list[int] = []
    at = first
    while clause := CLAUSE.match(text, at, first + LONGEST_DEFINITION + 1):
        end = clause.end()
        if end - first > LONGEST_DEFINITION or text[end] == ":" or (ends and ends_before(at, end)):
            break
        ends.append(end)
        if text[end] != "," or (len(ends) > 1 and text[ends[-2] - 1] == _YE):
            break
        at = end + 1
    if not ends:
        return None
    last = next((end for end in ends if text[end - 1] == _YE), ends[-1])
    if shape.after and not any(
        text.endswith((shape.after, shape.after + _YE), first + 1, end) for end in (ends[0], last)
    ):
        return None
    return last, ends[-1] if text[ends[-1] - 1] == _YE or ends[-1] - last <= LONGEST_AFTERTHOUGHT else last
