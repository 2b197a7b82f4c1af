"""A rough first alignment from rare groups of characters, and the runs that lie near it."""

from dataclasses import replace

import numpy as np

from zhushu.alignment.chain import best_chain
from zhushu.alignment.citing import Citing
from zhushu.alignment.runs import GramIndex, Runs, join
from zhushu.alignment.streams import Floats, Ints, Mask, Stream, expand

# Characters in a seed. Shorter seeds find more of a text broken by notes, and more chance matches.
SEED = 4
# A group that the classic has more often than this says little about where it comes from.
MOST_IN_CLASSIC = 6
# What a run must gain to enter the guide.
GUIDE_ENTRY = 2.0
# What it loses for each edge at which it reads as part of a note. Higher loses a quotation that a variant breaks.
CITED = 1.0
# How far, in characters of the classic, the guide may be wrong. Wider is safer and slower.
MARGIN = 24
# How far past the guide's ends, in characters of the commentary, quotations are sought.
OVERHANG = 600
# A run that repeats one at most this far before it is likely a subcommentary's echo of the quotation.
ECHO_REACH = 4000
# The share of its gain that an echo loses. Higher favours a note that cites the text before it is quoted.
ECHO_DISCOUNT = 0.45
# A pair of characters is a regular variant if it makes up this share of the rarer one's uses. Lower merges mere slips.
REGULAR_SHARE = 0.08


def find_seeds(classic: Stream, commentary: Stream) -> Runs:
    """The runs made of groups that are rare in the classic."""
    size = max(1, min(SEED, len(classic)))
    own, index = GramIndex(classic, size), GramIndex(commentary, size, classic)
    sources = np.flatnonzero(own.count(own.keys(classic)) <= MOST_IN_CLASSIC)
    owners, places = index.find(index.keys(classic)[sources], 0, len(commentary), 0)
    return join(sources[owners], places, size)


def discounted(pieces: Runs, telling: Mask, quoted: Ints, doubtful: Mask) -> Floats:
    """Each piece's gain: its length, less a share for the characters that a `telling` piece gave shortly before.

    `quoted` has the source of each place known to be quotation, else -1: a refrain is no echo of the last verse.
    """
    owners, sources = expand(pieces.source, pieces.length)
    places = sources + (pieces.place - pieces.source)[owners]
    width = len(quoted) + ECHO_REACH + 1
    cells = sources * width + places
    free = ((quoted[places] < 0) | (quoted[places] == sources)) & ~doubtful[places]
    copies = np.concatenate(([-width], np.sort(cells[telling[owners] & free])))
    echoed = (cells - copies[np.searchsorted(copies, cells) - 1] <= ECHO_REACH) | doubtful[places]
    return pieces.length - ECHO_DISCOUNT * np.bincount(owners, echoed, len(pieces))


def find_guide(classic: Stream, commentary: Stream, citing: Citing) -> Runs:
    """The best chain of seeds."""
    seeds = find_seeds(classic, commentary)
    owners, sources = expand(seeds.source, seeds.length)
    longest = np.zeros(len(classic), dtype=np.int64)
    np.maximum.at(longest, sources, seeds.length[owners])
    # A short run inside the reach of a much longer one is nearly always chance.
    rivals = np.minimum(longest[seeds.source], longest[seeds.source_end - 1])
    seeds = seeds[(seeds.length >= 2 * SEED) | (rivals < seeds.length + SEED)]
    # Runs overlap where a note opens with the classic's next word, so only their cores must follow in order.
    trim = np.minimum(seeds.length // 4, 3)
    order = np.argsort(seeds.source + trim, kind="stable")
    seeds, trim = seeds[order], trim[order]
    cores = Runs(seeds.source + trim, seeds.place + trim, seeds.length - 2 * trim)
    entries = np.full(len(seeds), min(GUIDE_ENTRY, len(classic) / 2))
    introduced, continued = citing.around(seeds, classic)
    gains = discounted(seeds, ~introduced, np.full(len(commentary), -1), citing.doubtful)
    gains -= CITED * introduced + CITED * continued
    chain = seeds[best_chain(cores, gains, entries, np.zeros(len(seeds)))]
    # So a short run can slip in that only has another place for the first words of the next.
    within = (chain.place[:-1] >= chain.place[1:]) & (chain.place_end[:-1] < chain.place_end[1:])
    return chain[np.append(~within, True)] if len(chain) else chain


def merge_variants(guide: Runs, classic: Stream, commentary: Stream) -> tuple[Stream, Stream]:
    """Both streams, with characters made equal that this edition regularly writes for each other."""
    lone = (guide.source[1:] - guide.source_end[:-1] == 1) & (guide.place[1:] - guide.place_end[:-1] == 1)
    size = int(max(classic.codes.max(), commentary.codes.max())) + 1
    pairs = classic.codes[guide.source_end[:-1][lone]] * size + commentary.codes[guide.place_end[:-1][lone]]
    pairs, counts = np.unique(pairs, return_counts=True)
    original, written = np.divmod(pairs, size)
    uses = np.minimum(np.bincount(classic.codes)[original], np.bincount(commentary.codes)[written])
    regular = counts >= REGULAR_SHARE * uses
    table = np.arange(size)
    for one, other in zip(original[regular].tolist(), written[regular].tolist(), strict=True):
        while table[one] != one:
            one = table[one]
        while table[other] != other:
            other = table[other]
        table[max(one, other)] = min(one, other)
    while not np.array_equal(table, jumped := table[table]):
        table = jumped
    return replace(classic, codes=table[classic.codes]), replace(commentary, codes=table[commentary.codes])


def legs(chain: Runs, longest_note: int) -> Ints:
    """The index of the first run of each part of a chain that goes steadily forward, and the chain's length."""
    gaps = chain.place[1:] - chain.place_end[:-1]
    turns = np.flatnonzero((chain.place[1:] < chain.place[:-1]) | (gaps > longest_note)) + 1
    return np.concatenate(([0], turns, [len(chain)]))


def runs_near(guide: Runs, classic: Stream, commentary: Stream, size: int) -> Runs:
    """The runs of at least `size` characters that lie in a band around the guide."""
    edges = legs(guide, 10 * ECHO_REACH)
    first, last = edges[:-1], edges[1:] - 1
    # A leg looks as far into the classic as its neighbours leave room.
    starts = np.maximum(np.concatenate(([0], guide.source_end[last[:-1]])) - MARGIN, 0)
    ends = np.minimum(np.append(guide.source[first[1:]], len(classic)) + MARGIN, len(classic) - size + 1)
    leg, sources = expand(starts, np.maximum(ends - starts, 0))
    first, last = first[leg], last[leg]

    def place_of(positions: Ints, run: Ints) -> Ints:
        return guide.place[run] + np.clip(positions - guide.source[run], 0, guide.length[run])

    begun, finished = np.maximum.accumulate(guide.source), np.maximum.accumulate(guide.source_end)
    before = np.minimum(np.searchsorted(begun, sources - MARGIN, "right") - 1, last)
    after = np.maximum(np.searchsorted(finished, sources + MARGIN), first)
    low = np.where(before < first, guide.place[first] - OVERHANG, place_of(sources - MARGIN, np.maximum(before, first)))
    high = np.where(after > last, guide.place_end[last] + OVERHANG, place_of(sources + MARGIN, np.minimum(after, last)))
    near = place_of(sources, np.clip(np.searchsorted(begun, sources, "right") - 1, first, last))
    index = GramIndex(commentary, size, classic)
    owners, places = index.find(index.keys(classic)[sources], low, high, near)
    return join(sources[owners], places, size)
