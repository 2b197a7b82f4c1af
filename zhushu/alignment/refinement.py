"""The exact chain: the runs near the guide, priced by the edition's costs, and then the holes that they leave."""

import numpy as np

from zhushu.alignment.chain import best_chain
from zhushu.alignment.costs import NOTE, OMISSION, Costs
from zhushu.alignment.guide import SEED, discounted, runs_near
from zhushu.alignment.runs import GramIndex, Runs, join, split
from zhushu.alignment.streams import Floats, Ints, expand

# A hole in the classic of at most this many characters is searched again, a character at a time.
LONGEST_HOLE = 40


def refine(guide: Runs, costs: Costs) -> Runs:
    """The best chain of pieces, in the classic's order."""
    classic, commentary = costs.classic, costs.commentary
    runs = runs_near(guide, classic, commentary, min(2, len(classic)))
    pieces, wholes = split(runs, classic, commentary)
    clauses = (classic.breaks[pieces.source] > 0) & (classic.breaks[pieces.source_end] > 0) & (pieces.length > 1)
    clauses &= classic.codes[pieces.source_end - 1] != ord("曰")  # 子曰 is everywhere, and no sign of this passage
    quoted = np.full(len(commentary), -1)
    sources, places = guide.cells()
    quoted[places] = sources
    gains = discounted(pieces, clauses | (runs.length[wholes] >= SEED), quoted, costs.doubtful)
    chain = pieces[_choose(pieces, gains, costs)]

    singles = _in_holes(chain, costs)
    pieces = Runs(*(np.concatenate(pair) for pair in zip(chain.columns(), singles.columns(), strict=True)))
    pieces = pieces[np.lexsort((pieces.place, pieces.source))]
    return pieces[_choose(pieces, pieces.length.astype(np.float64), costs)]


def _choose(pieces: Runs, gains: Floats, costs: Costs) -> Ints:
    entries = costs.at_edge(pieces.source, pieces.place, -1)[0]
    exits = costs.at_edge(pieces.source_end, pieces.place_end, 1)[0]
    # A classic of a few characters cannot gain enough to pay for being found.
    opening = min(OMISSION + NOTE, len(costs.classic) / 4)
    return best_chain(pieces, gains, entries + opening, exits, costs.link(pieces, entries, exits))


def _in_holes(chain: Runs, costs: Costs) -> Runs:
    """Matches down to one character, between neighbours in the chain that leave some of the classic unquoted."""
    missing = chain.source[1:] - chain.source_end[:-1]
    holes = np.flatnonzero((missing > 0) & (missing <= LONGEST_HOLE))
    hole, sources = expand(chain.source_end[holes], missing[holes])
    low, high = chain.place_end[holes][hole], chain.place[holes + 1][hole]
    index = GramIndex(costs.commentary, 1)
    keys = index.keys(costs.classic)[sources]
    owners, places = np.concatenate([index.find(keys, low, high, near) for near in (low, high)], axis=1)
    return split(join(sources[owners], places, 1), costs.classic, costs.commentary)[0]
