"""Finds the word that a note names before a reading or a variant, across whatever words link the two."""

import re
from typing import NamedTuple

from zhushu.annotation.cues import ALIKE, FITS, SAME, Cue
from zhushu.annotation.headwords import FUNCTION_WORDS, PLACED, Headword, Scope
from zhushu.annotation.wording import MARKS
from zhushu.text.folding import fold

UNSAID = -0.5  # log-odds for a headword that is carried over, implied or unsupported by the 廣韻
MISFIT = -1.5  # and for a reading that suits its headword in no way
NEAR = 16  # characters within which one reading lends support to the next

# Words that may stand between a headword and what is said of it.
LINKS = frozenset(
    fold("又 一 或 亦 並 皆 舊 本 字 同 云 曰 案 依字 此 俱 俗 今 古文 古本 諸本 定本 注 改 師 當 元 原").split()
)
BOOKS = frozenset(fold("春秋傳 左傳 左氏傳 史 史記 文選 故書 今文 漢書 晉書 禮記 周禮 孟子 石經 公羊 穀梁").split())
SURNAMES = frozenset(fold("徐鄭毛王李劉沈崔郭馬陸荀虞董姚京韓干孫服杜賈何孟魯施謝向戚聶顧庾熊"))
ALTERNATIVE = frozenset(fold("又一或舊"))
ORDINALS = {side + fold(rest): which for side, which in PLACED.items() for rest in ("", "一字", "二字")}

_STEPS = LINKS | BOOKS | SURNAMES | {*ORDINALS, ",", ":", "/"}
_SHARED = frozenset(fold("皆並俱"))
_ALSO_A_NOUN = frozenset(fold("本字文"))
_ITEM = re.compile("[^/]+")
_YE, _ZUO, _YUE, _YUN = map(fold, "也作曰云")


class Step(NamedTuple):
    """A linking word, name or pause on the way back from a cue, and the index at which it starts."""

    start: int
    word: str


class Subject(NamedTuple):
    """What a cue is said of. It has no headwords if that is a word of some other note."""

    start: int
    headwords: tuple[Headword, ...]
    score: float
    steps: list[Step]  # those between it and the cue
    named: bool = True


def steps_back(text: str, start: int, floor: int, names: dict[str, str]) -> list[Step]:
    """The cue's own start, and then each linking word before it down to `floor`."""
    steps = [Step(start, "")]
    while len(steps) < 9:
        words = (text[start - size : start] for size in range(min(4, start - floor), 0, -1))
        word = next((word for word in words if word in _STEPS or word in names), "")
        if not word:
            break
        start -= len(word)
        steps.append(Step(start, word))
    return steps


class SubjectFinder:
    """Looks for the subject of one cue, no further back than `floor`, where the last such statement ended."""

    def __init__(self, text: str, scope: Scope, cue: Cue, steps: list[Step], floor: int) -> None:
        self.text, self.scope, self.cue, self.steps, self.floor = text, scope, cue, steps, floor

    def punctuated(self) -> Subject | None:
        """The subject in the clause before the cue, or at the start of the cue's own."""
        text, cue = self.text, self.cue
        for depth, (end, word) in enumerate(self.steps):
            if end <= self.floor or text[end - 1] in MARKS:
                continue
            start = max(text.rfind(mark, max(0, end - 24), end) for mark in ",:.?|") + 1
            last, fit, suits = depth == len(self.steps) - 1, self._fit(end - 1), self._suits(end - 1)
            whole = end - start > 1 and text[start:end] in self.scope.words
            if text[start:end] in ORDINALS and not (suits and text[start - 1] != ","):
                continue
            if start < self.floor or not (last or word == "," or suits or whole):
                continue
            if cue.is_weak and not suits and (fit is not None or word != ","):
                return None
            if cue.formula.subtype == "loan" and word not in (",", "/") and (cue.is_weak or not suits):
                return None
            if depth == 0 and cue.formula.part == "fanqie" and fit is not None and fit < FITS:
                return None
            headwords = self._listed(start, end)
            if not headwords and depth == 0 and end - start > 1 and cue.formula.part == "tone":
                return None
            under_way = text[start - 1] == "," and depth > 0 and not suits
            if headwords or (last and end - start <= 3 and not under_way):
                misfit = fit is not None and fit < 0.15 and cue.formula.kind == "sound"
                return Subject(start, headwords, MISFIT * misfit, self.steps[: depth + 1])
        return None

    def unpunctuated(self, *, terse: bool, suits_lemma: bool) -> Subject | None:
        """The subject, which is the nearest character that the cue suits or that no linking word explains."""
        text = self.text
        for depth, (end, _) in enumerate(self.steps):
            index = end - 1
            if index < self.floor or text[index] in MARKS:
                return None
            known, fit = text[index] in self.scope.words, self._fit(index) or 0
            suits = self._suits(index) or (self.cue.formula.part == "tone" and text[index] in SURNAMES)
            if depth < len(self.steps) - 1:  # the character may be a linking word
                own = suits and known and (not terse or self._opens(index))
                own = own and (text[index] not in LINKS or (fit >= SAME and self.cue.formula.kind == "sound"))
                own = own or (known and self.cue.formula.kind == "form" and self.cue.shape.width == 0)
                foreign = fit >= SAME and self.cue.formula.part == "fanqie" and not suits_lemma
                if text[index] in ALTERNATIVE or not (own or foreign):
                    continue
            elif terse:
                if fit < (FITS if known else SAME) or (suits_lemma and not known):
                    return None
            elif not (self._borne_out(index) if suits else self._plausible(index, depth)):
                return None
            if self.cue.is_weak and self.cue.formula.kind == "form" and not self._opens(index):
                return None
            steps = self.steps[: depth + 1]
            shared = any(step.word in _SHARED for step in steps)
            return Subject(*self._run_before(end, shared), 0 if suits else UNSAID, steps)
        return None

    def _fit(self, index: int) -> float | None:
        return self.cue.fit(self.text[index], self.text)

    def _suits(self, index: int) -> bool:
        return (self._fit(index) or 0) >= (ALIKE if self.cue.formula.kind == "form" else FITS)

    def _opens(self, index: int) -> bool:
        return index == self.floor or self.text[index - 1] in MARKS + _YE

    def _borne_out(self, index: int) -> bool:
        """In the midst of prose, a reading must be the word's own: 所以反 shares something with many a word."""
        if self._opens(index) or (self.floor > 1 and self.cue.start - self.floor <= NEAR):
            return True
        spelled = self.cue.formula.part in ("fanqie", "homophone")
        return self.text[index] not in FUNCTION_WORDS and (not spelled or (self._fit(index) or 0) >= SAME)

    def _plausible(self, index: int, depth: int) -> bool:
        """Whether a character that the 廣韻 does not bear out is still the subject."""
        text, formula, link = self.text, self.cue.formula, self.cue.shape.link
        opens, unknown = self._opens(index), self._fit(index) is None
        if text[index] == _YE and (depth == 0 or not (opens or text[index - 1] in (_YUE, _YUN))):
            return False
        if formula.part == "phrase" or (text[index] in FUNCTION_WORDS and not opens and depth == 0):
            return False
        if formula.subtype == "loan":
            return opens and (unknown or not self.cue.is_weak)
        if formula.subtype == "variant":
            return opens or text[index + 1 : self.cue.start] not in _ALSO_A_NOUN
        if formula.subtype == "emendation":
            return opens or len(link) > 2 or link.endswith(_ZUO) or self.cue.shape.width == 0
        if formula.part in ("fanqie", "homophone") and len(link) < 2:
            return opens and (unknown or index == self.floor or text[index - 1] == "|")
        return True

    def _listed(self, start: int, end: int) -> tuple[Headword, ...]:
        """The headwords of a punctuated subject: 樂, 弟、好, 弟子之弟 or 上弟."""
        text, scope = self.text, self.scope
        items = [item.span() for item in _ITEM.finditer(text, start, end)]
        if headword := scope.find_in_phrase(text, *items[-1]):
            return (headword,)
        found = [scope.find(text, *item) or scope.find_placed(text, *item) for item in items]
        if (
            self.cue.formula.subtype == "variant"
            and end == self.cue.start
            and not any(found)
            and text[end - 1] not in LINKS
        ):
            found = [scope.find(text, end - 1, end)]  # after the name of an edition
        return tuple(self._narrowed(headword) for headword in found if headword)

    def _narrowed(self, headword: Headword) -> Headword:
        """A reading given for a word of two characters belongs to the one that it suits."""
        if self.cue.formula.kind == "form" or len(set(self.text[headword.start : headword.start + headword.size])) == 1:
            return headword
        fit, at = max((self._fit(headword.start + at) or 0, at) for at in range(headword.size))
        places = tuple(place + at for place in headword.places)
        return Headword(headword.start + at, 1, places, headword.near) if fit >= FITS else headword

    def _run_before(self, end: int, shared: bool) -> tuple[int, tuple[Headword, ...]]:
        """The start and the headwords of an unpunctuated subject."""
        text, scope = self.text, self.scope
        for start in range(end - 4, max(self.floor, end - 7) - 1, -1):
            if headword := scope.find_in_phrase(text, start, end):
                return start, (headword,)
        start, size = end - 1, self.cue.value[1] - self.cue.value[0]
        if (
            self.cue.formula.subtype == "variant"
            and (headword := scope.find(text, max(self.floor, end - size), end))
            and size > 1
        ):
            return headword.start, (headword,)
        if shared:
            while start > max(self.floor, end - 6) and text[start - 1] not in MARKS and text[start - 1] in scope.words:
                start -= 1
            return start, tuple(filter(None, (scope.find(text, at, at + 1) for at in range(start, end))))
        if start > self.floor and text[start - 1] not in MARKS:
            if self._opens(start - 1) and (headword := scope.find_placed(text, start - 1, end)):
                return start - 1, (headword,)
            whole = (self.cue.formula.kind == "form" and self.cue.shape.width == 0) or text[start - 1] == text[start]
            if whole and (headword := scope.find(text, start - 1, end)):
                return start - 1, (headword,)
        return start, tuple(filter(None, [scope.find(text, start, end)]))
