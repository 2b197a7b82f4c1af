"""What it costs for a quotation to begin, end or differ at a place, learnt in part from the edition itself."""

from dataclasses import dataclass

import numpy as np

from zhushu.alignment.chain import DOUBLING, JUMP, NOTE_SCALE, Links
from zhushu.alignment.runs import Runs
from zhushu.alignment.streams import (
    ASIDE,
    BREAK_KINDS,
    PARAGRAPH,
    PAUSE,
    QUOTE,
    SPACE,
    STOP,
    Floats,
    Ints,
    Mask,
    Stream,
    expand,
)
from zhushu.text.folding import fold

# All costs are in matched characters. Each edge of a quotation pays by where it falls in the classic.
EDGE_IN_CLAUSE, EDGE_AT_PAUSE, EDGE_AT_STOP = 1.6, 0.4, 0.1
# Without punctuation the classic cannot say where a clause ends, so no place may cost much.
EDGE_UNPUNCTUATED = 0.5
LONGEST_MEAN_CLAUSE = 14
# The weight of the commentary's evidence for an edge (a log likelihood ratio), and its bounds.
EVIDENCE = 0.4
BEST_EDGE, WORST_EDGE = -0.5, 3.0
# A note between two runs. Higher reads short notes as added words; lower breaks quotations at every variant.
NOTE = 1.0
# Leaving out a stretch of the classic. Higher misses a selective commentary's short quotations; lower takes citations.
OMISSION = 2.5
# A character replaced, the first of some added or dropped, and each further one. Particles come and go freely.
REPLACED, ADDED, FURTHER, PARTICLE = 0.6, 1.2, 0.7, 0.5
# The longest difference that is read as a variant, and the longest at a quotation's very edge.
LONGEST_VARIANT, LONGEST_AT_EDGE = 6, 3
# The most that two runs may overlap in the classic, where no break offers a place to cut them.
LONGEST_OVERLAP = 3
# Links into one run. It bounds the work on repetitive text.
MOST_LINKS = 40

_PARTICLES = np.array([ord(character) for character in fold("也矣乎哉焉者之已耳而兮")])


def is_particle(codes: Ints) -> Mask:
    return np.isin(codes, _PARTICLES, kind="table")


@dataclass(frozen=True, slots=True)
class Costs:
    """The cost of a quotation's edge before each character of the classic, and of the commentary."""

    classic: Stream
    commentary: Stream
    edge: Floats
    start: Floats
    end: Floats
    dropped: Floats  # of dropping the classic up to each place, as a running total

    def at_edge(self, sources: Ints, places: Ints, way: int) -> tuple[Floats, Ints, Ints]:
        """The cheapest edge for runs that end (`way` 1) or begin (-1) here, if variants may stand before the edge.

        Also how many characters of the classic, and of the commentary, the quotation then takes in.
        """
        own = self.end if way > 0 else self.start
        best = self.edge[sources] + own[places]
        taken, printed = np.zeros(len(sources), dtype=np.int64), np.zeros(len(sources), dtype=np.int64)
        which = np.flatnonzero(self.classic.breaks[sources] == 0)
        for count in range(1, LONGEST_AT_EDGE + 1):
            source = sources[which] + way * count
            dropping = np.abs(self.dropped[source] - self.dropped[sources[which]])
            for own_count in range(count + 1):
                place = np.clip(places[which] + way * own_count, 0, len(self.commentary))
                cost = self.edge[source] + own[place] + REPLACED * own_count + dropping * (1 - own_count / count)
                better = (cost < best[which]) & (np.abs(place - places[which]) == own_count)
                best[which[better]], taken[which[better]], printed[which[better]] = cost[better], count, own_count
            which = which[self.classic.breaks[source] == 0]
        return best, taken, printed

    def variant(self, source: Ints, place: Ints, missing: Ints, extra: Ints) -> Floats:
        """The cost of reading `extra` characters at `place` as the commentary's form of `missing` ones at `source`."""
        surplus = np.abs(extra - missing)
        cost = REPLACED * np.minimum(missing, extra) + np.where(surplus, ADDED + FURTHER * (surplus - 1), 0)
        added = self.commentary.codes[np.minimum(place, len(self.commentary) - 1)]
        lost = self.classic.codes[np.minimum(source, len(self.classic) - 1)]
        cost -= (ADDED - PARTICLE) * ((surplus > 0) & is_particle(np.where(extra > missing, added, lost)))
        # Words added between two clauses are a short note, more often than not.
        between = (self.classic.breaks[source] > 0) & (missing == 0) & (extra > 1)
        return np.where(np.maximum(missing, extra) > LONGEST_VARIANT, np.inf, cost + between * ADDED)

    def note(self, source: Ints, place: Ints, missing: Ints, extra: Ints, loose_edges: Floats) -> Floats:
        """The cost of reading them as a note. `loose_edges` is what its edges cost if variants may stand there."""
        exact = 2 * self.edge[source] + self.end[place] + self.start[place + extra]
        cost = np.where(missing > 0, loose_edges + np.minimum(OMISSION, FURTHER * (missing - 1)), exact)
        cost += NOTE + np.minimum(JUMP, DOUBLING * np.log2(1 + extra / NOTE_SCALE))
        return np.where(extra > 0, cost, np.inf)

    def link(self, pieces: Runs, entries: Floats, exits: Floats) -> Links:
        """The steps between pieces that follow closely in the classic."""
        by_end = np.argsort(pieces.source_end, kind="stable")
        ends = pieces.source_end[by_end]
        overlap = np.minimum(pieces.length - 1, LONGEST_OVERLAP)
        last = np.searchsorted(ends, pieces.source + overlap, "right")
        first = np.maximum(np.searchsorted(ends, pieces.source - LONGEST_VARIANT), last - MOST_LINKS)
        target, ranks = expand(first, last - first)
        origin = by_end[ranks]
        source, place = ends[ranks], pieces.place_end[origin]
        missing, extra = pieces.source[target] - source, pieces.place[target] - place
        # Where two pieces overlap, the later one gives way.
        cut = np.maximum(0, -np.minimum(missing, extra))
        missing, extra = missing + cut, extra + cut
        close = np.maximum(missing, extra) <= LONGEST_VARIANT
        keep = (cut <= overlap[target]) & (origin < target) & (close | (missing <= LONGEST_AT_EDGE))
        origin, target, source, place, missing, extra, cut = (
            column[keep] for column in (origin, target, source, place, missing, extra, cut)
        )
        as_note = self.note(source, place, missing, extra, exits[origin] + entries[target])
        cost = np.minimum(self.variant(source, place, missing, extra), as_note) + cut
        return Links(origin, target, cost)


def learn_costs(guide: Runs, classic: Stream, commentary: Stream) -> Costs:
    """Costs that fit this edition, from the places where the guide plainly leaves the classic or returns to it."""
    punctuated = np.count_nonzero(classic.breaks) * LONGEST_MEAN_CLAUSE >= len(classic)
    by_break = np.zeros(BREAK_KINDS)
    by_break[[0, PAUSE, STOP]] = EDGE_IN_CLAUSE if punctuated else EDGE_UNPUNCTUATED, EDGE_AT_PAUSE, EDGE_AT_STOP

    apart = np.abs(guide.place[1:] - guide.place_end[:-1]) > LONGEST_AT_EDGE
    resumed = (guide.source[1:] == guide.source_end[:-1]) & (not punctuated)
    left = apart & (resumed | (classic.breaks[guide.source_end[:-1]] > 0))
    entered = apart & (resumed | (classic.breaks[guide.source[1:]] > 0))
    _, places = guide.cells()
    asides = places[commentary.breaks[places] & ASIDE > 0]
    return Costs(
        classic,
        commentary,
        by_break[classic.breaks],
        start=_edge_costs(commentary, np.concatenate((guide.place[1:][entered], asides)), (-1, -2)),
        end=_edge_costs(commentary, np.concatenate((guide.place_end[:-1][left], asides)), (0, 1)),
        dropped=np.concatenate(([0], np.cumsum(np.where(is_particle(classic.codes), PARTICLE, ADDED)))),
    )


def _prior_rate(kind: int) -> float:
    """How often a break of this kind is a quotation's edge, before anything is known of the edition."""
    if kind & (PARAGRAPH | ASIDE):
        return 0.5
    if kind & QUOTE:
        return 0.01
    return 0.2 if kind & (STOP | SPACE) else 0.05 if kind & PAUSE else 0.02


def _edge_costs(commentary: Stream, examples: Ints, neighbours: tuple[int, ...]) -> Floats:
    """How unlike the examples each place is, by its break and by the note's characters beside it (也, 注, 箋云)."""
    priors = np.array([_prior_rate(kind) for kind in range(BREAK_KINDS)])
    kinds = commentary.breaks
    totals = np.bincount(kinds, minlength=BREAK_KINDS)
    by_kind = (np.bincount(kinds[examples], minlength=BREAK_KINDS) + 1) / (totals + 1 / priors)
    rates = by_kind[kinds]
    padded = np.pad(commentary.codes, 2)
    for step in neighbours:
        codes = padded[2 + step : 2 + step + len(kinds)]
        expected = np.bincount(codes, rates)
        rates = rates * ((np.bincount(codes[examples], minlength=len(expected)) + 1) / (expected + 1))[codes]
    rates = np.minimum(rates, 1)
    logs = np.log(rates)
    typical = np.dot(rates, logs) / rates.sum()
    costs = np.clip(EVIDENCE * (typical - logs), BEST_EDGE, WORST_EDGE)
    return np.where(kinds & ASIDE, np.minimum(costs, 0), costs)
