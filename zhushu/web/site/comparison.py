"""The table of passages by commentators, which shows where they explain a word differently."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import combinations

from django.utils.safestring import SafeString

from zhushu.lexicon.attribution import Commentator
from zhushu.lexicon.books import UNDATED, Book
from zhushu.lexicon.entries import Attestation
from zhushu.web.site.senses import Heading, Titles, place_path, quotation_of

ROWS_A_PAGE = 12
# Beyond this many the table is no longer read but scrolled, so the rarest commentators share one last column.
MOST_COLUMNS = 12


@dataclass(slots=True)
class Place:
    """A passage, with the senses that each commentator gives there, by their index in the list of headings."""

    first: Attestation
    views: dict[Commentator, list[int]] = field(default_factory=dict)
    disputed: bool = False  # two of them have no sense in common


@dataclass(frozen=True, slots=True)
class Cell:
    senses: list[tuple[Heading, str]]  # each with its commentator, if the column does not name him
    departs: bool  # from the sense that most give here, or among equals the oldest


@dataclass(frozen=True, slots=True)
class Row:
    number: str
    title: str
    path: str
    quotation: SafeString
    disputed: bool
    cells: list[Cell | None]


@dataclass(frozen=True, slots=True)
class Table:
    classic: Book
    columns: list[Commentator]
    has_others: bool
    rows: list[Row]


def places(listed: Sequence[Heading]) -> list[Place]:
    """The disputed ones first, those with a single commentator last, and otherwise in the order of the classics."""
    found: dict[tuple[int, str], Place] = {}
    for index, heading in enumerate(listed):
        for attestation in heading.sense.attestations:
            key = (attestation.classic.work_id, attestation.number)
            place = found.get(key) or found.setdefault(key, Place(attestation))
            place.views.setdefault(Commentator(attestation.commentator, attestation.year), []).append(index)
    for place in found.values():
        opinions = {frozenset(senses) for senses in place.views.values()}
        place.disputed = any(one.isdisjoint(other) for one, other in combinations(opinions, 2))
    return sorted(found.values(), key=lambda place: (not place.disputed, len(place.views) == 1, *_order(place)))


def tables(shown: Iterable[Place], listed: Sequence[Heading], titles: Titles) -> list[Table]:
    """One for each classic, which has commentators of its own. Each place's first attestation must have been loaded."""
    of_classic: dict[int, list[Place]] = {}
    for place in shown:
        of_classic.setdefault(place.first.classic.work_id, []).append(place)
    return [_table(group, listed, titles) for group in of_classic.values()]


def _order(place: Place) -> tuple[int, int, int]:
    classic = place.first.classic
    return UNDATED if classic.year is None else classic.year, classic.work_id, place.first.classic_start


def _table(group: list[Place], listed: Sequence[Heading], titles: Titles) -> Table:
    heard = Counter(commentator for place in group for commentator in place.views)
    columns = [commentator for commentator, _ in heard.most_common(MOST_COLUMNS)]
    columns.sort(key=lambda commentator: (UNDATED if commentator.year is None else commentator.year, commentator.name))
    has_others = len(heard) > len(columns)
    rows = []
    for place in group:
        usual = _usual_sense(place) if place.disputed else None
        cells = [_cell([(index, "") for index in place.views.get(who, ())], usual, listed) for who in columns]
        if has_others:
            cells.append(_cell(_others(place, columns), usual, listed))
        citation = place.first.citations[0]
        rows.append(
            Row(
                place.first.number,
                titles.get(place.first.passage_id, ""),
                place_path(citation),
                quotation_of(citation),
                place.disputed,
                cells,
            )
        )
    return Table(group[0].first.classic, columns, has_others, rows)


def _others(place: Place, columns: list[Commentator]) -> list[tuple[int, str]]:
    """Each sense that those without a column give, under the first of them and the number of the rest."""
    holders: dict[int, list[str]] = {}
    for who, senses in place.views.items():
        for index in senses if who not in columns else ():
            holders.setdefault(index, []).append(who.name)
    return [(index, f"{first} +{len(rest)}" if rest else first) for index, (first, *rest) in holders.items()]


def _usual_sense(place: Place) -> int:
    oldest_first = sorted(place.views, key=lambda who: UNDATED if who.year is None else who.year)
    return Counter(index for who in oldest_first for index in place.views[who]).most_common(1)[0][0]


def _cell(senses: list[tuple[int, str]], usual: int | None, listed: Sequence[Heading]) -> Cell | None:
    departs = usual is not None and all(index != usual for index, _ in senses)
    return Cell([(listed[index], name) for index, name in senses], departs) if senses else None
