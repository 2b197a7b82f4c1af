"""Finds the formula and the definition of a statement whose headword and ends the network has proposed."""

import re

from zhushu.annotation.definitions import BEFORE_A_LINK, SenseFormulae
from zhushu.annotation.proposals import Proposal
from zhushu.annotation.statements import Statement
from zhushu.annotation.wording import MARKS
from zhushu.text.folding import fold

_YE = fold("也")
_LINK = re.compile(fold("(?:者?,)?(?:謂之|之謂|名曰|名為|亦曰|[曰為稱云])$"))
_SOURCE_SAYS = re.compile(fold("(?:[子書詩易傳記禮語論經注]|楚[辭詞])[曰云],?$"))
_SOURCE = re.compile(fold("[^,]{1,4}曰,?(?=..)"))


def statement_of(text: str, proposal: Proposal, formulae: SenseFormulae) -> Statement | None:
    """`text` is the marked wording. None if the statement, read by its formula, defines nothing."""
    start, end, headwords, score = proposal
    joint = headwords[-1].start + headwords[-1].size
    if end - joint <= (text[joint] == _YE):
        return _headword_last(text, proposal, formulae)
    source = text.find(":", joint, end)  # 學者，說文云：覺也
    head = headwords[-1].start
    own = text[head:end] if source < 0 else f"{text[head:joint]},{text[source + 1 : end]}"
    shift, lead = end - len(own), text[max(0, headwords[0].start - 2) : headwords[0].start].rstrip(MARKS)
    match = formulae.match(own + ".", joint - head, lead, lambda start, end: False, added=False)
    if match is None:
        return None
    first, last = match.definition
    return match._replace(definition=(first + shift, last + shift), end=end).statement(start, headwords, score)


def _headword_last(text: str, proposal: Proposal, formulae: SenseFormulae) -> Statement | None:
    start, end, headwords, score = proposal
    head = headwords[0].start
    link = _LINK.search(text, start + 1, head - (text[head - 1] in MARKS))
    if link is None or _SOURCE_SAYS.search(text, start, head):
        return None
    words = link[0].rpartition(",")[2]
    known = (formula for shape, formula in formulae.preceding.get(words[-1], ()) if shape.link == words)
    formula = next((each for each in known if each.part != "added"), formulae.named["cheng"])
    last = start + max(1, len(text[start : link.start()].rstrip(BEFORE_A_LINK)))
    # A source is no part of the definition that it gives: 中庸曰率性之謂道.
    source = _SOURCE.match(text, start, last) if len(words) > 1 else None
    return Statement(start, end, headwords, (source.end() if source else start, last), formula, score)
