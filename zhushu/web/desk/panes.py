"""Stretches of text that an editor can select from. They are shown character for character, so offsets hold."""

import zlib
from typing import NamedTuple

from zhushu.library.models import Gloss
from zhushu.text.document import Span
from zhushu.web.site.typesetting import language_of


class Pane(NamedTuple):
    start: int
    before: str
    marked: str
    after: str

    @classmethod
    def of(cls, text: str, shown: Span, marked: Span | None = None) -> "Pane":
        start, end = marked or (shown.start, shown.start)
        first = max(0, min(shown.start, start))
        return cls(first, text[first:start], text[start:end], text[end : shown.end])

    @classmethod
    def around(cls, text: str, marked: Span, reach: int) -> "Pane":
        return cls.of(text, Span(marked.start - reach, marked.end + reach), marked)

    @property
    def language(self) -> str:
        return language_of(self.marked + self.after + self.before)


def fingerprint(*shown: object) -> str:
    """Sent back with a form, so that an editor never changes something other than what they saw."""
    return format(zlib.crc32(ascii(shown).encode()), "x")


def fingerprint_of(gloss: Gloss) -> str:
    return fingerprint(gloss.statement, gloss.quotation, gloss.term, gloss.kind, gloss.definition, gloss.review)
