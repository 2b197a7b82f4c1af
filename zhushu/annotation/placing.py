"""Attaching each note to the stretch of the classic that it is about."""

from bisect import bisect_left, bisect_right
from enum import IntEnum, auto
from itertools import pairwise

from zhushu.annotation.layers import is_sound_note
from zhushu.annotation.layout import Layout
from zhushu.annotation.pieces import Piece
from zhushu.annotation.quoted import Quoted
from zhushu.annotation.repetitions import Subcommentary
from zhushu.annotation.targets import FEWEST_LINES, SHORTEST_LINE, Part, Target
from zhushu.text.document import Span

# A reading set inside a line is at most this long, and leaves the line's own note still to come.
LONGEST_READING = 10
# How far back a subcommentary may reach for what it repeats, in words and in notes. Further is slower.
REACH, MOST_NOTES = 6000, 100
# Where a note comes only once in this many words of the classic, it is about all since the last, in however many
# passages. Lower gives the passages that a close commentary leaves bare to the note on the next.
SWEEPING = 60


class Scope(IntEnum):
    """How far back a note reaches."""

    WORD = auto()  # the quotation before it
    SENTENCE = auto()  # that quotation's sentence: a lemma that is not the classic's, but an older note's hereabouts
    ASIDE = auto()  # in small type: back to the last note
    RUNNING = auto()  # likewise, but in the text's own type
    PARAGRAPH = auto()  # on a line of its own: the paragraph before it, past any small type
    BLOCK = auto()  # a translation or the like: everything since the last one
    SOUNDS = auto()  # labelled 音義: the passage, back to the last 音義
    SUBCOMMENTARY = auto()  # back to the last 疏


# What a note of each scope leaves no more to be said about.
_SETTLES = {
    Scope.ASIDE: (Scope.ASIDE, Scope.RUNNING),
    Scope.RUNNING: (Scope.ASIDE, Scope.RUNNING, Scope.PARAGRAPH),
    Scope.PARAGRAPH: (Scope.ASIDE, Scope.RUNNING, Scope.PARAGRAPH),
    Scope.BLOCK: (Scope.ASIDE, Scope.RUNNING, Scope.PARAGRAPH, Scope.BLOCK),
    Scope.SOUNDS: (Scope.ASIDE, Scope.RUNNING, Scope.SOUNDS),
    Scope.SUBCOMMENTARY: tuple(Scope),
}


class Placer:
    """Takes a commentary's pieces in order, and remembers what they have covered."""

    def __init__(self, layout: Layout, quoted: Quoted, lemma_list: bool, sporadic: bool) -> None:
        """`sporadic` says that many passages have no 疏, so that one is not about the passages before its own."""
        self._layout, self._quoted = layout, quoted
        self._lemma_list, self._sporadic = lemma_list, sporadic
        places = quoted.places
        noted = 1 + sum(one.end < other.start for one, other in pairwise(places))
        self._sweeping = sum(end - start for start, end in places) >= SWEEPING * noted
        self._placed: list[Piece] = []
        self._starts: list[int] = []
        self._uncovered = dict.fromkeys(Scope, 0)

    def place(self, pieces: list[Piece], last: int) -> list[Piece]:
        """The pieces that follow quotation `last`, each with its span, and the 疏 among them cut."""
        done: list[Piece] = []
        settled: list[Scope] = []
        for piece in self._by_lines(pieces, last):
            scope = self._scope(piece, last)
            settled += _SETTLES.get(scope, ())
            if scope is Scope.SUBCOMMENTARY:
                done += self._sections(piece, done[-1] if done else None, last)
                continue
            piece.span = self._called(piece) or piece.span or self._span(scope, last)
            if piece.layer == "傳" and not piece.label and self._quoted.is_preface(last):
                piece.layer = "箋"  # 毛公 did not annotate the prefaces, so 鄭玄's notes on them need no 箋云
            done.append(piece)
            if piece.start < piece.end and piece.layer != "音義":
                self._placed.append(piece)
                self._starts.append(piece.start)
        for scope in settled:
            self._uncovered[scope] = last + 1
        return done

    def _by_lines(self, pieces: list[Piece], last: int) -> list[Piece]:
        """The pieces, cut and narrowed at each line if they take up the text before them line by line."""
        quoted, words = self._quoted, self._layout.words
        if not pieces or self._lemma_list or any(piece.layer == "疏" or piece.marked for piece in pieces):
            return pieces
        start, end = pieces[0].start, pieces[-1].end
        if end - start < FEWEST_LINES * SHORTEST_LINE:
            return pieces
        parts = [Part(*place) for place in quoted.places[quoted.first_unbroken(last, LONGEST_READING) : last + 1]]
        opening = words[parts[0].start : parts[0].start + SHORTEST_LINE]
        opened = any(words.startswith(opening, piece.start) for piece in pieces)
        if not opened or sum(part.end - part.start for part in parts) > min(REACH, end - start):
            return pieces
        target = Target(words, quoted, parts, 0)
        lines = {place: target.span(*found) for place, found in target.line_by_line(words, start, end)}
        cut, span = [], None
        for piece in pieces:
            starts = [piece.start, *(place for place in lines if piece.start < place < piece.end)]
            for place, stop in pairwise([*starts, piece.end]):
                span = lines.get(place, span)
                cut.append(Piece(place, stop, piece.layer, piece.label * (place == piece.start), span))
        return cut

    def _scope(self, piece: Piece, last: int) -> Scope:
        layout, gap = self._layout, self._quoted.places[last].end
        if piece.start >= piece.end:
            return Scope.WORD
        if piece.layer == "疏":
            return Scope.SUBCOMMENTARY
        if piece.marked and piece.marked.layer:
            return Scope.BLOCK
        if piece.layer == "音義" and piece.label:
            return Scope.SOUNDS
        if self._lemma_list:
            return Scope.WORD if piece.start == gap else Scope.SENTENCE
        if piece.end - piece.start <= LONGEST_READING and is_sound_note(layout.words, piece.start, piece.end):
            return Scope.WORD
        if layout.asides.get(piece.start) == piece.end:
            return Scope.ASIDE
        return Scope.PARAGRAPH if layout.paragraph_of(piece.start) >= gap else Scope.RUNNING

    def _called(self, piece: Piece) -> Span | None:
        """For a numbered note, the span of the words or of the note in which its call stands."""
        if not piece.marked or piece.marked.anchor < 0:
            return None
        place = self._layout.place(piece.marked.anchor)
        owner = bisect_right(self._starts, place - 1) - 1
        if owner >= 0 and place <= self._placed[owner].end:
            return self._placed[owner].span
        return self._quoted.called(place, self._layout.words[piece.start : piece.end])

    def _span(self, scope: Scope, last: int) -> Span:
        quoted, first = self._quoted, self._uncovered[scope]
        if scope is Scope.SENTENCE:
            return quoted.sentence(last)
        start, end = quoted.places[last]
        paragraph = self._layout.paragraph_of(max(start, end - 1))
        if self._sweeping and scope in (Scope.ASIDE, Scope.RUNNING, Scope.PARAGRAPH):
            return quoted.span(first, last)
        if scope is Scope.PARAGRAPH:
            return quoted.span(quoted.first_of(first, last, paragraph), last)
        if scope is Scope.SOUNDS:
            return quoted.span(quoted.first_of(first, last), last)
        if scope is Scope.BLOCK:
            return quoted.span(first, last)
        # A note within a paragraph is not about the paragraphs before it.
        if paragraph > start:
            return quoted.narrowed(paragraph, end)
        first = last if scope is Scope.WORD else max(first, bisect_left(quoted.places, (paragraph,)))
        return quoted.span(quoted.first_of(first, last), last)

    def _sections(self, piece: Piece, before: Piece | None, last: int) -> list[Piece]:
        subcommentary = self._subcommentary(piece.start, last)
        known = {}
        # With no label, the 疏 begins at the heading before its 正義曰, which the piece before has taken.
        if before and not piece.label and self._layout.words.startswith(self._layout.shu_opening, piece.start):
            known[piece.start] = heading = subcommentary.heading(before.start, piece.start)
            piece.start = before.end = heading.start
        sections = subcommentary.sections(piece.start, piece.end, known)
        ends = [*(place for place, _ in sections[1:]), piece.end]
        return [
            Piece(start, end, "疏", piece.label if start == piece.start else 0, span)
            for (start, span), end in zip(sections, ends, strict=True)
        ]

    def _subcommentary(self, place: int, last: int) -> Subcommentary:
        quoted, words = self._quoted, self._layout.words
        first = quoted.first_joined(self._uncovered[Scope.SUBCOMMENTARY], last)
        reached = min(last, bisect_left(quoted.places, (quoted.places[last].end - REACH,)))
        passage = quoted.first_of(min(reached, first), last)
        earliest = max(reached, min(first, passage))
        parts = [Part(max(start, end - REACH), end) for start, end in quoted.places[earliest : last + 1]]
        since = bisect_left(self._starts, max(quoted.places[earliest].start, place - 3 * REACH))
        notes = [
            Part(note.start, min(note.end, note.start + REACH), note.span)
            for note in self._placed[max(since, len(self._placed) - MOST_NOTES) :]
        ]
        return Subcommentary(
            self._layout,
            Target(words, quoted, parts, max(0, first - earliest)),
            Target(words, quoted, notes, bisect_left(notes, (quoted.places[first].start,))),
            quoted.span(max(first, passage) if self._sporadic else first, last),
        )
