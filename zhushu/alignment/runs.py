"""Finding runs: stretches where the classic and a commentary have the same characters."""

from dataclasses import dataclass

import numpy as np

from zhushu.alignment.streams import Ints, Mask, Stream, expand

# Copies of one group of characters that are tried for one place in the classic. It bounds the work on repetitive
# text, at the risk of losing a copy in a crowd of them.
MOST_COPIES = 12

# A sieve has two to this power places for each group that is sought. More lets fewer others through, and is larger.
_SIEVE_BITS = 3
_MIXER = np.uint64(0x9E3779B97F4A7C15)


@dataclass(frozen=True, slots=True)
class Runs:
    """Run k is `length[k]` characters from `source[k]` in the classic's stream and `place[k]` in the commentary's."""

    source: Ints
    place: Ints
    length: Ints

    def __len__(self) -> int:
        return len(self.length)

    def __getitem__(self, which: Ints | Mask | slice) -> "Runs":
        return Runs(self.source[which], self.place[which], self.length[which])

    @property
    def source_end(self) -> Ints:
        return self.source + self.length

    @property
    def place_end(self) -> Ints:
        return self.place + self.length

    def columns(self) -> tuple[Ints, Ints, Ints]:
        return self.source, self.place, self.length

    def cells(self) -> tuple[Ints, Ints]:
        """The source and place of every character."""
        owners, sources = expand(self.source, self.length)
        return sources, sources + (self.place - self.source)[owners]


class GramIndex:
    """Where each group of `size` characters occurs in a stream."""

    def __init__(self, stream: Stream, size: int, sought: Stream | None = None) -> None:
        """If only groups of `sought` will be looked up, most others are left out, which saves sorting them."""
        self.size = size
        self._shift = len(stream).bit_length()
        keys = self.keys(stream)
        places = np.arange(len(keys))
        if sought is not None:
            drop = 63 - min(len(sought).bit_length() + _SIEVE_BITS, 63 - self._shift)
            sieve = np.zeros(1 << (63 - drop), dtype=bool)
            sieve[self.keys(sought) >> drop] = True
            places = np.flatnonzero(sieve.take(keys >> drop))
        self._sorted = np.sort(keys[places] | places)
        self._last = len(stream)

    def keys(self, stream: Stream) -> Ints:
        """A hash of the group at each place of a stream, with the low bits left free for a place in this index."""
        count = max(0, len(stream) - self.size + 1)
        codes = stream.codes.view(np.uint64)
        keys = np.zeros(count, dtype=np.uint64)
        for step in range(self.size):
            keys += codes[step : step + count]
            keys *= _MIXER
            keys ^= keys >> np.uint64(29)
        return (keys >> np.uint64(self._shift + 1) << np.uint64(self._shift)).view(np.int64)

    def _rank(self, keys: Ints, order: Ints, places: Ints | int) -> Ints:
        ranks = np.empty(len(keys), dtype=np.int64)
        ranks[order] = np.searchsorted(self._sorted, (keys + np.clip(places, 0, self._last))[order])
        return ranks

    def count(self, keys: Ints) -> Ints:
        order = np.argsort(keys)
        return self._rank(keys, order, self._last) - self._rank(keys, order, 0)

    def find(self, keys: Ints, low: Ints | int, high: Ints | int, near: Ints | int) -> tuple[Ints, Ints]:
        """(Which key, its place) for the copies that begin from `low` and before `high`; of many, those by `near`."""
        order = np.argsort(keys)  # a search in order is several times faster
        first, last, middle = (self._rank(keys, order, places) for places in (low, high, near))
        counts = np.clip(last - first, 0, MOST_COPIES)
        first = np.maximum(first, np.minimum(middle - MOST_COPIES // 2, last - counts))
        owners, ranks = expand(first, counts)
        return owners, self._sorted[ranks] & ((1 << self._shift) - 1)


def join(sources: Ints, places: Ints, size: int) -> Runs:
    """Merge shared groups of `size` characters into the longest runs, in the classic's order."""
    if not len(sources):
        return Runs(sources, places, sources)
    width = int(sources.max()) + size + 2
    cells = np.sort((places - sources + width) * width + sources)
    firsts = np.flatnonzero(np.diff(cells, prepend=-2 * size) > size)
    lasts = np.append(firsts[1:], len(cells)) - 1
    diagonal, source = np.divmod(cells[firsts], width)
    runs = Runs(source, diagonal - width + source, cells[lasts] - cells[firsts] + size)
    return runs[np.lexsort((runs.place, runs.source))]


def split(runs: Runs, classic: Stream, commentary: Stream) -> tuple[Runs, Ints]:
    """Cut runs at every break of either text, so that a quotation may end at any; with the run of each piece."""
    owners, sources = expand(runs.source, runs.length)
    places = sources + (runs.place - runs.source)[owners]
    firsts = np.flatnonzero(
        (sources == runs.source[owners]) | (classic.breaks[sources] | commentary.breaks[places] > 0)
    )
    pieces = Runs(sources[firsts], places[firsts], np.diff(firsts, append=len(sources)))
    order = np.lexsort((pieces.place, pieces.source))
    return pieces[order], owners[firsts][order]
