"""Assembles the reading text of a format with markup, keeping the offsets of its marks."""

import re

from zhushu.text.document import Document, Heading, MarkedNote, Page, PassageNumber, Span

_BRACKETED = re.compile(r"（([^（）]*)）|\(([^()]*)\)|〈([^〈〉]*)〉|【([^【】]{3,})】|〔([^〔〕]{3,})〕")
_NOT_IN_A_LINE = re.compile("[\0-\x1f\x85\u2028\u2029]")


def unbracket(note: str) -> str:
    """A note without the brackets that an edition puts round it as well as setting it in small type."""
    match = _BRACKETED.fullmatch(note.strip())
    return match[match.lastindex or 0] if match else note


class Builder:
    """Paragraphs end in one LF. A note stands where it is called, inside one pair of ASCII parentheses."""

    def __init__(self) -> None:
        self._parts: list[str] = []
        self._length = 0
        self._paragraph_start = 0
        self._notes: list[MarkedNote] = []
        self._pages: list[Page] = []
        self._headings: list[Heading] = []
        self._numbers: list[PassageNumber] = []
        self._front_matter: list[Span] = []
        # Marks wait for the next character, so that they never point at a line end or an empty note.
        self._next_page: tuple[str, str] | None = None
        self._next_number = ""
        self._depth = 0
        self._note_start = -1
        self._layer = ""
        self._called = False
        self._footnotes: list[tuple[str, str]] = []  # called inside the open note, and set after it

    @property
    def in_note(self) -> bool:
        return self._depth > 0

    @property
    def at_paragraph_start(self) -> bool:
        return self._length == self._paragraph_start

    def write(self, text: str) -> None:
        text = _NOT_IN_A_LINE.sub(" ", text)
        if self.at_paragraph_start or (self._depth and self._note_start < 0):
            text = text.lstrip()
        if not text:
            return
        if self._next_number:
            self._numbers.append(PassageNumber(self._length, self._next_number))
            self._next_number = ""
        if self._depth and self._note_start < 0:
            self._begin_note()
        if self._next_page:
            self._pages.append(Page(self._length, *self._next_page))
            self._next_page = None
        self._append(text)

    def open_note(self, layer: str = "", *, called: bool = False) -> None:
        """A note inside a note is part of it. `called` marks a footnote, which is anchored where it stands."""
        if not self._depth:
            self._layer, self._called = layer, called
        self._depth += 1

    def close_note(self) -> None:
        self._depth = max(0, self._depth - 1)
        if not self._depth and self._note_start >= 0:
            anchor = self._note_start - 1 if self._called else -1
            self._notes.append(MarkedNote(self._note_start, self._length, self._layer, anchor))
            self._note_start = -1
            self._append(")")
        if not self._depth:
            waiting, self._footnotes = self._footnotes, []
            for text, layer in waiting:
                self.footnote(text, layer)

    def footnote(self, text: str, layer: str = "") -> None:
        if self._depth:
            self._footnotes.append((text, layer))
        else:
            self.open_note(layer, called=True)
            self.write(text.strip())
            self.close_note()

    def page(self, juan: str, page: str) -> None:
        self._next_page = (juan, page)

    def number(self, number: str) -> None:
        self._next_number = number

    def end_paragraph(self, *, heading: int = 0, front_matter: bool = False) -> None:
        """Ends the paragraph, which was a heading of that level if one is given. A note is never broken."""
        if self._depth or self.at_paragraph_start:
            return
        if front_matter:
            self._front_matter.append(Span(self._paragraph_start, self._length))
        elif heading:
            end = self._length
            for note in reversed(self._notes):
                if note.start < self._paragraph_start:
                    break
                end = note.start - 1
            if end > self._paragraph_start:
                self._headings.append(Heading(self._paragraph_start, end, heading))
        self._append("\n")
        self._paragraph_start = self._length

    def document(self, title: str, format: str) -> Document:
        while self._depth:
            self.close_note()
        self.end_paragraph()
        return Document(
            "".join(self._parts),
            title=_NOT_IN_A_LINE.sub(" ", title),
            format=format,
            marked_notes=tuple(self._notes),
            pages=tuple(self._pages),
            headings=tuple(self._headings),
            numbers=tuple(self._numbers),
            front_matter=tuple(self._front_matter),
        )

    def _begin_note(self) -> None:
        last = self._notes[-1] if self._notes else None
        if last and last.end + 1 == self._length and last.layer == self._layer and last.anchor < 0 and not self._called:
            # Small type that resumes at once, in the next column or the next run of a paragraph, is the same note.
            self._parts.pop()
            self._length -= 1
            self._note_start = self._notes.pop().start
        else:
            self._append("(")
            self._note_start = self._length

    def _append(self, text: str) -> None:
        self._parts.append(text)
        self._length += len(text)
