"""Reads Kanripo's Mandoku files, in which a line is a column of a woodblock page or a clause of a punctuated text."""

import re
from collections import Counter
from dataclasses import dataclass

from zhushu.text.characters import COMPOSITION, encode_entities
from zhushu.text.document import Document
from zhushu.text.formats.builder import Builder

_SIGNS = re.compile(r"mode: *mandoku|^#\+(?:TITLE|PROPERTY):|<pb:[^<>\n]{1,80}>|¶\n[^\n]{0,200}¶$", re.MULTILINE)
_TITLE = re.compile(r"^#\+TITLE:(.*)", re.MULTILINE)
_TAG = re.compile(r"<(?:pb|md|img)[: ][^<>]{0,200}>")
_HEADING = re.compile(r"(\*+) +(?:[0-9.]+ +)?")
_NUMBER = re.compile(r"「?([A-Z]?[0-9]+(?:\.[0-9]+)+|[AB]?[0-9]+|[AB](?=《))\.? *(?=[^ -~]|$)")
_SUBHEADING = re.compile(r"《[^《》]+》")
_TOKEN = re.compile(rf"({_TAG.pattern}|{COMPOSITION}|[()])")
_READING = re.compile(r"@[a-zà-ǜ]+[0-9]?")
_NOTE = re.compile(r"\(([^()]*)\)")
_SPACE = " \u3000\t"
# A column this much shorter than the page's ends its paragraph. Less would break at columns that the cutter spaced out.
_SHORT_BY = 2.5
# Columns that share a page's full height may still differ by this much in indent without starting a paragraph.
_HANGING_INDENT = 1


@dataclass(frozen=True, slots=True)
class _Line:
    marked: str  # with its page marks
    text: str  # without them or its indent
    indent: int
    height: float  # in full-size characters, indent included


def is_mandoku(text: str) -> bool:
    return _SIGNS.search(text, 0, 4000) is not None


def read_mandoku(text: str) -> Document:
    lines = [line for raw in encode_entities(text).split("\n") if (line := _parse(raw))]
    builder = Builder()
    full_height = _full_height(lines)
    previous: _Line | None = None
    for line in lines:
        if line.text and previous and full_height and _starts_paragraph(previous, line, full_height):
            _end_paragraph(builder)
        if not line.marked:
            _end_paragraph(builder)
        else:
            _write_line(builder, line)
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
        height -= len(note) + 2 - (len(note.replace("/", "")) + 1) // 2
    return _Line(marked, text, len(indented) - len(text), height)


def _full_height(lines: list[_Line]) -> float:
    """The height of a full column, or 0 where blank lines or punctuation already say where paragraphs end."""
    written = [line for line in lines if line.text]
    if not written or sum(line.text[-1] in "，。、；：？！」" for line in written) * 3 > len(written):
        return 0
    first = next(index for index, line in enumerate(lines) if line.text)
    last = max(index for index, line in enumerate(lines) if line.text)
    if sum(not line.marked for line in lines[first:last]) * 100 > len(written):
        return 0
    heights = Counter(line.height for line in written)
    return max(heights, key=lambda height: heights[height] * height)


def _starts_paragraph(previous: _Line, line: _Line, full_height: float) -> bool:
    if line.text.startswith("("):
        return False
    if previous.height < full_height - _SHORT_BY:
        return True
    return not 0 <= line.indent - previous.indent <= _HANGING_INDENT


def _end_paragraph(builder: Builder) -> None:
    while builder.in_note:  # a parenthesis that was never closed must not swallow the book
        builder.close_note()
    builder.end_paragraph()


def _write_line(builder: Builder, line: _Line) -> None:
    marked, level = line.marked.lstrip(_SPACE), 0
    if heading := _HEADING.match(line.text):
        _end_paragraph(builder)
        marked, level = marked.replace(heading[0], "", 1), len(heading[1])
    elif number := _NUMBER.match(line.text):
        _end_paragraph(builder)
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
        elif token == "(":
            builder.open_note()
        elif token == ")":
            builder.close_note()
        elif token.startswith("<pb:"):
            juan, _, page = token[4:-1].rpartition("_")[2].partition("-")
            builder.page(juan.lstrip("0") or "0", page)
        elif token.startswith("["):
            builder.write(token)
    if level:
        builder.end_paragraph(heading=level)
