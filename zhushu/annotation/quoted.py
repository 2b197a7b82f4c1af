"""A commentary's quotations as notes see them: the span of the classic for several, or for part of one."""

import re
from bisect import bisect_left
from collections.abc import Sequence

from zhushu.alignment.model import Quotation
from zhushu.alignment.streams import PARAGRAPH, PAUSE, STOP, read_stream
from zhushu.annotation.layout import Layout
from zhushu.text.classic import Classic
from zhushu.text.document import Span

# Quotations with no more of the classic than this between them are one stretch to a note; a heading fits in it.
LONGEST_SKIP = 30
# The most quotations that one note covers. It bounds the work, and no note is about more.
MOST_COVERED = 200

_PROSE = re.compile(r"\w{7}|也\W*$")


class Quoted:
    """Quotations are named by their number, in the commentary's order."""

    def __init__(self, classic: Classic, layout: Layout, quotations: Sequence[Quotation]) -> None:
        self._classic, self._layout, self._quotations = classic, layout, quotations
        stream = read_stream(classic.document)
        self._offsets = stream.offset_list()
        self._sources = stream.places([(found.classic_start, found.classic_end) for found in quotations]).tolist()
        starts = [passage.start for passage in classic.passages]
        self.places = [Span(layout.place(found.start), layout.place(found.end)) for found in quotations]
        self.passages = [max(0, bisect_left(starts, found.classic_end) - 1) for found in quotations]
        self._chapters = [classic.passages[passage].chapter for passage in self.passages]

    def follows(self, number: int) -> bool:
        """Whether a quotation goes on from the one before it, in one chapter."""
        one, other = self._quotations[number - 1], self._quotations[number]

        close = one.classic_start <= other.classic_start <= one.classic_end + LONGEST_SKIP
        return close and self._chapters[number - 1] == self._chapters[number]

    def first_joined(self, first: int, last: int) -> int:
        """The earliest quotation from `first` on that runs unbroken to `last`."""
        number = last
        while number > max(first, last - MOST_COVERED) and self.follows(number):
            number -= 1
        return number

    def first_unbroken(self, last: int, longest_note: int) -> int:
        """The earliest quotation that runs on to `last` past no note longer than this."""
        number, places = last, self.places
        while number > max(0, last - MOST_COVERED) and places[number].start - places[number - 1].end <= longest_note:
            number -= 1
        return self.first_joined(number, last)

    def first_of(self, first: int, last: int, paragraph: int | None = None) -> int:
        """From `first` on, the first quotation of the passage, or of the paragraph if that begins earlier."""
        number = last
        while number > max(first, last - MOST_COVERED) and (
            self.passages[number - 1] == self.passages[last]
            or (paragraph is not None and self.places[number - 1].start >= paragraph)
        ):
            number -= 1
        return number

    def span(self, first: int, last: int) -> Span:
        return Span(self._quotations[self.first_joined(first, last)].classic_start, self._quotations[last].classic_end)

    def sentence(self, number: int) -> Span:
        found = self._quotations[number]
        sentences = self._classic.sentences
        sentence = sentences[max(0, bisect_left(sentences, (found.classic_end,)) - 1)]
        return Span(min(sentence.start, found.classic_start), max(sentence.end, found.classic_end))

    def opens_passage(self, number: int) -> bool:
        return number == 0 or self.passages[number] != self.passages[number - 1]

    def is_preface(self, number: int) -> bool:
        """Whether a quotation is prose from a passage that opens with a poem's title."""
        found, text = self._quotations[number], self._classic.text
        titled = text.startswith("《", self._classic.passages[self.passages[number]].start)
        return titled and _PROSE.search(text, found.classic_start, found.classic_end) is not None

    def narrowed(self, start: int, end: int) -> Span:
        """The span of the classic for some words of one quotation."""
        number = bisect_left(self.places, (start + 1,)) - 1
        found, (own_start, own_end) = self._quotations[number], self.places[number]
        low, high = self._sources[number]
        if low >= high or (start, end) == (own_start, own_end):
            return Span(found.classic_start, found.classic_end)

        def source(place: int) -> int:
            earlier = (variant for variant in found.variants if variant.end <= self._layout.offsets[place])
            shift = sum(len(variant.classic_reading) - len(variant.reading) for variant in earlier)
            return self._offsets[max(low, min(low + place - own_start + shift, high - 1))]

        first = found.classic_start if start == own_start else source(start)
        return Span(first, found.classic_end if end == own_end else max(first, source(end - 1)) + 1)

    def called(self, place: int, note: str) -> Span | None:
        """For a note called before `place`: the words there that it opens with, or else the clause."""
        number = bisect_left(self.places, (place,)) - 1
        if number < 0 or place > self.places[number].end:
            return None
        words, breaks = self._layout.words, self._layout.breaks
        start = place - 1
        while start > max(self.places[number].start, place - LONGEST_SKIP) and not breaks[start] & (
            PAUSE | STOP | PARAGRAPH
        ):
            start -= 1
        return self.narrowed(next((at for at in range(start, place) if note.startswith(words[at:place])), start), place)
