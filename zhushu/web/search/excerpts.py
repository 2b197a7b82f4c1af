"""Typesets a hit: an excerpt with its matches marked, or one concordance line for each match."""

from collections.abc import Sequence
from typing import NamedTuple

from django.utils.safestring import SafeString

from zhushu.search.records import Record, Scope
from zhushu.search.searching import Hit
from zhushu.text.document import Span
from zhushu.web.site.typesetting import inline, language_of, unwrap

# An excerpt of about four lines shows most passages and notes whole, and keeps a long 疏 from filling the page.
EXCERPT_LENGTH = 160
EXCERPT_CONTEXT = 28
# As much as fits one line beside the source on a laptop.
CONCORDANCE_CONTEXT = 16
MOST_LINES = 20
_CLOSING = "，。、；：？！」』”’》）)"


class Line(NamedTuple):
    before: SafeString
    match: SafeString
    after: SafeString


class Excerpt(NamedTuple):
    hit: Hit
    url: str
    language: str
    html: SafeString  # in the list view
    lines: list[Line]  # in the concordance
    omitted: int  # matches that are not shown

    @property
    def imprint(self) -> str:
        """Who wrote the book, and where its edition prints these words."""
        book, record = self.hit.book, self.hit.record
        page = " ".join(filter(None, (record.juan and f"卷{record.juan}", record.page)))
        return " · ".join(filter(None, (f"{book.dynasty} {book.author}".strip(), book.label, page)))


def excerpt(hit: Hit) -> Excerpt:
    text, marks = hit.record.text, hit.marks
    windows = [Span(0, len(text))] if len(text) <= EXCERPT_LENGTH else _windows(text, marks)
    html = " … ".join(marked(text, marks, window) for window in windows)
    html = ("… " if windows[0].start else "") + html + (" …" if windows[-1].end < len(text) else "")
    omitted = sum(mark.start >= windows[-1].end for mark in marks)
    return Excerpt(hit, _url(hit, marks), language_of(text), SafeString(html), [], omitted)


def concordance(hit: Hit) -> Excerpt:
    text, marks = hit.record.text, hit.marks
    matches = _across_holes(hit.record, marks)
    reach = 2 * CONCORDANCE_CONTEXT  # line ends take up some of it
    lines = [
        Line(
            inline(unwrap(text[max(0, match.start - reach) : match.start])[-CONCORDANCE_CONTEXT:]),
            marked(text, marks, match),
            inline(unwrap(text[match.end : match.end + reach])[:CONCORDANCE_CONTEXT]),
        )
        for match in matches[:MOST_LINES]
    ]
    return Excerpt(hit, _url(hit, marks), language_of(text), SafeString(), lines, len(matches) - len(lines))


def marked(text: str, marks: Sequence[Span], window: Span) -> SafeString:
    pieces, position = [], window.start
    for mark in marks:
        start, end = max(mark.start, window.start), min(mark.end, window.end)
        if start < end:
            pieces += [inline(text[position:start]), f"<mark>{inline(text[start:end])}</mark>"]
            position = end
    return SafeString("".join([*pieces, inline(text[position : window.end])]))


def window_around(text: str, mark: Span, context: int) -> Span:
    """The mark with some context, which does not open on the punctuation that closes an earlier clause."""
    start = max(0, mark.start - context)
    return Span(mark.start - len(text[start : mark.start].lstrip(_CLOSING)), min(len(text), mark.end + context))


def _url(hit: Hit, marks: Sequence[Span]) -> str:
    """A passage opens with its first match selected, so that the notes on those words are at hand."""
    if hit.record.scope != Scope.CLASSIC or not marks:
        return hit.url
    first = _across_holes(hit.record, marks)[0]
    return f"{hit.url}?at={hit.record.start + first.start}-{hit.record.start + first.end}"


def _across_holes(record: Record, marks: Sequence[Span]) -> list[Span]:
    """A phrase that runs across an inline note has two marks, but is one match."""
    matches: list[Span] = []
    for mark in marks:
        if matches and (matches[-1].end, mark.start) in record.holes:
            matches[-1] = Span(matches[-1].start, mark.end)
        else:
            matches.append(mark)
    return matches


def _windows(text: str, marks: Sequence[Span]) -> list[Span]:
    windows: list[Span] = []
    for mark in marks:
        if sum(end - start for start, end in windows) >= EXCERPT_LENGTH:
            break
        window = window_around(text, mark, EXCERPT_CONTEXT)
        if windows and window.start <= windows[-1].end:
            window = Span(windows.pop().start, window.end)
        windows.append(window)
    return windows or [Span(0, EXCERPT_LENGTH)]
