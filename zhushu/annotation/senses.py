"""Statements of meaning, read clause by clause from a wording whose breaks are printed or inferred."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from zhushu.annotation import evidence
from zhushu.annotation.evidence import Setting
from zhushu.annotation.formulae import Formula, shapes_of
from zhushu.annotation.headwords import LONGEST, Headword, Scope
from zhushu.annotation.speakers import Citation, citation_at
from zhushu.annotation.statements import Statement
from zhushu.annotation.templates import Shape
from zhushu.annotation.wording import MARKS, STOPS, Wording
from zhushu.text.folding import fold

LONGEST_STATEMENT = 48  # characters; further clauses are taken for argument
ACCEPTED = 0.0  # log-odds from which a statement is kept; lower trades precision for recall
LEAD_IN = -0.6  # for words before the headword, as in 所謂X者
DOUBT = -4.0  # for each inferred break that a statement rests on, times the chance that it is none

_CLAUSE = re.compile(r"[^,:.?|]+")
_LEAD_INS = tuple(fold("凡言 凡曰 此所謂 此言 所謂 然則 言 是 蓋 而 上 下").split())
_ARGUMENT = tuple(fold("言 蓋 故 是以 此 則 而 以喻 喻 然 但 今 若 雖 所謂 欲 孔子言 夫子").split())
_YE, _ZHE, _ALL, _AND = fold("也"), fold("者"), fold("皆並"), fold("與")
_PLACED = {fold("上"): 0, fold("下"): -1}
_NOT_A_DEFINITION = frozenset(fold("也 者 之 曰 云 矣 乎 是 同 非").split())

Entry = tuple[Shape, Formula]


class SenseFormulae:
    """Formulae indexed for reading: by the character after the headword, or by the one before it."""

    def __init__(self, formulae: Iterable[Formula]) -> None:
        self.following: dict[str, list[Entry]] = defaultdict(list)
        self.preceding: dict[str, list[Entry]] = defaultdict(list)
        self.endings: dict[str, list[Entry]] = defaultdict(list)
        self.lead_ins = set(_LEAD_INS)
        for shape, formula in shapes_of(formulae):
            if not shape.headword_first:
                self.preceding[shape.link[-1]].append((shape, formula))
            elif formula.part != "added" and formula.whole and (shape.link == "," or shape.width == 0):
                if shape.paused:
                    self.endings[(shape.after or shape.link).removesuffix(_YE)[-1]].append((shape, formula))
            else:
                self.following[shape.link[:2] if shape.link[0] == "," else shape.link[0]].append((shape, formula))
                self.lead_ins.add(shape.before)
        self.lead_ins.discard("")
        self.closers = {shape.after for entries in self.preceding.values() for shape, _ in entries}
        self.cues = re.compile(f"[{''.join(self.preceding)}]")

    def classify(self, body: str) -> Formula | None:
        """The formula whose closing words end the first clause of a definition, or the whole of it."""
        for words in dict.fromkeys((body.split(",", 1)[0], body)):
            core = words.removesuffix(_YE) or words
            for shape, formula in self.endings.get(core[-1], ()):
                if shape.width == 0:
                    if shape.link[1:] in (core, words):
                        return formula
                elif len(core) > len(shape.after.removesuffix(_YE)) and (
                    core.endswith(shape.after) or words.endswith(shape.after)
                ):
                    return formula
        return None


class SenseReader:
    """Reads one note. `remarks` are its statements of sound and form; `lemma` is what it may gloss without naming."""

    def __init__(
        self,
        wording: Wording,
        scope: Scope,
        formulae: SenseFormulae,
        remarks: list[Statement],
        citations: list[Citation],
        lemma: Headword | None,
    ) -> None:
        self.text, self.doubts, self.scope, self.formulae = wording.text, wording.doubts, scope, formulae
        self.citations, self.lemma = citations, lemma
        self.remarks = {remark.extent[0]: remark for remark in remarks}
        self.taken = {index for remark in remarks for index in range(*remark.extent)}
        self.openings = {citation.body for citation in citations}
        self.introductions = {citation.start: citation.body for citation in citations if citation.start < citation.body}

    def read(self) -> list[Statement]:
        text, found = self.text, []
        done = chain = 1  # `chain` is where a statement would have to start to follow the last gloss directly
        topic = (self.lemma,) if self.lemma else ()
        remarked = False
        for clause in _CLAUSE.finditer(text):
            start, end = clause.span()
            if start in self.taken or end - 1 in self.taken:
                remark = self.remarks.get(start)
                topic, remarked = remark.headwords if remark else topic, True
                chain = end + 1
                continue
            if start < done:
                continue
            if start in self.introductions:
                chain = self.introductions[start] if chain == start and (self.lemma or remarked) else chain
                start = self.introductions[start]
                if start >= end:
                    continue
            before = text[start - 1]
            setting = Setting(
                opens_note=before == "|" or start in self.openings or (before == "," and text[start - 2] == _ZHE),
                follows_gloss=start == chain and start > 1,
                opens_sentence=before in STOPS,
                cited=bool(self.citations) and citation_at(self.citations, start) is not None,
            )
            best = max(self._candidates(start, end, setting), key=lambda each: each.score, default=None)
            if (
                (best is None or best.score < ACCEPTED)
                and topic
                and (start == chain or (self.lemma and start in self.openings))
            ):
                best = self._headless(start, end, topic, remarked)
            if best and best.score >= ACCEPTED:
                found.append(best)
                done, chain = best.end, best.end + 1
                if best.headwords != topic:
                    topic, remarked = (self.lemma,) if self.lemma else (), False
            elif start == chain and end - start <= 4 and text[end - 1] == _YE:
                chain = end + 1
        return found

    def _candidates(self, start: int, end: int, setting: Setting) -> Iterator[Statement]:
        text, base = self.text, None
        leads = [""] + [
            text[start:at] for at in range(start + 1, min(end, start + 5)) if text[start:at] in self.formulae.lead_ins
        ]
        for lead in leads:
            first = start + len(lead)
            if text[first] not in self.scope.words:
                continue
            for headwords in self._subjects(first, end, lead):
                base = evidence.of_setting(setting) if base is None else base
                if statement := self._headword_first(start, lead, headwords, base):
                    yield statement
        if self.formulae.cues.search(text, start, end):
            yield from self._headword_last(start, end, setting)

    def _subjects(self, start: int, end: int, lead: str) -> Iterator[tuple[Headword, ...]]:
        """Each word, or list of words, of the classic with which a clause may open."""
        text, scope, following = self.text, self.scope, self.formulae.following
        longest = min(LONGEST, scope.longest_at(text, start))
        for last in range(start + longest, start, -1):
            if (text[last] in following or text[last] == "/") and (headword := scope.find(text, start, last)):
                if lead in _PLACED:
                    if len(headword.places) < 2:
                        continue
                    headword = headword._replace(places=(headword.places[_PLACED[lead]],))
                if text[last] != "/":
                    yield (headword,)
                elif last + 1 < end and end - start < 24:
                    yield from ((headword, *rest) for rest in self._subjects(last + 1, end, ""))
        if end - start in range(4, 8) and text[end] == "," and (headword := scope.find_in_phrase(text, start, end)):
            yield (headword,)
        joint = next(
            (at for at in range(start + 2, min(start + 6, end)) if text[at] in _ALL),
            end if text[end + 1 : end + 2] in _ALL else 0,
        )
        if 2 <= joint - start <= 4 and "/" not in text[start:joint] and not scope.find(text, start, joint):
            for size in (2, 1):
                words = [scope.find(text, at, at + size) for at in range(start, joint, size)]
                if (joint - start) % size == 0 and len(words) > 1 and all(words):
                    yield tuple(filter(None, words))
                    break

    def _headword_first(self, start: int, lead: str, headwords: tuple[Headword, ...], base: float) -> Statement | None:
        text, last = self.text, headwords[-1]
        joint = last.start + last.size
        word = text[last.start : joint]
        following = self.formulae.following
        entries = following.get(text[joint], [])
        if text[joint] == ",":
            entries = following.get(text[joint : joint + 2], []) + entries
        for shape, formula in entries:
            if not text.startswith(shape.link, joint) or (shape.before and shape.before != lead):
                continue
            first = joint + len(shape.link)
            first += text[first] in ",:"
            extent = self._extent(first, shape)
            if extent is None:
                continue
            last_defining, end = extent
            body = text[first:last_defining]
            words = body.removesuffix(_YE)
            if formula.part == "added" or not formula.whole:
                words = (
                    words if shape.after in ("", _YE) or formula.part != "added" else body[: body.rindex(shape.after)]
                )
            if not words or (len(body) == 1 and body in _NOT_A_DEFINITION):
                return None
            if formula.part == "added":
                score = formula.weight + max(base, 0)
                return Statement(start, end, headwords, (first, first + len(words)), formula, score)
            bare_link = shape.link.strip(",")
            opening = joint + shape.link.startswith(_ZHE)
            opening += text[opening] == ","
            defining = opening if formula.whole else first
            kind = self.formulae.classify(text[defining:last_defining])
            weight = formula.weight - evidence.ENDS_IN_YE * (shape.after == _YE)
            if kind:
                weight = kind.weight if not bare_link else max(weight, (weight + kind.weight) / 2 + 0.5)
                formula = formula if bare_link else kind
            score = base + weight + min(map(evidence.of_headword, headwords))
            score += evidence.of_definition(
                word, body, text[last_defining], self.scope, linked=bare_link not in ("", _ZHE)
            )
            score += evidence.UNPAUSED * (not shape.paused) + LEAD_IN * bool(lead)
            if lead and lead not in _PLACED and _ZHE not in shape.link and not (lead == fold("此所謂")):
                score += 4 * LEAD_IN
            if word.endswith(_ZHE) and last.size > 1 and not bare_link:
                score -= 1
            score += DOUBT * (self.doubts.get(start - 1, 0) + (0 if bare_link else self.doubts.get(joint, 0)))
            subtype = formula.subtype if formula.subtype != "general" or not kind else kind.subtype
            return Statement(start, end, headwords, (defining, first + len(words)), formula, score, subtype)
        return None

    def _extent(self, first: int, shape: Shape) -> tuple[int, int] | None:
        """Where the definition that starts at `first` ends, and where its statement does."""
        text = self.text
        if shape.width is not None:
            end = first + shape.width + len(shape.after)
            return (end, end) if text[end : end + 1] in MARKS and text.endswith(shape.after, 0, end) else None
        ends: list[int] = []
        at = first
        while (clause := _CLAUSE.match(text, at, first + 2 * LONGEST_STATEMENT)) and at not in self.taken:
            if ends and (clause.end() - first > LONGEST_STATEMENT or self._begins_anew(at, clause.end())):
                break
            ends.append(clause.end())
            if text[clause.end()] != "," or (len(ends) > 1 and text[ends[-2] - 1] == _YE):
                break
            at = clause.end() + 1
        if not ends or text[ends[0]] not in MARKS or text[ends[0]] == ":":
            return None
        defining = next((end for end in ends if text[end - 1] == _YE), ends[-1])
        closes = any(text.endswith((shape.after, shape.after + _YE), first + 1, end) for end in (ends[0], defining))
        if shape.after and not closes:
            return None
        return defining, ends[-1] if text[ends[-1] - 1] == _YE or ends[-1] - defining <= 6 else defining

    def _begins_anew(self, start: int, end: int) -> bool:
        """Whether a clause opens an argument or the next gloss, and so is no part of the definition before it."""
        text = self.text
        if text.startswith(_ARGUMENT, start) or start in self.introductions or text[end] == ":":
            return True
        if end - start <= 4 and text[end] == "," and text[end - 1] != _YE:
            word = text[start:end].removesuffix(_ZHE)
            if self.scope.find(text, start, start + len(word)) and (text[start - 2] == _YE or len(word) <= 2):
                return True
        size = self.scope.longest_at(text, start)
        return 0 < size <= 4 and text[start + size] in fold("謂猶者")

    def _headword_last(self, start: int, end: int, setting: Setting) -> Iterator[Statement]:
        text = self.text
        for closer in self.formulae.closers:
            last = end - len(closer)
            if not text.startswith(closer, last) or text[last - 1] not in self.scope.words:
                continue
            for joint in range(last - 1, max(start, last - 5), -1):
                for shape, formula in self.formulae.preceding.get(text[joint - 1], ()):
                    body = text[start + len(shape.before) : joint - len(shape.link)]
                    if not (body and shape.after == closer and text.endswith(shape.link, start, joint)):
                        continue
                    headword = self.scope.find(text, joint, last)
                    if not headword or not text.startswith(shape.before, start) or shape.width not in (None, len(body)):
                        continue
                    score = formula.weight + evidence.of_setting(setting) + evidence.of_headword(headword)
                    if formula.part == "added":
                        score = max(score, formula.weight)
                    else:
                        score += evidence.of_leading_definition(body, shape.link, text[joint:last], self.scope)
                        score += evidence.EXCLAIMS * (text[end] == "?")
                        score += DOUBT * (self.doubts.get(start - 1, 0) + self.doubts.get(end, 0))
                    first = start + len(shape.before)
                    size = len(body.removesuffix(_ZHE) or body)
                    yield Statement(start, end, (headword,), (first, first + size), formula, score)
                    break

    def _headless(self, start: int, end: int, topic: tuple[Headword, ...], remarked: bool) -> Statement | None:
        """A definition that leaves its headword unsaid, after a lemma or a reading: 紆問反，怒也."""
        text = self.text
        body = text[start:end]
        kind = self.formulae.classify(body)
        if not self.lemma and text[start - 1] not in ",:" and start - 1 not in self.doubts:
            return None
        link = next((link for link in fold("猶謂") if body.startswith(link)), "")
        core = body.removeprefix(link).removesuffix(_YE)
        longest = 8 if self.lemma else 4
        if not (0 < len(core) <= longest and (kind or link or body.endswith(_YE))) or core in _NOT_A_DEFINITION:
            return None
        if text[end] == ":" or (len(core) > 1 and core.startswith(_ARGUMENT)):
            return None
        formula = kind or next(formula for shape, formula in self.formulae.following[","] if shape.after == _YE)
        first = start + len(link)
        return replace(
            Statement(start, end, topic, (first, first + len(core)), formula, 1.5 - 0.15 * len(core)),
            subtype=formula.subtype,
        )
