"""Reads Kanripo's Mandoku files, in which a line is a column of a woodblock page or a clause of a punctuated text."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from zhushu.text.characters import COMPOSITION, encode_entities
from zhushu.text.document import Document
from zhushu.text.formats.builder import Builder
from zhushu.text.numerals import NUMERAL

_TITLE = re.compile(r"^#\+TITLE:(.*)", re.MULTILINE)
_TAG = re.compile(r"<(?:pb|md|img)[: ][^<>]{0,200}>")
_HEADING = re.compile(r"(\*+) +(?:[0-9.]+ +)?")
_NUMBER = re.compile(r"「?([A-Z]?[0-9]+(?:\.[0-9]+)+|[AB]?[0-9]+|[AB](?=《))\.? *(?=[^ -~]|$)")
_SUBHEADING = re.compile(r"《[^《》]+》")
_TOKEN = re.compile(rf"({_TAG.pattern}|{COMPOSITION}|[()])")
_READING = re.compile(r"@[a-zà-ǜ]+[0-9]?")
_NOTE = re.compile(r"\(([^()]*)\)")
_PARENTHESIS = re.compile(r"[()]")
_TITLE_LINE = re.compile(rf"\w{{2,12}}第{NUMERAL}\u3000")  # with the commentator below it, it may fill the column
_SPACE = " \u3000\t"
# A column this much shorter than a full one ends its paragraph. Less would break where the cutter spaced one out.
_SHORT_BY = 1.5
# Full columns vary in some editions, so the measure is this quantile of all, but no less than this share of the usual.
_FULL_QUANTILE, _FULL_SHARE = 0.15, 0.8
# Columns that share a page's full height may still differ by this much in indent without starting a paragraph.
_HANGING_INDENT = 1


@dataclass(frozen=True, slots=True)
class _Line:
    marked: str  # with its page marks
    text: str  # without them or its indent
    indent: int
    height: float  # in full-size characters, indent included


def read_mandoku(text: str) -> Document:
    lines = [line for raw in encode_entities(text).split("\n") if (line := _parse(raw))]
    written = [line for line in lines if line.text]
    punctuated = sum(line.text[-1] in "，。、；：？！」" for line in written) * 3 > len(written)
    full_height = 0 if punctuated else _full_height(lines, written)
    builder = Builder()
    previous: _Line | None = None
    for line, closes_later in zip(lines, _closes_later(lines), strict=True):
        if not line.marked or (line.text and previous and full_height and _breaks(previous, line, full_height)):
            builder.end_paragraph()
        _write_line(builder, line, parentheses=not punctuated or closes_later or ")" in line.text)
        while builder.in_note and not closes_later:  # a parenthesis that is never closed must not swallow the book
            builder.close_note()
        previous = line if line.text else previous
    title = _TITLE.search(text)
    return builder.document(title[1].strip() if title else "", "mandoku")


def _parse(raw: str) -> _Line | None:
    if raw.startswith("#"):
        return None
    marked = raw.replace("¶", "").rstrip(_SPACE)
    indented = _TAG.sub("", marked) if "<" in marked else marked
    text = indented.lstrip(_SPACE)
    height: float = len(indented)
    for note in _NOTE.findall(text):
        height -= len(note) + 2 - (len(note.replace("/", "")) + 1) // 2  # small type runs two abreast
    return _Line(marked, text, len(indented) - len(text), height)


def _closes_later(lines: list[_Line]) -> list[bool]:
    """For each line, whether the next parenthesis after it is a closing one."""
    closes = [False]
    for line in reversed(lines):
        first = _PARENTHESIS.search(line.text)
        closes.append(first[0] == ")" if first else closes[-1])
    return closes[-2::-1] if lines else []


def _full_height(lines: list[_Line], written: list[_Line]) -> float:
    """The height of a full column, or 0 where the file is no image of the page and blank lines end its paragraphs."""
    in_columns = sum("/" in line.text for line in written) * 20 > len(written)
    blanks = sum(bool(above.marked) and not line.marked for above, line in pairwise(lines[:-1]))
    if not written or (not in_columns and blanks * 100 > len(written)):
        return 0
    heights = sorted(line.height for line in written)
    counts = Counter(heights)
    usual = max(counts, key=lambda height: counts[height] * height)
    return max(heights[int(_FULL_QUANTILE * len(heights))], _FULL_SHARE * usual)


def _breaks(previous: _Line, line: _Line, full_height: float) -> bool:
    """Whether a paragraph ends between two columns."""
    if line.text.startswith("("):
        return False
    if previous.height < full_height - _SHORT_BY or _TITLE_LINE.match(previous.text) or _TITLE_LINE.match(line.text):
        return True
    return not 0 <= line.indent - previous.indent <= _HANGING_INDENT


def _write_line(builder: Builder, line: _Line, *, parentheses: bool) -> None:
    marked, level = line.marked.lstrip(_SPACE), 0
    if heading := _HEADING.match(line.text):
        builder.end_paragraph()
        marked, level = marked.replace(heading[0], "", 1), len(heading[1])
    elif number := _NUMBER.match(line.text):
        builder.end_paragraph()
        marked = marked.replace(number[0], "", 1)
        level = 3 if _SUBHEADING.fullmatch(line.text, number.end()) else 0
        if not number[1].isalpha():
            builder.number(number[1])
    at_margin = True
    for index, token in enumerate(_TOKEN.split(_READING.sub("", marked) if "@" in marked else marked)):
        if index % 2 == 0:
            token = token.lstrip(_SPACE) if at_margin else token
            at_margin = at_margin and not token
            builder.write(token.replace("/", "").replace("\u3000", "") if builder.in_note else token)
        elif token == "(" and parentheses:
            builder.open_note()
        elif token == ")" and builder.in_note:
            builder.close_note()
        elif token.startswith("<pb:"):
            juan, _, page = token[4:-1].rpartition("_")[2].partition("-")
            builder.page(juan.lstrip("0") or "0", page)
        elif not token.startswith("<"):
            builder.write(token)
    if level:
        builder.end_paragraph(heading=level)
