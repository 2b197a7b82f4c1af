"""The stretches that an edition's own marks set apart from the classic's text."""

import re
from functools import reduce

import numpy as np

from zhushu.alignment.guide import find_seeds
from zhushu.alignment.streams import Mask, Stream, cover, inside, without
from zhushu.text.derived import once_per_text
from zhushu.text.document import Document, Span
from zhushu.text.folding import fold

# A bracket that stays open for longer than this was never closed.
LONGEST_BRACKET = 5000
# Marks that hide more than this share of the classic's text are around the classic, not around the notes.
MOST_HIDDEN = 0.4
FEW_BRACKETS = 10

_BRACKETS = (("（(", "）)"), ("【〖", "】〗"), ("[［〔", "]］〕"), ("{｛", "}｝"))
_KINDS = {bracket: kind for kind, (opening, closing) in enumerate(_BRACKETS) for bracket in opening + closing}
_BRACKET = re.compile(f"[{re.escape(''.join(_KINDS))}]")
# A label such as 【傳】 opens a note and does not hold one, so it stays in the text as a sign of what follows.
_LABEL = re.compile(fold(r"\W*(?:[經傳箋注疏]|正義|音義|釋文)\W*"))
_SUBCOMMENTARY = re.compile(r"[\[［【〔〖]\u2060*(?:疏|正\u2060*[义義])\u2060*[\]］】〕〗][^\n]*")


@once_per_text
def brackets_of(document: Document) -> list[list[Span]]:
    return bracketed(document.text)


def bracketed(text: str) -> list[list[Span]]:
    """For each kind of bracket, its outermost pairs."""
    kinds: list[list[Span]] = [[] for _ in _BRACKETS]
    opened: list[list[int]] = [[] for _ in _BRACKETS]
    for bracket in _BRACKET.finditer(text):
        kind = _KINDS[bracket[0]]
        pairs, pending = kinds[kind], opened[kind]
        if bracket[0] in _BRACKETS[kind][0]:
            pending.append(bracket.start())
        elif pending and bracket.start() - (start := pending.pop()) <= LONGEST_BRACKET:
            while pairs and pairs[-1].start > start:
                pairs.pop()
            pairs.append(Span(start, bracket.end()))
    return kinds


def unwrapped(document: Document) -> str:
    """The text with the same offsets, in which a line end always ends a paragraph and U+2060 stands for a wrap."""
    parts, done = [], 0
    for start, end in document.wraps:
        parts += [document.text[done:start], "\u2060" * (end - start)]
        done = end
    return "".join([*parts, document.text[done:]])


def doubted(document: Document, stream: Stream) -> Mask:
    """The headings, and the characters from each [疏] to the end of its paragraph. Now and then they are text."""
    subcommentary = (found.span() for found in _SUBCOMMENTARY.finditer(unwrapped(document)))
    return inside(stream, [*document.headings, *subcommentary])


def set_apart(document: Document, stream: Stream) -> tuple[Mask, list[Mask]]:
    """The characters that the file format marks as notes, and those within each kind of bracket."""
    text = document.text
    certain = inside(stream, document.marked_notes)
    kinds = [
        [(start, end) for start, end in pairs if end - start > 12 or not _LABEL.fullmatch(fold(text[start:end]))]
        for pairs in brackets_of(document)
    ]
    masks = (inside(stream, pairs) & ~certain for pairs in kinds if pairs)
    return certain, [mask for mask in masks if mask.any()]


def trusted(certain: Mask, typed: list[Mask], classic: Stream, commentary: Stream) -> Mask:
    """The characters that cannot be quotation. A kind of mark counts only if the classic is found outside it."""
    # A few brackets cannot hide much, and are not worth a search.
    if sum(np.count_nonzero(kind) for kind in typed) * FEW_BRACKETS < min(len(classic), len(commentary) / FEW_BRACKETS):
        return reduce(np.logical_or, typed, certain)
    sources, places = find_seeds(classic, without(commentary, certain)).cells()

    def found(kept: Mask) -> int:
        return int(np.count_nonzero(cover(len(classic), np.column_stack((sources[kept], sources[kept] + 1)))))

    enough = (1 - MOST_HIDDEN) * found(np.ones(len(sources), dtype=bool))
    hidden = certain
    for kind in typed:
        if found(~(hidden | kind)[~certain][places]) >= enough:
            hidden = hidden | kind
    return hidden
