"""What it costs for a quotation to begin, end or differ at a place, learnt in part from the edition itself."""

from typing import NamedTuple

import numpy as np

from zhushu.alignment.chain import DOUBLING, JUMP, NOTE_SCALE, Links
from zhushu.alignment.citing import Citing
from zhushu.alignment.runs import Runs
from zhushu.alignment.streams import (
    ASIDE,
    BREAK_KINDS,
    CIRCLE,
    PARAGRAPH,
    PAUSE,
    QUOTE,
    SPACE,
    STOP,
    Floats,
    Ints,
    Mask,
    Stream,
    among,
    expand,
)
from zhushu.text.folding import fold

# All costs are in matched characters. Each edge of a quotation pays by where it falls in the classic.
EDGE_IN_CLAUSE, EDGE_AT_PAUSE, EDGE_AT_STOP = 1.3, 0.25, 0.1
EDGE_BEFORE_SPEECH = 0.7
# Without punctuation the classic cannot say where a clause ends, so no place may cost much.
EDGE_UNPUNCTUATED = 0.5
LONGEST_MEAN_CLAUSE = 14
# The weight of the commentary's evidence for an edge (a log likelihood ratio), and its bounds.
EVIDENCE = 0.35
BEST_EDGE, WORST_EDGE = -0.5, 3.0
# Fewer edges than FEW_EDGES show no habit. Past MANY_EDGES, each character's own count tells more than the habit does.
FEW_EDGES, MANY_EDGES = 3, 200
# An edge beside the words with which a note cites or repeats the text: 云……者, 故……, ……正義曰.
REPETITION = 1.5
# A note between two runs. Higher reads short notes as added words; lower breaks quotations at every variant.
NOTE = 0.2
# Leaving out a stretch of the classic. Higher misses a selective commentary's short quotations; lower takes citations.
OMISSION = 3.5
# A character replaced, added or dropped. Particles come and go more freely than other words.
REPLACED, ADDED, DROPPED, PARTICLE = 0.7, 1.2, 1.0, 0.5
SET_OFF = 2.0
# From this many, words added even inside a clause are a note more than ten times as often as a longer reading.
SHORTEST_NOTE = 3
WORD_NOTE = 0.5
# The longest difference that is read as a variant, and the longest at a quotation's very edge.
LONGEST_VARIANT, LONGEST_AT_EDGE = 6, 3
# The most that a quotation may leave out in the middle, with no note there, and what that costs.
ABRIDGED, ABRIDGEMENT = 200, OMISSION + 2 * NOTE
# The most that two runs may overlap in the classic, where no break offers a place to cut them.
LONGEST_OVERLAP = 3
# Links into one run. It bounds the work on repetitive text.
MOST_LINKS = 40

_PARTICLES = fold("也矣乎哉焉者之已耳而兮")


def is_particle(codes: Ints) -> Mask:
    return among(codes, _PARTICLES)


class Costs(NamedTuple):
    """The cost of a quotation's edge before each character of the classic, and of the commentary."""

    classic: Stream
    commentary: Stream
    citing: Citing
    edge: Floats
    start: Floats
    end: Floats
    dropped: Floats  # of dropping the classic up to each place, as a running total
    added: Floats  # likewise, of reading the commentary's characters as added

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
            place, reached = places[which], np.ones(len(which), dtype=bool)
            # A closing 也 is dropped far more often than another kind of word takes its place.
            word = places[which] + way * count - (way > 0)
            unlike = is_particle(self.classic.codes[source - (way > 0)]) & ~is_particle(
                self.commentary.codes.take(word, mode="clip")
            )
            for own_count in range(count + 1):
                cost = self.edge[source] + own[place] + REPLACED * own_count + dropping * (1 - own_count / count)
                cost += PARTICLE * unlike * (own_count == count)
                better = reached & (cost < best[which])
                best[which[better]], taken[which[better]], printed[which[better]] = cost[better], count, own_count
                reached &= self.commentary.breaks[place] & (STOP | PARAGRAPH | ASIDE) == 0
                place = place + way * reached
            which = which[self.classic.breaks[source] == 0]
        return best, taken, printed

    def variant(self, source: Ints, place: Ints, missing: Ints, extra: Ints) -> Floats:
        """The cost of reading `extra` characters at `place` as the commentary's form of `missing` ones at `source`."""
        lost = self.dropped[source + missing] - self.dropped[source]
        gained = self.added[place + extra] - self.added[place]
        longer = np.maximum(np.maximum(missing, extra), 1)
        paired = np.minimum(missing, extra)
        cost = REPLACED * paired + np.where(extra > missing, gained, lost) * (1 - paired / longer)
        # Words added between two clauses, or set off by stops of their own, are a short note more often than not.
        between = (self.classic.breaks[source] > 0) | (self.classic.breaks[source + missing] > 0)
        stopped = (self.commentary.breaks[place] > 0) & (self.commentary.breaks[place + extra] & STOP > 0)
        several = (between & (gained > ADDED * (missing + 1) + 0.1)) | (extra - missing >= SHORTEST_NOTE)
        cost += SET_OFF * (extra > missing) * (several | stopped)
        return np.where(longer > LONGEST_VARIANT, np.inf, cost)

    def note(self, source: Ints, place: Ints, missing: Ints, extra: Ints, loose_edges: Floats) -> Floats:
        """The cost of reading them as a note. `loose_edges` is what its edges cost if variants may stand there."""
        exact = 2 * self.edge[source] + self.end[place] + self.start[place + extra]
        cost = np.where(missing > 0, loose_edges + np.minimum(OMISSION, REPLACED * (missing - 1)), exact)
        # A note on one word stands right after it, wherever in the clause that is.
        short = np.flatnonzero((missing == 0) & (extra <= LONGEST_VARIANT))
        short = short[self._is_word_note(place[short], extra[short])]
        cost[short] = np.minimum(cost[short], WORD_NOTE)
        # Words that only say the last words again are no note: the first copy was a poem's title, the second the text.
        short = np.flatnonzero((missing == 0) & (extra > 1) & (extra <= LONGEST_VARIANT))
        cost[short] += extra[short] * self._is_copy(place[short], extra[short])
        # Long notes wait for the end of a sentence.
        doubling = DOUBLING * np.where(self.edge[source + missing] > EDGE_AT_STOP, 2, 1)
        cost += NOTE + np.minimum(JUMP, doubling * np.log2(1 + extra / NOTE_SCALE))
        return np.where(extra > 0, cost, np.inf)

    def _is_copy(self, place: Ints, length: Ints) -> Mask:
        steps = np.minimum(np.arange(LONGEST_VARIANT), length[:, None] - 1) + place[:, None]
        codes = self.commentary.codes
        return (codes[steps] == codes.take(steps - length[:, None], mode="clip")).all(axis=1)

    def _is_word_note(self, place: Ints, length: Ints) -> Mask:
        """Whether the words are shaped like 音洛, 去聲, 賢遍反, 如字, 句, 一作泣, 一無之字, or 討治也 after 討."""
        before, first, second, last, last_but_one = (
            self.commentary.codes.take(at, mode="clip")
            for at in (place - 1, place, place + 1, place + length - 1, place + length - 2)
        )
        collated = among(last_but_one, "作") | (among(last, "字") & among(second, "無有本"))
        return (
            ((length == 1) & among(first, "句"))
            | ((length == 2) & (among(first, "音") | among(last, "聲字句")))
            | ((length == 3) & among(last, "反切翻"))
            | ((length > 2) & (collated | ((first == before) & among(last, "也"))))
        )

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
        kept = np.flatnonzero(keep)
        origin, target, source, place, missing, extra, cut = (
            column[kept] for column in (origin, target, source, place, missing, extra, cut)
        )
        as_note = self.note(source, place, missing, extra, exits[origin] + entries[target])
        cost: Floats = np.minimum(self.variant(source, place, missing, extra), as_note) + cut.astype(np.float64)
        leaving, resuming = self._abridgements(pieces)
        origin, target = np.append(origin, leaving), np.append(target, resuming)
        cost = np.pad(cost, (0, len(leaving)), constant_values=ABRIDGEMENT)
        possible = np.flatnonzero(np.isfinite(cost))
        order = possible[np.argsort(target[possible], kind="stable")]
        return Links(origin[order], target[order], cost[order])

    def _abridgements(self, pieces: Runs) -> tuple[Ints, Ints]:
        """The steps that leave out whole clauses with no note there, and so have no edges to pay for."""
        closing = np.flatnonzero(self.classic.breaks[pieces.source_end] & (PAUSE | STOP))
        opening = np.flatnonzero(self.classic.breaks[pieces.source] & (PAUSE | STOP))
        width = len(self.classic) + ABRIDGED + 1
        ends = (pieces.place_end * width + pieces.source_end)[closing]
        order = np.argsort(ends)
        starts = (pieces.place * width + pieces.source)[opening]
        passages = np.flatnonzero(self.classic.breaks & PARAGRAPH)
        into = pieces.source[opening] - passages[np.searchsorted(passages, pieces.source[opening]) - 1]
        first, last = np.searchsorted(ends[order], (starts - np.minimum(into, ABRIDGED), starts - LONGEST_VARIANT))
        first = np.clip(first, last - MOST_LINKS, last)
        owners, ranks = expand(first, last - first)
        return closing[order[ranks]], opening[owners]


def learn_costs(guide: Runs, classic: Stream, commentary: Stream, citing: Citing) -> Costs:
    """Costs that fit this edition, from the places where the guide plainly leaves the classic or returns to it."""
    punctuated = np.count_nonzero(classic.breaks[1:-1]) * LONGEST_MEAN_CLAUSE >= len(classic)
    by_break = np.zeros(BREAK_KINDS)
    by_break[[0, PAUSE, STOP]] = EDGE_IN_CLAUSE if punctuated else EDGE_UNPUNCTUATED, EDGE_AT_PAUSE, EDGE_AT_STOP
    edge = by_break[classic.breaks]
    # A note on the speaker stands before 曰, where no editor puts a comma.
    speech = np.flatnonzero(classic.codes == ord("曰"))
    edge[speech] = np.minimum(edge[speech], EDGE_BEFORE_SPEECH)

    apart = np.abs(guide.place[1:] - guide.place_end[:-1]) > LONGEST_AT_EDGE
    resumed = (guide.source[1:] == guide.source_end[:-1]) & (not punctuated)
    left = apart & (resumed | (classic.breaks[guide.source_end[:-1]] > 0))
    entered = apart & (resumed | (classic.breaks[guide.source[1:]] > 0))
    _, places = guide.cells()
    asides = places[commentary.breaks[places] & ASIDE > 0]
    start = _edge_costs(commentary, np.concatenate((guide.place[1:][entered], asides)), (-1, -2))
    end = _edge_costs(commentary, np.concatenate((guide.place_end[:-1][left], asides)), (0, 1))
    start += REPETITION * (citing.introduced | np.append(citing.doubtful, False))
    end += REPETITION * citing.continued
    return Costs(
        classic,
        commentary,
        citing,
        edge,
        start,
        end,
        dropped=np.concatenate(([0], np.cumsum(np.where(is_particle(classic.codes), PARTICLE, DROPPED)))),
        added=np.concatenate(([0], np.cumsum(np.where(is_particle(commentary.codes), PARTICLE, ADDED)))),
    )


def _prior_rate(kind: int) -> float:
    """How often a break of this kind is a quotation's edge, before anything is known of the edition."""
    if kind & (PARAGRAPH | ASIDE):
        return 0.5
    if kind & QUOTE:
        return 0.01
    return 0.2 if kind & (STOP | SPACE | CIRCLE) else 0.05 if kind & PAUSE else 0.02


def _edge_costs(commentary: Stream, examples: Ints, neighbours: tuple[int, ...]) -> Floats:
    """How unlike the examples each place is, by its break and by the note's characters beside it (也, 注, 箋云)."""
    priors = np.array([_prior_rate(kind) for kind in range(BREAK_KINDS)])
    kinds = commentary.breaks
    totals = np.bincount(kinds, minlength=BREAK_KINDS)
    by_kind = (np.bincount(kinds[examples], minlength=BREAK_KINDS) + 1) / (totals + 1 / priors)
    rates = by_kind.take(kinds)
    padded = np.pad(commentary.codes, 2)
    for step in neighbours:
        codes = padded[2 + step : 2 + step + len(kinds)]
        expected = np.bincount(codes, rates)
        seen, counts = np.unique(codes[examples], return_counts=True)
        ratios = np.full(len(expected), _novelty(counts, 1 - expected[seen].sum() / rates.sum()))
        ratios[seen] += counts
        rates *= (ratios / (expected + 1)).take(codes)
    rates = np.minimum(rates, 1)
    logs = np.log(rates)
    typical = np.dot(rates, logs) / rates.sum()
    costs = np.clip(EVIDENCE * (typical - logs), BEST_EDGE, WORST_EDGE)
    return np.minimum(costs, 0, out=costs, where=kinds & ASIDE > 0)


def _novelty(counts: Ints, unseen: float) -> float:
    """How likely a character that was never seen at an edge is to stand at one, against an average character.

    In a short text whose few quotations all end before 注, the count of each other character is too small to tell.
    `counts` are of the characters that were seen, and `unseen` is the share of edges that chance gives to the others.
    """
    edges = int(counts.sum())
    new = (np.count_nonzero(counts == 1) + FEW_EDGES) / (edges + FEW_EDGES)  # Good and Turing's estimate
    return 1.0 if new >= unseen else max(float(new / unseen), edges / (edges + MANY_EDGES))
