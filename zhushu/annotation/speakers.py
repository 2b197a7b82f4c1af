"""Whom a note cites, under one name for each person, and how far each citation runs."""

import re
from bisect import bisect_right
from collections import Counter
from functools import cache
from operator import attrgetter
from pathlib import Path
from typing import NamedTuple

from zhushu.annotation.wording import MARKS, Typescript, Wording
from zhushu.text.folding import fold, to_traditional

LONGEST_QUOTED = 1200  # characters after which an opening quotation mark is taken to have lost its partner
HABITUAL = 5  # times that an unknown name must open a note

_OPENING_VOICE = re.compile(fold(r"[○(（](\w{1,3}?)曰"))
_NO_SPEAKER = re.compile(fold(".*[子又或一故對問詩書易禮傳記語經注疏箋義文釋集法例案按氏大小上下]"))
_VERB = re.compile(fold("曰|云|以為|愚謂|玄謂|𤣥謂|昭謂|竊謂|愚按|愚案|節謂|謹案|今案|今按|一說|舊說|或說|或謂"))
_OWN_VOICE = tuple(
    fold("愚謂 玄謂 𤣥謂 昭謂 竊謂 愚按 愚案 節謂 謹案 今案 今按 正義曰 釋曰 疏曰 集曰 箋云 箋曰").split()
)
_OTHER_VIEW = tuple(fold("又一通云 一通云 或以為 一說云 一說 舊說 或說 或謂 或曰 或云 一曰 一云").split())
_VOICES = _OWN_VOICE + _OTHER_VIEW
_AGAIN, _YUE, _CLAN = map(fold, "又曰氏")
_CLAUSE_ENDS = MARKS + fold("也矣者焉耳注註同反切故")
_IN_THE_CLASSIC = tuple(fold("季氏 夏后氏 孫氏 師氏 母氏 伯氏 姜氏").split())
_QUOTE_FAMILIES = re.compile('[“”「」"]'), re.compile("[‘’『』']")
_ANNOTATED = re.compile(fold("[注箋疏][^/,:.?|]*$"))
_TITLE = re.compile(r"《([^《》\s·]{1,8})[^《》]{0,12}》\s*$")
_SENTENCE_END = re.compile(r"[.?|]")
_CREDIT = re.compile(fold(r"\|(\w{2,3}氏)(?=\|)"))  # a source that is named after its words, in a section of its own
_BODY = attrgetter("body")
_SECTION_END = re.compile(r"\|")


class Citation(NamedTuple):
    """`start` to `body` introduces a speaker or another view, which runs to `end`; all are indexes in a wording."""

    start: int
    body: int
    end: int
    speaker: str | None
    alternative: bool
    quoted: bool  # quotation marks show where it ends


@cache
def _table() -> list[tuple[str, int, list[str]]]:
    lines = (Path(__file__).parent / "data" / "speakers.tsv").read_text(encoding="utf-8").splitlines()
    rows = [line.split() for line in lines if not line.startswith("#")]
    return [(name, int(year), others) for name, year, *others in rows]


def year_of(name: str) -> int | None:
    """The approximate year of a speaker, by the name that glosses carry; negative for BCE."""
    return next((year for known, year, _ in _table() if fold(known) == fold(name)), None)


def names_in(commentary: str) -> dict[str, str]:
    """Each folded name that has one meaning in a commentary (its folded titles and text), with the speaker's name."""
    names, occurs = {}, cache(commentary.__contains__)
    for name, _, others in _table():
        for other in (name.strip("《》"), *others):
            alias, _, needs = fold(other).partition("@")
            if all(any(map(occurs, need.split("/"))) for need in needs.split("+")):
                names[alias] = name
    return names


def habitual_names(typescript: Typescript, classic: str) -> dict[str, str]:
    """The names that often open a note or a section before 曰, but for those who speak in the folded classic."""
    openings = list(_OPENING_VOICE.finditer(typescript.folded))
    counts = Counter(found[1] for found in openings)
    written = {found[1]: typescript.source[slice(*found.span(1))] for found in openings}
    return {
        name: to_traditional(written[name])
        for name, count in counts.items()
        if count >= HABITUAL and not _NO_SPEAKER.fullmatch(name) and (len(name) == 1 or name + _YUE not in classic)
    }


def find_citations(wording: Wording, names: dict[str, str], *, brief: bool) -> list[Citation]:
    """The citations of a note, in order. In a `brief` layer, one without quotation marks lasts for one sentence."""
    text = wording.text
    citations: list[Citation] = []
    running: int | None = None  # a citation without quotation marks, which the next voice ends
    last: str | None = None
    for verb in _VERB.finditer(text):
        body = verb.end()
        voiced = text.endswith(_VOICES, 0, body)
        own, other = (_ending(text, body, _OWN_VOICE), _ending(text, body, _OTHER_VIEW)) if voiced else ("", "")
        if own or other:
            start, speaker = body - len(own or other), None
        elif text[verb.start() - 1] == _AGAIN and not _name_before(wording, names, verb.start() - 1)[1]:
            start, speaker = verb.start() - 1, last
        else:
            start, speaker = _name_before(wording, names, verb.start())
            if not speaker:
                continue
        book = bool(speaker and speaker.startswith("《"))
        if running is not None and not book:
            citations[running] = citations[running]._replace(end=min(citations[running].end, start))
            running = None
        body += text[body] in ",:"
        end = body if own else _end_of_quotation(wording, verb.end() - 1)
        quoted = end is not None
        if end is None:
            lasting = verb[0] == _YUE and not (brief or book or other)
            stop = (_SECTION_END if lasting else _SENTENCE_END).search(text, body, body + LONGEST_QUOTED)
            end = stop.start() if stop else body + LONGEST_QUOTED
            running = running if book else len(citations)
        last = last if book else speaker
        citations.append(Citation(start, body, end, speaker, bool(other), quoted))
    credited = [
        Citation(start, start, credit.start(), names[credit[1]], False, False)
        for credit in (_CREDIT.finditer(text, 1) if text.count("|") > 2 else ())
        if credit[1] in names and (start := text.rfind("|", 0, credit.start()) + 1)
    ]
    return sorted(citations + credited, key=lambda each: each.body) if credited else citations


def citation_at(citations: list[Citation], index: int) -> Citation | None:
    """The innermost citation that holds an index."""
    last = bisect_right(citations, index, key=_BODY)
    for each in reversed(citations[max(0, last - 8) : last]):
        if index < each.end:
            return each
    return None


def _ending(text: str, end: int, phrases: tuple[str, ...]) -> str:
    return next(filter(text[max(0, end - 4) : end].endswith, phrases), "")


def _name_before(wording: Wording, names: dict[str, str], verb: int) -> tuple[int, str | None]:
    """Where the name before a verb of saying starts, and whose it is: 鄭玄云, 鄭注云, 鄭玄注《周禮》云, 《說文》云."""
    text = wording.text
    verb -= text[verb - 1] in _AGAIN
    if text[verb - 1] in MARKS:
        return verb, None
    annotated = _ANNOTATED.search(text, max(0, verb - 6), verb)
    for end in (annotated.start(), verb) if annotated else (verb,):
        for start in range(max(1, end - 5), end):
            name = names.get(text[start:end])
            if name and (end - start > 1 or text[start - 1] in _CLAUSE_ENDS or text[verb] != _YUE):
                return start, name
    offset = wording.offset(verb - 1) + 1
    if title := _TITLE.search(wording.source, max(0, offset - 20), wording.offset(verb)):
        name = names.get(fold(title[1]), "")
        return verb, name if name.startswith("《") else f"《{to_traditional(title[1])}》"
    clan = text[verb - 2 : verb]
    if clan[1:] == _CLAN and clan[0] not in MARKS and not text.endswith(_IN_THE_CLASSIC, 0, verb):
        return verb - 2, to_traditional(wording.printed(verb - 2, verb))
    return verb, None


def _end_of_quotation(wording: Wording, verb: int) -> int | None:
    """The index at which the quotation marks that open after a verb close. ASCII marks show no direction."""
    after = wording.offset(verb) + 1
    following = verb + 1 + (wording.text[verb + 1] in MARKS)
    if following >= len(wording.text):
        return None
    first = wording.offset(following)
    for family in _QUOTE_FAMILIES:
        if family.search(wording.source, after, first):
            closing = family.search(wording.source, first, first + LONGEST_QUOTED)
            run = bisect_right(wording.offsets, closing.start()) if closing else len(wording.offsets)
            return wording.indexes[run] if run < len(wording.indexes) else len(wording.text) if closing else None
    return None
