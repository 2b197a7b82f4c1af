"""Statements of meaning, read clause by clause from a wording whose breaks are printed or inferred."""

import re
from collections.abc import Iterator

from zhushu.annotation import evidence
from zhushu.annotation.definitions import CLAUSE, SenseFormulae
from zhushu.annotation.evidence import Setting
from zhushu.annotation.headwords import LONGEST, PLACED, Headword
from zhushu.annotation.speakers import citation_at
from zhushu.annotation.statements import Draft, Statement
from zhushu.annotation.wording import STOPS
from zhushu.text.folding import fold

ACCEPTED = 0.0  # log-odds from which a statement is kept; lower trades precision for recall

_LEAD_INS = (*fold("凡言 凡曰 此所謂 此言 所謂 然則 言 是 蓋").split(), *PLACED)
_ARGUMENT = tuple(fold("言 蓋 故 是以 此 則 以喻 喻 然 但 今 若 雖 所謂 欲 孔子言 夫子 而後").split())
_SAYS_OF = fold(",謂")
_FULL_NAME = re.compile(fold(r"(\w[,.]?\w?),?姓[,.]?(\w[,.]?\w??),?[名字][,.]?[^.:?|]{0,24}(?<![,.])"))
_STATIONS = fold("弟子 大夫").split()
_TELLING = re.compile(fold("[謂猶指斥即皆為貌辭名姓]|也[.|]"))  # nothing less makes a gloss in mid-sentence
_YE, _ZHE, _YUN, _OF, _SURNAME, _SAYS = map(fold, "也者云之姓曰")
_LINKING, _HEADLESS_LINKS = fold("謂猶者"), fold("猶謂")


def _precedence(statement: Statement) -> tuple[bool, float]:
    return statement.formula.part == "added", statement.score


class SenseReader:
    """Reads one note."""

    def __init__(self, draft: Draft, formulae: SenseFormulae) -> None:
        self.text, self.wording, self.scope, self.formulae = draft.wording.text, draft.wording, draft.scope, formulae
        self.citations, self.brief, self.terse = draft.citations, draft.brief, draft.terse
        self.lemma: tuple[Headword, ...] = (draft.lemma,) if draft.lemma else ()
        self.remarks = {index: remark for remark in draft.remarks for index in range(*remark.extent)}
        self.openings = {citation.body for citation in draft.citations}
        self.introductions = {each.start: each.body for each in draft.citations if each.start < each.body}
        self.lead_ins = (*_LEAD_INS, *sorted(formulae.openings)) if formulae.openings else _LEAD_INS

    def read(self) -> list[Statement]:
        text = self.text
        found: list[Statement] = []
        done = chain = 1  # `chain` is where a statement would have to start to follow the last gloss directly
        topic = self.lemma
        for clause in CLAUSE.finditer(text):
            start, end = clause.span()
            if text[start - 1] == "|" and self.terse and (start > 1 or not self.lemma):
                break
            if self.remarks and (remark := self.remarks.get(start) or self.remarks.get(end - 1)):
                topic, chain = remark.headwords, end + 1
                self.lemma = topic if self.lemma and len(topic) == 1 else self.lemma
                continue
            if start < done:
                continue
            if text[start - 1] == "|" and start > 1:
                topic = ()
            if start in self.introductions:
                chain = self.introductions[start] if chain == start and topic else chain
                start = self.introductions[start]
                if start >= end:
                    continue
            best = self._best(start, end, start == chain > 1)
            if best and best.score >= ACCEPTED:
                topic = self.lemma
            elif (start == 1 or start in self.openings) and not found and (person := self._person(start, end)):
                best = person
            elif topic and (start == chain or (self.lemma and start in self.openings)):
                best = self._headless(start, end, topic)
            if best and best.score >= ACCEPTED:
                found.append(best)
                done, chain = best.end, best.end + 1
            elif start == chain and end - start <= 3 and (text[end - 1] == _YE or text[end] == ","):
                chain, topic = end + 1, self.lemma  # a gloss of another note's word does not end the run
        return found

    def _setting(self, start: int, follows_gloss: bool) -> Setting:
        text = self.text
        before = text[start - 1]
        repeated = before == "," and text[start - 2] == _ZHE and text[max(0, start - 4) : start - 2] in self.scope.words
        return Setting(
            opens_note=before == "|" or start in self.openings or repeated,
            follows_gloss=follows_gloss,
            opens_sentence=before in STOPS,
            cited=bool(self.citations) and citation_at(self.citations, start) is not None,
            quoted=before == ":" and text[start - 2] == _YUN and start not in self.openings,
        )

    def _best(self, start: int, end: int, follows_gloss: bool) -> Statement | None:
        """The likeliest statement that a clause begins."""
        text, words = self.text, self.scope.words
        found: list[Statement | None] = []
        if _SURNAME in text[start : start + 4]:
            found.append(self._full_name(start))
        if text[start] in words:
            hopeful = not self._hopeless(start, end, follows_gloss)
            if hopeful or self.formulae.has_added:
                found += self._opened_by(start, end, "", follows_gloss, built_in=hopeful)
        if text.startswith(self.lead_ins, start):
            for lead in self.lead_ins:
                if text.startswith(lead, start, end - 1) and text[start + len(lead)] in words:
                    found += self._opened_by(start, end, lead, follows_gloss, built_in=lead in _LEAD_INS)
        if self.formulae.leading_links.search(text, start + 1, end - 1):
            found += self._headword_last(start, end, follows_gloss)
        return max(filter(None, found), key=_precedence, default=None) if found else None

    def _opened_by(self, start: int, end: int, lead: str, follows_gloss: bool, *, built_in: bool) -> list[Statement]:
        """The statements whose headword comes first, after the words `lead`; unless `built_in`, only an editor's."""
        subjects = self._subjects(start + len(lead), end, lead)
        found = (self._headword_first(start, lead, headwords, follows_gloss) for headwords in subjects)
        return [each for each in found if each and (built_in or each.formula.part == "added")]

    def _hopeless(self, start: int, end: int, follows_gloss: bool) -> bool:
        """A quick test for most of a subcommentary: repetitions of the classic, and the middles of sentences."""
        text = self.text
        if text[start : start + 8].replace(",", "")[:5] in self.scope.words:
            return text.find(_SAYS_OF[1], end - 1, end + 3) < 0
        amid = text[start - 1] == "," and not follows_gloss and text[start - 2] != _ZHE and start not in self.openings
        return amid and not self.wording.guesses and _TELLING.search(text, start + 1, start + 9) is None

    def _subjects(self, start: int, end: int, lead: str) -> Iterator[tuple[Headword, ...]]:
        """Each word, or list of words, of the classic with which a clause may open."""
        text, scope, joints = self.text, self.scope, self.formulae.joints
        for last in range(start + min(LONGEST, scope.longest_at(text, start)), start, -1):
            if text[last] == "/" or (text[last] in joints and self.formulae.linked_at(text, last)):
                headword = scope.find_placed(text, start - 1, last) if lead in PLACED else scope.find(text, start, last)
                if headword and text[last] != "/":
                    yield (headword,)
                elif headword and last + 1 < end and end - start < 24:
                    yield from ((headword, *rest) for rest in self._subjects(last + 1, end, ""))
        named = 4 <= end - start < 8 and text[end] == "," and _OF in text[end - 3 : end - 1]
        if named and (headword := scope.find_in_phrase(text, start, end)):
            yield (headword,)
        condensed = 2 <= end - start <= 4 and text.startswith(_SAYS_OF, end) and text[start:end] not in scope.words
        if condensed and (headword := scope.find_condensed(text, start, end)):
            yield (headword,)
        if self.wording.guesses and 2 <= end - start <= 4 and (listed := scope.find_list(text, start, end)):
            yield listed

    def _headword_first(
        self, start: int, lead: str, headwords: tuple[Headword, ...], follows_gloss: bool
    ) -> Statement | None:
        text, joint = self.text, headwords[-1].start + headwords[-1].size
        match = self.formulae.match(text, joint, lead, self._begins_anew)
        if match is None or match.body[0] in self.remarks:
            return None
        formula, word_class = match.formula, match.word_class
        if formula.part == "added":
            score = formula.weight
        else:
            first = match.body[0]
            if match.shape.link.strip(",") in ("", _ZHE) and match.shape.paused and self._opens_gloss(first):
                return None
            if evidence.is_cut_name(self.wording, match, headwords[0], self.scope):
                return None
            score = evidence.of_setting(self._setting(start, follows_gloss))
            score += evidence.of_match(self.wording, match, headwords, lead, self.scope)
            score += evidence.REPEATED_CLAUSE * (self.brief and headwords[0].size > 2 and text[joint] == _ZHE)
            score = evidence.with_guessed_marks(score, self.wording, start)
            formula = word_class if word_class and match.shape.link == "," else formula
        subtype = word_class.subtype if word_class and formula.subtype == "general" else formula.subtype
        return Statement(start, match.end, headwords, match.definition, formula, score, subtype)

    def _opens_gloss(self, start: int) -> bool:
        """Whether what seems a definition is a gloss of its own, after a repeated lemma: 慎終者，終，謂父母之喪也."""
        if self.text[start - 2] != _ZHE:
            return False
        start += self.text[start] in PLACED and self.scope.find_placed(self.text, start, start + 2) is not None
        size = self.scope.longest_at(self.text, start)
        return any(self.text[start + each] in _LINKING + "," for each in range(1, min(size, 2) + 1))

    def _begins_anew(self, start: int, end: int) -> bool:
        """Whether a clause opens an argument or the next gloss, and so is no part of the definition before it."""
        text = self.text
        if text.startswith(_ARGUMENT, start) or start in self.introductions or start in self.remarks:
            return True
        if self.wording.closes_quotation(start - 1):
            return True
        if end - start <= 4 and text[end] == "," and text[end - 1] != _YE:
            word = text[start:end].removesuffix(_ZHE)
            if (text[start - 2] == _YE or len(word) <= 2) and self.scope.find(text, start, start + len(word)):
                return True
        size = self.scope.longest_at(text, start)
        return 0 < size <= 4 and text[start + size] in _LINKING

    def _headword_last(self, start: int, end: int, follows_gloss: bool) -> Iterator[Statement]:
        text = self.text
        for closer in self.formulae.closers:
            last = end - len(closer)
            if not text.startswith(closer, last) or text[last - 1] not in self.scope.words:
                continue
            for joint in range(last - 1, max(start, last - 5), -1):
                for shape, formula in self.formulae.preceding.get(text[joint - 1], ()):
                    first = start + len(shape.before)
                    body = text[first : joint - len(shape.link)]
                    if not (body and shape.after == closer and text.endswith(shape.link, start, joint)):
                        continue
                    headword = self.scope.find(text, joint, last)
                    if not headword or not text.startswith(shape.before, start) or shape.width not in (None, len(body)):
                        continue
                    score = formula.weight
                    if formula.part != "added":
                        score += evidence.of_setting(self._setting(start, follows_gloss))
                        score += evidence.of_leading_definition(text, start, end, shape.link, headword, self.scope)
                        score = evidence.with_guessed_marks(score, self.wording, start)
                    size = len(body.removesuffix(_ZHE) or body)
                    # A source is no part of the definition that it gives: 中庸曰率性之謂道.
                    source = body.find(_SAYS, 1, size - 1) + 1 if self.wording.guesses and len(shape.link) > 1 else 0
                    yield Statement(start, end, (headword,), (first + source, first + size), formula, score)
                    break

    def _full_name(self, start: int) -> Statement | None:
        """A name that is taken apart in the telling: 微生姓，高名."""
        told = _FULL_NAME.match(self.text, start)
        name = re.sub("[,.]", "", told[1] + told[2]) if told else ""
        headword = self.scope.find(name, 0, len(name))
        if not (told and headword):
            return None
        formula, last = self.formulae.named["name"], told.end() - (told[0][-1] == _YE)
        return Statement(
            start, told.end(), (headword._replace(start=-1),), (start, last), formula, 2 * formula.weight, "name"
        )

    def _person(self, start: int, end: int) -> Statement | None:
        """A note on a speaker's name that does not repeat it: 有子曰（孔子弟子有若）."""
        headword = self.scope.speaker()
        if headword is None or end - start > 8 or not any(word in self.text[start:end] for word in _STATIONS):
            return None
        formula, last = self.formulae.named["person"], end - (self.text[end - 1] == _YE)
        return Statement(start, end, (headword,), (start, last), formula, evidence.HEADLESS, formula.subtype)

    def _headless(self, start: int, end: int, topic: tuple[Headword, ...]) -> Statement | None:
        """A definition that leaves its headword unsaid, after a lemma or a reading: 紆問反，怒也."""
        text = self.text
        if not self.lemma and text[start - 1] not in ",:" and not self.wording.guesses:
            return None
        first = start + (text[start] in _HEADLESS_LINKS)
        core = text[first:end].removesuffix(_YE)
        word_class = self.formulae.word_class(text[first:end])
        if not core or text[end] == ":" or not (word_class or first > start or text[end - 1] == _YE):
            return None
        score = evidence.of_headless(core, lemma=bool(self.lemma))
        formula = word_class or self.formulae.named["plain"]
        return Statement(start, end, topic, (first, first + len(core)), formula, score, formula.subtype)
