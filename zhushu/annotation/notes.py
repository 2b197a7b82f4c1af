"""Cutting what is not quotation into notes, each with its layer and the stretch of the classic that it is about."""

from collections.abc import Iterator, Sequence

from zhushu.alignment.model import Quotation
from zhushu.alignment.streams import PARAGRAPH, STOP
from zhushu.annotation.headings import Headings
from zhushu.annotation.layers import read_habits
from zhushu.annotation.layout import Layout, read_layout
from zhushu.annotation.model import Note
from zhushu.annotation.pieces import Cutter, Piece
from zhushu.annotation.placing import Placer
from zhushu.annotation.quoted import Quoted
from zhushu.text.classic import Classic
from zhushu.text.document import Document, Span
from zhushu.text.folding import fold

# Where the classic does not resume, text that runs on for this many times the book's longest note is an appendix or
# another book. Lower cuts a wordy last note short. With fewer notes or shorter ones, no length is out of the way.
RUN_FACTOR = 2
FEWEST_NOTES, SHORTEST_RUN = 20, 500
# With a 疏 for fewer than this share of the passages, the passages without one are taken to have none.
STEADY_SUBCOMMENTARY = 0.7

_SECTION_LABELS = fold("經傳")


def find_notes(classic: Classic, commentary: Document, quotations: Sequence[Quotation]) -> tuple[Note, ...]:
    """All the commentary's text outside the quotations, in order, but for labels and stray punctuation."""
    quotations = sorted(quotations, key=lambda quotation: quotation.start)
    layout = read_layout(commentary)
    quoted = Quoted(classic, layout, quotations)
    ends, starts = [0, *(end for _, end in quoted.places)], [*(start for start, _ in quoted.places), len(layout.words)]
    gaps = [Span(*gap) for gap in zip(ends, starts, strict=True)]
    filled = [gap for gap in gaps[1:] if gap.start < gap.end]
    habits = read_habits(commentary, layout, filled, quoted.places)
    lemma_list = habits.usual == "音義"
    cutter, headings = Cutter(commentary, layout, habits), Headings(classic, commentary, layout, lemma_list)
    sporadic = sum(cutter.has_subcommentary(*gap) for gap in filled) < STEADY_SUBCOMMENTARY * len(set(quoted.passages))
    placer = Placer(layout, quoted, lemma_list, sporadic)
    lengths = [
        end - start for number, (start, end) in enumerate(gaps[1:-1], 1) if start < end and quoted.follows(number)
    ]
    longest = max(SHORTEST_RUN, *lengths) if len(lengths) >= FEWEST_NOTES else len(layout.words)

    notes: list[Note] = []
    for last, (start, end) in enumerate(gaps, -1):
        before = quotations[last] if last >= 0 else None
        after = quotations[last + 1] if last + 1 < len(quotations) else None
        low, high = before.end if before else 0, after.start if after else len(layout.text)
        if start >= end:
            if high - low > 1 and (span := layout.trimmed(low, high)):  # a note in another script
                notes.append(Note(*span, *(quoted.span(last, last) if before else (None, None))))
            continue
        label = []
        if after and _ends_with_section_label(layout, start, end, quoted.opens_passage(last + 1)):
            label, end = [Piece(end, end, "", 1)], end - 1
        stop, placed = start, []
        if before:
            stop = headings.first(start, end, before.classic_start, after.classic_start if after else None)
            if stop - start > RUN_FACTOR * longest:
                stop = _end_of_run(layout, start, start + longest)
            placed = placer.place(cutter.cut(start, stop, quoted.places[last]), last)
        notes += _to_notes(layout, [*placed, *cutter.cut(stop, end, None), *label], low, high)
    return tuple(notes)


def _ends_with_section_label(layout: Layout, start: int, end: int, passage_follows: bool) -> bool:
    """Whether a gap ends with the bare 經 or 傳 that announces a year's entries in 左傳."""
    if layout.words[end - 1] not in _SECTION_LABELS or layout.breaks[end] & (STOP | PARAGRAPH):
        return False
    if end in layout.aside_ends:
        return False
    alone = end - 1 == start or layout.breaks[end - 1] > 0 or end - 1 in layout.aside_ends
    return alone or (passage_follows and "年" in layout.words[end : end + 6])


def _end_of_run(layout: Layout, start: int, limit: int) -> int:
    """The last paragraph before the limit, or failing that the last stop."""
    stops = (place for place in range(limit, start, -1) if layout.breaks[place] & STOP)
    return max(layout.paragraphs_in(start + 1, limit), default=next(stops, limit))


def _to_notes(layout: Layout, pieces: list[Piece], low: int, high: int) -> Iterator[Note]:
    """The pieces as spans of the text from `low` to `high`."""
    for piece, after in zip(pieces, [*pieces[1:], None], strict=True):
        start = max(low, layout.offsets[piece.start - 1] + 1) if piece.label else low
        end = layout.cut(start, after.start - after.label) if after else high
        low = max(low, end)
        if piece.marked:
            start = max(start, piece.marked.start)
            end = min(end, piece.marked.end) if layout.place(piece.marked.end) == piece.end else end
        if start < end and (span := layout.trimmed(start, end)):
            classic_start, classic_end = piece.span or (None, None)
            yield Note(span.start, span.end, classic_start, classic_end, piece.layer)
