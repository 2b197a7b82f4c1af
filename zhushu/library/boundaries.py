"""Moves the ends of quotations as editors have asked, and keeps each in step with its stretch of the classic."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

from zhushu.alignment.model import Quotation, Variant
from zhushu.library.anchors import Anchor, Locator
from zhushu.library.replaying import Standing, record_fit
from zhushu.library.texts import State, Texts
from zhushu.text.document import Span

_CLOSING = frozenset("，。、；：？！」』”’》,.;:?!")


@dataclass(frozen=True, slots=True)
class Moved:
    """The quotations after the moves, and for each correction its quotation's start, or None if it does not fit."""

    quotations: list[Quotation]
    keys: list[tuple[Standing, str | None]]

    def record(self) -> None:
        for standing, key in self.keys:
            record_fit(standing.correction, key is not None, key or "")


def state_of(quotation: Quotation, texts: Texts) -> State:
    return texts.anchors(Span(quotation.start, quotation.end), Span(quotation.classic_start, quotation.classic_end))


def resize(quotation: Quotation, first: int, last: int, texts: Texts) -> Quotation | None:
    """The quotation over other places of the commentary; None if nothing of it, or of the classic, would be left.

    Its stretch of the classic grows or shrinks by the same words, but grows no further than its passage.
    """
    ours, theirs = texts.in_commentary, texts.in_classic
    old_first, old_last = ours.place(quotation.start), ours.place(quotation.end)
    if not 0 <= first < last <= len(ours.words) or first >= old_last or last <= old_first:
        return None
    low, high = theirs.place(quotation.classic_start), theirs.place(quotation.classic_end)
    blocks = _blocks(ours.words[old_first:old_last], theirs.words[low:high])

    def follow(place: int) -> int:
        place -= old_first
        if not 0 < place < old_last - old_first:
            return low + place if place <= 0 else high + place - (old_last - old_first)
        return next(low + min(j1 + place - i1, j2) for _, i1, i2, j1, j2 in blocks if i1 <= place < i2)

    passages = texts.classic.passages
    passage = passages[max(0, bisect_right(passages, quotation.classic_start, key=lambda each: each.start) - 1)]
    classic_first = max(follow(first), min(low, theirs.place(passage.start)))
    classic_last = min(follow(last), max(high, theirs.place(passage.end)))
    if classic_first >= classic_last:
        return None
    span = _keeping_ends(ours, first, last, Span(quotation.start, quotation.end))
    classic_span = _keeping_ends(
        theirs, classic_first, classic_last, Span(quotation.classic_start, quotation.classic_end)
    )
    return _quotation(span, classic_span, quotation.confidence, texts)


def apply_moves(quotations: Iterable[Quotation], moves: Sequence[Standing], texts: Texts) -> Moved:
    """A moved quotation replaces the aligner's, and its neighbours give way to it."""
    placed: list[tuple[Quotation, Standing | None]] = [(quotation, None) for quotation in quotations]
    spans = [texts.find(move.state) for move in moves]
    for move, found in zip(moves, spans, strict=True):
        origin = texts.in_commentary.find(Anchor(*(move.correction.origin or move.state)["words"]))
        if found and origin:
            _cut(placed, origin, texts)
    for move, found in zip(moves, spans, strict=True):
        if found:
            index = _cut(placed, found[0], texts)
            if not move.rejected:
                placed.insert(index, (_quotation(*found, 1.0, texts), move))
    starts = {owner.correction.pk: str(quotation.start) for quotation, owner in placed if owner}
    keys = [
        (move, starts.get(move.correction.pk, "") if found else None) for move, found in zip(moves, spans, strict=True)
    ]
    return Moved([quotation for quotation, _ in placed], keys)


def _cut(placed: list[tuple[Quotation, Standing | None]], span: Span, texts: Texts) -> int:
    """Takes the span out of the quotations that overlap it, and returns the index of the gap."""
    first = bisect_right(placed, span.start, key=lambda pair: pair[0].end)
    last = bisect_left(placed, span.end, key=lambda pair: pair[0].start)
    placed[first:last] = [
        (rest, owner) for quotation, owner in placed[first:last] for rest in _outside(quotation, span, texts)
    ]
    return bisect_left(placed, span.start, key=lambda pair: pair[0].start)


def _outside(quotation: Quotation, span: Span, texts: Texts) -> Iterator[Quotation]:
    place = texts.in_commentary.place
    for start, end in ((quotation.start, span.start), (span.end, quotation.end)):
        if rest := resize(quotation, place(start), place(end), texts):
            bounds = Span(max(start, rest.start), min(end, rest.end))
            yield _quotation(bounds, Span(rest.classic_start, rest.classic_end), rest.confidence, texts)


def _keeping_ends(text: Locator, first: int, last: int, old: Span) -> Span:
    """An end that has not moved keeps its punctuation, and one that has takes in the marks that close it."""
    start, end = text.span(first, last)
    while text.text[end : end + 1] in _CLOSING:
        end += 1
    return Span(old.start if first == text.place(old.start) else start, old.end if last == text.place(old.end) else end)


def _blocks(ours: str, theirs: str) -> Sequence[tuple[str, int, int, int, int]]:
    if ours == theirs:
        return [("equal", 0, len(ours), 0, len(theirs))]
    return SequenceMatcher(None, ours, theirs, autojunk=False).get_opcodes()


def _quotation(span: Span, classic_span: Span, confidence: float, texts: Texts) -> Quotation:
    ours, theirs = texts.in_commentary, texts.in_classic
    first, low = ours.place(span.start), theirs.place(classic_span.start)
    variants = []
    for kind, i1, i2, j1, j2 in _blocks(ours.words_in(*span), theirs.words_in(*classic_span)):
        if kind != "equal":
            here = _within(ours.span(first + i1, first + i2), span)
            there = _within(theirs.span(low + j1, low + j2), classic_span)
            readings = (_written(ours, first + i1, first + i2), _written(theirs, low + j1, low + j2))
            variants.append(Variant(*here, *there, *readings))
    return Quotation(*span, *classic_span, confidence, tuple(variants))


def _within(span: Span, bounds: Span) -> Span:
    return Span(max(span.start, bounds.start), max(span.end, bounds.start))


def _written(text: Locator, first: int, last: int) -> str:
    return "".join(text.text[text.span(place, place + 1).start] for place in range(first, last))
