"""Reading a chain of runs as unbroken stretches of quotation, with the variants inside them and at their edges."""

from dataclasses import dataclass, field

import numpy as np

from zhushu.alignment.costs import Costs, is_particle
from zhushu.alignment.runs import Runs
from zhushu.alignment.streams import ASIDE, PARAGRAPH, QUOTE, Ints, Mask

# Added words that are no particles, in all and for each note, from which they are taken for notes. The freest
# editions that were measured have 0.06 for each note. Lower reads their longer readings as notes.
FEWEST_WORD_NOTES, WORD_NOTE_SHARE = 8, 0.12


@dataclass(slots=True)
class Stretch:
    """A quotation in the making, in the places of the two streams."""

    source: int
    place: int
    source_end: int
    place_end: int
    matched: int
    differences: list[tuple[int, int, int, int]] = field(default_factory=list)  # in the order of the fields above

    def differ_at_end(self, missing: int, extra: int) -> None:
        if missing or extra:
            start = end = self.source_end, self.place_end
            if self.differences and self.differences[-1][2:] == end:
                start = self.differences.pop()[:2]
            self.source_end, self.place_end = self.source_end + missing, self.place_end + extra
            self.differences.append((*start, self.source_end, self.place_end))

    def differ_at_start(self, missing: int, extra: int) -> None:
        if missing or extra:
            difference = (self.source - missing, self.place - extra, self.source, self.place)
            self.differences.insert(0, difference)
            self.source, self.place = difference[:2]


def _merged(chain: Runs, costs: Costs) -> Runs:
    """The chain without overlaps, its pieces joined except across a marked note or the edge of a passage."""
    cut = np.concatenate(([0], np.maximum(chain.source_end[:-1] - chain.source[1:], 0)))
    behind = np.concatenate(([0], chain.place_end[:-1] - chain.place[1:]))
    cut = np.maximum(cut, np.where(behind < chain.length, behind, 0))
    chain = Runs(chain.source + cut, chain.place + cut, chain.length - cut)
    joined = (chain.source[1:] == chain.source_end[:-1]) & (chain.place[1:] == chain.place_end[:-1])
    joined &= (costs.classic.breaks[chain.source[1:]] & PARAGRAPH == 0) & (
        costs.commentary.breaks[chain.place[1:]] & ASIDE == 0
    )
    firsts = np.flatnonzero(np.concatenate(([True], ~joined)))
    return Runs(chain.source[firsts], chain.place[firsts], np.add.reduceat(chain.length, firsts))


def _shares(costs: Costs, source: int, place: int, missing: int, extra: int) -> tuple[int, int, int, int] | None:
    """If a quotation must end within a difference: the characters of each text that go before the cut, and after."""
    theirs = costs.classic.breaks[source : source + missing + 1].tolist()
    own = costs.commentary.breaks[place : place + extra + 1].tolist()
    asides = [step for step, kind in enumerate(own) if kind & ASIDE]
    if not asides and PARAGRAPH not in theirs:
        return None
    stops = asides or [step for step, kind in enumerate(own) if kind & ~QUOTE]
    lost = theirs.index(max(theirs)) if any(theirs) else min(stops[0], missing)
    # A whole passage that is left out belongs to neither side.
    skipped = len(theirs) - 1 - theirs[::-1].index(PARAGRAPH) if PARAGRAPH in theirs else lost
    particles = is_particle(costs.commentary.codes[place : place + extra]).tolist()
    kept = min(lost, extra)
    if asides:
        kept = asides[0]
    else:
        while kept < extra - (missing - lost) and particles[kept]:
            kept += 1
    resumed = asides[-1] if asides else kept
    # What else is added before a passage is a label such as 經 or 傳, not a reading.
    if max(theirs) == PARAGRAPH:
        resumed = max(resumed, extra - (missing - skipped))
    return lost, kept, missing - skipped, extra - resumed


def _word_notes(costs: Costs, place: Ints, missing: Ints, extra: Ints, variants: Mask) -> Mask:
    """The added words that are notes after all, since this edition has more of them than any copyist adds.

    Some editions set a bare homophone or a person's name after a word, and without its brackets it looks like text.
    """
    particles = is_particle(costs.commentary.codes.take(place, mode="clip"))
    added: Mask = variants & (missing == 0) & (extra > 0) & ~particles
    count, notes = np.count_nonzero(added), np.count_nonzero(~variants)
    marks_notes = np.count_nonzero(costs.commentary.breaks & ASIDE) > notes
    return added & bool(not marks_notes and count >= FEWEST_WORD_NOTES and count > WORD_NOTE_SHARE * notes)


def read_chain(chain: Runs, costs: Costs) -> list[Stretch]:
    """The chain's stretches, in the classic's order."""
    if not len(chain):
        return []
    runs = _merged(chain, costs)
    exits, *tails = costs.at_edge(runs.source_end, runs.place_end, 1)
    entries, *heads = costs.at_edge(runs.source, runs.place, -1)
    source, place = runs.source_end[:-1], runs.place_end[:-1]
    missing, extra = runs.source[1:] - source, runs.place[1:] - place
    forward = np.maximum(extra, 0)
    as_variant = costs.variant(source, place, missing, forward)
    as_note = costs.note(source, place, missing, forward, exits[:-1] + entries[1:])
    variants = (extra >= 0) & np.isfinite(as_variant) & (as_variant <= as_note)
    continues = [False, *(variants & ~_word_notes(costs, place, missing, forward, variants)).tolist()]

    columns = (runs.source, runs.place, runs.source_end, runs.place_end, runs.length)
    pieces = [Stretch(*row) for row in zip(*(column.tolist() for column in columns), strict=True)]
    tail, head = (list(zip(taken.tolist(), printed.tolist(), strict=True)) for taken, printed in (tails, heads))
    pieces[0].differ_at_start(*head[0])
    stretches = pieces[:1]
    for number, piece in enumerate(pieces[1:], 1):
        last = stretches[-1]
        gap, own_gap = piece.source - last.source_end, piece.place - last.place_end
        if not continues[number]:
            before, after = tail[number - 1], head[number]
            room = own_gap if own_gap >= 0 else before[1] + after[1]
            if before[0] > gap or before[1] > room:
                before = (0, 0)
            if before[0] + after[0] > gap or before[1] + after[1] > room:
                after = (0, 0)
        elif shares := _shares(costs, last.source_end, last.place_end, gap, own_gap):
            before, after = shares[:2], shares[2:]
        else:
            last.differ_at_end(gap, own_gap)
            last.source_end, last.place_end = piece.source_end, piece.place_end
            last.matched += piece.matched
            continue
        last.differ_at_end(*before)
        piece.differ_at_start(*after)
        stretches.append(piece)
    stretches[-1].differ_at_end(*tail[-1])
    _take_finals(stretches, costs)
    return stretches


def _take_finals(stretches: list[Stretch], costs: Costs) -> None:
    """No note opens with 也 or 矣, so one that follows a quotation is this edition's last word of it."""
    finals = (
        costs.commentary.where("也 矣")
        & ~costs.commentary.where("也者 也本 也音 也字 也一")
        & (costs.commentary.breaks == 0)
    )
    starts = {stretch.place for stretch in stretches}
    for stretch in stretches:
        if finals[stretch.place_end] and stretch.place_end not in starts:
            stretch.differ_at_end(0, 1)
