"""A commentary's characters with what stands round them, and the way back from characters to a tidy span of text."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from zhushu.alignment.marks import brackets_of, unwrapped
from zhushu.alignment.streams import PARAGRAPH, read_stream
from zhushu.text.characters import HAN
from zhushu.text.document import Document, Span
from zhushu.text.folding import fold

# Words open a 疏 if this share of them follow the label 疏 and at most a heading, or come once in this many characters.
LABELLED_SHARE, LONGEST_HEADING, RAREST_OPENING = 0.3, 12, 1500

SHU_LABELS = "疏䟽"
_OPENING_BRACKETS, _CLOSING_BRACKETS = "（(【〖[［〔{｛", "）)】〗]］〕}｝"
_BLANK = " \t\n\r\u3000\xa0\u2060○〇◯●◎"
_OPENING = "“‘「『《〈" + _OPENING_BRACKETS
_CLOSING = "，、：；,:;。？！.?!．”’」』》〉" + _CLOSING_BRACKETS
_NO_START, _NO_END = _BLANK + _CLOSING, _BLANK + _OPENING
_STRAIGHT = '"＂'
_FOREIGN_WORD = re.compile(r"[^\W\d_〇①-⓿]{2}")


class Layout(NamedTuple):
    """Notes are cut by place in `words`, the folded characters alone, so that punctuation and wraps cannot matter."""

    text: str  # as alignment.marks.unwrapped gives it
    words: str
    offsets: Sequence[int]  # of each word in the text
    breaks: bytes  # before each word, as in alignment.streams
    asides: dict[int, int]  # the place where each bracket or marked note begins, and where it ends
    aside_ends: frozenset[int]
    paragraphs: Sequence[int]  # the places where they begin, and the end
    shu_opening: str  # the words with which this edition's 疏 begins to speak, such as 正義曰

    def place(self, offset: int) -> int:
        return bisect_left(self.offsets, offset)

    def paragraphs_in(self, start: int, end: int) -> Sequence[int]:
        return self.paragraphs[bisect_left(self.paragraphs, start) : bisect_left(self.paragraphs, end)]

    def paragraph_of(self, place: int) -> int:
        return self.paragraphs[bisect_right(self.paragraphs, place) - 1]

    def breaks_of(self, kind: int) -> list[int]:
        """The places that have this kind of break before them."""
        return np.flatnonzero(np.frombuffer(self.breaks, dtype=np.uint8) & kind).tolist()

    def before(self, place: int) -> str:
        """What stands between a word and the one before it."""
        start = self.offsets[place - 1] + 1 if place else 0
        return self.text[start : self.offsets[place] if place < len(self.words) else None].replace("\u2060", "")

    def cut(self, start: int, place: int) -> int:
        """The offset at which text that began at `start` gives way to the word at `place`."""
        low, high = max(start, self.offsets[place - 1] + 1 if place else 0), self.offsets[place]
        if (line_end := self.text.find("\n", low, high)) >= 0:
            return line_end
        cut = low + len(self.text[low:high].rstrip(_OPENING + _BLANK + _STRAIGHT))
        # A straight quotation mark closes if one is open.
        if self.text[cut] in _STRAIGHT and self.text.count(self.text[cut], start, cut) % 2:
            cut += 1
        return cut

    def trimmed(self, start: int, end: int) -> Span | None:
        """The span without blanks, stray punctuation and the brackets that only hold it; None if it has no words."""
        if start < end and (self.text[start] in _NO_START or self.text[end - 1] in _NO_END):
            start, end = self._stripped(start, end)
        note = self.text[start:end]
        if not _has_words(note):
            return None
        if (kind := _OPENING_BRACKETS.find(note[0])) >= 0:
            closing = _partner(note, note[0], _CLOSING_BRACKETS[kind])
            if closing < 0 or not _has_words(note[closing:]):
                return self._stripped(start + 1, end if closing < 0 else start + closing)
        body = note.rstrip("。.")
        kind = _CLOSING_BRACKETS.find(body[-1])
        if kind >= 0 and note.count(body[-1]) > note.count(_OPENING_BRACKETS[kind]):
            return self._stripped(start, start + len(body) - 1)
        return Span(start, end)

    def _stripped(self, start: int, end: int) -> Span:
        note = self.text[start:end].lstrip(_NO_START)
        return Span(end - len(note), end - len(note) + len(note.rstrip(_NO_END)))


def _has_words(note: str) -> bool:
    return bool(HAN.search(note.replace("〇", "")) or _FOREIGN_WORD.search(note))


def _partner(note: str, opening: str, closing: str) -> int:
    depth = 0
    for bracket in re.finditer(f"[{re.escape(opening + closing)}]", note):
        depth += 1 if bracket[0] == opening else -1
        if not depth:
            return bracket.start()
    return -1


def read_layout(document: Document) -> Layout:
    stream = read_stream(document)
    spans = [span[:2] for spans in (*brackets_of(document), document.marked_notes) for span in spans]
    places = stream.offsets.searchsorted([offset for span in spans for offset in span]).tolist()
    asides = dict(sorted(pair for pair in zip(places[::2], places[1::2], strict=True) if pair[0] < pair[1]))
    words, breaks = stream.text(), stream.breaks.tobytes()
    ends, paragraphs = frozenset(asides.values()), np.flatnonzero(stream.breaks & PARAGRAPH).tolist()
    return Layout(unwrapped(document), words, stream.offset_list(), breaks, asides, ends, paragraphs, _opening(words))


def _opening(words: str) -> str:
    """正義曰, unless the edition has 釋曰 as 賈公彥 does or 解云 as 徐彥 does. Any note may use those now and then."""
    usual, *others = fold("正義曰 釋曰 解云").split()
    for opening in others:
        count = words.count(opening)
        if count > words.count(usual):
            labelled = len(re.findall(f"[{SHU_LABELS}].{{0,{LONGEST_HEADING}}}?{opening}", words))
            if labelled >= LABELLED_SHARE * count or (opening == others[0] and count > 1 + len(words) / RAREST_OPENING):
                return opening
    return usual
