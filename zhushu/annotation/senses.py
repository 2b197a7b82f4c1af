"""Statements of meaning, read clause by clause from a wording whose breaks are printed or inferred."""

import re

from zhushu.annotation import evidence, weighing
from zhushu.annotation.clauses import ClauseReader, Weigh
from zhushu.annotation.definitions import CLAUSE, SenseFormulae
from zhushu.annotation.headwords import Headword
from zhushu.annotation.speakers import citation_at
from zhushu.annotation.statements import Draft, Statement
from zhushu.text.folding import fold

ACCEPTED = -0.4  # log-odds from which a statement is kept; lower trades precision for recall

_CALLED = tuple(fold(",謂之 ,是謂 ,曰 ,名曰").split())
_FULL_NAME = re.compile(fold(r"(\w[,.]?\w?),?姓[,.]?(\w[,.]?\w??),?[名字][,.]?[^.:?|]{0,24}(?<![,.])"))
_STATION = re.compile(fold("(?:孔子)?弟子|[魯衛齊晉楚宋鄭陳](?:大夫|卿)"))
_NAMING = re.compile(fold(r"(?:[,.][姓名字]\w{1,3})+"))
_GIVEN_NAME = re.compile(fold(r"[名字](\w{1,2}?)(?=也|\b)"))
_YE, _SURNAME = map(fold, "也姓")
_HEADLESS_LINKS = fold("猶謂")


def _precedence(statement: Statement) -> tuple[bool, float]:
    return statement.formula.part == "added", statement.score


class SenseReader:
    """Reads one note. Training passes a `weigh` of its own, to see the statements that come up."""

    def __init__(self, draft: Draft, formulae: SenseFormulae, weigh: Weigh = weighing.weigh) -> None:
        self.draft, self.formulae, self.text, self.scope = draft, formulae, draft.wording.text, draft.scope
        self.clauses = ClauseReader(draft, formulae, weigh)
        self.lemma: tuple[Headword, ...] = (draft.lemma,) if draft.lemma else ()
        self.has_surname = _SURNAME in self.text

    def read(self) -> list[Statement]:
        text, clauses = self.text, self.clauses
        remarks, openings, introductions = clauses.remarks, clauses.openings, clauses.introductions
        found: list[Statement] = []
        done = chain = 1  # `chain` is where a statement would have to start to follow the last gloss directly
        topic = self.lemma
        for clause in CLAUSE.finditer(text):
            start, end = clause.span()
            new_section = text[start - 1] == "|"
            if new_section and self.draft.terse and (start > 1 or not self.lemma):
                break
            if remarks and (remark := remarks.get(start) or remarks.get(end - 1)):
                topic, chain = remark.headwords, end + 1
                self.lemma = topic if self.lemma and len(topic) == 1 else self.lemma
                continue
            if start < done:
                continue
            if new_section and start > 1:
                topic = ()
            if start in introductions:
                if found and found[-1].end + 1 == start and self._opens_another_view(start):
                    topic = found[-1].headwords  # 鋏，劍把。或曰：刀身也
                chain = introductions[start] if chain == start and topic else chain
                start = introductions[start]
                if start >= end:
                    continue
            if best := self._best(start, end, start == chain > 1):
                topic = self.lemma
            elif not found and (start == 1 or start in openings) and (person := self._person(start, end)):
                best = person
            elif topic and (start == chain or (self.lemma and start in openings)):
                best = self._headless(start, end, topic)
            if best:
                found.append(best)
                clauses.last_place = best.headwords[-1].places[0]
                done, chain = best.end, best.end + 1
            elif start == chain and end - start <= 3 and (text[end - 1] == _YE or text[end] == ","):
                chain, topic = end + 1, self.lemma  # a gloss of another note's word does not end the run
        return found

    def _opens_another_view(self, start: int) -> bool:
        citation = citation_at(self.draft.citations, self.clauses.introductions[start])
        return citation is not None and citation.alternative

    def _best(self, start: int, end: int, follows_gloss: bool) -> Statement | None:
        """The likeliest statement that a clause begins, if it is likely enough."""
        text, clauses = self.text, self.clauses
        found = clauses.opened_by_headword(start, end, follows_gloss) if text[start] in clauses.first_characters else []
        if self.formulae.leading_links.search(text, start + 1, end - 1):
            found += clauses.closed_by_headword(start, end, follows_gloss)
        elif text.startswith(_CALLED, end) and (called := CLAUSE.match(text, end + 1)):  # 物得以生，謂之德
            found += clauses.closed_by_headword(start, called.end(), follows_gloss)
        if self.has_surname and _SURNAME in text[start : start + 4] and (named := self._full_name(start)):
            found.append(named)
        if start in self.draft.proposed:
            found.append(self.draft.proposed[start])
        best = max(found, key=_precedence) if found else None
        return best if best and best.score >= ACCEPTED else None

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
        """A note on a person that does not open with the name: 有子曰（孔子弟子有若）, 由（弟子，姓仲，名由）."""
        text = self.text
        if end - start > 8 or not _STATION.match(text, start, end):
            return None
        end = told.end() if (told := _NAMING.match(text, end)) else end
        named = (self.scope.find(text, *name.span(1)) for name in _GIVEN_NAME.finditer(text, start, end))
        headword = max(filter(None, named), key=lambda each: (each.near, each.size), default=self.scope.speaker())
        if headword is None:
            return None
        formula, last = self.formulae.named["person"], end - (text[end - 1] == _YE)
        return Statement(start, end, (headword,), (start, last), formula, evidence.HEADLESS, formula.subtype)

    def _headless(self, start: int, end: int, topic: tuple[Headword, ...]) -> Statement | None:
        """A definition that leaves its headword unsaid, after a lemma or a reading: 紆問反，怒也."""
        text = self.text
        if not self.lemma and text[start - 1] not in ",:" and not self.draft.bare:
            return None
        first = start + (text[start] in _HEADLESS_LINKS)
        core = text[first:end].removesuffix(_YE)
        word_class = self.formulae.word_class(text[first:end])
        if not core or text[end] == ":" or not (word_class or first > start or text[end - 1] == _YE):
            return None
        score = evidence.of_headless(core, lemma=bool(self.lemma), announced=bool(word_class) or first > start)
        formula = word_class or self.formulae.named["plain"]
        statement = Statement(start, end, topic, (first, first + len(core)), formula, score, formula.subtype)
        return statement if score >= 0 else None
