"""Tells the line ends that only wrap a line from those that end a paragraph."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from zhushu.text.document import Document, Span

_LINE = re.compile(r"\S(?:[^\n]*\S)?")
_STOPS = "。？！.?!”」』\"'’）)"
_PAUSES = "，、,"
# What can only open a paragraph, however full the line before it is.
_OPENING = re.compile(
    r"[^\W\d]{1,8}第[一二三四五六七八九十百]+$|[卷巻][第之]?[一二三四五六七八九十百]+$|【(?:注[释釋]|[译譯]文|原文)】"
)
_SPEECH = re.compile(r"\w{1,4}曰[：:]")
_WIDTHS = range(16, 401)  # in half-width columns; below is verse, and above is a paragraph on one line
# The share of lines that must reach the margin. Lower would catch a wide wrap, but also lines equal by chance.
_FULL_SHARE = 0.2
# How far short of the margin a wrapped line may stop, since editors keep punctuation with its word.
_SLACK = 4


class _Line(NamedTuple):
    start: int
    end: int
    indent: int
    width: int


def find_wraps(text: str) -> tuple[Span, ...]:
    spans = [match.span() for match in _LINE.finditer(text)]
    margins = [text.rfind("\n", 0, start) + 1 for start, _ in spans]
    best: list[Span] = []
    # A margin is set in characters, or in columns of which a Chinese character takes two.
    for measure in (lambda line: 2 * len(line), lambda line: 2 * len(line) - len(line.encode("ascii", "ignore"))):
        lines = [
            _Line(start, end, start - margin, measure(text[margin:end]))
            for (start, end), margin in zip(spans, margins, strict=True)
        ]
        best = max(best, _at_margin(text, lines), key=len)
    after_pauses = (Span(end, start) for (_, end), (start, _) in pairwise(spans) if text[end - 1] in _PAUSES)
    return tuple(sorted({*best, *(gap for gap in after_pauses if text.count("\n", *gap) == 1)}))


def paragraphs(document: Document) -> Iterator[Span]:
    """Each paragraph without the white space round it; one that is wrapped spans several lines."""
    wrapped = {wrap.start for wrap in document.wraps}
    start = -1
    for line in _LINE.finditer(document.text):
        start = line.start() if start < 0 else start
        if line.end() not in wrapped:
            yield Span(start, line.end())
            start = -1


def _at_margin(text: str, lines: list[_Line]) -> list[Span]:
    if len(lines) < 3:
        return []
    widths = Counter(line.width for line in lines)
    margin = max(widths, key=lambda width: widths[width] * width)
    full = [(line, after) for line, after in pairwise(lines) if margin - _SLACK <= line.width <= margin + 2 * _SLACK]
    beyond = sum(line.width > margin + 2 * _SLACK for line in lines)
    if margin not in _WIDTHS or len(full) < max(2, _FULL_SHARE * len(lines)) or beyond * 10 > len(full):
        return []
    unfinished = [(line, after) for line, after in full if text[line.end - 1] not in _STOPS]
    if len(unfinished) * 2 < len(full):
        return []
    # The lines that stop in mid-sentence show what a continuation looks like in this file.
    breaks = Counter(text.count("\n", line.end, after.start) for line, after in unfinished).most_common(1)[0][0]
    indent = Counter(after.indent for _, after in unfinished).most_common(1)[0][0]

    def continues(line: _Line, after: _Line) -> bool:
        return after.indent == indent and text.count("\n", line.end, after.start) <= breaks

    short = [(line, after) for line, after in pairwise(lines) if line.width < margin - _SLACK]
    shows_paragraphs = sum(continues(*pair) for pair in short) * 2 < len(short)
    wraps = []
    for line, after in full:
        if not continues(line, after) or (
            text[line.end - 1] in _STOPS and _OPENING.match(text, after.start, after.end)
        ):
            continue
        # With neither indents nor blank lines, a speech after a closed one is likelier to open a paragraph.
        if shows_paragraphs or text[line.end - 1] not in '”」"' or not _SPEECH.match(text, after.start):
            wraps.append(Span(line.end, after.start))
    return wraps
