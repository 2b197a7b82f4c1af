"""Finds the notes of a modern annotated edition: numbered notes with their calls, translations and appraisals."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from zhushu.text.characters import HAN
from zhushu.text.document import Document, MarkedNote, Span
from zhushu.text.folding import fold_graphic
from zhushu.text.numerals import value_of
from zhushu.text.wraps import paragraphs

NOTE, TRANSLATION, APPRAISAL, COLLATION = "注", "譯", "評", "校"
_TEXT = "text"
_LAYERS = {
    **dict.fromkeys(["注釋", "註釋", "注解", "註解", "今注", "今註", "簡注"], NOTE),
    **dict.fromkeys(["譯文", "今譯", "語譯", "翻譯", "白話", "白話譯文", "參考譯文", "譯"], TRANSLATION),
    **dict.fromkeys(["評析", "解讀", "賞析", "評點", "點評", "解析", "題解", "導讀", "簡析"], APPRAISAL),
    **dict.fromkeys(["校記", "校勘記", "校勘"], COLLATION),
    **dict.fromkeys(["原文", "正文"], _TEXT),
}
_LABEL = re.compile(r"[【\[〔［〖](\w(?:\s*\w){0,3})[】\]〕］〗][：:]?\s*|(\w{2,4})(?:[：:]\s*|$)")
_DIGITS = r"[0-9０-９]{1,3}"
MARK = re.compile(
    rf"([①-⒛㉑-㉟㊱-㊿❶-❿㈠-㈩])|[\[〔［【(（]\s*({_DIGITS}(?:\n[0-9])?)\s*[\]〕］】)）]|[\[〔［]([一二三四五六七八九十〇]{{1,3}})[\]〕］]"
)
_LIST_NUMBER = re.compile(rf"({_DIGITS})[.．、)）](?![0-9])")
_PASSAGE_NUMBER = re.compile(r"\W?[0-9]{1,3}[.．·‧・-][0-9]")
# Only a modern edition needs these two, so they are compiled on use.
_MODERN = "[的这這们們吗嗎呢吧]|[说說][：:]|了[。，！,.!]|[就也不都而]是"
_COLLATING = (
    r"原(?:本)?(?:[誤误]?作|[脫脱衍缺闕阙無无倒])|[據据依][^。.]{1,40}?(?:[改補补刪删]|乙正)(?:[正補补]?[。.，,]|$)"
    r"|本[^。.，,]{0,6}作[“「\"]"
)


class _Paragraph(NamedTuple):
    start: int  # after its label
    end: int
    label: str  # the layer that it opens, if any


def label_of(text: str, start: int, end: int) -> tuple[str, int]:
    """The layer that a label such as 【注释】 opens here, or nothing, and where the text after the label begins."""
    match = _LABEL.match(text, start, end)
    layer = _LAYERS.get(fold_graphic("".join((match[1] or match[2]).split())), "") if match else ""
    return (layer, match.end()) if match and layer else ("", start)


def mark_annotations(document: Document) -> Document:
    """Adds the edition's numbered and labelled notes to those that its format marks."""
    found = list(_notes(document))
    if not found:
        return document
    ends = [note.end for note in found]

    def apart(note: MarkedNote) -> bool:
        index = bisect_left(ends, note.start + 1)
        return index == len(found) or found[index].start >= note.end

    return replace(document, marked_notes=tuple(sorted([*found, *filter(apart, document.marked_notes)])))


def _notes(document: Document) -> Iterator[MarkedNote]:
    text = document.text
    lines = []
    for start, end in paragraphs(document):
        label, start = label_of(text, start, end)
        lines.append(_Paragraph(start, end, label))
    if not any(line.label or MARK.match(text, line.start, line.end) for line in lines):
        return
    closers = {heading.start for heading in document.headings}
    enclosed = _enclosed(lines)
    calls: dict[int, int] = {}
    section, awaited = "", False
    for line, is_enclosed in zip(lines, enclosed, strict=True):
        if line.label:
            section, awaited = ("" if line.label == _TEXT else line.label), True
        if line.start == line.end:
            continue
        numbered = section in (NOTE, COLLATION)
        mark = MARK.match(text, line.start, line.end) or (numbered and _LIST_NUMBER.match(text, line.start, line.end))
        if mark and (numbered or (section != TRANSLATION and _answers(text, mark, line.end, calls))):
            yield from _items(text, mark, line.end, calls, section)
        elif section and (awaited or (line.start not in closers and _continues(text, line, is_enclosed))):
            yield MarkedNote(line.start, line.end, section)
        else:
            section = ""
            calls |= {_number(call): call.start() for call in MARK.finditer(text, line.start + 1, line.end)}
        awaited = False


def _enclosed(lines: list[_Paragraph]) -> list[bool]:
    """For each paragraph, whether the next label belongs to the same passage, so that no text can come before it."""
    enclosed = [False] * len(lines)
    seen: set[str] = set()
    opening, previous = "", 0
    for index, line in enumerate(lines):
        if line.label:
            opening = opening or line.label
            repeats = line.label == opening or line.label in seen
            if seen and (line.label == _TEXT or not repeats):
                enclosed[previous:index] = [True] * (index - previous)
            seen = {line.label} if repeats else seen | {line.label}
            previous = index
    return enclosed


def _continues(text: str, line: _Paragraph, enclosed: bool) -> bool:
    """Whether an unlabelled paragraph goes on with the section above it, or is the next passage of the classic."""
    if _PASSAGE_NUMBER.match(text, line.start, line.end):
        return False
    words = "".join(text[line.start : line.end].split())
    if len(re.findall(_MODERN, words)) * 100 > len(words):  # one in a hundred characters; the classics have hardly any
        return True
    return enclosed and not MARK.search(text, line.start + 1, line.end) and not words[-1].isalnum()


def _answers(text: str, mark: re.Match[str], end: int, calls: dict[int, int]) -> bool:
    """Outside 【注释】, a numbered paragraph is a note only if it was called, or is plainly an editor's."""
    return _number(mark) in calls or (not (mark[2] or mark[3]) and _is_collation(text[mark.end() : end]))


def _items(text: str, first: re.Match[str], end: int, calls: dict[int, int], section: str) -> Iterator[MarkedNote]:
    """The notes of one paragraph. A mark inside it starts another only if it has the next number."""
    marks = [first]
    for mark in first.re.finditer(text, first.end(), end):
        if _number(mark) == _number(marks[-1]) + 1 and text[mark.start() - 1] not in "注註":
            marks.append(mark)
    for mark, stop in zip(marks, [*(mark.start() for mark in marks[1:]), end], strict=True):
        content = text[mark.end() : stop]
        span = Span(stop - len(content.lstrip().lstrip(".．、")), mark.end() + len(content.rstrip()))
        anchor = calls.pop(_number(mark), -1)
        if HAN.search(content):
            collation = section == COLLATION or (section != NOTE and _is_collation(content))
            yield MarkedNote(*span, COLLATION if collation else NOTE, anchor)


def _is_collation(content: str) -> bool:
    return re.search(_COLLATING, "".join(content.split())) is not None


def _number(mark: re.Match[str]) -> int:
    return value_of(next(filter(None, mark.groups())).replace("\n", ""))
