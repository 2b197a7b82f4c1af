"""Finding the short quotations that a selective commentary sets out alone, too short for a chain to take."""

from bisect import bisect_right

import numpy as np

from zhushu.alignment.costs import Costs
from zhushu.alignment.streams import ASIDE, PARAGRAPH, cover
from zhushu.alignment.stretches import Stretch

# Words that fill a paragraph, or the room between two notes, are looked for if there are no more than this.
LONGEST_LEFTOVER = 80
# From this length they are sought within FAR characters of the neighbouring quotation; shorter ones within NEAR.
DISTINCTIVE = 6
NEAR, FAR = 60, 3000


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
