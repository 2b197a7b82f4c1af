"""The statements of meaning that one clause of a note may begin, each with its score."""

import re
from collections.abc import Callable, Iterator

from zhushu.annotation import evidence, weighing
from zhushu.annotation.definitions import BEFORE_A_LINK, SenseFormulae
from zhushu.annotation.evidence import Setting
from zhushu.annotation.headwords import LONGEST, PLACED, Headword
from zhushu.annotation.speakers import citation_at
from zhushu.annotation.statements import Draft, Statement
from zhushu.annotation.wording import STOPS
from zhushu.text.folding import fold

# Evidence outside these bounds is not corrected by the learnt weights. Wider ones cost time and seldom change a gloss.
DOUBTFUL = -3.5, 2.5
LONGEST_AFTER_LEAD = 2  # characters of a headword; what 云 or 言 brings in is otherwise a clause to be retold

# Words that may open a clause before its headword.
_CONNECTIVE = "然則|是知|故知|以是知|或疑|其實|[則知故但且又蓋明證凡是亦]"
_LEAD_IN = re.compile(fold(f"(?:{_CONNECTIVE})?(?:此?所謂|[此經傳]?[言云曰]|[此謂以訓上下])?"))
_LEAD_STARTS = fold("然是故以或其則知但且又蓋明證凡亦此所謂經傳言云曰訓上下")
_ARGUMENT = tuple(fold("言 蓋 故 是以 此 則 以喻 喻 然 但 今 若 雖 所謂 欲 孔子言 夫子 而後").split())
_TELLING = re.compile(fold("[謂猶指斥即皆為貌辭名姓是者]|[也言][.|]"))  # nothing less makes a gloss in mid-sentence
_YE, _ZHE, _YUN, _OF, _SAYS_OF = map(fold, "也者云之謂")
_LINKING, _IS, _IN_RESPECT, _AND, _ALL = fold("謂猶者 是 以言 與 ,皆").split()

Weigh = Callable[[float, list[str], Headword], float]


class ClauseReader:
    """Tries the formulae on the clauses of one note. In a bare note it tries only the patterns that an editor added."""

    def __init__(self, draft: Draft, formulae: SenseFormulae, weigh: Weigh) -> None:
        self.draft, self.formulae, self.weigh = draft, formulae, weigh
        self.text, self.scope = draft.wording.text, draft.scope
        self.remarks = {index: remark for remark in draft.remarks for index in range(*remark.extent)}
        self.openings = {citation.body for citation in draft.citations}
        self.introductions = {each.start: each.body for each in draft.citations if each.start < each.body}
        self.first_characters = self.scope.words + _LEAD_STARTS + "".join(formulae.openings)
        self.last_place = -1  # in the classic, of the last gloss that was kept

    def opened_by_headword(self, start: int, end: int, follows_gloss: bool) -> list[Statement]:
        text, words, formulae, bare = self.text, self.scope.words, self.formulae, self.draft.bare
        built_in = not bare and not self._amid_prose(start, follows_gloss)
        if not (built_in or formulae.has_added):
            return []
        leads = {0: built_in and not self._repeats_classic(start, end)} if text[start] in words else {}
        if formulae.openings:
            leads |= {len(each): False for each in formulae.openings if text.startswith(each, start, end - 1)}
        if built_in and text[start] in _LEAD_STARTS and (lead_in := _LEAD_IN.match(text, start, end - 1)):
            leads |= dict.fromkeys(range(1, lead_in.end() - start + 1), True)
        found = []
        for size, built_in in leads.items():
            if text[start + size] in words and (built_in or formulae.has_added):
                lead = text[start : start + size]
                for headwords in self._subjects(start + size, end, lead):
                    if statement := self._headword_first(start, lead, headwords, follows_gloss, built_in):
                        found.append(statement)
        return found

    def closed_by_headword(self, start: int, end: int, follows_gloss: bool) -> Iterator[Statement]:
        text = self.text
        for closer in self.formulae.closers:
            last = end - len(closer)
            if text[last - 1] not in self.scope.words or not text.startswith(closer, last):
                continue
            for joint in range(last - 1, max(start, last - 5), -1):
                for shape, formula in self.formulae.preceding.get(text[joint - 1], ()):
                    if shape.after != closer or not text.endswith(shape.link, start, joint):
                        continue
                    first = start + len(shape.before)
                    body = text[first : joint - len(shape.link)]
                    if not body or not text.startswith(shape.before, start) or shape.width not in (None, len(body)):
                        continue
                    headword, score = self.scope.find(text, joint, last), formula.weight
                    if not headword or (self.draft.bare and formula.part != "added"):
                        continue
                    if formula.part != "added":
                        setting = self._setting(start, follows_gloss)
                        score += evidence.of_setting(setting)
                        score += evidence.of_leading_definition(text, start, end, shape.link, headword, self.scope)
                        spans = (start, end), (first, first + len(body))
                        score = self._corrected(score, spans, headword, f"<{shape.link}{closer}", setting)
                    size = len(body.rstrip(BEFORE_A_LINK) or body)
                    yield Statement(start, end, (headword,), (first, first + size), formula, score)
                    break

    def _amid_prose(self, start: int, follows_gloss: bool) -> bool:
        text = self.text
        amid = text[start - 1] == "," and not follows_gloss and text[start - 2] != _ZHE and start not in self.openings
        return amid and _TELLING.search(text, start + 1, start + 9) is None

    def _repeats_classic(self, start: int, end: int) -> bool:
        repeats = self.text[start : start + 8].replace(",", "")[:5] in self.scope.words
        return repeats and self.text.find(_SAYS_OF, end - 1, end + 3) < 0

    def _setting(self, start: int, follows_gloss: bool) -> Setting:
        text, citations = self.text, self.draft.citations
        before, opens = text[start - 1], start in self.openings
        repeated = before == "," and text[start - 2] == _ZHE and text[max(0, start - 4) : start - 2] in self.scope.words
        cited = bool(citations) and citation_at(citations, start) is not None
        quoted = before == ":" and text[start - 2] == _YUN and not opens
        return Setting(before == "|" or opens or repeated, follows_gloss, before in STOPS, cited, quoted)

    def _subjects(self, start: int, end: int, lead: str) -> list[tuple[Headword, ...]]:
        """Each word, or list of words, of the classic with which a clause may open."""
        text, scope, joints = self.text, self.scope, self.formulae.joints
        found: list[tuple[Headword, ...]] = []
        longest = min(LONGEST, scope.longest_at(text, start))
        for last in range(start + longest, start, -1):
            if lead and last - start > LONGEST_AFTER_LEAD and _SAYS_OF not in text[last : last + 3]:
                continue
            listed = text[last] == "/" or (text[last] == _AND and text.startswith(_ALL, end))  # 禁與棜，皆…
            if listed or (text[last] in joints and self.formulae.is_linked(text, last)):
                headword = scope.find_placed(text, start - 1, last) if lead in PLACED else scope.find(text, start, last)
                if headword and not listed:
                    found.append((headword,))
                elif headword and last + 1 < end and end - start < 32:
                    found += ((headword, *rest) for rest in self._subjects(last + 1, end, ""))
        if text[end] == ",":
            named = 4 <= end - start < 8 and _OF in text[end - 3 : end - 1]
            if named and (headword := scope.find_in_phrase(text, start, end)):
                found.append((headword,))
            last = end - (text[end - 1] == _ZHE)
            if not lead and longest < last - start <= 4 and (headword := scope.find_condensed(text, start, last)):
                found.append((headword,))
        return found

    def _headword_first(
        self, start: int, lead: str, headwords: tuple[Headword, ...], follows_gloss: bool, built_in: bool
    ) -> Statement | None:
        text, joint = self.text, headwords[-1].start + headwords[-1].size
        match = self.formulae.match(text, joint, lead, self._begins_anew)
        if match is None or match.body[0] in self.remarks:
            return None
        shape, formula, word_class = match.shape, match.formula, match.word_class
        if formula.part == "added":
            score = formula.weight
        else:
            loose = shape.paused and shape.link.strip(",") in ("", _ZHE)
            if not built_in or (loose and self._opens_gloss(match.body[0])):
                return None
            setting = self._setting(start, follows_gloss)
            score = evidence.of_setting(setting) + evidence.of_match(text, match, headwords, lead, self.scope)
            score += evidence.REPEATED_CLAUSE * (self.draft.brief and headwords[0].size > 2 and text[joint] == _ZHE)
            wording = (
                f"{lead}{'/' * (len(headwords) > 1)}X{shape.link}{shape.after}{word_class.name if word_class else ''}"
            )
            score = self._corrected(score, ((start, match.end), match.body), headwords[-1], wording, setting)
        return match.statement(start, headwords, score)

    def _corrected(
        self, score: float, spans: weighing.Spans, headword: Headword, wording: str, setting: Setting
    ) -> float:
        if not DOUBTFUL[0] < score < DOUBTFUL[1]:
            return score
        traits = weighing.traits_of(self.draft, spans, headword, wording, setting, self.last_place)
        return self.weigh(score, traits, headword)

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
        if self.draft.wording.closes_quotation(start - 1):
            return True
        if end - start <= 4 and text[end] == "," and text[end - 1] != _YE:
            word = text[start:end].removesuffix(_ZHE)
            if (text[start - 2] == _YE or len(word) <= 2) and self.scope.find(text, start, start + len(word)):
                return True
        size = self.scope.longest_at(text, start)
        link = text[start + size]
        return 0 < size <= 4 and (link in _LINKING or link == _IS or link + text[end - 1] == _IN_RESPECT)
