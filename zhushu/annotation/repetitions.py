"""Cutting a subcommentary where it repeats the words that it goes on to explain."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from zhushu.alignment.streams import BREAK_KINDS, CIRCLE, PARAGRAPH, QUOTE, STOP
from zhushu.annotation.layout import Layout
from zhushu.annotation.targets import LONGEST_SIDE, Target
from zhushu.text.document import Span
from zhushu.text.folding import fold

# The longest repetition that is looked for. Longer costs time at every 者.
LONGEST_REPETITION = 80
# With no quotation marks, label or 云, fewer words than this repeat the text by chance.
SHORTEST_UNMARKED = 4
# The longest that 子曰至君子 is, where nothing shows its end.
LONGEST_SHORTENED = 8
# A reading of a heading weighs its words, and more if it has 至 or if its label (or the lack of one) agrees with it.
SHORTENED_WEIGHT, LABEL_WEIGHT = 2, 1.5

_LABELS = fold("注傳箋")
_SAYS = fold("云")
_FINALS = fold("也矣耳焉乎哉")
_QUOTATION_MARKS = re.compile('[“”「」"＂]')
_SIGNS = re.compile(f"[者{_LABELS}]")
_OPENS = STOP | CIRCLE | PARAGRAPH


def _breaks_with(wanted: int) -> re.Pattern[bytes]:
    return re.compile(b"[%s]" % re.escape(bytes(kind for kind in range(BREAK_KINDS) if kind & wanted == wanted)))


_STOP, _PARAGRAPH = _breaks_with(STOP), _breaks_with(PARAGRAPH)
_STOPPED_PARAGRAPH = _breaks_with(PARAGRAPH | STOP)
_HEADING_END = _breaks_with(QUOTE | STOP | CIRCLE)


class Heading(NamedTuple):
    """“學而”至“子乎”, or 注“馬曰”至“說懌”: the words that open a section. With no span, they were not found."""

    start: int
    span: Span | None = None
    on_note: bool = False


class Subcommentary(NamedTuple):
    """One 疏, with the quotations and notes that it can be about, and the span of the whole."""

    layout: Layout
    classic: Target
    notes: Target
    whole: Span

    def sections(self, start: int, end: int, known: Mapping[int, Heading]) -> list[tuple[int, Span]]:
        """Where each note of the subcommentary begins, and the span of the classic that it is about.

        `known` has the headings that were already read, by where they end.
        """
        words, breaks, opening = self.layout.words, self.layout.breaks, self.layout.shu_opening
        punctuated = _STOP.search(breaks, start + 1, end) is not None
        headed = words.find(opening, start, end) >= 0
        signs = {found.start(): "" for found in _HEADING_END.finditer(breaks, start + 1, end)}
        signs = {found.start(): found[0] for found in _SIGNS.finditer(words, start, end)} | signs
        signs |= {found.start(): opening for found in re.compile(opening).finditer(words, start, end)}
        cuts = [(start, self.whole)]
        target, body, cursor = self.classic, start, 0
        for place, sign in sorted(signs.items()):
            if sign == "者":
                lemma = self._lemma(body, place, target, cursor, punctuated)
                if lemma and lemma[0] >= cuts[-1][0]:
                    cut, found = lemma
                    # A heading with nothing after it is no note by itself.
                    if cut in (body, cuts[-1][0]) or (body == cuts[-1][0] == start and self._is_heading(start, cut)):
                        cut = cuts.pop()[0]
                    cuts.append((cut, target.span(*found)))
                    cursor = found.start
                continue
            if sign in ("", opening):
                heading = known.get(place) or self.heading(body, place, body == start)
                if not sign and not (heading.span and (heading.start == body or breaks[heading.start] & CIRCLE)):
                    continue
            elif headed or not (heading := self._note_named(place)).span:
                continue
            span = heading.span or cuts[-1][1]
            if heading.start == body > start and not words.endswith(opening, 0, body):  # two headings, one section
                cut, earlier = cuts.pop()
                cuts.append((cut, Span(min(span.start, earlier.start), max(span.end, earlier.end))))
            else:
                while cuts and cuts[-1][0] >= heading.start:  # a 者 in the heading closed no repetition
                    cuts.pop()
                cuts.append((heading.start, span))
            target = (self.notes if heading.on_note else self.classic) if heading.span else target
            body, cursor = place + len(sign), 0
        return self._with_paragraphs(dict(cuts), start, end, _STOPPED_PARAGRAPH if punctuated else _PARAGRAPH)

    def _with_paragraphs(
        self, cuts: dict[int, Span], start: int, end: int, paragraph: re.Pattern[bytes]
    ) -> list[tuple[int, Span]]:
        paragraphs = (found.start() for found in paragraph.finditer(self.layout.breaks, start + 1, end))
        words, opening = self.layout.words, self.layout.shu_opening
        places = {*cuts, *(place for place in paragraphs if not words.startswith(opening, place))}
        span = self.whole
        return [(place, span := cuts.get(place, span)) for place in sorted(places)]

    def heading(self, floor: int, end: int, labelled: bool = False) -> Heading:
        """The heading that ends at `end`. `labelled` says that the subcommentary is known to begin at `floor`."""
        words, breaks = self.layout.words, self.layout.breaks
        labelled = labelled and end - floor <= LONGEST_REPETITION
        floor = max(floor, end - LONGEST_REPETITION)
        weight, start, span, on_note = 0.0, end, None, False
        for target in (self.classic, self.notes):
            for count, opening, first, last in self._readings(target, floor, end):
                agrees = (opening > 0 and words[opening - 1] in _LABELS) == (target is self.notes)
                if count + LABEL_WEIGHT * agrees > weight:
                    weight, start, on_note = count + LABEL_WEIGHT * agrees, opening, target is self.notes
                    span = target.span(first, last)
        if start > floor and words[start - 1] in _LABELS and not breaks[start] & _OPENS:
            start -= 1
            if not span and self.notes.near < len(self.notes.text):  # 注正義曰
                span, on_note = self.notes.span(self.notes.near, len(self.notes.text)), True
        elif not (
            labelled or breaks[end] & QUOTE or (weight >= SHORTEST_UNMARKED + LABEL_WEIGHT and not breaks[end] & STOP)
        ):
            return Heading(end)
        # A variant can hide the heading's first words from the search, but not from the edition's own marks.
        low = floor if labelled else max(floor, start - LONGEST_SIDE)
        marks = CIRCLE if labelled else _OPENS
        marked = (place for place in range(min(start, end - 1), low - 1, -1) if breaks[place] & marks)
        return Heading(next(marked, floor if labelled else start), span, on_note)

    def _readings(self, target: Target, floor: int, end: int) -> Iterator[tuple[int, int, int, int]]:
        """Each way to read the words before `end` as a repetition: its weight, start and span in the target."""
        words = self.layout.words
        start = target.suffix(words, floor, end)
        if end - start > 1 or (end > start and self.layout.breaks[end] & QUOTE):
            first = target.find(words[start:end])
            yield end - start, start, first, first + end - start
        to = max(floor, end - LONGEST_SIDE - 1)
        while (to := words.find("至", to + 1, end - 1)) >= 0:
            start = target.suffix(words, max(floor, to - LONGEST_SIDE), to)
            opening, closing = words[start:to], words[to + 1 : end]
            first = target.find(opening) if len(opening) > 1 else -1
            last = target.text.rfind(closing, first + 1, target.before(start))
            if first >= 0 and last >= 0:
                yield end - start + SHORTENED_WEIGHT, start, first, last + len(closing)
            elif first >= 0:
                yield len(opening) + 1 + SHORTENED_WEIGHT, start, first, len(target.text)
            elif last >= 0:
                start = max(floor, to - 2)
                yield len(closing) + 1 + SHORTENED_WEIGHT, start, target.part_start(last), last + len(closing)

    def _note_named(self, label: int) -> Heading:
        """A heading with no 正義曰 after it, which names a note by its first words: 注言凡至之乎."""
        words, notes = self.layout.words, self.notes
        opening = words[label + 1 : label + 1 + (2 if "至" in words[label + 3 : label + 6] else SHORTEST_UNMARKED)]
        for start in notes.starts[:-1]:
            if start >= notes.near and len(opening) > 1 and notes.text.startswith(opening, start):
                return Heading(label, notes.span(start, start + 1), True)
        return Heading(label)

    def _is_heading(self, start: int, end: int) -> bool:
        words = self.layout.words[start:end]
        return ("至" in words and len(words) <= LONGEST_SHORTENED) or words in self.classic.text

    def _opens(self, place: int) -> bool:
        return bool(self.layout.breaks[place] & _OPENS) or self.layout.words.endswith(self.layout.shu_opening, 0, place)

    def _lemma(self, floor: int, end: int, target: Target, cursor: int, punctuated: bool) -> tuple[int, Span] | None:
        """The start of the repetition that the 者 at `end` closes, and its place in the target."""
        words = self.layout.words
        floor = max(floor, end - LONGEST_REPETITION)
        if self.layout.breaks[end] & QUOTE:
            return self._quoted_lemma(floor, end, target, cursor)
        cut = words.rfind(_SAYS, floor, max(0, end - 2))
        # 說文云……者 cites another book, so a short repetition needs the end of a sentence before its 云.
        opens = cut >= 0 and (
            self._opens(cut) if punctuated else end - cut > SHORTEST_UNMARKED or words[cut - 1] in _FINALS + "之曰"
        )
        if opens and (found := target.locate(words[cut + 1 : end], cursor)):
            return cut, found
        if end - floor < SHORTEST_UNMARKED or words[end - SHORTEST_UNMARKED : end] not in target.text:
            return None
        start = end - len(words[target.suffix(words, floor, end) : end].lstrip(_FINALS))
        first = target.find(words[start:end], cursor)
        if start == end or target.text.startswith("者", first + end - start) or (punctuated and not self._opens(start)):
            return None
        return start, Span(first, first + end - start)

    def _quoted_lemma(self, floor: int, end: int, target: Target, cursor: int) -> tuple[int, Span] | None:
        words, breaks = self.layout.words, self.layout.breaks
        for start in range(end - 1, floor - 1, -1):
            if not breaks[start] or not _QUOTATION_MARKS.search(self.layout.before(start)):
                continue
            if "至" in words[start - 1 : start + 1] and not self._opens(start):
                continue
            cut = start - (start > floor and words[start - 1] in _SAYS + "言" and not self._opens(start))
            found = target.locate(words[start:end], cursor) if self._opens(cut) else None
            return (cut, found) if found else None
        return None
