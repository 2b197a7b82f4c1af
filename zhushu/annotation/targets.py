"""The quotations or notes that a subcommentary may repeat, searched as one text."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from zhushu.annotation.quoted import Quoted
from zhushu.text.document import Span
from zhushu.text.folding import fold

# The most words on one side of 至 in a shortened repetition. Longer takes the verb 至 for the sign.
LONGEST_SIDE = 14

# A line-by-line commentary repeats this many words at a time, and passes over at most this share of them. Higher
# shares cut an essay that happens to cite its text in order.
SHORTEST_LINE, MOST_PASSED_OVER = 4, 0.15
# Fewer lines than this are a paraphrase. More would leave a short passage uncut.
FEWEST_LINES = 3
# How far the next line is sought in the text, and in the notes. Further is slower.
LOOK_AHEAD, LONGEST_LINE_NOTE = 8, 6000

_ET_CETERA = fold("云云")


class Part(NamedTuple):
    """A quotation or a note that a subcommentary may repeat: its places, and for a note its span of the classic."""

    start: int
    end: int
    span: Span | None = None


class Target:
    """The words of several parts as one text. Those from `near` on are the ones that the subcommentary covers."""

    def __init__(self, words: str, quoted: Quoted, parts: Sequence[Part], near: int) -> None:
        self._quoted, self.parts = quoted, parts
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
        words = words.removesuffix(_ET_CETERA)
        if words and (start := self.find(words, cursor)) >= 0:
            return Span(start, start + len(words))
        if len(words) > 4 and (start := self.find(words[:2], cursor)) >= 0:
            shortened = "至" in words[1:-1] and len(words) <= LONGEST_SIDE
            low, high = (start + 2, None) if shortened else (start + max(2, len(words) - 5), start + len(words) + 3)
            if (end := self.text.find(words[-2:], low, high)) >= 0:
                return Span(start, end + 2)
        return None

    def line_by_line(self, words: str, start: int, end: int) -> list[tuple[int, Span]]:
        """If the words go through nearly all this text again, in order: where each line begins, and its span here."""
        text = self.text
        lines: list[tuple[int, Span]] = []
        cursor = passed = 0
        while cursor <= len(text) - SHORTEST_LINE and passed <= MOST_PASSED_OVER * len(text):
            # A variant may hide a line's first words, which then turn up further on by chance.
            ahead = range(cursor, min(cursor + LOOK_AHEAD, len(text) - SHORTEST_LINE + 1))
            reach = min(end, start + LONGEST_LINE_NOTE)
            found = [(words.find(text[at : at + SHORTEST_LINE], start, reach), at) for at in ahead]
            place, at = min((pair for pair in found if pair[0] >= 0), default=(start, ahead.stop))
            length = 0
            while at + length < len(text) and place + length < end and text[at + length] == words[place + length]:
                length += 1
            if lines and place - start < SHORTEST_LINE:
                lines[-1] = lines[-1][0], Span(lines[-1][1].start, at + length)
            elif length:
                lines.append((place - (at - cursor) * (0 < at - cursor < SHORTEST_LINE), Span(cursor, at + length)))
            cursor, start, passed = at + length, place + length, passed + at - cursor
        return lines if passed <= MOST_PASSED_OVER * len(text) and len(lines) >= FEWEST_LINES else []

    def before(self, place: int) -> int:
        """How much of this text stands before a place. The last note may still hold the heading that follows it."""
        return len(self.text) - max(0, self.parts[-1].end - place) if self.parts else 0

    def suffix(self, words: str, floor: int, end: int) -> int:
        """The start of the longest stretch of `words` before `end` that this text has earlier."""
        start, room = end, self.before(end - 1)
        find, overlap = self.text.find, room < len(self.text)
        while start > floor and room > 0 and find(words[start - 1 : end], 0, room) >= 0:
            start, room = start - 1, room - overlap
        return start

    def span(self, start: int, end: int) -> Span:
        first, last = bisect_right(self.starts, start) - 1, bisect_right(self.starts, end - 1) - 1
        if first == last:
            return self._in_part(first, start, end)
        one, other = self._in_part(first, start, self.starts[first + 1]), self._in_part(last, self.starts[last], end)
        return Span(min(one.start, other.start), max(one.end, other.end))

    def _in_part(self, number: int, start: int, end: int) -> Span:
        part = self.parts[number]
        shift = part.start - self.starts[number]
        return part.span or self._quoted.narrowed(start + shift, end + shift)

    def part_start(self, place: int) -> int:
        return self.starts[bisect_right(self.starts, place) - 1]
