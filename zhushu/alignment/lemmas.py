"""Aligning a lemma list such as 經典釋文, which prints a word or two of the classic before each note."""

import numpy as np

from zhushu.alignment.chain import Links, best_chain
from zhushu.alignment.runs import GramIndex, Runs
from zhushu.alignment.streams import ASIDE, PARAGRAPH, Stream, expand
from zhushu.alignment.stretches import Stretch

# In a lemma list, most stretches between notes are at most this long. At 4, annotated verse would pass for one.
SHORT_LEMMA = 3
SHORT_SHARE = 0.6
# Lemmas may pass unfound between two found ones, since many belong to an older commentary. More is slower.
REACH = 10
# A step through the classic costs this for each doubling past STRIDE characters. Higher drops lemmas that stand apart.
STEP_DOUBLING = 0.5
STRIDE = 12
# Beginning afresh, far from the last lemma. Lower lets chance matches in a long classic pass for a list.
FRESH_START = 4.0
# Places tried for a common lemma between its neighbours; the first is nearly always meant.
MOST_TRIED = 4
LONGEST_SEARCH = 2000
# Steps priced in all. Only a list of one word over and over comes near it.
MOST_LINKS = 2_000_000


def find_lemmas(commentary: Stream) -> Runs | None:
    """If the commentary is a lemma list, its lemmas as runs whose `source` is their own place."""
    edges = np.flatnonzero(commentary.breaks & (ASIDE | PARAGRAPH))
    noted = commentary.breaks[edges[1:]] & ASIDE > 0
    starts, lengths = edges[:-1][noted], np.diff(edges)[noted]
    if not len(starts) or np.count_nonzero(lengths <= SHORT_LEMMA) < SHORT_SHARE * len(starts):
        return None
    return Runs(starts, starts, lengths)


def _chain(found: Runs, lemmas: Runs) -> Runs:
    """Here a run's `source` is in the list and its `place` in the classic, so that each lemma is placed once."""
    numbers = np.searchsorted(lemmas.source, found.source)
    first, last = np.searchsorted(numbers, numbers - REACH), np.searchsorted(numbers, numbers)
    first = np.maximum(first, last - max(1, MOST_LINKS // max(1, len(found))))
    target, origin = expand(first, last - first)
    steps = found.place[target] - found.place_end[origin]
    ahead = steps >= 0
    links = Links(origin[ahead], target[ahead], STEP_DOUBLING * np.log2(1 + steps[ahead] / STRIDE))
    entries = np.full(len(found), min(FRESH_START, len(lemmas) / 2))
    return found[best_chain(found, np.minimum(found.length, 4.0), entries, np.zeros(len(found)), links)]


def place_lemmas(lemmas: Runs, classic: Stream, commentary: Stream) -> list[Stretch]:
    """The lemmas that can be found in order in the classic."""
    theirs, own = classic.text(), commentary.text()
    words = {
        start: own[start : start + length]
        for start, length in zip(*(c.tolist() for c in lemmas.columns()[1:]), strict=True)
    }

    def runs(pairs: list[tuple[int, int]]) -> Runs:
        rows = [(start, place, len(words[start])) for start, place in sorted(set(pairs))]
        return Runs(*np.array(rows, dtype=np.int64).reshape(-1, 3).T)

    index = GramIndex(classic, 2)
    starts = lemmas.source[lemmas.length > 1]
    owners, places = index.find(index.keys(commentary)[starts], 0, len(classic), 0)
    candidates = zip(starts[owners].tolist(), places.tolist(), strict=True)
    anchors = _chain(runs([pair for pair in candidates if theirs.startswith(words[pair[0]], pair[1])]), lemmas)

    pairs = list(zip(anchors.source.tolist(), anchors.place.tolist(), strict=True))
    ends = [*anchors.place_end.tolist(), len(theirs)]
    tries = MOST_TRIED if len(anchors) else 1
    for start, next_anchor in zip(words, np.searchsorted(anchors.source, lemmas.source).tolist(), strict=True):
        place = ends[next_anchor - 1] if next_anchor else max(0, ends[0] - LONGEST_SEARCH) if len(anchors) else 0
        limit = min(ends[next_anchor], place + LONGEST_SEARCH)
        for _ in range(tries):
            if (place := theirs.find(words[start], place, limit)) < 0:
                break
            pairs.append((start, place))
            place += 1
    chain = _chain(runs(pairs), lemmas)
    rows = zip(*(column.tolist() for column in chain.columns()), strict=True)
    return [Stretch(source, place, source + length, place + length, length) for place, source, length in rows]
