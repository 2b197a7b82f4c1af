"""A text as its edition presents it, whatever the file format. All offsets count code points, end exclusive."""

from dataclasses import dataclass
from typing import NamedTuple


class Span(NamedTuple):
    start: int
    end: int


class SourceFile(NamedTuple):
    """One file of an edition, as it was handed in."""

    name: str
    content: bytes


class MarkedNote(NamedTuple):
    """A stretch that the file format itself sets apart as a note: small type, `<note>`, a footnote."""

    start: int
    end: int
    layer: str = ""  # where the format names one, such as 譯 under 【译文】
    anchor: int = -1  # for a numbered note or footnote, the offset of its call in the main text


class Page(NamedTuple):
    """The page of the printed edition that begins at `start`."""

    start: int
    juan: str
    page: str


class Heading(NamedTuple):
    start: int
    end: int
    level: int


class PassageNumber(NamedTuple):
    """The edition's own number, such as `1.2`, for the passage that begins at `start`."""

    start: int
    number: str


@dataclass(frozen=True, slots=True, weakref_slot=True)
class Document:
    """The reading text of an edition, with its structure as stand-off marks, each kind in text order.

    For a plain text file, `text` is the file itself with LF line ends. For a format with markup it is the text
    without the markup, so that a span of it can be shown and cited as it stands.
    """

    text: str
    title: str = ""
    format: str = "plain"
    encoding: str = "utf-8"
    marked_notes: tuple[MarkedNote, ...] = ()
    pages: tuple[Page, ...] = ()
    headings: tuple[Heading, ...] = ()
    numbers: tuple[PassageNumber, ...] = ()
    front_matter: tuple[Span, ...] = ()  # a title or a table of contents: in the file, but not the book's text
    wraps: tuple[Span, ...] = ()  # white space that only wraps a line and does not end a paragraph
