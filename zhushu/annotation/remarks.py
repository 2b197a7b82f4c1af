"""Statements of sound and form, which their own words give away with or without punctuation: 紆問反, 去聲, 一作乎."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from zhushu.annotation import phonology
from zhushu.annotation.formulae import Formula, shapes_of
from zhushu.annotation.headwords import Headword, Scope
from zhushu.annotation.statements import Statement
from zhushu.annotation.templates import Shape
from zhushu.annotation.wording import MARKS
from zhushu.text.folding import fold

FITS = 0.4  # a reading that shares a word's initial or rhyme may be that word's; lower lets in prose with 反 or 音
ALIKE = 0.5  # and one that shares two of initial, rhyme and tone may be a loan for it
UNSAID = -0.5  # log-odds for a headword that is carried over or implied
MISFIT = -1.5  # and for a reading that suits its headword in no way

# Words that may stand between a headword and what is said of it.
_LINKS = frozenset(
    fold("又 一 或 亦 並 皆 舊 本 字 同 云 曰 案 依字 此 俱 俗 今 古 古文 諸本 定本 注 改 師 當 宜 讀").split()
)
_ALTERNATIVE = frozenset(fold("又一或舊"))
_SHARED = frozenset(fold("皆並俱"))
_SOURCES = frozenset(fold("徐鄭毛王李劉沈崔郭馬陸荀虞董姚京韓干孫服杜賈何孟蜀才魯齊施謝向司馬"))
_OF_EDITIONS = frozenset(fold("一本亦又或字俗舊文"))
_NO_SPELLER = frozenset(fold("也者曰云音反"))
_NO_HOMOPHONE = frozenset(fold("義同者"))
_NO_LOAN = frozenset(fold("下上注不皆並相後亦義所者之與而則音文字篇餘大略"))
_PLACED = {fold("上"): 0, fold("下"): -1}
_ALSO_BELOW = re.compile(
    fold(r"(?:,?[下上注註及後并並餘皆卷卦內篇章末文除外各此經傳][^,.:?|也反切音]{0,12}?(?:同|[放倣]此)){1,2}")
)
_CLAUSE = re.compile(r"[^/,:.?|]*")
_YE, _ZI = fold("也"), fold("字")


class Cue(NamedTuple):
    """The words of a formula in a wording, before it is known what they are said of."""

    start: int
    end: int
    value: tuple[int, int]
    shape: Shape
    formula: Formula


class RemarkFormulae:
    """The formulae of sound and form, indexed by the first character that gives each away."""

    def __init__(self, formulae: Iterable[Formula]) -> None:
        self._by_cue: dict[str, list[tuple[int, Shape, Formula]]] = defaultdict(list)
        for shape, formula in shapes_of(formulae):
            link = shape.link.lstrip(",")
            if link == shape.link or not link:
                lead = 0 if link else shape.width or 0
                self._by_cue[(link or shape.after)[0]].append((lead, shape._replace(link=link), formula))
        for entries in self._by_cue.values():
            entries.sort(key=lambda entry: -len(entry[1].link) - len(entry[1].after))
        self._words = {
            cue: tuple({shape.link or shape.after for _, shape, _ in entries}) for cue, entries in self._by_cue.items()
        }
        self._cues = re.compile(f"[{''.join(self._by_cue)}]")

    def cues(self, text: str) -> Iterator[Cue]:
        for found in self._cues.finditer(text):
            at = found.start()
            if not text.startswith(self._words[found[0]], at):
                continue
            for lead, shape, formula in self._by_cue[found[0]]:
                first = at - lead + len(shape.link)
                last = first + (1 if shape.width is None else shape.width)
                if at > lead and text.startswith(shape.link, at - lead) and text.startswith(shape.after, last):
                    value = text[first:last]
                    end = last + len(shape.after)
                    if formula.part == "phrase":
                        if text[end] not in value:
                            continue
                        end += 1
                    if not any(character in MARKS for character in value):
                        yield Cue(at - lead, end, (first, last), shape, formula)


class RemarkReader:
    """Reads one note from left to right, remembering the word that the last statement was about.

    `lemma` holds the places of the classic that a note may speak of without naming them. `terse` says that the book
    is a list of such notes, like the 經典釋文, where a reading needs no other support.
    """

    def __init__(
        self, text: str, scope: Scope, names: dict[str, str], lemma: range, *, marked: bool, terse: bool
    ) -> None:
        self.text, self.scope, self.names, self.lemma = text, scope, names, lemma
        self.marked, self.terse = marked, terse and bool(lemma)
        self.found: list[Statement] = []
        self.done = 0

    def read(self, formulae: RemarkFormulae) -> list[Statement]:
        for cue in formulae.cues(self.text):
            if cue.start >= self.done and (whole := self._complete(cue)) and (statement := self._statement(whole)):
                self.found.append(statement)
                self.done = statement.extent[1]
        return self.found

    def _complete(self, cue: Cue) -> Cue | None:
        """The cue with its whole value, unless the words around it show that it is ordinary prose."""
        text, (first, last) = self.text, cue.value
        if cue.shape.width is None:
            clause = _CLAUSE.match(text, first, first + 12)
            rest = clause[0] if clause else ""
            size = len(rest.removesuffix(_YE) or rest) if self.marked else self._variant_size(rest)
            size -= size == 2 and rest[1] == _ZI
            if size > max(2, len(self.lemma) + 2 if self.terse else 0):
                return None
            return cue._replace(end=first + size + (text[first + size] == _ZI), value=(first, first + size))
        value, following = text[first:last], text[cue.end]
        if len(value) == 2 and cue.formula.part != "phrase" and (following == _YE or not _NO_SPELLER.isdisjoint(value)):
            return None
        if len(value) == 1 and value in (_NO_LOAN if cue.formula.kind == "form" else _NO_HOMOPHONE):
            return None
        if cue.formula.part == "phrase" and value in self.scope.words:
            return None
        if self.marked and following not in MARKS + _YE and not _ALSO_BELOW.match(text, cue.end):
            return None
        return cue

    def _variant_size(self, rest: str) -> int:
        """A variant is one character, unless it repeats part of the lemma and so gives the whole phrase."""
        lemma = self.scope.bare.as_quoted[self.lemma.start : self.lemma.stop]
        if self.terse and len(rest) >= len(lemma) > 1 and sum(map(str.__eq__, lemma, rest)) * 2 >= len(lemma):
            return len(lemma)
        return 2 if len(rest) > 1 and rest[0] == rest[1] and lemma[-1:] == lemma[-2:-1] else 1

    def _fit(self, character: str, cue: Cue) -> float | None:
        value = self.text[slice(*cue.value)]
        if cue.formula.part == "phrase":
            return float(character == self.text[cue.end - 1])
        if cue.formula.part == "tone":
            return 1.0 if phonology.has_tone_to_tell(character, self.text[cue.end - 2]) else None
        return phonology.fit(character, value[:1] if cue.formula.kind == "form" else value) if value else None

    def _steps_back(self, start: int) -> list[tuple[int, str]]:
        """Each index from which linking words and names run to `start`, nearest first, with the word taken."""
        text, steps = self.text, [(start, "")]
        while len(steps) < 9 and start > max(1, self.done):
            for size in (4, 3, 2, 1):
                word = text[start - size : start] if start - size >= self.done else ""
                if word and (word in _LINKS or word in self.names or word in _SOURCES or word in (",", ":", "/")):
                    start -= size
                    steps.append((start, word))
                    break
            else:
                break
        return steps

    def _statement(self, cue: Cue) -> Statement | None:
        text, steps = self.text, self._steps_back(cue.start)
        if cue.formula.name == "variant" and not self._names_an_edition(steps):
            return None
        chained = bool(self.found) and not text[self.done : steps[-1][0]].strip(MARKS)
        subject = self._named(cue, steps)
        if subject:
            depth, start, headwords, score = subject
            steps = steps[: depth + 1]
        else:
            words = [word for _, word in steps if word.strip(MARKS)]
            start, score = cue.start, UNSAID
            for at, word in steps[1:]:
                if word not in _LINKS:
                    break
                start = at
            carried = self._carried(cue, steps[-1][0], chained or bool(words))
            if carried is None:
                return None
            headwords = carried
        below = _ALSO_BELOW.match(text, cue.end)
        last = below.end() if below else cue.end
        words = [word for _, word in steps]
        spelling = (cue.end - 2, cue.end - 1) if cue.formula.part == "tone" else cue.value
        return Statement(
            start,
            last if subject and last - cue.end <= 3 else cue.end,
            headwords,
            (cue.start + (text[cue.start] == fold("音") and cue.shape.width == 2), cue.end)
            if cue.formula.whole
            else cue.value,
            cue.formula,
            cue.formula.weight + score,
            cue.formula.subtype,
            speaker=next((self.names[word] for word in words if word in self.names), None),
            alternative=cue.formula.kind == "sound" and not _ALTERNATIVE.isdisjoint(words),
            spelling=spelling,
            extent=(min(start, steps[-1][0] + (text[steps[-1][0]] in MARKS)), last),
        )

    def _names_an_edition(self, steps: list[tuple[int, str]]) -> bool:
        """作 is too common a verb to be trusted without 一, 本 or a name before it."""
        word = steps[1][1] if len(steps) > 1 else ""
        return bool(word) and (word[-1] in _OF_EDITIONS or word in self.names or (self.terse and word in _SOURCES))

    def _named(self, cue: Cue, steps: list[tuple[int, str]]) -> tuple[int, int, tuple[Headword, ...], float] | None:
        """If the note names the word that a cue is about: steps back to it, its start, headwords and log-odds."""
        text = self.text
        shared = False
        for depth, (end, word) in enumerate(steps):
            shared = shared or word in _SHARED
            if end <= max(1, self.done) or text[end - 1] in MARKS:
                continue
            last = depth == len(steps) - 1
            fit = self._fit(text[end - 1], cue)
            suits = fit is not None and fit >= (ALIKE if cue.formula.kind == "form" else FITS)
            if self.marked:
                start = max(text.rfind(mark, max(0, end - 24), end) for mark in ",:.?|") + 1
                if start and (last or suits or word == ","):
                    headwords = self._listed(cue, start, end)
                    if headwords or (last and end - start <= 3 and not self._carries_on(start, steps, fit)):
                        return (
                            depth,
                            start,
                            headwords,
                            MISFIT if fit is not None and fit < 0.15 and cue.formula.kind == "sound" else 0,
                        )
                continue
            if not suits and not (last and self._plausible(cue, end, depth, fit)):
                continue
            if self.terse and not suits:
                return None
            if cue.formula.subtype == "loan" and not self._opens(end - 1) and not (cue.shape.link and cue.shape.after):
                return None
            return depth, *self._run_before(cue, end, shared), 0 if suits else UNSAID
        return None

    def _carries_on(self, start: int, steps: list[tuple[int, str]], fit: float | None) -> bool:
        """Whether a short clause before the cue is part of a statement under way, and no word of its own."""
        return self.text[start - 1] == "," and len(steps) > 1 and (fit or 0) < FITS

    def _opens(self, index: int) -> bool:
        return index == self.done or self.text[index - 1] in MARKS + _YE

    def _plausible(self, cue: Cue, end: int, depth: int, fit: float | None) -> bool:
        """Without punctuation or support from the 廣韻, whether the character before `end` is still the subject."""
        if self.text[end - 1] == _YE and (depth == 0 or not self._opens(end - 1)):
            return False
        if cue.formula.subtype == "loan" or cue.formula.part == "phrase":
            return self._opens(end - 1) and fit is None and cue.formula.part != "phrase"
        if cue.formula.name == "emendation":
            return self._opens(end - 1) or len(cue.shape.link) > 2 or cue.shape.link.endswith(fold("作"))
        if cue.formula.part in ("fanqie", "homophone") and not (cue.shape.link and len(cue.shape.link) > 1):
            return self._opens(end - 1) and (fit is None or bool(self.found) or self.text[end - 2] == "|")
        return True

    def _listed(self, cue: Cue, start: int, end: int) -> tuple[Headword, ...]:
        """The headwords of a punctuated subject: 樂, 弟、好, 弟子之弟 or 上弟."""
        text, scope = self.text, self.scope
        items, at = [], start
        for item in text[start:end].split("/"):
            items.append((at, at + len(item)))
            at += len(item) + 1
        if headword := scope.find_in_phrase(text, *items[-1]):
            return (headword,)
        found = [scope.find(text, *item) or self._placed(*item) for item in items]
        return tuple(self._narrowed(headword, cue) for headword in found if headword)

    def _placed(self, start: int, end: int) -> Headword | None:
        """上X and 下X are the first and the last X."""
        headword = self.scope.find(self.text, start + 1, end) if self.text[start] in _PLACED else None
        return headword and headword._replace(places=(headword.places[_PLACED[self.text[start]]],))

    def _narrowed(self, headword: Headword, cue: Cue) -> Headword:
        """A reading given for a word of two characters belongs to the one that it suits."""
        if (
            cue.formula.kind == "form"
            or headword.size == 1
            or len(set(self.text[headword.start :][: headword.size])) == 1
        ):
            return headword
        fits = [self._fit(self.text[headword.start + at], cue) or 0 for at in range(headword.size)]
        at = fits.index(max(fits))
        places = tuple(place + at for place in headword.places)
        return Headword(headword.start + at, 1, places, headword.near) if fits[at] >= FITS else headword

    def _run_before(self, cue: Cue, end: int, shared: bool) -> tuple[int, tuple[Headword, ...]]:
        """The start and the headwords of an unpunctuated subject."""
        text, scope, floor = self.text, self.scope, max(1, self.done)
        for start in range(end - 4, max(floor, end - 7) - 1, -1):
            if headword := scope.find_in_phrase(text, start, end):
                return start, (headword,)
        start = end - 1
        if shared:
            while start > max(floor, end - 6) and text[start - 1] not in MARKS and text[start - 1] in scope.words:
                start -= 1
            return start, tuple(filter(None, (scope.find(text, at, at + 1) for at in range(start, end))))
        if start > floor and self._opens(start - 1):
            if text[end] == _ZI and (headword := self._placed(start - 1, end)):
                return start - 1, (headword,)
            whole = cue.formula.name == "intrusion" or text[start - 1] == text[start]
            if whole and (headword := scope.find(text, start - 1, end)):
                return start - 1, (headword,)
        return start, tuple(filter(None, [scope.find(text, start, end)]))

    def _carried(self, cue: Cue, start: int, linked: bool) -> tuple[Headword, ...] | None:
        """The headwords of a statement that names none: the lemma's, or the last statement's. None if it is prose."""
        text = self.text
        opens = start == 1 and bool(self.lemma)
        adjacent = bool(self.found) and not text[self.done : start].strip(MARKS)
        if cue.formula.subtype == "loan" and not cue.shape.link and not (opens and self.terse):
            return None
        if cue.formula.part == "phrase" and not (opens or self.terse):
            return None
        if opens or self.terse:
            implied = self._implied(cue)
            if cue.formula.part == "phrase" and self.scope.bare.as_quoted[implied.places[0]] != text[cue.end - 1]:
                return None
            fit = self._fit(self.scope.bare.as_quoted[implied.places[0]], cue)
            sure = (
                self.terse
                or self.marked
                or (cue.formula.kind == "sound"
                and (fit is None or fit >= FITS or text[cue.end] == "|"))
            )
            if self.found and (fit or 0) < FITS and self.found[-1].headwords:
                return self.found[-1].headwords
            return (implied,) if sure or (linked and cue.formula.name == "variant") else None
        if self.marked and text[start] in ",:":
            first = max(text.rfind(mark, max(0, start - 40), start) for mark in ":.?|") + 1
            if first and first >= self.done and (headword := self.scope.find(text, first, text.find(",", first))):
                return (headword,)
        near = bool(self.found) and start - self.done <= 16 and linked and "|" not in text[self.done : start]
        if not (adjacent or near) or (self.marked and text[start] not in MARKS and text[start - 1] not in MARKS):
            return None
        if not self.marked and cue.formula.subtype == "loan":
            return None
        return self.found[-1].headwords

    def _implied(self, cue: Cue) -> Headword:
        """The character of the lemma that a reading suits best, or failing that the last."""
        words = self.scope.bare.as_quoted
        lemma = words[self.lemma.start : self.lemma.stop]
        value = self.text[slice(*cue.value)]
        if cue.formula.kind == "form" and len(value) > 1:
            return Headword(-1, len(lemma), (self.lemma.start,), True)
        if cue.formula.name == "as-written" and self.terse:
            place = max(self.lemma, key=lambda at: (len(phonology.readings_of(words[at], exact=True)), at))
        else:
            place = max(self.lemma, key=lambda at: (0.3 if (fit := self._fit(words[at], cue)) is None else fit, at))
        doubled = len(lemma) == 2 and lemma[0] == lemma[1]
        return Headword(-1, 2, (self.lemma.start,), True) if doubled else Headword(-1, 1, (place,), True)
