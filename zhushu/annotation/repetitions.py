"""Cutting a subcommentary where it repeats the words that it goes on to explain."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from zhushu.alignment.streams import CIRCLE, PARAGRAPH, PAUSE, QUOTE, STOP
from zhushu.annotation.layers import SHU_OPENING
from zhushu.annotation.layout import Layout
from zhushu.text.document import Span
from zhushu.text.folding import fold

# The longest repetition that is looked for, and the longest side of 至. Longer costs time at every 者.
LONGEST_REPETITION = 80
LONGEST_SIDE = 14
# With no quotation marks and no 云, fewer words than this before 者 repeat the text by chance.
SHORTEST_UNMARKED = 4

_LABELS = fold("注傳箋")
_SAYS = fold("云")
_FINALS = fold("也矣耳焉乎哉之曰")
_QUOTATION_MARKS = re.compile('[“”「」"＂]')
_SIGNS = re.compile(f"{SHU_OPENING}|者|[{_LABELS}]")
_PARAGRAPH = re.compile(b"[%s]" % re.escape(bytes(kind for kind in range(128) if kind & PARAGRAPH)))


class Part(NamedTuple):
    """A quotation or a note that a subcommentary may repeat: its places, and the classic's span for some of them."""

    start: int
    end: int
    span_of: Callable[[int, int], Span]


class Target:
    """The words of several parts as one text. Those from `near` on are the ones that the subcommentary covers."""

    def __init__(self, words: str, parts: Sequence[Part], near: int) -> None:
        self.parts = parts
        self.text = "".join(words[part.start : part.end] for part in parts)
        self.starts = [0, *accumulate(part.end - part.start for part in parts)]
        self.near = self.starts[near]

    def find(self, words: str, cursor: int = 0) -> int:
        for start in (max(cursor, self.near), self.near):
            if (found := self.text.find(words, start)) >= 0:
                return found
        return self.text.rfind(words)

    def locate(self, words: str, cursor: int = 0) -> Span | None:
        """Where the words stand: whole, or by their two ends if they differ in the middle or shorten it to 至."""
        words = words.removesuffix(_SAYS * 2)
        if words and (start := self.find(words, cursor)) >= 0:
            return Span(start, start + len(words))
        if len(words) > 4 and (start := self.find(words[:2], cursor)) >= 0:
            shortened = "至" in words[1:-1] and len(words) <= LONGEST_SIDE
            low, high = (start + 2, None) if shortened else (start + max(2, len(words) - 5), start + len(words) + 3)
            if (end := self.text.find(words[-2:], low, high)) >= 0:
                return Span(start, end + 2)
        return None

    def before(self, place: int) -> int:
        """How much of this text stands before a place. The last note may still hold the heading that follows it."""
        return len(self.text) - max(0, self.parts[-1].end - place) if self.parts else 0

    def suffix(self, words: str, floor: int, end: int) -> int:
        """The start of the longest stretch of `words` before `end` that this text has earlier."""
        start = end
        while start > floor and self.text.find(words[start - 1 : end], 0, self.before(start - 1)) >= 0:
            start -= 1
        return start

    def span(self, start: int, end: int) -> Span:
        first, last = bisect_right(self.starts, start) - 1, bisect_right(self.starts, end - 1) - 1
        spans = []
        for number in {first, last}:
            part, shift = self.parts[number], self.parts[number].start - self.starts[number]
            spans.append(part.span_of(max(part.start, start + shift), min(part.end, end + shift)))
        return Span(min(span.start for span in spans), max(span.end for span in spans))


@dataclass(frozen=True, slots=True)
class Subcommentary:
    """One 疏, with the quotations and notes that it can be about."""

    layout: Layout
    classic: Target
    notes: Target
    whole: Span | None

    def head(self, floor: int, opening: int, labelled: bool) -> tuple[int, Span | None, bool]:
        """The start of the heading before the 正義曰 at `opening`, its span of the classic, and if it is on a note.

        `labelled` says that a label marks `floor` as the start of the subcommentary.
        """
        words, breaks = self.layout.words, self.layout.breaks
        at_label = labelled and opening - floor <= LONGEST_REPETITION
        floor = max(floor, opening - LONGEST_REPETITION)
        readings = [reading for target in (self.classic, self.notes) for reading in self._heads(target, floor, opening)]
        _, start, span, on_note = max(readings, key=lambda reading: reading[0], default=(0, opening, self.whole, False))
        if start > floor and words[start - 1] in _LABELS and not breaks[start] & (STOP | PARAGRAPH):
            start -= 1
            if start + 1 == opening and self.notes.near < len(self.notes.text):
                span, on_note = self.notes.span(self.notes.near, len(self.notes.text)), True
        # A variant can hide the heading's first words from the search, but not from the edition's own marks.
        marks = CIRCLE | PARAGRAPH | (STOP if start < opening or breaks[opening] & QUOTE else 0)
        near = range(min(start, opening - 1), max(floor, start - LONGEST_SIDE) - 1, -1)
        marked = next((place for place in near if breaks[place] & marks), start)
        return floor if at_label else marked, span, on_note

    def _heads(self, target: Target, floor: int, end: int) -> Iterator[tuple[float, int, Span, bool]]:
        """Each way to read the words before `end` as a repetition, with the number of words that it explains."""
        words, on_note = self.layout.words, target is self.notes

        def weighed(count: int, start: int, found: Span) -> tuple[float, int, Span, bool]:
            agrees = (start > 0 and words[start - 1] in _LABELS) == on_note
            return count + 1.5 * agrees, start, target.span(*found), on_note

        start = target.suffix(words, floor, end)
        if end - start > 1 or (end > start and self.layout.breaks[end] & QUOTE):
            first = target.find(words[start:end])
            yield weighed(end - start, start, Span(first, first + end - start))
        for to in range(max(floor + 1, end - LONGEST_SIDE), end - 1):
            if words[to] != "至":
                continue
            start = target.suffix(words, max(floor, to - LONGEST_SIDE), to)
            opening, closing = words[start:to], words[to + 1 : end]
            first = target.find(opening) if len(opening) > 1 else -1
            last = target.text.rfind(closing, first + 1, target.before(start))
            if first >= 0 and last >= 0:
                yield weighed(end - start + 2, start, Span(first, last + len(closing)))
            elif first >= 0:
                yield weighed(len(opening) + 1, start, Span(first, len(target.text)))
            elif last >= 0:
                found = Span(min(last, target.near), last + len(closing))
                yield weighed(len(closing) + 1, max(floor, to - 2), found)

    def _lemma(self, floor: int, end: int, target: Target, cursor: int, punctuated: bool) -> tuple[int, Span] | None:
        """The start of the repetition that the 者 at `end` closes, and its place in the target."""
        words, breaks = self.layout.words, self.layout.breaks
        floor = max(floor, end - LONGEST_REPETITION)

        def opens(place: int) -> bool:
            return bool(breaks[place] & (STOP | CIRCLE | PARAGRAPH)) or words.endswith(SHU_OPENING, 0, place)

        if breaks[end] & QUOTE:
            for start in range(end - 1, floor - 1, -1):
                if (
                    breaks[start]
                    and "至" not in words[start - 1 : start + 1]
                    and _QUOTATION_MARKS.search(self.layout.before(start))
                ):
                    cut = (
                        start - 1 if start > floor and words[start - 1] in _SAYS + "言" and not opens(start) else start
                    )
                    found = target.locate(words[start:end], cursor) if opens(cut) else None
                    return (cut, found) if found else None
            return None
        cut = words.rfind(_SAYS, floor, end - 2)
        if cut >= 0 and (opens(cut) if punctuated else end - cut > SHORTEST_UNMARKED or words[cut - 1] in _FINALS):
            if found := target.locate(words[cut + 1 : end], cursor):
                return cut, found
        if end - floor < SHORTEST_UNMARKED or words[end - SHORTEST_UNMARKED : end] not in target.text:
            return None
        start = target.suffix(words, floor, end)
        first = target.find(words[start:end], cursor)
        if target.text.startswith("者", first + end - start) or (punctuated and not opens(start)):
            return None
        return start, Span(first, first + end - start)

    def _note_named(self, label: int) -> Span | None:
        """The note that a heading with no 正義曰 names by its first words: 注言凡至之乎."""
        words = self.layout.words
        count = 2 if "至" in words[label + 3 : label + 6] else SHORTEST_UNMARKED
        for start in self.notes.starts[:-1]:
            if start >= self.notes.near and self.notes.text.startswith(words[label + 1 : label + 1 + count], start):
                return self.notes.span(start, start + 1)
        return None

    def sections(self, start: int, end: int) -> list[tuple[int, Span | None]]:
        """Where each note of the subcommentary begins, and the span of the classic that it is about."""
        words, breaks = self.layout.words, self.layout.breaks
        punctuated = any(kind & (STOP | PAUSE) for kind in breaks[start + 1 : min(end, start + 60)])
        headed = words.find(SHU_OPENING, start, end) >= 0
        cuts = {start: self.whole}
        section, on_note = self.whole, False
        floor, last, cursor, bodies = start, start, 0, set()
        for sign in _SIGNS.finditer(words, start, end):
            place = sign.start()
            if sign[0] == SHU_OPENING:
                cut, section, on_note = self.head(floor, place, floor == start)
                while last > cut:  # a 者 in the heading was no lemma's
                    cuts.popitem()
                    last = next(reversed(cuts))
                cuts[cut], floor, last, cursor = section, sign.end(), cut, 0
                bodies.add(place)
            elif sign[0] != "者":
                if not headed and (named := self._note_named(place)):
                    section, on_note = named, True
                    cuts[place], floor, last, cursor = section, place + 1, place, 0
            elif lemma := self._lemma(
                floor, place, target := self.notes if on_note else self.classic, cursor, punctuated
            ):
                cut, found = lemma
                if cut < last:
                    continue
                # A heading with nothing after it is no note by itself.
                if cut > floor and not (floor == last == start and self._is_heading(start, cut)):
                    last = cut
                cuts[last], cursor = target.span(*found), found.start
        paragraphs = (found.start() for found in _PARAGRAPH.finditer(breaks, start + 1, end))
        spans = dict.fromkeys(place for place in paragraphs if place not in bodies)
        ordered, span = [], self.whole
        for place in sorted({*cuts, *spans}):
            span = cuts.get(place, span)
            ordered.append((place, span))
        return ordered

    def _is_heading(self, start: int, end: int) -> bool:
        words = self.layout.words[start:end]
        return ("至" in words and len(words) <= LONGEST_SIDE) or words in self.classic.text
