"""How likely each quotation is to be right in every character."""

from collections.abc import Sequence
from math import exp, log2

from zhushu.alignment.costs import Costs
from zhushu.alignment.streams import Stream
from zhushu.alignment.stretches import Stretch

# Log odds, rounded from a logistic fit to editions with their marks removed. docs/alignment.md has the check.
BASE = 5.0
PER_DOUBLING = 0.65  # of the matched characters, up to FULL_LENGTH
FULL_LENGTH = 16
PER_EDGE_COST = -1.4  # of a start or end that is unlike the edition's others
PER_LOOSE_END = -2.4  # where no other quotation takes the classic up
PER_ADDED = -1.4  # character that the classic lacks, since it may be a note
PER_VARIANT, PER_VARIANT_AT_EDGE = -0.7, -1.3
MOST_COUNTED = 4
# The chance that one character of a lemma matches though the lemma is not the classic's, and how far rivals are sought.
LEMMA_CHANCE = 0.3
LEMMA_REACH = 1000


def confidences(stretches: Sequence[Stretch], costs: Costs) -> list[float]:
    sources, sequels = {stretch.source_end for stretch in stretches}, {stretch.source for stretch in stretches}
    # A commentary on part of the classic must begin and end somewhere.
    sources, sequels = sources | {min(sequels, default=0)}, sequels | {max(sources, default=0)}
    ends, starts = {stretch.place_end for stretch in stretches}, {stretch.place for stretch in stretches}
    found = []
    for stretch in stretches:
        odds = BASE + PER_DOUBLING * log2(min(stretch.matched, FULL_LENGTH))
        odds += PER_LOOSE_END * ((stretch.source not in sources) + (stretch.source_end not in sequels))
        odds += PER_EDGE_COST * (stretch.place not in ends) * max(0, costs.start.item(stretch.place))
        odds += PER_EDGE_COST * (stretch.place_end not in starts) * max(0, costs.end.item(stretch.place_end))
        for source, place, source_end, place_end in stretch.differences[:MOST_COUNTED]:
            odds += PER_VARIANT + PER_ADDED * max(0, (place_end - place) - (source_end - source))
            odds += PER_VARIANT_AT_EDGE * (place == stretch.place or place_end == stretch.place_end)
        found.append(round(1 / (1 + exp(-odds)), 3))
    return found


def lemma_confidences(stretches: Sequence[Stretch], classic: Stream) -> list[float]:
    """A lemma is surer the longer it is, and shares its chance with its other copies between its neighbours."""
    text = classic.text()
    ends = [0, *(stretch.source_end for stretch in stretches)]
    starts = [*(stretch.source for stretch in stretches), len(text)]
    found = []
    for stretch, low, high in zip(stretches, ends, starts[1:], strict=False):
        low, high = max(low, stretch.source - LEMMA_REACH), min(high, stretch.source_end + LEMMA_REACH)
        copies = max(1, text.count(text[stretch.source : stretch.source_end], low, high))
        found.append(round((1 - LEMMA_CHANCE**stretch.matched) * copies**-0.5, 3))
    return found
