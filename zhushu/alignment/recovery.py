"""Finding the quotations that are too short for a chain to take, because they stand alone or out of order."""

from bisect import bisect_right

import numpy as np

from zhushu.alignment.costs import REPETITION, Costs
from zhushu.alignment.streams import ASIDE, PARAGRAPH, cover
from zhushu.alignment.stretches import Stretch

# Words that fill a paragraph, or the room between two notes, are looked for if there are no more than this.
LONGEST_LEFTOVER = 80
# From this length they are sought within FAR characters of the neighbouring quotation; shorter ones within NEAR.
DISTINCTIVE = 6
NEAR, FAR = 60, 3000
# An edition that lacks more of the passages than this share, or this number, has left them out and only cites them.
STRAY_SHARE, MOST_STRAYS = 0.2, 200
# Words that change places are at least this many, and pass at most this many. Fewer words match a note's by chance.
SHORTEST_MOVED, LONGEST_MOVE = 2, 8


def with_transpositions(stretches: list[Stretch], costs: Costs) -> list[Stretch]:
    """The stretches, in text order, each with a clause beside it that the classic has a little way inside it."""
    theirs, own = costs.classic.text(), costs.commentary.text()
    ends, starts = [0, *(found.place_end for found in stretches)], [*(found.place for found in stretches), len(own)]
    for found, low, high in zip(stretches, ends, starts[1:], strict=False):
        for source, place, source_end, place_end in tuple(found.differences):
            dropped = theirs[source:source_end]
            if place < place_end or len(dropped) < SHORTEST_MOVED:
                continue
            if place - found.place <= LONGEST_MOVE and own.endswith(dropped, low, found.place):
                found.differ_at_start(0, len(dropped))
            elif found.place_end - place <= LONGEST_MOVE and own.startswith(dropped, found.place_end, high):
                found.differ_at_end(0, len(dropped))
    return stretches


def with_strays(stretches: list[Stretch], costs: Costs) -> list[Stretch]:
    """The stretches, in text order, and the few short passages that an otherwise complete edition has elsewhere."""
    claimed = cover(len(costs.classic), [(found.source, found.source_end) for found in stretches])
    edges = np.flatnonzero(costs.classic.breaks & PARAGRAPH)
    lacking = np.flatnonzero(~np.logical_or.reduceat(claimed, edges[:-1]))
    if not 0 < len(lacking) <= min(MOST_STRAYS, STRAY_SHARE * len(edges)):
        return stretches
    theirs, own = costs.classic.text(), costs.commentary.text()
    quoted = cover(len(own), [(found.place, found.place_end) for found in stretches])
    added = []
    for source, source_end in zip(edges[lacking].tolist(), edges[lacking + 1].tolist(), strict=True):
        place, length = own.find(theirs[source:source_end]), source_end - source
        if place < 0 or length < DISTINCTIVE or quoted[place : place + length].any():
            continue
        if costs.start[place] + costs.end[place + length] < REPETITION:
            quoted[place : place + length] = True
            added.append(Stretch(source, place, source_end, place + length, length))
    return sorted([*stretches, *added], key=lambda found: found.place)


def with_leftovers(stretches: list[Stretch], costs: Costs) -> list[Stretch]:
    """The stretches, in text order, and each leftover that is word for word an unquoted part of the classic."""
    if not stretches:
        return stretches
    theirs, own = costs.classic.text(), costs.commentary.text()
    claimed = bytearray(cover(len(theirs), [(found.source, found.source_end) for found in stretches]).tobytes())
    quoted = cover(len(own), [(found.place, found.place_end) for found in stretches])
    starts = [found.place for found in stretches]
    marks = costs.commentary.breaks & (ASIDE | PARAGRAPH) > 0
    edges = np.flatnonzero(marks | np.diff(quoted, prepend=False, append=False))
    first, last = edges[:-1], edges[1:]
    # Between two quotations with no mark on either side stands a note, which may well repeat the classic.
    wanted = ~quoted[first] & (last - first > 1) & (last - first <= LONGEST_LEFTOVER) & (marks[first] | marks[last])
    added = []
    for start, end in zip(first[wanted].tolist(), last[wanted].tolist(), strict=True):
        following = bisect_right(starts, start)
        before, after = stretches[max(0, following - 1)], stretches[min(following, len(starts) - 1)]
        if end - start >= DISTINCTIVE:
            windows = [(before.source_end, before.source_end + FAR), (after.source - FAR, after.source + FAR)]
        elif after.place == end:
            windows = [(after.source - NEAR, after.source)]
        elif before.place_end == start:
            windows = [(before.source_end, before.source_end + NEAR)]
        else:
            continue
        for low, high in windows:
            search = theirs.rfind if high == after.source else theirs.find
            source = search(own[start:end], max(0, low), high)
            if source >= 0 and claimed.find(1, source, source + end - start) < 0:
                claimed[source : source + end - start] = b"\1" * (end - start)
                added.append(Stretch(source, start, source + end - start, end, end - start))
                break
    return sorted([*stretches, *added], key=lambda found: found.place)
