"""The dynamic programme that picks the best sequence of runs through the classic."""

from bisect import bisect_left, bisect_right
from math import inf, log2
from typing import NamedTuple

import numpy as np

from zhushu.alignment.runs import Runs
from zhushu.alignment.streams import Floats, Ints

# All costs are in matched characters: a run gains about one for each.
# Going back in the commentary. Lower finds shorter displaced passages, and more citations that only look like them.
JUMP = 10.0
# Each doubling of a note's length past NOTE_SCALE. It keeps a preface's citation from standing in for the text.
DOUBLING = 0.4
NOTE_SCALE = 100
# Likewise for the part of the classic that a step passes over. Lower loses a selective commentary's short quotations;
# higher lets a chance match far ahead draw a sentence that occurs twice to its later place.
SKIP_SCALE = 400


class Links(NamedTuple):
    """Priced steps between runs that lie close in the classic. `target` is in rising order, each after its origin."""

    origin: Ints
    target: Ints
    cost: Floats


def best_chain(runs: Runs, gains: Floats, entries: Floats, exits: Floats, links: Links | None = None) -> Ints:
    """The runs, given in the classic's order, whose gains most exceed the costs of the steps between them.

    Besides its links, a run may follow any run that ends before it in the classic, at the cost of the one's exit
    and the other's entry. So each character of the classic is quoted once at most, in whatever order.
    """
    count = len(runs)
    origins, costs = (links.origin.tolist(), links.cost.tolist()) if links else ([], [])
    last_links = np.searchsorted(links.target, np.arange(count), "right").tolist() if links else [0] * count
    by_end = np.argsort(runs.source_end, kind="stable")
    ended = np.searchsorted(runs.source_end[by_end], runs.source, "right").tolist()
    ending, place_ends, leaving = by_end.tolist(), runs.place_end.tolist(), exits.tolist()

    sources, source_ends = runs.source.tolist(), runs.source_end.tolist()

    def skip(before: int, run: int) -> float:
        return DOUBLING * log2(1 + (sources[run] - source_ends[before]) / SKIP_SCALE) if before >= 0 else 0.0

    scores, previous = [0.0] * count, [-1] * count
    # A staircase: the best chain that has ended by each place in the commentary. Its top is the best of all.
    stair_places, stair_scores, stair_runs = [-1], [0.0], [-1]
    released = link = 0
    steps = zip(runs.place.tolist(), gains.tolist(), entries.tolist(), ended, last_links, strict=True)
    for run, (place, gain, entry, ready, last_link) in enumerate(steps):
        while released < ready:
            done = ending[released]
            released += 1
            score, end = scores[done] - leaving[done], place_ends[done]
            if score <= stair_scores[-1] and end >= stair_places[-1]:  # as most runs in a note are: later and no better
                continue
            step = bisect_right(stair_places, end)
            if score > stair_scores[step - 1]:
                top = bisect_right(stair_scores, score, step)
                step = bisect_left(stair_places, end, step - 1)
                stair_places[step:top], stair_scores[step:top], stair_runs[step:top] = (end,), (score,), (done,)

        best, before = -inf, -1
        while link < last_link:
            score = scores[origins[link]] - costs[link]
            if score > best:
                best, before = score, origins[link]
            link += 1
        if stair_scores[-1] - entry > best:
            step = bisect_right(stair_places, place) - 1
            score = stair_scores[step] - entry
            if step and score > best:
                score -= min(JUMP, DOUBLING * log2(1 + (place - stair_places[step]) / NOTE_SCALE))
                score -= skip(stair_runs[step], run)
            if score > best:
                best, before = score, stair_runs[step]
            score = stair_scores[-1] - entry - JUMP
            if score > best and (score := score - skip(stair_runs[-1], run)) > best:
                best, before = score, stair_runs[-1]
        scores[run], previous[run] = best + gain, before

    totals = np.array(scores) - exits
    run = int(totals.argmax()) if count and totals.max() > 0 else -1
    chain = []
    while run >= 0:
        chain.append(run)
        run = previous[run]
    return np.array(chain[::-1], dtype=np.int64)
