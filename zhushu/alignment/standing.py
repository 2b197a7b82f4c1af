"""Telling a quotation from a citation by the company that it keeps, and saying how sure each quotation is."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import exp, log2

from zhushu.alignment.costs import LONGEST_VARIANT, Costs
from zhushu.alignment.streams import ASIDE, CIRCLE, PARAGRAPH, Stream
from zhushu.alignment.stretches import Stretch
from zhushu.text.folding import fold

# A quotation goes on from the last if it leaves out no more of the classic than this, after a note no longer than this.
SMALL_OMISSION = 8
LONGEST_NOTE = 20_000
# Edges that together cost no more than this look like the edition's usual ones.
USUAL_EDGES = 0.5

_INTRODUCERS = frozenset(map(ord, fold("云曰謂稱引言")))


@dataclass(frozen=True, slots=True)
class Group:
    """Stretches that follow one another with no note between them."""

    stretches: list[Stretch]
    leads: bool  # it opens a paragraph or follows a marked note
    continues: bool  # the text breaks off for a note and goes on, before it or after it
    introduced: bool  # by 云, 曰 or the like

    @property
    def matched(self) -> int:
        return sum(stretch.matched for stretch in self.stretches)

    @property
    def supported(self) -> bool:
        return self.leads or self.continues


def _goes_on(one: Stretch, other: Stretch, longest_note: int) -> bool:
    gap = other.place - one.place_end
    return abs(other.source - one.source_end) <= SMALL_OMISSION and -LONGEST_VARIANT <= gap <= longest_note


def group(stretches: Sequence[Stretch], commentary: Stream) -> list[Group]:
    """The groups of stretches that are given in the classic's order."""
    breaks = commentary.breaks.tobytes()
    members: list[list[Stretch]] = []
    for stretch in stretches:
        last = members[-1][-1] if members else None
        if last and _goes_on(last, stretch, LONGEST_VARIANT) and not breaks[stretch.place] & (ASIDE | PARAGRAPH):
            members[-1].append(stretch)
        else:
            members.append([stretch])
    joins = [False, *(_goes_on(one[-1], other[0], LONGEST_NOTE) for one, other in pairwise(members)), False]
    groups = []
    for number, together in enumerate(members):
        place = together[0].place
        # A variant in the first words puts the first match a little way in.
        leads = any(kind & (PARAGRAPH | ASIDE | CIRCLE) for kind in breaks[max(0, place - 1) : place + 1])
        introduced = (
            place > 0 and not breaks[place] & (PARAGRAPH | ASIDE) and commentary.codes[place - 1] in _INTRODUCERS
        )
        groups.append(Group(together, leads and not introduced, joins[number] or joins[number + 1], introduced))
    return groups


def without_citations(stretches: Sequence[Stretch], costs: Costs) -> list[Stretch]:
    """The stretches in the commentary's order, less those that a note cites from a part that is not quoted."""
    groups = group(stretches, costs.commentary)
    groups.sort(key=lambda found: found.stretches[0].place)
    following = [len(costs.classic)]
    for found in reversed(groups):
        following.append(found.stretches[0].source if found.continues else following[-1])
    kept: list[Stretch] = []
    preceding = 0
    for found, ahead in zip(groups, reversed(following[:-1]), strict=True):
        first, last = found.stretches[0], found.stretches[-1]
        if found.continues:
            preceding = first.source
        elif not found.leads:
            usual = costs.start[first.place] + costs.end[last.place_end] <= USUAL_EDGES
            in_order = preceding <= first.source <= ahead
            if not (usual and in_order if found.introduced else usual or in_order):
                continue
        kept += found.stretches
    return _claimed_once(kept, len(costs.commentary))


def _claimed_once(stretches: list[Stretch], size: int) -> list[Stretch]:
    """Where the classic has a sentence twice and the commentary once, the claim with the longer sequel wins."""
    sequences: list[list[Stretch]] = []
    for stretch in sorted(stretches, key=lambda stretch: stretch.source):
        if sequences and 0 <= stretch.place - sequences[-1][-1].place_end <= LONGEST_NOTE:
            sequences[-1].append(stretch)
        else:
            sequences.append([stretch])
    claimed = bytearray(size)
    kept = []
    for sequence in sorted(sequences, key=lambda sequence: -sum(stretch.matched for stretch in sequence)):
        for stretch in sequence:
            if claimed.find(1, stretch.place, stretch.place_end) < 0:
                claimed[stretch.place : stretch.place_end] = b"\1" * (stretch.place_end - stretch.place)
                kept.append(stretch)
    return sorted(kept, key=lambda stretch: stretch.place)


def confidences(stretches: Sequence[Stretch], costs: Costs) -> list[float]:
    return [1.0] * len(stretches)


def lemma_confidences(stretches: Sequence[Stretch], classic: Stream) -> list[float]:
    """A lemma is surer the longer it is, and shares its chance with its other copies between its neighbours."""
    text = classic.text()
    ends = [0, *(stretch.source_end for stretch in stretches)]
    starts = [*(stretch.source for stretch in stretches), len(text)]
    found = []
    for stretch, low, high in zip(stretches, ends, starts[1:], strict=False):
        low, high = max(low, stretch.source - 1000), min(high, stretch.source_end + 1000)
        copies = max(1, text.count(text[stretch.source : stretch.source_end], low, high))
        found.append(round((1 - 0.3**stretch.matched) * copies**-0.5, 3))
    return found
