"""Telling a quotation from a citation by the company that it keeps."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise, takewhile
from math import log2
from typing import NamedTuple

from zhushu.alignment.costs import ABRIDGED, LONGEST_VARIANT, REPETITION, Costs
from zhushu.alignment.streams import ASIDE, CIRCLE, PARAGRAPH, STOP, Stream
from zhushu.alignment.stretches import Stretch
from zhushu.text.folding import fold

# A quotation goes on from the last if it leaves out no more of the classic than this, after a note no longer than this.
SMALL_OMISSION = 8
LONGEST_NOTE = 20_000
# Edges that together cost no more than this look like the edition's usual ones.
USUAL_EDGES = 0.5
# Where this share of the quotations open a paragraph or follow a marked note, one that does not needs other proof.
SET_OUT_SHARE = 0.75
# Where this share go on from a neighbour, one that stands alone and out of order must be a whole passage.
STEADY_SHARE = 0.8
# The quotations have stopped where they leave out more of the classic than this.
BREAK_OFF = 40
# There a quotation stands by its length, for each doubling, less the cost of its edges; a total of SURE ends all doubt.
PER_DOUBLING, SURE = 0.5, 3.0
# The most that an edge then costs with no citing word beside it. Higher drops the text before a missing page.
ODD_EDGE = 1.0
# Words that return within this many characters are a refrain, if there are more of them than in a speaker's tag.
LONGEST_VERSE, LONGEST_TAG = 200, 4

_INTRODUCERS = tuple(fold("云 曰 謂 稱 引 言 文 說 說過 孔").split())
_CITERS = tuple(fold("文云 篇云 章云 故云 又云 上云 下云 上文 下文 所謂").split())


class Group(NamedTuple):
    """Stretches that follow one another with no note between them."""

    stretches: list[Stretch]
    matched: int
    leads: bool  # it opens a paragraph or follows a marked note
    joins: int  # on how many of its two sides the text breaks off for a note and then goes on
    introduced: bool  # by 云, 曰 or the like
    cited: bool  # by words that can only introduce a citation


def _goes_on(one: Stretch, other: Stretch, longest_note: int, omission: int = SMALL_OMISSION) -> bool:
    gap = other.place - one.place_end
    return abs(other.source - one.source_end) <= omission and -LONGEST_VARIANT <= gap <= longest_note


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
        leads = (breaks[place] | breaks[max(0, place - 1)]) & (PARAGRAPH | ASIDE | CIRCLE) > 0
        lead_in = "" if breaks[place] & (PARAGRAPH | ASIDE | STOP) else words[max(0, place - 2) : place]
        # An abridged quotation may keep the 子曰 with which it opens its paragraph.
        tag = words.find("子曰", max(0, place - 3), place) if lead_in else -1
        if tag >= 0 and (breaks[tag] | breaks[max(0, tag - 1)]) & PARAGRAPH:
            leads, lead_in = True, ""
        introduced, cited = lead_in.endswith(_INTRODUCERS), lead_in.endswith(_CITERS)
        matched, sides = sum(stretch.matched for stretch in together), joins[number] + joins[number + 1]
        groups.append(Group(together, matched, leads and not introduced, sides, introduced, cited))
    return groups


def without_citations(stretches: Sequence[Stretch], costs: Costs) -> list[Stretch]:
    """The stretches in the commentary's order, less those that a note cites from a part that is not quoted."""
    groups = group(stretches, costs.commentary)
    if len(firm := _without_weak_ends(groups, costs)) < len(stretches):
        groups = group(firm, costs.commentary)
    groups.sort(key=lambda found: found.stretches[0].place)
    following = [len(costs.classic)]
    for found in reversed(groups):
        following.append(found.stretches[0].source if found.joins else following[-1])
    set_out = sum(found.leads for found in groups) >= SET_OUT_SHARE * len(groups)
    steady = sum(found.joins > 0 for found in groups) >= STEADY_SHARE * len(groups)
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
            whole = costs.classic.breaks[first.source] & costs.classic.breaks[last.source_end] & PARAGRAPH
            moved = usual and (whole or not steady)
            if not (usual and in_order if found.introduced or set_out else moved or in_order):
                continue
        kept += found.stretches
    kept = _claimed_once(_without_lone_tags(kept, costs), len(costs.commentary))
    _take_first_refrains(sorted(kept, key=lambda stretch: stretch.source), costs)
    return kept


def _without_weak_ends(groups: list[Group], costs: Costs) -> list[Stretch]:
    """Where the quotations stop, nothing competes with a note's citations of the text that lies beyond them."""
    edges = [_edge_cost(found, costs) for found in groups]
    # A subcommentary printed alone gives all its text as 云……者, so only what is worse than usual counts.
    usual = max(0.0, sorted(edges)[(len(edges) - 1) // 2] - USUAL_EDGES) if edges else 0.0
    standings = [PER_DOUBLING * log2(found.matched) + usual - cost for found, cost in zip(groups, edges, strict=True)]
    stops = (
        number
        for number, (one, other) in enumerate(pairwise(groups), 1)
        if not _goes_on(one.stretches[-1], other.stretches[0], LONGEST_NOTE, BREAK_OFF)
    )
    kept: list[Stretch] = []
    for start, end in pairwise([0, *stops, len(groups)] if groups else []):
        best = max(range(start, end), key=standings.__getitem__)
        if standings[best] >= 0:
            start, end = start + _weak_count(standings[start:best]), end - _weak_count(standings[end - 1 : best : -1])
            kept += [stretch for found in groups[start:end] for stretch in found.stretches]
    return kept


def _edge_cost(found: Group, costs: Costs) -> float:
    first, last = found.stretches[0], found.stretches[-1]
    start = 0 if found.leads else costs.start.item(first.place) + costs.edge.item(first.source)
    end = costs.end.item(last.place_end) + costs.edge.item(last.source_end)
    if costs.commentary.breaks[last.place_end] & (PARAGRAPH | ASIDE):
        end = min(end, 0)
    start = min(start, ODD_EDGE + REPETITION * costs.citing.introduced.item(first.place))
    return float(start + min(end, ODD_EDGE + REPETITION * costs.citing.continued.item(last.place_end)))


def _weak_count(standings: Iterable[float]) -> int:
    """How many of the first groups together stand worst."""
    totals = [0.0, *takewhile(lambda total: total <= SURE, accumulate(standings))]
    return totals.index(min(totals))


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
