"""Telling a quotation from a citation by the company that it keeps."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from zhushu.alignment.costs import LONGEST_VARIANT, Costs
from zhushu.alignment.streams import ASIDE, CIRCLE, PARAGRAPH, STOP, Stream
from zhushu.alignment.stretches import Stretch
from zhushu.text.folding import fold

# A quotation goes on from the last if it leaves out no more of the classic than this, after a note no longer than this.
SMALL_OMISSION = 8
LONGEST_NOTE = 20_000
# The most that a quotation may leave out in the middle, with no note there.
ABRIDGED = 200
# Edges that together cost no more than this look like the edition's usual ones.
USUAL_EDGES = 0.5
# Where this share of the quotations open a paragraph or follow a marked note, one that does not needs other proof.
SET_OUT_SHARE = 0.75
# Words that return within this many characters are a refrain, if there are more of them than in a speaker's tag.
LONGEST_VERSE, LONGEST_TAG = 200, 4

_INTRODUCERS = tuple(fold("云 曰 謂 稱 引 言 文 說 說過 孔").split())
_CITERS = tuple(fold("文云 篇云 章云 故云 又云 上云 下云 上文 下文 所謂").split())


@dataclass(frozen=True, slots=True)
class Group:
    """Stretches that follow one another with no note between them."""

    stretches: list[Stretch]
    leads: bool  # it opens a paragraph or follows a marked note
    joins: int  # on how many of its two sides the text breaks off for a note and then goes on
    introduced: bool  # by 云, 曰 or the like
    cited: bool  # by words that can only introduce a citation

    @property
    def matched(self) -> int:
        return sum(stretch.matched for stretch in self.stretches)


def _goes_on(one: Stretch, other: Stretch, longest_note: int) -> bool:
    gap = other.place - one.place_end
    return abs(other.source - one.source_end) <= SMALL_OMISSION and -LONGEST_VARIANT <= gap <= longest_note


def group(stretches: Sequence[Stretch], commentary: Stream) -> list[Group]:
    """The groups of stretches that are given in the classic's order."""
    words, breaks = commentary.text(), commentary.breaks.tobytes()
    members: list[list[Stretch]] = []
    for stretch in stretches:
        last = members[-1][-1] if members else None
        abridged = last is not None and last.place_end == stretch.place and stretch.source - last.source_end <= ABRIDGED
        unbroken = abridged or (last is not None and _goes_on(last, stretch, LONGEST_VARIANT))
        if unbroken and not breaks[stretch.place] & (ASIDE | PARAGRAPH):
            members[-1].append(stretch)
        else:
            members.append([stretch])
    joins = [False, *(_goes_on(one[-1], other[0], LONGEST_NOTE) for one, other in pairwise(members)), False]
    groups = []
    for number, together in enumerate(members):
        place = together[0].place
        # A variant in the first words puts the first match a little way in.
        leads = any(kind & (PARAGRAPH | ASIDE | CIRCLE) for kind in breaks[max(0, place - 1) : place + 1])
        lead_in = "" if breaks[place] & (PARAGRAPH | ASIDE | STOP) else words[max(0, place - 2) : place]
        # An abridged quotation may keep the 子曰 with which it opens its paragraph.
        if lead_in == "子曰" and any(kind & PARAGRAPH for kind in breaks[max(0, place - 3) : place - 1]):
            leads, lead_in = True, ""
        introduced, cited = lead_in.endswith(_INTRODUCERS), lead_in.endswith(_CITERS)
        groups.append(Group(together, leads and not introduced, joins[number] + joins[number + 1], introduced, cited))
    return groups


def without_citations(stretches: Sequence[Stretch], costs: Costs) -> list[Stretch]:
    """The stretches in the commentary's order, less those that a note cites from a part that is not quoted."""
    groups = group(stretches, costs.commentary)
    groups.sort(key=lambda found: found.stretches[0].place)
    following = [len(costs.classic)]
    for found in reversed(groups):
        following.append(found.stretches[0].source if found.joins else following[-1])
    set_out = sum(found.leads for found in groups) >= SET_OUT_SHARE * len(groups)
    kept: list[Stretch] = []
    preceding = 0
    for found, ahead in zip(groups, reversed(following[:-1]), strict=True):
        first, last = found.stretches[0], found.stretches[-1]
        unusual = set_out and found.introduced and costs.start[first.place] > USUAL_EDGES
        if found.joins < 2 and (unusual or found.cited or (found.matched < 2 and not found.leads)):
            continue
        if found.joins:
            preceding = first.source
        elif not found.leads:
            usual = costs.start[first.place] + costs.end[last.place_end] <= USUAL_EDGES
            in_order = preceding <= first.source <= ahead
            if not (usual and in_order if found.introduced or set_out else usual or in_order):
                continue
        kept += found.stretches
    kept = _claimed_once(_without_lone_tags(kept, costs), len(costs.commentary))
    _take_first_refrains(sorted(kept, key=lambda stretch: stretch.source), costs)
    return kept


def _without_lone_tags(stretches: list[Stretch], costs: Costs) -> list[Stretch]:
    """子曰 is everywhere, and is quotation only if what he said is quoted too."""
    sources, places = {stretch.source for stretch in stretches}, {stretch.place for stretch in stretches}
    return [
        stretch
        for stretch in stretches
        if stretch.matched > LONGEST_TAG
        or stretch.source_end in sources
        or stretch.place_end in places
        or costs.classic.codes[stretch.source_end - 1] != ord("曰")
    ]


def _take_first_refrains(stretches: list[Stretch], costs: Costs) -> None:
    """Where an edition lacks one of two verses, the refrain that it annotates is the first."""
    text = costs.classic.text()
    for last, stretch in pairwise(stretches):
        shift = stretch.source - last.source_end
        if 0 < shift <= LONGEST_VERSE and stretch.matched > LONGEST_TAG and not stretch.differences:
            whole = costs.classic.breaks[stretch.source_end - shift] > 0
            inside = (costs.classic.breaks[last.source_end + 1 : stretch.source_end - shift] & PARAGRAPH).any()
            if whole and not inside and text.startswith(text[stretch.source : stretch.source_end], last.source_end):
                stretch.source, stretch.source_end = last.source_end, stretch.source_end - shift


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
