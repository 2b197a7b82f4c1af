"""Joins the documents of an edition's files into one."""

from collections import Counter
from collections.abc import Sequence

from zhushu.text.document import Document, Heading, MarkedNote, Page, PassageNumber, Span


def join(parts: Sequence[Document]) -> Document:
    """Each part begins a new line. The title, format and encoding are those that most parts have."""
    if len(parts) == 1:
        return parts[0]
    texts = [part.text if part.text.endswith("\n") or not part.text else part.text + "\n" for part in parts]
    placed = []
    offset = 0
    for part, text in zip(parts, texts, strict=True):
        placed.append((part, offset))
        offset += len(text)
    return Document(
        "".join(texts),
        title=_commonest([part.title for part in parts]),
        format=_commonest([part.format for part in parts]),
        encoding=_commonest([part.encoding for part in parts]),
        marked_notes=tuple(
            MarkedNote(start + by, end + by, layer, anchor + by if anchor >= 0 else -1)
            for part, by in placed
            for start, end, layer, anchor in part.marked_notes
        ),
        pages=tuple(Page(start + by, juan, page) for part, by in placed for start, juan, page in part.pages),
        headings=tuple(Heading(h.start + by, h.end + by, h.level) for part, by in placed for h in part.headings),
        numbers=tuple(PassageNumber(start + by, number) for part, by in placed for start, number in part.numbers),
        front_matter=tuple(Span(start + by, end + by) for part, by in placed for start, end in part.front_matter),
        wraps=tuple(Span(start + by, end + by) for part, by in placed for start, end in part.wraps),
    )


def _commonest(values: list[str]) -> str:
    return next((value for value, _ in Counter(values).most_common() if value), "")
