"""The exact chain: the runs near the guide, priced by the edition's costs, and then the holes that they leave."""

import numpy as np

from zhushu.alignment.chain import best_chain
from zhushu.alignment.costs import LONGEST_VARIANT, NOTE, OMISSION, Costs
from zhushu.alignment.guide import SEED, discounted, runs_near
from zhushu.alignment.runs import GramIndex, Runs, join, split
from zhushu.alignment.streams import Floats, Ints, Stream, expand

# A hole in the classic of at most this many characters is searched again, a character at a time.
LONGEST_HOLE = 40
# What a run shorter than a seed must gain after paying for its edges. Lower is slower, and hardly more exact.
LEAST_SHORT_GAIN = -2.0


def refine(guide: Runs, costs: Costs) -> Runs:
    """The best chain of pieces, in the classic's order."""
    classic, commentary = costs.classic, costs.commentary
    runs = runs_near(guide, classic, commentary, min(2, len(classic)))
    # Most short runs are chance. One that a quotation does need comes back when the holes are searched.
    edges = costs.at_edge(runs.source, runs.place, -1)[0] + costs.at_edge(runs.source_end, runs.place_end, 1)[0]
    runs = runs[(runs.length >= SEED) | (runs.length - edges > LEAST_SHORT_GAIN)]
    pieces, wholes = split(runs, classic, commentary)
    clauses = (classic.breaks[pieces.source] > 0) & (classic.breaks[pieces.source_end] > 0) & (pieces.length > 1)
    clauses &= classic.codes[pieces.source_end - 1] != ord("曰")  # 子曰 is everywhere, and no sign of this passage
    quoted = np.full(len(commentary), -1)
    sources, places = guide.cells()
    quoted[places] = sources
    telling = (clauses | (runs.length[wholes] >= SEED)) & ~costs.citing.around(runs, classic)[0][wholes]
    gains = discounted(pieces, telling, quoted, costs.citing.doubtful)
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
    """Matches down to one character where the chain leaves a little of the classic unquoted, and at its two ends."""
    if not len(chain):
        return chain
    starts = np.concatenate(([max(0, chain.source[0] - LONGEST_VARIANT)], chain.source_end))
    ends = np.append(chain.source, min(len(costs.classic), chain.source_end[-1] + LONGEST_VARIANT))
    lows = np.concatenate(([chain.place[0] - LONGEST_HOLE], chain.place_end))
    highs = np.append(chain.place, chain.place_end[-1] + LONGEST_HOLE)
    hole, sources = expand(starts, np.where(ends - starts <= LONGEST_HOLE, np.maximum(ends - starts, 0), 0))
    low, high = lows[hole], highs[hole]
    unquoted = Stream(costs.classic.codes[sources], sources, costs.classic.breaks[np.append(sources, -1)])
    index = GramIndex(costs.commentary, 1, unquoted)
    keys = index.keys(unquoted)
    owners, places = np.concatenate([index.find(keys, low, high, near) for near in (low, high)], axis=1)
    return split(join(sources[owners], places, 1), costs.classic, costs.commentary)[0]
