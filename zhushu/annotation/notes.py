"""Cutting what is not quotation into notes, each with its layer and the stretch of the classic that it is about."""

from collections.abc import Sequence

from zhushu.alignment.model import Quotation
from zhushu.annotation.model import Note
from zhushu.text.characters import HAN
from zhushu.text.classic import Classic
from zhushu.text.document import Document


def find_notes(classic: Classic, commentary: Document, quotations: Sequence[Quotation]) -> tuple[Note, ...]:
    """All the commentary's text outside the quotations, in order."""
    text = commentary.text
    notes = []
    before = None
    for after in [*quotations, None]:
        start, end = before.end if before else 0, after.start if after else len(text)
        if first := HAN.search(text, start, end):
            span = (before.classic_start, before.classic_end) if before else (None, None)
            notes.append(Note(first.start(), start + len(text[start:end].rstrip()), *span))
        before = after
    return tuple(notes)
