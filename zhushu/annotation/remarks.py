"""Statements of sound and form: works out what each cue in a note is said of, and by whom."""

import re
from itertools import takewhile

from zhushu.annotation import phonology
from zhushu.annotation.cues import ALIKE, FITS, SAME, Cue, CueFinder
from zhushu.annotation.headwords import FUNCTION_WORDS, Headword, Scope
from zhushu.annotation.statements import Statement
from zhushu.annotation.subjects import (
    ALTERNATIVE,
    BOOKS,
    LINKS,
    NEAR,
    ORDINALS,
    SURNAMES,
    UNSAID,
    Step,
    Subject,
    SubjectFinder,
    steps_back,
)
from zhushu.annotation.wording import MARKS
from zhushu.text.folding import fold

_SHARED = fold("皆 並").split()
_CLOSES_DEFINITION = fold("也貌聲")
_OF_EDITIONS = frozenset(fold("一本亦又或字俗舊文元原"))
_EDITIONS = tuple(fold("魯論 齊論 古論 石經 一本 古本 定本 今本 俗本 諸本 韓詩").split())
_ALSO_BELOW = re.compile(
    fold(r"(?:,?[下上注及後并並餘皆卷卦內篇章末文除外各此經傳][^,.:?|也反切音]{0,12}?(?:同|[放倣]此)){1,2}")
)
_VERDICT = re.compile(fold(r",?(?:[字聲]?之?誤[也耳]?|者?[非誤]也?|音?[義亦]?同(?!..[反切翻])|通用)"))
_CLAUSE = re.compile(r"[^/,:.?|]{0,12}")
_AS_IN = re.compile(fold(r"([^/,:.?|之]{2,6})之(\w)"))
_YE, _ZI, _READS, _ZUO = map(fold, "也字讀作")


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
        first_section = self.text.find("|", 1)
        for found in finder.find(self.text):
            cue = self._whole(found) if found.start >= self.done else None
            if cue is None:
                continue
            if cue.subject:
                self._read_around(cue, *cue.subject)
                continue
            if cue.start > first_section:  # what follows is on another lemma
                self.lemma, self.terse = range(0), False
            steps = steps_back(self.text, cue.start, self.done, self.names)
            if cue.shape.link == _ZUO and not self._names_an_edition(cue, steps):
                continue
            subjects = SubjectFinder(self.text, self.scope, cue, steps, self.done)
            if self.marked:
                named = subjects.punctuated()
            else:
                named = subjects.unpunctuated(terse=self.terse, suits_lemma=self.terse and self._suits_lemma(cue))
            if subject := named or self._carried(cue, steps):
                self.found.append(self._statement(cue, subject))
                self.done = self.found[-1].extent[1]
        return self.found

    def _read_around(self, cue: Cue, start: int, end: int) -> None:
        """A statement whose headword is inside the formula. 讀 is a common verb, so its two words must sound alike."""
        headword = self.scope.find(self.text, start, end)
        alike = cue.shape.before[0] != _READS or (phonology.fit(self.text[start], self.text[cue.value[0]]) or 0) >= FITS
        if headword and alike and self.text[start] not in LINKS:
            steps = steps_back(self.text, cue.start, self.done, self.names)
            self.found.append(self._statement(cue, Subject(cue.start, (headword,), 0, steps)))
            self.done = self.found[-1].extent[1]

    def _whole(self, cue: Cue) -> Cue | None:
        """The cue with its whole value, unless the words after it show that it is ordinary prose."""
        text, first = self.text, cue.value[0]
        if cue.formula.name == "read-as" and (phrase := _AS_IN.match(text, first)) and phrase[2] in phrase[1]:
            return cue._replace(end=phrase.end(), value=phrase.span(2))  # 讀如斤斧之斤
        if cue.subject:
            return cue
        if cue.shape.width is None:
            clause = _CLAUSE.match(text, first)
            rest = clause[0] if clause else ""
            size = (
                len(rest.removesuffix(_YE).removesuffix(_ZI) or rest) if self.marked else self._variant_size(cue, rest)
            )
            if size > max(2, len(self.lemma) + 2 if self.terse else 0):
                return None
            return cue._replace(end=first + size + (text[first + size] == _ZI), value=(first, first + size))
        if cue.formula.part == "fanqie" and text[first : cue.end] in self.scope.words:
            return None
        if cue.formula.part == "phrase" and text[slice(*cue.value)] in self.scope.words:
            return None
        closed = text[cue.end] in MARKS or (text[cue.end] == _YE and cue.formula.subtype != "loan")
        return None if self.marked and not closed and not _ALSO_BELOW.match(text, cue.end) else cue

    def _variant_size(self, cue: Cue, rest: str) -> int:
        """A variant is one character, unless it repeats part of the lemma or of the words before it."""
        lemma = self.scope.bare.as_quoted[self.lemma.start : self.lemma.stop]
        if self.terse and len(rest) >= len(lemma) > 1 and sum(map(str.__eq__, lemma, rest)) * 2 >= len(lemma):
            return len(lemma)
        joint = steps_back(self.text, cue.start, self.done, self.names)[-1].start
        for size in range(2, min(4, len(rest), joint - self.done) + 1):  # 北山一作南山, 湍流亦作流湍
            word, other = self.text[joint - size : joint], rest[:size]
            shared = word[-1] == other[-1] or (size == 2 and (word[0] in other or word == other[::-1]))
            if shared and word in self.scope.words and (size == 2 or len(set(word) & set(other)) > 1):
                return size
        return 2 if len(rest) > 1 and rest[0] == rest[1] and lemma[-1:] == lemma[-2:-1] else 1

    def _names_an_edition(self, cue: Cue, steps: list[Step]) -> bool:
        """作 is too common a verb to be trusted without 一, 本 or a name before it, or a like word on each side."""
        alone = self.marked and self.text[cue.start - 2] in MARKS and cue.end - cue.start == 2
        if alone and (cue.fit(self.text[cue.start - 1], self.text) or 0) >= ALIKE:
            return True
        if self.text[cue.start - 1] in self.scope.words and self.text.endswith(_EDITIONS, 0, cue.start - 1):
            return True  # 魯論瓜作必
        word = next((step.word for step in steps[1:] if step.word not in _SHARED), "|")
        return word[-1] in _OF_EDITIONS or word in BOOKS or word in self.names or (self.terse and word in SURNAMES)

    def _carried(self, cue: Cue, steps: list[Step]) -> Subject | None:
        """The subject of a statement that names none: the lemma, or that of the last statement."""
        start = cue.start
        for step in steps[1:]:
            if step.word not in LINKS and step.word not in ORDINALS:
                break
            start = step.start
        linked = any(step.word.strip(MARKS) for step in steps)
        headwords = self._from_lemma(cue, steps[-1].start) or self._from_before(cue, steps[-1].start, linked)
        if headwords is None:
            headwords = self._from_definition(cue)
        return None if headwords is None else Subject(start, headwords, UNSAID, steps, named=False)

    def _from_lemma(self, cue: Cue, start: int) -> tuple[Headword, ...] | None:
        if not self.lemma or not (start == 1 or self.terse):
            return None
        closed, size = self.text[cue.end] in MARKS, cue.value[1] - cue.value[0]
        if cue.formula.subtype == "loan" and not (self.terse or closed):
            return None
        if self._suits_lemma(cue):
            return (self._implied(cue),)
        if cue.is_weak:
            return None
        if self.found and self.found[-1].headwords and (cue.formula.kind == "sound" or size == 1):
            return self.found[-1].headwords
        plain = cue.formula.subtype == "variant" or (cue.formula.kind == "sound" and cue.formula.part in ("tone", ""))
        return (self._implied(cue),) if self.terse or closed or plain else None

    def _from_before(self, cue: Cue, start: int, linked: bool) -> tuple[Headword, ...] | None:
        text = self.text
        if cue.is_weak or (self.marked and text[start] not in MARKS and text[start - 1] not in MARKS):
            return None
        if self.marked and text[start] in ",:":
            first = max(text.rfind(mark, max(0, start - 40), start) for mark in ":.?|") + 1
            if first >= self.done and (headword := self.scope.find(text, first, text.find(",", first, start + 1))):
                return (headword,)
        between = text[self.done : min(start, self.done + NEAR + 1)]
        if not self.found or "|" in between or (between.strip(MARKS) and not (linked and len(between) <= NEAR)):
            return None
        return self.found[-1].headwords

    def _from_definition(self, cue: Cue) -> tuple[Headword, ...] | None:
        """The word just defined, for spellers that follow its definition and fit it: 熛，火飛也，俾堯切."""
        text, last = self.text, cue.start - 1 - (self.text[cue.start - 1] in MARKS)
        if cue.formula.part != "fanqie" or self.terse or text[last] not in _CLOSES_DEFINITION:
            return None
        first = max(self.done, last - NEAR, text.rfind("|", 0, last))
        fitting = (at for at in range(last - 1, first - 1, -1) if (cue.fit(text[at], text) or 0) >= SAME)
        headword = next(filter(None, (self.scope.find(text, at, at + 1) for at in fitting)), None)
        return (headword,) if headword else None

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
            if cue.formula.kind == "sound" and not size and self.terse:  # 如字 is said of a word with other readings
                return len(phonology.readings_of(words[place], exact=True)), place
            fit = cue.fit(words[place], self.text)
            if fit is not None and fit >= FITS:
                return fit, place
            return FITS / 2 * (fit is None) - FITS * (words[place] in FUNCTION_WORDS and self.terse), place

        return Headword(-1, 1, (max(self.lemma, key=suitability),), True)

    def _statement(self, cue: Cue, subject: Subject) -> Statement:
        below = _ALSO_BELOW.match(self.text, cue.end)
        verdict = _VERDICT.match(self.text, cue.end) if cue.formula.kind == "form" else None
        last = max((found.end() for found in (below, verdict) if found), default=cue.end)
        words = [step.word for step in subject.steps]
        first, headwords = subject.steps[-1].start, subject.headwords
        if which := [ORDINALS[word] for word in words if word in ORDINALS]:
            headwords = tuple(self.scope.placed(headword, which[0]) for headword in headwords)
        return Statement(
            subject.start,
            last if subject.named and last - cue.end <= 3 else cue.end,
            headwords,
            cue.definition(self.text),
            cue.formula,
            cue.formula.weight + subject.score,
            cue.formula.subtype,
            speaker=next((self.names[word] for word in takewhile(",".__ne__, words) if word in self.names), None),
            alternative=cue.formula.kind == "sound" and not ALTERNATIVE.isdisjoint(words),
            spelling=cue.value,
            extent=(min(subject.start, first + (self.text[first] in MARKS)), last),
        )
