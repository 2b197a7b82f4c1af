"""Carrying stretches back to the two texts as quotations, with their punctuation and variant readings."""

from collections.abc import Sequence

from zhushu.alignment.model import Quotation, Variant
from zhushu.alignment.streams import Stream
from zhushu.alignment.stretches import Stretch

_OPENING = "“‘「『｢《〈"
_CLOSING = "，、：；,:;､。？！.?!．｡”’」』｣》〉…"
_STRAIGHT = "\"'＂＇"
_WRAP = "\u2060"


def _punctuated(text: str, start: int, end: int) -> tuple[int, int]:
    """The span with the marks that open it and close it."""
    while start and text[start - 1] in _OPENING:
        start -= 1
    reach = end
    while reach < len(text) and ((mark := text[reach]) in _CLOSING or mark in _STRAIGHT or mark == _WRAP):
        reach += 1
        end = end if mark == _WRAP else reach
    return start, end


def _span(offsets: Sequence[int], start: int, end: int, first: int) -> tuple[int, int]:
    """Where part of a stretch that begins at `first` stands in the text."""
    if end > start:
        return offsets[start], offsets[end - 1] + 1
    point = offsets[start - 1] + 1 if start > first else offsets[start]
    return point, point


def _differences(stretch: Stretch, classic: str, commentary: str) -> list[tuple[int, int, int, int]]:
    """The stretch's differences, with those that only matched as the edition's regular variants."""
    found: list[tuple[int, int, int, int]] = []
    source, place = stretch.source, stretch.place
    ending = (stretch.source_end, stretch.place_end, stretch.source_end, stretch.place_end)
    for difference in (*stretch.differences, ending):
        theirs, own = classic[source : difference[0]], commentary[place : difference[1]]
        if theirs != own:
            steps = (step for step, (one, other) in enumerate(zip(theirs, own, strict=True)) if one != other)
            found += [(source + step, place + step, source + step + 1, place + step + 1) for step in steps]
        start, own_start, end, own_end = difference
        source, place = end, own_end
        while start < end and own_start < own_end and classic[start] == commentary[own_start]:
            start, own_start = start + 1, own_start + 1
        while start < end and own_start < own_end and classic[end - 1] == commentary[own_end - 1]:
            end, own_end = end - 1, own_end - 1
        if start < end or own_start < own_end:
            found.append((start, own_start, end, own_end))
    return found


def to_quotations(
    stretches: Sequence[Stretch], confidences: Sequence[float], streams: tuple[Stream, Stream], texts: tuple[str, str]
) -> tuple[Quotation, ...]:
    """`streams` and the unwrapped `texts` are the classic's, then the commentary's. Stretches are in text order."""
    their_text, own_text = texts
    their_folded, own_folded = (stream.text() for stream in streams)
    their_offsets, own_offsets = (stream.offset_list() for stream in streams)
    quotations = []
    done = 0
    for stretch, confidence in zip(stretches, confidences, strict=True):
        variants = []
        for source, place, source_end, place_end in _differences(stretch, their_folded, own_folded):
            own = _span(own_offsets, place, place_end, stretch.place)
            theirs = _span(their_offsets, source, source_end, stretch.source)
            reading = "".join(own_text[offset] for offset in own_offsets[place:place_end])
            classic_reading = "".join(their_text[offset] for offset in their_offsets[source:source_end])
            variants.append(Variant(*own, *theirs, reading, classic_reading))
        start, end = _punctuated(own_text, own_offsets[stretch.place], own_offsets[stretch.place_end - 1] + 1)
        theirs = _punctuated(their_text, their_offsets[stretch.source], their_offsets[stretch.source_end - 1] + 1)
        quotations.append(Quotation(max(start, done), end, *theirs, confidence, tuple(variants)))
        done = end
    return tuple(quotations)
