"""Cutting the text between two quotations at each change of layer and each paragraph."""

import re
from bisect import bisect_left
from dataclasses import dataclass
from itertools import takewhile

from zhushu.alignment.heads import before_readings
from zhushu.annotation.layers import Habits, Marker, first_sound
from zhushu.annotation.layout import Layout
from zhushu.text.document import Document, MarkedNote, Span
from zhushu.text.folding import fold

# 【補注】 or （按） names the note after it, and is no note itself.
_OWN_LABEL = re.compile(fold(".{0,3}[注按案評]"))


@dataclass(slots=True)
class Piece:
    """A note in the making, by its places in the layout's words."""

    start: int
    end: int
    layer: str
    label: int = 0  # words before `start` that name the layer
    span: Span | None = None
    marked: MarkedNote | None = None


class Cutter:
    def __init__(self, commentary: Document, layout: Layout, habits: Habits) -> None:
        self._layout, self._habits = layout, habits
        named = [note for note in commentary.marked_notes if note.layer or note.anchor >= 0]
        self._marked = {layout.place(note.start): note for note in named}
        starts = (Marker(place, 0, note.layer) for place, note in self._marked.items())
        ends = (Marker(layout.place(note.end), 0, "") for note in named)
        self._markers = sorted([*habits.markers, *starts, *ends])

    def _markers_in(self, start: int, end: int) -> list[Marker]:
        return self._markers[bisect_left(self._markers, (start,)) : bisect_left(self._markers, (end,))]

    def has_subcommentary(self, start: int, end: int) -> bool:
        opened = self._layout.words.find(self._layout.shu_opening, start, end) >= 0
        return opened or any(marker.layer == "疏" for marker in self._markers_in(start, end))

    def cut(self, start: int, end: int, quotation: Span | None) -> list[Piece]:
        """The pieces from `start` to `end`. A 疏 on a quotation is left whole, to be cut at its repetitions."""
        if start >= end:
            return []
        usual = self._habits.usual
        pieces = [Piece(start, end, usual)]
        for place, length, layer, firm in sorted([*self._breaks(start, end), *self._markers_in(start, end)]):
            piece = pieces[-1]
            if place + length > end or (place < piece.start and place != piece.start - piece.label):
                continue
            if piece.layer == "疏" and not firm:
                if layer or quotation or self._layout.words.startswith(self._layout.shu_opening, place):
                    continue
                layer = "疏"
            if place > piece.start or (length and piece.label and place == piece.start):
                piece.end = place
                pieces.append(Piece(place + length, end, layer or usual, length))
            elif length and not piece.label:
                piece.start, piece.label, piece.layer = place + length, length, layer or usual
            elif layer:
                piece.layer = layer
        for piece in pieces:
            piece.marked = self._marked.get(piece.start)
            piece.layer = (piece.marked and piece.marked.layer) or piece.layer
        if quotation and self._habits.trailing_sounds:
            self._cut_sounds(pieces, quotation)
        return pieces

    def _breaks(self, start: int, end: int) -> list[Marker]:
        layout = self._layout
        breaks = [Marker(place, 0, "", False) for place in layout.paragraphs_in(start, end)]
        if self._habits.usual == "音義":
            breaks += [Marker(place, 0, "") for place in range(start, end) if place in layout.aside_ends]
            if not layout.asides:
                breaks += [Marker(lemma, 0, "") for _, lemma, _ in before_readings(layout.words, start, end)]
        # Small type straight after the quotation is a note by itself; further on it is a parenthesis in a note.
        elif (stop := layout.asides.get(start, end)) < end and not _OWN_LABEL.fullmatch(layout.words, start, stop):
            breaks.append(Marker(stop, 0, "", False))
        if (opening := layout.words.find(layout.shu_opening, start, end)) >= 0:
            breaks.append(Marker(opening, 0, "疏", False))
        return breaks

    def _cut_sounds(self, pieces: list[Piece], quotation: Span) -> None:
        notes = list(takewhile(lambda piece: piece.layer != "疏", pieces))
        if not notes or any(piece.layer == "音義" for piece in pieces):
            return
        piece = notes[-1]
        place = first_sound(self._layout.words, piece.start, piece.end, quotation)
        if place == piece.start:
            piece.layer = "音義"
        elif place is not None:
            pieces.insert(len(notes), Piece(place, piece.end, "音義"))
            piece.end = place
