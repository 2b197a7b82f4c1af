"""Finds the title, contents, headings and passage numbers of a text whose format does not mark them."""

import re
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from zhushu.text.annotated import MARK, label_of
from zhushu.text.characters import HAN
from zhushu.text.document import Document, Heading, PassageNumber, Span
from zhushu.text.folding import fold_graphic
from zhushu.text.numerals import NUMERAL
from zhushu.text.wraps import paragraphs

VOLUME, CHAPTER, SECTION = 1, 2, 3  # the levels of the headings found here
_N = NUMERAL
_VOLUME_TITLE = re.compile(rf"\w{{0,12}}卷[第之]?(?:{_N}[上中下]?|[上中下首])|第{_N}卷")
_CHAPTER_TITLE = re.compile(
    rf"\w{{1,14}}第{_N}[上中下]?|第{_N}[篇章回]\w{{0,10}}|[^\W曰]{{1,5}}(?:篇[上中下]?|章句[上下])|\w{{1,5}}之什"
    r"|(?:國風)?(?:[周召]南|[邶鄘衛王鄭齊魏唐秦陳檜曹豳]風)|[大小]雅|[周魯商]頌|[隱桓莊閔僖文宣成襄昭定哀]公|提要|[原自]?序|凡例"
)
_SECTION_TITLE = re.compile(r"[A-Z]?《[^《》]+》")
_CONTENTS = re.compile(r"\w{0,10}目[錄次]")
_BOOK_TITLE = re.compile(r"(?:論語|毛詩|孟子|大學|中庸|周易|尚書|老子|莊子)|\w{1,24}[注註疏解傳箋經義記撰著編]")
_LABEL = re.compile(r"【\w{0,3}[注註釋譯文疏傳箋經析讀評案按義解記]】")  # opens a kind of note, not a chapter
_PASSAGE_NUMBER = re.compile(r"[\[【（(]?([0-9]{1,3})[.．·‧・-]([0-9]{1,3})(?![0-9])[\]】）).．、]?\s*(?=\S)")
_PUNCTUATION = re.compile(r"[。？！；：，.?!;:,]")
_ORNAMENT = re.compile(r"\W+")
_LONGEST_HEADING = 30  # in characters; longer finds more titles with their authors, and more lines of text
_LONGEST_BARE_HEADING = 12  # for a line that only its want of punctuation marks as a heading
_SHORTEST_CONTENTS = 4  # a volume, a chapter and a section may follow each other without being a list
_CHARACTERS_A_MARK = 40  # a text with rarer punctuation than this counts as unpunctuated


class _Paragraph(NamedTuple):
    span: Span
    name: str  # without ornament, in standard characters; empty if too long for a heading
    level: int  # 0 for running text
    certain: bool = False  # it has the wording of a heading, not just the look


def is_punctuated(text: str) -> bool:
    sample = text[:: max(1, len(text) // 20_000)]
    punctuated = len(_PUNCTUATION.findall(sample)) * _CHARACTERS_A_MARK
    return punctuated > len(sample) or (punctuated > 0 and punctuated > len(HAN.findall(sample)))


def outline(document: Document) -> Document:
    """The document with those of its headings, front matter and numbers filled in that its format left out."""
    text = document.text
    spans = list(paragraphs(document))
    numbers = document.numbers or _numbers(text, spans)
    punctuated = is_punctuated(text)
    notes = {note.start - 1 for note in document.marked_notes}
    if document.headings:
        return replace(document, headings=_with_unmarked_chapters(document, spans), numbers=numbers)
    known = {span.start for span in document.front_matter}
    found = [_classify(text, span, punctuated, notes) for span in spans if span.start not in known]
    front_matter = list(document.front_matter)
    title = document.title
    if not known and len(found) > 1 and _is_title(text, found[0], found[1], punctuated, title):
        front_matter.append(found.pop(0).span)
        title = title or _title(text[slice(*front_matter[-1])])
    occurrences = Counter(paragraph.name for paragraph in found)
    headings: list[Heading] = []
    run: list[_Paragraph] = []
    for paragraph in [*found, _Paragraph(Span(0, 0), "", 0)]:
        if paragraph.level:
            run.append(paragraph)
            continue
        listed = _contents_length(run, occurrences)
        if listed:
            front_matter.append(Span(run[0].span.start, run[listed - 1].span.end))
        run = run[listed:]
        headings += [Heading(*line.span, line.level) for line in run if line.certain or len(run) < _SHORTEST_CONTENTS]
        run = []
    return replace(
        document, title=title, headings=tuple(headings), numbers=numbers, front_matter=tuple(sorted(front_matter))
    )


def level_of(title: str) -> int:
    """VOLUME or CHAPTER if the title has the wording of one, and otherwise 0."""
    title = fold_graphic(title)
    for wording in (_ORNAMENT.sub("", title), *(_ORNAMENT.sub("", word) for word in title.split()[:1])):
        if _CHAPTER_TITLE.fullmatch(wording) and not re.search(f"卷第{_N}[上中下]?$|子曰", wording):
            return CHAPTER
        if _VOLUME_TITLE.fullmatch(wording) or _CONTENTS.fullmatch(wording):
            return VOLUME
    return 0


def _with_unmarked_chapters(document: Document, spans: list[Span]) -> tuple[Heading, ...]:
    marked = {heading.start for heading in document.headings} | {span.start for span in document.front_matter}
    level = next((h.level for h in document.headings if level_of(document.text[h.start : h.end]) == CHAPTER), CHAPTER)
    lines = (_classify(document.text, span, False, set()) for span in spans if span.start not in marked)
    found = (Heading(*line.span, level) for line in lines if line.level == CHAPTER and "第" in line.name)
    return tuple(sorted([*document.headings, *found]))


def _classify(text: str, span: Span, punctuated: bool, notes: set[int]) -> _Paragraph:
    start, end = span
    note = text.find("(", start, min(end, start + _LONGEST_HEADING))
    line = text[start : note if note in notes else end].rstrip()
    if not line or len(line) > _LONGEST_HEADING or line[-1] in "。？！；：，.?!;:,”」" or not HAN.search(line):
        return _Paragraph(span, "", 0)
    line = fold_graphic(line)
    name = _ORNAMENT.sub("", line)
    heading = Span(start, start + len(line))
    if _LABEL.match(line) or MARK.search(line) or label_of(text, start, end)[0]:
        return _Paragraph(span, "", 0)
    if not _PUNCTUATION.search(line.split()[0]) and (level := level_of(line)):
        return _Paragraph(heading, name, level, certain=True)
    if _SECTION_TITLE.fullmatch(line):
        return _Paragraph(heading, name, SECTION, certain=True)
    if punctuated and note not in notes and len(name) <= _LONGEST_BARE_HEADING and not _PUNCTUATION.search(line):
        return _Paragraph(heading, name, CHAPTER)
    return _Paragraph(span, name, 0)


def _is_title(text: str, first: _Paragraph, second: _Paragraph, punctuated: bool, title: str) -> bool:
    if not first.name or (first.certain and first.level != SECTION) or _PUNCTUATION.search(text, *first.span):
        return False
    if first.span.end - first.span.start > _LONGEST_HEADING:
        return False
    if _BOOK_TITLE.fullmatch(first.name) or first.name == fold_graphic(title):
        return True
    return second.certain or (punctuated and "曰" not in first.name)


def _title(line: str) -> str:
    quoted = re.match("《([^《》]+)》", line)
    return " ".join(quoted[1].split()) if quoted else re.split(r"[\s（(]", line)[0]


def _contents_length(run: list[_Paragraph], occurrences: Counter[str]) -> int:
    """How many of these consecutive headings are a table of contents. The rest open the text."""
    seen: set[str] = set()
    for index, line in enumerate(run):
        if line.name in seen and line.certain and len(run) - index < _SHORTEST_CONTENTS and index > 1:
            return index
        seen.add(line.name)
    listed = sum(line.certain or occurrences[line.name] > 1 for line in run)
    announced = any(_CONTENTS.fullmatch(line.name) for line in run)
    if announced or (len(run) >= _SHORTEST_CONTENTS and listed * 2 > len(run)):
        # The last opens the text that follows, unless it comes again later.
        return len(run) - (len(run) > 1 and occurrences[run[-1].name] == 1)
    return 0


def _numbers(text: str, spans: list[Span]) -> tuple[PassageNumber, ...]:
    matches = (_PASSAGE_NUMBER.match(text, *span) for span in spans)
    return tuple(PassageNumber(match.end(), f"{int(match[1])}.{int(match[2])}") for match in matches if match)
