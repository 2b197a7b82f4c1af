"""Ties a span to its words and their context, so that it can be found again in a text that has changed.

Only Chinese characters count, folded, so punctuation, line breaks and script may all differ between the two texts.
"""

from bisect import bisect_left
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from zhushu.text.characters import HAN, is_han
from zhushu.text.document import Span
from zhushu.text.folding import fold

# Characters kept on each side. More tells repeated passages apart; it is stored with every change.
CONTEXT = 24
# The least run of characters, the span's own among them, that must be unchanged. Lower follows a span through heavier
# editing, and sooner takes another 少也 for it.
LEAST_MATCH = 10


class Anchor(NamedTuple):
    """It describes the text in which it was made, and is never changed. In JSON it is a list."""

    start: int
    end: int
    text: str
    before: str
    after: str
    rival: int  # the most context that the same words had at any other place
    twins: int  # how many places had the whole context, this one included
    rank: int  # which of those it was


def bare(text: str) -> str:
    return fold("".join(HAN.findall(text)))


class Locator:
    """A text, and the places of its Chinese characters. A place counts those characters alone."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._found: dict[Anchor, Span | None] = {}

    @cached_property
    def _stream(self) -> tuple[str, memoryview]:
        codes = np.frombuffer(self.text.encode("utf-32-le"), dtype="<u4")
        offsets = np.flatnonzero(np.isin(codes, [ord(each) for each in set(self.text) if is_han(each)]))
        return fold(codes[offsets].tobytes().decode("utf-32-le")), offsets.astype(np.int32).data

    @property
    def words(self) -> str:
        return self._stream[0]

    def place(self, offset: int) -> int:
        """That of the first Chinese character at or after the offset."""
        return bisect_left(self._stream[1], offset)

    def span(self, first: int, last: int) -> Span:
        """Of the characters from one place up to another. An empty span lies just after the character before it."""
        offsets = self._stream[1]
        end = offsets[last - 1] + 1 if last else 0
        return Span(offsets[first] if first < last else end, end)

    def words_in(self, start: int, end: int) -> str:
        return self.words[self.place(start) : self.place(end)]

    def occurrences(self, words: str, within: Span) -> list[Span]:
        """Where typed or selected words stand, whatever their script and punctuation."""
        wanted = bare(words)
        places = self._places(wanted, self.place(within.start), self.place(within.end)) if wanted else ()
        return [self.with_edges(self.span(place, place + len(wanted)), words.strip()) for place in places]

    def anchor(self, start: int, end: int) -> Anchor:
        first, last = self.place(start), self.place(end)
        before, after = self.words[max(0, first - CONTEXT) : first], self.words[last : last + CONTEXT]
        scores = self._scores(before, self.words[first:last], after)
        twins = sorted({first, *(place for place, score in scores.items() if score == len(before + after))})
        rival = max((score for place, score in scores.items() if place != first), default=-1)
        return Anchor(start, end, self.text[start:end], before, after, rival, len(twins), twins.index(first))

    def find(self, anchor: Anchor) -> Span | None:
        """Where the anchor's words stand in this text; None if they are gone, or if the place is in doubt."""
        if anchor not in self._found:
            self._found[anchor] = self._find(anchor)
        return self._found[anchor]

    def with_edges(self, span: Span, model: str) -> Span:
        """The span widened by such marks or Latin letters as `model` has before and after its Chinese characters."""
        characters = [found.start() for found in HAN.finditer(model)]
        start, end = span
        while start > max(0, span.start - characters[0]) and _is_edge(self.text[start - 1]):
            start -= 1
        while end < min(len(self.text), span.end + len(model) - 1 - characters[-1]) and _is_edge(self.text[end]):
            end += 1
        return Span(start, end)

    def _find(self, anchor: Anchor) -> Span | None:
        before, words, after = anchor.before, bare(anchor.text), anchor.after
        whole = len(before + after)
        unmoved = self.text[anchor.start : anchor.end] == anchor.text
        if unmoved and self._score(self.place(anchor.start), before, words, after) == whole:
            return Span(anchor.start, anchor.end)
        scores = self._scores(before, words, after)
        best = max(scores.values(), default=-1)
        places = sorted(place for place, score in scores.items() if score == best)
        if best == whole and len(places) == anchor.twins:
            place = places[anchor.rank]
        elif best > anchor.rival and len(places) == 1:
            place = places[0]
        else:
            return None
        return self.with_edges(self.span(place, place + len(words)), anchor.text)

    def _scores(self, before: str, words: str, after: str) -> dict[int, int]:
        """Each place of the words with enough of the context, on either side or both, and how much it has."""
        needed = min(max(0, LEAST_MATCH - len(words)), len(before + after))
        splits = {min(max(left, needed - len(after)), len(before)) for left in (0, needed // 2, needed)}
        places = {
            place + left
            for left in (splits if words else ())
            for place in self._places(before[len(before) - left :] + words + after[: needed - left], 0, len(self.words))
        }
        return {place: self._score(place, before, words, after) for place in places}

    def _score(self, place: int, before: str, words: str, after: str) -> int:
        end = place + len(words)
        behind, ahead = self.words[max(0, place - len(before)) : place], self.words[end : end + len(after)]
        return _shared(before[::-1], behind[::-1]) + _shared(after, ahead)

    def _places(self, words: str, first: int, last: int) -> Iterator[int]:
        place = self.words.find(words, first, last)
        while place >= 0:
            yield place
            place = self.words.find(words, place + 1, last)


def _shared(one: str, other: str) -> int:
    """How many characters the two begin with alike."""
    pairs = enumerate(zip(one, other, strict=False))
    return next((index for index, (ours, theirs) in pairs if ours != theirs), min(len(one), len(other)))


def _is_edge(character: str) -> bool:
    return character != "\n" and not is_han(character)
