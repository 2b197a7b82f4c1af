"""Places an entry's best attested senses on a scale of years. Positions are percentages of the width."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from heapq import nsmallest

from django.utils.safestring import SafeString

from zhushu.lexicon.attribution import Commentator
from zhushu.web.site.senses import Heading

MOST_SENSES = 12

# The first year of each age, which ends where the next begins.
_AGES = (
    *((-3000, "先秦"), (-221, "秦漢"), (220, "魏晉"), (420, "南北朝"), (581, "隋唐"), (907, "五代"), (960, "宋")),
    *((1279, "元"), (1368, "明"), (1644, "清"), (1912, "近現代")),
)
_MARGIN, _LEAST_MARGIN_YEARS = 0.07, 60
# One character of a label on the narrowest drawing; a name that would run into another is left to its dot's tooltip.
_CHARACTER_WIDTH = 2.3
_LEAST_GAP = 0.8
_LANES = (13, 39)  # the baselines above and below the line, in pixels


@dataclass(frozen=True, slots=True)
class Age:
    name: str
    middle: str


@dataclass(frozen=True, slots=True)
class Dot:
    commentators: list[Commentator]  # contemporaries share a dot
    x: str
    label_x: str
    label_y: int | None

    @property
    def names(self) -> str:
        return "、".join(who.name for who in self.commentators)


@dataclass(frozen=True, slots=True)
class Track:
    heading: Heading
    dots: list[Dot]

    @property
    def label(self) -> str:
        return ", ".join(f"{dot.names} {dot.commentators[0].year}" for dot in self.dots)


@dataclass(frozen=True, slots=True)
class Timeline:
    ages: list[Age]
    bands: SafeString  # the shading of every other age, which each track repeats
    tracks: list[Track]
    omitted: int


def draw(listed: Sequence[Heading]) -> Timeline | None:
    """None if no commentator has a date."""
    best = _most_telling([heading for heading in listed if heading.sense.commentators[0].year is not None])
    years = [who.year for heading in best for who in heading.sense.commentators if who.year is not None]
    if not years:
        return None
    margin = max((max(years) - min(years)) * _MARGIN, _LEAST_MARGIN_YEARS)
    first, last = min(years) - margin, max(years) + margin

    def place(year: float) -> float:
        return 100 * (min(max(year, first), last) - first) / (last - first)

    ages, bands = [], ""
    for index, ((start, name), (end, _)) in enumerate(zip(_AGES, [*_AGES[1:], (last, "")], strict=True)):
        left, width = place(start), place(end) - place(start)
        if width > 0:
            label = name if width >= len(name) * _CHARACTER_WIDTH else ""
            ages.append(Age(label, _percent(left + width / 2)))
            bands += "" if index % 2 else f'<rect x="{_percent(left)}" width="{_percent(width)}" height="100%"/>'
    tracks = [
        Track(heading, _dots([(who, place(who.year)) for who in heading.sense.commentators if who.year is not None]))
        for heading in sorted(best, key=lambda heading: heading.number)
    ]
    return Timeline(ages, SafeString(bands), tracks, len(listed) - len(tracks))


def _most_telling(listed: list[Heading]) -> list[Heading]:
    """The most widely held. Among equals each commentator gets a turn, lest the oldest fill every line."""
    turns: Counter[Commentator] = Counter()
    ranks = {}
    for heading in sorted(listed, key=lambda h: (-len(h.sense.commentators), -len(h.sense.attestations))):
        first = heading.sense.commentators[0]
        ranks[heading.anchor] = (-len(heading.sense.commentators), turns[first], -len(heading.sense.attestations))
        turns[first] += 1
    return nsmallest(MOST_SENSES, listed, key=lambda heading: ranks[heading.anchor])


def _dots(placed: list[tuple[Commentator, float]]) -> list[Dot]:
    taken = dict.fromkeys(_LANES, 0.0)
    dots: list[Dot] = []
    last = -_LEAST_GAP
    for who, x in placed:
        if x - last < _LEAST_GAP:
            dots[-1].commentators.append(who)
            continue
        last = x
        half = (len(who.name) + 1) * _CHARACTER_WIDTH / 2
        middle = min(max(x, half), 100 - half)
        lane = next((lane for lane in _LANES if taken[lane] <= middle - half and half < 50), None)
        if lane is not None:
            taken[lane] = middle + half
        dots.append(Dot([who], _percent(x), _percent(middle), lane))
    return dots


def _percent(value: float) -> str:
    return f"{value:.2f}%"
