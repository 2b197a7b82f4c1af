"""Statements of sound and form: works out what each cue in a note is said of, and by whom."""

import re
from typing import NamedTuple

from zhushu.annotation import phonology
from zhushu.annotation.cues import Cue, CueFinder
from zhushu.annotation.headwords import FUNCTION_WORDS, Headword, Scope
from zhushu.annotation.statements import Statement
from zhushu.annotation.wording import MARKS
from zhushu.text.folding import fold

FITS = 0.4  # a reading with a word's initial or rhyme may be that word's; lower lets in prose with 反 or 音 in it
ALIKE = 0.5  # a word with two of another's initial, rhyme and tone may be a loan for it
SAME = 0.8  # a reading this close is that word's, even in a note on another
UNSAID = -0.5  # log-odds for a headword that is carried over, implied or unsupported by the 廣韻
MISFIT = -1.5  # and for a reading that suits its headword in no way
NEAR = 16  # characters over which a statement that opens with 又 or a name carries on from the last

# Words that may stand between a headword and what is said of it.
_LINKS = frozenset(fold("又 一 或 亦 並 皆 舊 本 字 同 云 曰 案 依字 此 俱 俗 今 古文 諸本 定本 注 改 師 當").split())
_SURNAMES = frozenset(fold("徐鄭毛王李劉沈崔郭馬陸荀虞董姚京韓干孫服杜賈何孟魯施謝向"))
_ALTERNATIVE = frozenset(fold("又一或舊"))
_SHARED = frozenset(fold("皆並俱"))
_OF_EDITIONS = frozenset(fold("一本亦又或字俗舊文"))
_ALSO_A_NOUN = frozenset(fold("本字文"))
_ALSO_BELOW = re.compile(
    fold(r"(?:,?[下上注及後并並餘皆卷卦內篇章末文除外各此經傳][^,.:?|也反切音]{0,12}?(?:同|[放倣]此)){1,2}")
)
_VERDICT = re.compile(fold(r",?(?:[字聲]?之?誤[也耳]?|者?[非誤]也?|[義亦]?同(?!..[反切])|通用)"))
_CLAUSE = re.compile(r"[^/,:.?|]{0,12}")
_YE, _ZI, _ZUO = fold("也字作")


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


class RemarkReader:
    """Reads one note from left to right, remembering the word that the last statement was about.

    `lemma` holds the places of the classic that the note may speak of without naming them. `terse` says that the book
    is a list of such notes, like the 經典釋文, where a reading needs no other support. `marked` says that the note is
    punctuated.
    """

    def __init__(
        self, text: str, scope: Scope, names: dict[str, str], lemma: range, *, marked: bool, terse: bool
    ) -> None:
        self.text, self.scope, self.names, self.lemma = text, scope, names, lemma
        self.marked, self.terse = marked, terse and bool(lemma)
        self.found: list[Statement] = []
        self.done = 1

    def read(self, finder: CueFinder) -> list[Statement]:
        for found in finder.find(self.text):
            cue = self._whole(found) if found.start >= self.done else None
            if cue is None:
                continue
            if self.lemma and "|" in self.text[self.done : cue.start]:  # what follows is on another lemma
                self.lemma, self.terse = range(0), False
            steps = self._steps_back(cue.start)
            if cue.formula.subtype == "variant" and not self._names_an_edition(steps):
                continue
            subject = (self._punctuated if self.marked else self._unpunctuated)(cue, steps) or self._carried(cue, steps)
            if subject:
                self.found.append(self._statement(cue, subject))
                self.done = self.found[-1].extent[1]
        return self.found

    def _whole(self, cue: Cue) -> Cue | None:
        """The cue with its whole value, unless the words after it show that it is ordinary prose."""
        text, first = self.text, cue.value[0]
        if cue.shape.width is None:
            clause = _CLAUSE.match(text, first)
            rest = clause[0] if clause else ""
            size = len(rest.removesuffix(_YE).removesuffix(_ZI) or rest) if self.marked else self._variant_size(rest)
            if size > max(2, len(self.lemma) + 2 if self.terse else 0):
                return None
            return cue._replace(end=first + size + (text[first + size] == _ZI), value=(first, first + size))
        if cue.formula.part in ("phrase", "fanqie") and text[first : cue.value[1] + 1] in self.scope.words:
            return None
        if cue.formula.part == "phrase" and text[slice(*cue.value)] in self.scope.words:
            return None
        closed = text[cue.end] in MARKS or (text[cue.end] == _YE and cue.formula.subtype != "loan")
        return None if self.marked and not closed and not _ALSO_BELOW.match(text, cue.end) else cue

    def _variant_size(self, rest: str) -> int:
        """A variant is one character, unless it repeats part of the lemma and so gives the whole phrase."""
        lemma = self.scope.bare.as_quoted[self.lemma.start : self.lemma.stop]
        if self.terse and len(rest) >= len(lemma) > 1 and sum(map(str.__eq__, lemma, rest)) * 2 >= len(lemma):
            return len(lemma)
        return 2 if len(rest) > 1 and rest[0] == rest[1] and lemma[-1:] == lemma[-2:-1] else 1

    def _steps_back(self, start: int) -> list[Step]:
        steps = [Step(start, "")]
        while len(steps) < 9:
            for size in range(min(4, start - self.done), 0, -1):
                word = self.text[start - size : start]
                if word in _LINKS or word in self.names or word in _SURNAMES or word in (",", ":", "/"):
                    start -= size
                    steps.append(Step(start, word))
                    break
            else:
                break
        return steps

    def _names_an_edition(self, steps: list[Step]) -> bool:
        """作 is too common a verb to be trusted without 一, 本 or a name before it."""
        word = steps[1].word if len(steps) > 1 else "|"
        return word[-1] in _OF_EDITIONS or word in self.names or (self.terse and word in _SURNAMES)

    def _suits(self, cue: Cue, index: int) -> bool:
        return (cue.fit(self.text[index], self.text) or 0) >= (ALIKE if cue.formula.kind == "form" else FITS)

    def _opens(self, index: int) -> bool:
        return index == self.done or self.text[index - 1] in MARKS + _YE

    def _punctuated(self, cue: Cue, steps: list[Step]) -> Subject | None:
        """The subject in the clause before a cue, or at the start of the cue's own."""
        text = self.text
        for depth, (end, word) in enumerate(steps):
            if end <= self.done or text[end - 1] in MARKS:
                continue
            start = max(text.rfind(mark, max(0, end - 24), end) for mark in ",:.?|") + 1
            last, fit = depth == len(steps) - 1, cue.fit(text[end - 1], text)
            if start < self.done or not (last or word == "," or self._suits(cue, end - 1)):
                continue
            weak = (
                cue.formula.subtype == "loan" and len(cue.shape.link + cue.shape.after) == 1
            ) or cue.formula.part == "phrase"
            if weak and not self._suits(cue, end - 1) and (fit is not None or word != ","):
                return None
            if weak and cue.formula.subtype == "loan" and word not in (",", "/"):
                return None
            if depth == 0 and cue.formula.part == "fanqie" and fit is not None and fit < FITS:
                return None
            headwords = self._listed(cue, start, end)
            under_way = text[start - 1] == "," and depth > 0 and not self._suits(cue, end - 1)
            if headwords or (last and end - start <= 3 and not under_way):
                misfit = fit is not None and fit < 0.15 and cue.formula.kind == "sound"
                return Subject(start, headwords, MISFIT * misfit, steps[: depth + 1])
        return None

    def _listed(self, cue: Cue, start: int, end: int) -> tuple[Headword, ...]:
        """The headwords of a punctuated subject: 樂, 弟、好, 弟子之弟 or 上弟."""
        text, scope = self.text, self.scope
        items = [item.span() for item in re.compile("[^/]+").finditer(text, start, end)]
        if headword := scope.find_in_phrase(text, *items[-1]):
            return (headword,)
        found = [scope.find(text, *item) or scope.find_placed(text, *item) for item in items]
        return tuple(self._narrowed(headword, cue) for headword in found if headword)

    def _narrowed(self, headword: Headword, cue: Cue) -> Headword:
        """A reading given for a word of two characters belongs to the one that it suits."""
        word = self.text[headword.start : headword.start + headword.size]
        if cue.formula.kind == "form" or len(set(word)) == 1:
            return headword
        fit, at = max((cue.fit(character, self.text) or 0, at) for at, character in enumerate(word))
        places = tuple(place + at for place in headword.places)
        return Headword(headword.start + at, 1, places, headword.near) if fit >= FITS else headword

    def _unpunctuated(self, cue: Cue, steps: list[Step]) -> Subject | None:
        """The subject of a cue, which is the nearest character that it suits or that no linking word explains."""
        text = self.text
        for depth, (end, _) in enumerate(steps):
            if end <= self.done or text[end - 1] in MARKS:
                return None
            known, suits = text[end - 1] in self.scope.words, self._suits(cue, end - 1)
            if depth < len(steps) - 1:
                if not (
                    suits and known and (not self.terse or self._opens(end - 1)) and text[end - 1] not in _ALTERNATIVE
                ):
                    continue
            elif self.terse:
                if (cue.fit(text[end - 1], text) or 0) < (FITS if known else SAME) or (
                    not known and self._suits_lemma(cue)
                ):
                    return None
            elif not suits and not self._plausible(cue, end - 1, depth):
                return None
            elif (
                cue.formula.part in ("fanqie", "homophone")
                and not self._opens(end - 1)
                and not self._among_readings(cue)
            ):
                if (cue.fit(text[end - 1], text) or 0) < SAME or text[end - 1] in FUNCTION_WORDS:
                    return None
            if (
                cue.formula.subtype == "loan"
                and len(cue.shape.link + cue.shape.after) == 1
                and not self._opens(end - 1)
            ):
                return None
            shared = any(step.word in _SHARED for step in steps[: depth + 1])
            return Subject(*self._run_before(cue, end, shared), 0 if suits else UNSAID, steps[: depth + 1])
        return None

    def _among_readings(self, cue: Cue) -> bool:
        return bool(self.found) and cue.start - self.done <= NEAR

    def _plausible(self, cue: Cue, index: int, depth: int) -> bool:
        """Whether a character that the 廣韻 does not bear out is still the subject."""
        opens, unknown = self._opens(index), cue.fit(self.text[index], self.text) is None
        if self.text[index] == _YE and (depth == 0 or not opens):
            return False
        if cue.formula.part == "phrase":
            return False
        if cue.formula.subtype == "loan":
            return opens and (unknown or len(cue.shape.link + cue.shape.after) > 1)
        if cue.formula.kind == "form" and self.text[index] in FUNCTION_WORDS and not opens:
            return False
        if cue.formula.subtype == "variant":
            return opens or self.text[index + 1 : cue.start] not in _ALSO_A_NOUN
        if cue.formula.subtype == "emendation":
            return opens or len(cue.shape.link) > 2 or cue.shape.link.endswith(_ZUO) or cue.shape.width == 0
        if cue.formula.part in ("fanqie", "homophone") and len(cue.shape.link) < 2:
            return opens and (unknown or index == self.done or self.text[index - 1] == "|")
        return True

    def _run_before(self, cue: Cue, end: int, shared: bool) -> tuple[int, tuple[Headword, ...]]:
        """The start and the headwords of an unpunctuated subject."""
        text, scope = self.text, self.scope
        for start in range(end - 4, max(self.done, end - 7) - 1, -1):
            if headword := scope.find_in_phrase(text, start, end):
                return start, (headword,)
        start = end - 1
        if shared:
            while start > max(self.done, end - 6) and text[start - 1] not in MARKS and text[start - 1] in scope.words:
                start -= 1
            return start, tuple(filter(None, (scope.find(text, at, at + 1) for at in range(start, end))))
        if start > self.done and text[start - 1] not in MARKS:
            if self._opens(start - 1) and (headword := scope.find_placed(text, start - 1, end)):
                return start - 1, (headword,)
            whole = (cue.formula.kind == "form" and cue.shape.width == 0) or text[start - 1] == text[start]
            if whole and (headword := scope.find(text, start - 1, end)):
                return start - 1, (headword,)
        return start, tuple(filter(None, [scope.find(text, start, end)]))

    def _carried(self, cue: Cue, steps: list[Step]) -> Subject | None:
        """The subject of a statement that names none: the lemma, or that of the last statement."""
        start = cue.start
        for step in steps[1:]:
            if step.word not in _LINKS:
                break
            start = step.start
        linked = any(step.word.strip(MARKS) for step in steps)
        headwords = self._from_lemma(cue, steps[-1].start) or self._from_before(cue, steps[-1].start, linked)
        return None if headwords is None else Subject(start, headwords, UNSAID, steps, named=False)

    def _from_lemma(self, cue: Cue, start: int) -> tuple[Headword, ...] | None:
        if not self.lemma or not (start == 1 or self.terse):
            return None
        if cue.formula.subtype == "loan" and len(cue.shape.link + cue.shape.after) == 1 and not self._suits_lemma(cue):
            return None
        if cue.formula.subtype == "loan" and not self.terse and self.text[cue.end] not in MARKS:
            return None
        if self._suits_lemma(cue):
            return (self._implied(cue),)
        if cue.formula.part == "phrase":
            return None
        if self.found and self.found[-1].headwords and cue.value[1] - cue.value[0] < 2 + (cue.formula.kind == "sound"):
            return self.found[-1].headwords
        alone = self.text[cue.end] in MARKS or (cue.formula.kind == "sound" and cue.formula.part in ("tone", ""))
        sure = self.terse or alone or cue.formula.subtype == "variant"
        return (self._implied(cue),) if sure and (self.terse or cue.value[1] - cue.value[0] < 3) else None

    def _from_before(self, cue: Cue, start: int, linked: bool) -> tuple[Headword, ...] | None:
        text = self.text
        if cue.formula.part == "phrase" or (
            cue.formula.subtype == "loan" and len(cue.shape.link + cue.shape.after) == 1
        ):
            return None
        if self.marked and text[start] not in MARKS and text[start - 1] not in MARKS:
            return None
        if self.marked and text[start] in ",:":
            first = max(text.rfind(mark, max(0, start - 40), start) for mark in ":.?|") + 1
            if first >= self.done and (headword := self.scope.find(text, first, text.find(",", first, start + 1))):
                return (headword,)
        between = text[self.done : min(start, self.done + NEAR + 1)]
        if not self.found or "|" in between or (between.strip(MARKS) and not (linked and len(between) <= NEAR)):
            return None
        return self.found[-1].headwords

    def _suits_lemma(self, cue: Cue) -> bool:
        words = self.scope.bare.as_quoted
        return any((cue.fit(words[place], self.text) or 0) >= ALIKE for place in self.lemma)

    def _implied(self, cue: Cue) -> Headword:
        """The character of the lemma that a reading suits best, or failing that the last."""
        words = self.scope.bare.as_quoted
        size = cue.value[1] - cue.value[0]
        if cue.formula.kind == "form" and size > 1:
            size = len(self.lemma) if self.terse else min(size, len(self.lemma))
            return Headword(-1, size, (self.lemma.stop - size,), True)
        if len(self.lemma) == 2 and words[self.lemma.start] == words[self.lemma.start + 1]:
            return Headword(-1, 2, (self.lemma.start,), True)

        def suitability(place: int) -> tuple[float, int]:
            if cue.formula.kind == "sound" and not size and self.terse:
                return len(phonology.readings_of(words[place], exact=True)), place
            fit = cue.fit(words[place], self.text)
            return FITS - 0.1 if fit is None else fit if fit >= FITS else 0, place

        return Headword(-1, 1, (max(self.lemma, key=suitability),), True)

    def _statement(self, cue: Cue, subject: Subject) -> Statement:
        below = _ALSO_BELOW.match(self.text, cue.end)
        verdict = _VERDICT.match(self.text, cue.end) if cue.formula.kind == "form" else None
        last = max(cue.end, *(found.end() for found in (below, verdict) if found), 0)
        words = [step.word for step in subject.steps]
        first = subject.steps[-1].start
        return Statement(
            subject.start,
            last if subject.named and last - cue.end <= 3 else cue.end,
            subject.headwords,
            cue.definition(self.text),
            cue.formula,
            cue.formula.weight + subject.score,
            cue.formula.subtype,
            speaker=next((self.names[word] for word in words if word in self.names), None),
            alternative=cue.formula.kind == "sound" and not _ALTERNATIVE.isdisjoint(words),
            spelling=cue.value,
            extent=(min(subject.start, first + (self.text[first] in MARKS)), last),
        )
