"""Cutting what is not quotation into notes, each with its layer and the stretch of the classic that it is about."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass

from zhushu.alignment.model import Quotation
from zhushu.alignment.streams import PARAGRAPH, STOP
from zhushu.annotation.headings import Headings
from zhushu.annotation.layers import SHU_OPENING, Marker, first_sound, is_sound_note, read_habits
from zhushu.annotation.layout import read_layout
from zhushu.annotation.model import Note
from zhushu.annotation.quoted import Quoted
from zhushu.annotation.repetitions import Part, Subcommentary, Target
from zhushu.text.classic import Classic
from zhushu.text.document import Document, MarkedNote, Span
from zhushu.text.folding import fold

# Text that runs on with no quotation for this many words, and for several times the book's other long notes, has
# left the classic: it is an appendix or another book. Lower cuts the last note of a wordy commentary short.
LONGEST_RUN = 5000
RUN_FACTOR = 3
# A reading set inside a line is at most this long, and leaves the line's own note still to come.
LONGEST_INLINE = 10
# How far back, in words of the commentary, a subcommentary may reach for what it repeats.
REACH = 6000

_SECTION_LABELS = fold("經傳")
_OWN_LABEL = re.compile(fold(".{0,3}[注按案評]"))


@dataclass(slots=True)
class _Piece:
    """A note in the making, by its places in the layout's words."""

    start: int
    end: int
    layer: str
    label: int = 0  # words before `start` that name the layer
    span: Span | None = None
    marked: MarkedNote | None = None


def find_notes(classic: Classic, commentary: Document, quotations: Sequence[Quotation]) -> tuple[Note, ...]:
    """All the commentary's text outside the quotations, in order, but for labels and stray punctuation."""
    return _Reader(classic, commentary, sorted(quotations, key=lambda quotation: quotation.start)).read()


class _Reader:
    """One pass through a commentary, which remembers what the notes so far have covered."""

    def __init__(self, classic: Classic, commentary: Document, quotations: Sequence[Quotation]) -> None:
        self.layout = layout = read_layout(commentary)
        self.quotations = quotations
        self.quoted = Quoted(classic, layout, quotations)
        places = self.quoted.places
        ends, starts = [0, *(end for _, end in places)], [*(start for start, _ in places), len(layout.words)]
        self.gaps = [Span(start, max(start, end)) for start, end in zip(ends, starts, strict=True)]
        filled = [gap for gap in self.gaps[1:] if gap.start < gap.end]
        self.habits = read_habits(commentary, layout, filled, places)
        self.headings = Headings(classic, commentary, layout)
        self.marked = {
            layout.place(note.start): note for note in commentary.marked_notes if note.layer or note.anchor >= 0
        }
        self.markers = sorted([*self.habits.markers, *self._marked_edges()])
        lengths = sorted(end - start for start, end in filled[:-1]) or [0]
        self.longest_run = max(LONGEST_RUN, RUN_FACTOR * lengths[len(lengths) * 99 // 100])
        self.placed: list[_Piece] = []
        # For each kind of note, the first quotation that none of its kind has covered yet.
        self.uncovered = dict.fromkeys(("inline", "paragraph", "block", "音義", "疏"), 0)
        subcommented = sum(self._has_subcommentary(gap) for gap in filled)
        self.sporadic = subcommented < len(set(self.quoted.passages)) * 0.7

    def _marked_edges(self) -> list[Marker]:
        ends = [Marker(self.layout.place(note.end), 0, "") for note in self.marked.values()]
        return [*ends, *(Marker(place, 0, note.layer) for place, note in self.marked.items())]

    def _markers_in(self, start: int, end: int) -> list[Marker]:
        return self.markers[bisect_left(self.markers, (start,)) : bisect_left(self.markers, (end,))]

    def _has_subcommentary(self, gap: Span) -> bool:
        labelled = any(marker.layer == "疏" for marker in self._markers_in(*gap))
        return labelled or self.layout.words.find(SHU_OPENING, *gap) >= 0

    def read(self) -> tuple[Note, ...]:
        notes = []
        for number, (start, end) in enumerate(self.gaps):
            low = self.quotations[number - 1].end if number else 0
            high = self.quotations[number].start if number < len(self.quotations) else len(self.layout.text)
            if start < end:
                notes += self._to_notes(self._pieces(number - 1, start, end), low, high)
            elif high - low > 1 and (span := self.layout.trimmed(low, high)):  # in another script
                notes.append(Note(*span, *(self.quoted.span(number - 1, number - 1) if number else (None, None))))
        return tuple(notes)

    def _pieces(self, last: int, start: int, end: int) -> list[_Piece]:
        """The pieces of the gap that follows quotation `last`."""
        following = self.quotations[last + 1].classic_start if last + 1 < len(self.quotations) else None
        label = []
        if following is not None and self._ends_with_section_label(start, end, last + 1):
            end -= 1
            label = [_Piece(end + 1, end + 1, "", 1)]
        stop = start
        if last >= 0:
            stop = self.headings.first(start, end, self.quotations[last].classic_start, following)
            if stop - start > self.longest_run:
                stop = self._end_of_run(start, stop)
        return [*self._place(self._cut(start, stop, last), last), *self._cut(stop, end, -1), *label]

    def _ends_with_section_label(self, start: int, end: int, following: int) -> bool:
        """Whether the gap ends with the bare 經 or 傳 that announces a year's entries in 左傳."""
        layout = self.layout
        if layout.words[end - 1] not in _SECTION_LABELS or layout.breaks[end] & (STOP | PARAGRAPH):
            return False
        alone = end - 1 == start or layout.breaks[end - 1] or end - 1 in layout.aside_ends
        return bool(alone and end not in layout.aside_ends) or (
            self.quoted.opens_passage(following) and "年" in layout.words[end : end + 6]
        )

    def _end_of_run(self, start: int, end: int) -> int:
        limit = start + self.longest_run // RUN_FACTOR
        breaks = self.layout.breaks
        stops = (place for place in range(limit, start, -1) if breaks[place] & STOP)
        return max(self.headings.paragraphs_in(start + 1, limit), default=next(stops, limit))

    def _cut(self, start: int, end: int, last: int) -> list[_Piece]:
        """Cut at each change of layer and each paragraph, but leave a 疏 on quotation `last` whole."""
        if start >= end:
            return []
        words, asides, usual = self.layout.words, self.layout.asides, self.habits.usual
        cuts = [Marker(place, 0, "", False) for place in self.headings.paragraphs_in(start, end)]
        if usual == "音義":
            cuts += [Marker(place, 0, "") for place in range(start, end) if place in self.layout.aside_ends]
        elif start in asides and asides[start] < end and not _OWN_LABEL.fullmatch(words, start, asides[start]):
            cuts.append(Marker(asides[start], 0, "", False))
        if (opening := words.find(SHU_OPENING, start, end)) >= 0:
            cuts.append(Marker(opening, 0, "疏", False))
        pieces = [_Piece(start, end, usual)]
        for place, length, layer, firm in sorted([*cuts, *self._markers_in(start, end)]):
            piece = pieces[-1]
            if place + length > end or (place < piece.start and place != piece.start - piece.label):
                continue
            if piece.layer == "疏" and not firm:
                if layer or last >= 0:
                    continue
                layer = "疏"
            if place > piece.start or (length and piece.label and place == piece.start):
                piece.end = place
                pieces.append(_Piece(place + length, end, layer or usual, length))
            elif layer or length:
                piece.layer = layer or usual
                if length and not piece.label:
                    piece.start, piece.label = place + length, length
        for piece in pieces:
            piece.marked = self.marked.get(piece.start)
        return self._with_trailing_sounds(pieces, last) if self.habits.trailing_sounds and last >= 0 else pieces

    def _with_trailing_sounds(self, pieces: list[_Piece], last: int) -> list[_Piece]:
        words = self.layout.words
        if any(piece.layer in ("音義", "疏") for piece in pieces):
            return pieces
        start, end = self.quoted.places[last]
        piece = next((piece for piece in reversed(pieces) if piece.end - piece.start > 2), pieces[0])
        before = words[max(start, end - 400) : min(piece.start, end + 400)]
        place = first_sound(words, piece.start, piece.end, before)
        if place == piece.start:
            piece.layer = "音義"
        elif place is not None:
            pieces.insert(pieces.index(piece) + 1, _Piece(place, piece.end, "音義"))
            piece.end = place
        return pieces

    def _place(self, pieces: list[_Piece], last: int) -> list[_Piece]:
        """Give each piece its span, and cut the 疏 among them."""
        done: list[_Piece] = []
        covered = set()
        for piece in pieces:
            if piece.layer == "疏" and piece.start < piece.end:
                done += self._subcommentary(piece, done, last)
                covered |= {"疏", "音義"}
                continue
            kind = self._kind(piece, pieces[0].start, last)
            covered.add(kind)
            piece.span = self._span(piece, kind, last)
            if piece.layer == "傳" and not piece.label and self.quoted.is_preface(last):
                piece.layer = "箋"  # 毛公 did not annotate the prefaces, so 鄭玄's notes on them need no 箋云
            done.append(piece)
            if piece.start < piece.end and piece.layer != "音義":
                self.placed.append(piece)
        covered |= {"inline", "paragraph"} if covered & {"paragraph", "block", "疏", "running"} else set()
        self.uncovered.update(dict.fromkeys(covered, last + 1))
        return done

    def _kind(self, piece: _Piece, first: int, last: int) -> str:
        """How far back a note reaches."""
        layout = self.layout
        if piece.marked and piece.marked.layer:
            return "block"
        if piece.layer == "音義" and piece.label:
            return "音義"
        if self.habits.usual == "音義":
            return "word" if piece.start == first else "sentence"
        if piece.end - piece.start <= LONGEST_INLINE and is_sound_note(layout.words, piece.start, piece.end):
            return "word"
        if layout.asides.get(piece.start) == piece.end:
            return "inline"
        return "paragraph" if self.headings.paragraphs_in(self.quoted.places[last].end, piece.start + 1) else "running"

    def _span(self, piece: _Piece, kind: str, last: int) -> Span | None:
        quoted = self.quoted
        if piece.marked and piece.marked.anchor >= 0:
            place = self.layout.place(piece.marked.anchor)
            if called := quoted.called(place, self.layout.words[piece.start : piece.end]):
                return called
            owner = bisect_right(self.placed, place - 1, key=lambda note: note.start) - 1
            if owner >= 0 and place <= self.placed[owner].end:
                return self.placed[owner].span
        if kind == "word":
            return quoted.span(last, last)
        if kind == "sentence":  # a lemma that is not the classic's comes from the older notes hereabouts
            return quoted.sentence(last)
        first = self.uncovered["inline" if kind == "running" else kind]
        if kind != "block":
            paragraph = self.headings.paragraph_of(quoted.places[last].start) if kind == "paragraph" else None
            first = max(first, quoted.first_of(last, paragraph))
        return quoted.span(first, last)

    def _subcommentary(self, piece: _Piece, before: list[_Piece], last: int) -> list[_Piece]:
        quoted, words = self.quoted, self.layout.words
        first = quoted.first_joined(min(last, self.uncovered["疏"]), last)
        floor = quoted.places[last].start - REACH
        earliest = min(last, max(min(first, quoted.first_of(last)), bisect_left(quoted.places, (floor,))))
        parts = [
            Part(max(start, end - REACH), end, quoted.narrowed) for start, end in quoted.places[earliest : last + 1]
        ]
        since = bisect_left(self.placed, quoted.places[earliest].start, key=lambda note: note.start)
        notes = [
            Part(note.start, min(note.end, note.start + REACH), lambda start, end, span=note.span: span)  # type: ignore[misc]
            for note in self.placed[since:][-100:]
            if note.span
        ]
        unlabelled = not piece.label and bool(before) and words.startswith(SHU_OPENING, piece.start)
        subcommentary = Subcommentary(
            self.layout,
            Target(words, parts, max(0, first - earliest)),
            Target(words, notes, bisect_left(notes, (quoted.places[first].start,))),
            quoted.span(max(first, quoted.first_of(last)) if self.sporadic else first, last),
        )
        # With no label, the 疏 begins at the heading before its 正義曰, which the piece before has taken.
        if unlabelled:
            piece.start = before[-1].end = subcommentary.head(before[-1].start, piece.start, False)[0]
            return self._subcommentary(piece, [], last)
        sections = subcommentary.sections(piece.start, piece.end)
        ends = [*(place for place, _ in sections[1:]), piece.end]
        return [
            _Piece(start, end, "疏", piece.label if start == piece.start else 0, span)
            for (start, span), end in zip(sections, ends, strict=True)
        ]

    def _to_notes(self, pieces: list[_Piece], low: int, high: int) -> list[Note]:
        layout, notes = self.layout, []
        for piece, after in zip(pieces, [*pieces[1:], None], strict=True):
            start = max(low, layout.offsets[piece.start - 1] + 1) if piece.label else low
            place = after.start - after.label if after else None
            end = high if place is None else layout.cut(start, place)
            low = max(low, end)
            if piece.marked:
                start = max(start, piece.marked.start)
                end = min(end, piece.marked.end) if layout.place(piece.marked.end) == piece.end else end
            if start < end and (span := layout.trimmed(start, end)):
                notes.append(Note(*span, *(piece.span or (None, None)), piece.layer))
        return notes
