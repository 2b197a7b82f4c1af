"""Reads Markdown as Chinese texts are typed in it: a line is a paragraph, and an indent is not code.

A CommonMark parser would take an indented paragraph for code, and leave the stars of `**子曰：**學而` in the text.
"""

import html
import re

from zhushu.text.document import Document
from zhushu.text.formats.builder import Builder, unbracket
from zhushu.text.wraps import find_wraps

_METADATA = re.compile(r"\A---\n((?:[\w-]+:.*\n|[ -] .*\n|\n){1,100})(?:---|\.\.\.)\n")
_TITLE = re.compile(r"(?m)^title:(.*)")
_DEFINITION = re.compile(r"(?m)^\[\^([^\]\s]{1,40})\]:(.*(?:\n(?: {2,4}|\t).*)*)")
_BLOCK_START = re.compile(r"#{1,6}\s|[-*+>|] |\[\^[^\]]{1,40}\]:")
_HEADING = re.compile(r"(#{1,6})(?!#)\s*")
_UNDERLINE = re.compile(r"=+|-+")
_NOT_TEXT = re.compile(r"[-*_=|:\s]+|(?:```|~~~).*|\[[^\]]{1,80}\]: +[!-~]+.*")
_PREFIX = re.compile(r"(?:>\s*)*(?:[-*+]\s+)?")
_CONTENTS_ENTRY = re.compile(r"(?:[0-9]+\. +)?\[[^\[\]]+\]\(#[^()]*\)")
_NOTE = re.compile(r"\[\^([^\]\s]{1,40})\]|\^\[([^\[\]]+)\]|(</?(?:small|sub)\b[^<>]*>)")
_LINK = re.compile(r"(!?)\[([^\[\]]*)\]\((?=[!-~])[^()]*\)")
_MARKUP = re.compile(r"\\([!-/:-@\[-`{-~])|</?[A-Za-z][^<>]*>|[*`|]+|~~|(?<![A-Za-z0-9])_+|_(?![A-Za-z0-9])|\\$")


def read_markdown(text: str) -> Document:
    metadata = _METADATA.match(text)
    named = _TITLE.search(metadata[1]) if metadata else None
    text = _unwrap(_without_comments(text[metadata.end() if metadata else 0 :]))
    footnotes = {key: _plain("".join(map(str.strip, note.split("\n")))) for key, note in _DEFINITION.findall(text)}
    lines = [line.strip() for line in _DEFINITION.sub("", text).split("\n")]
    blocks = [
        _block(line, below)
        for line, below in zip(lines, [*lines[1:], ""], strict=True)
        if line and not _NOT_TEXT.fullmatch(line)
    ]
    levels = [level for level, _ in blocks if level]
    title = named[1].strip(" \"'") if named else ""
    # A single top heading that opens the file, above others, is the book's title.
    has_title = len(levels) > 1 and blocks[0][0] > 0 and levels[0] < min(levels[1:])
    builder = Builder()
    for index, (level, line) in enumerate(blocks):
        _write(builder, line, footnotes)
        is_title = has_title and index == 0
        title = title or (_plain(line) if is_title else "")
        builder.end_paragraph(heading=level, front_matter=is_title or _CONTENTS_ENTRY.fullmatch(line) is not None)
    for uncalled in footnotes.values():
        builder.footnote(uncalled)
    return builder.document(title, "markdown")


def _without_comments(text: str) -> str:
    first, *others = text.split("<!--")
    return first + "".join(piece.partition("-->")[2] if "-->" in piece else piece for piece in others)


def _unwrap(text: str) -> str:
    pieces, position = [], 0
    for start, end in find_wraps(text):
        if not _BLOCK_START.match(text, end):
            pieces.append(text[position:start])
            position = end
    return "".join([*pieces, text[position:]])


def _block(line: str, below: str) -> tuple[int, str]:
    """A line's heading level, or 0, and its text."""
    if heading := _HEADING.match(line):
        return len(heading[1]), line[heading.end() :].rstrip("# ")
    if _UNDERLINE.fullmatch(below) and line[-1] not in "。？！”」":
        return (1 if below[0] == "=" else 2), line
    return 0, _PREFIX.sub("", line, count=1)


def _write(builder: Builder, line: str, footnotes: dict[str, str]) -> None:
    position = 0
    for match in _NOTE.finditer(line):
        words = _plain(line[position : match.start()])
        builder.write(unbracket(words) if builder.in_note else words)
        position = match.end()
        if not match[3]:
            builder.footnote(footnotes.pop(match[1], "") if match[1] else _plain(match[2]))
        elif match[3].startswith("</"):
            builder.close_note()
        else:
            builder.open_note()
    builder.write(_plain(line[position:]))


def _plain(text: str) -> str:
    text = _LINK.sub(lambda link: "" if link[1] else link[2], text)
    text = _MARKUP.sub(lambda markup: markup[1] or "", text)
    return re.sub(r"&#?\w{1,10};", lambda entity: html.unescape(entity[0]), text)
