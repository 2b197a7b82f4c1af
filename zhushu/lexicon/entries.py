"""Gathers glosses into dictionary entries, alike for the term page, the API and the exports.

An entry has senses; a sense has an attestation for each commentator and passage; an attestation has a citation for each
book that prints it. A page reads a few columns of every gloss and then `cite`s only those that it shows.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import groupby
from operator import attrgetter
from typing import Any, NamedTuple

from django.db import connection
from django.db.models import F, QuerySet
from django.db.models.functions import Collate

from zhushu.lexicon.attribution import Attribution, Commentator
from zhushu.lexicon.books import UNDATED, Book, Books
from zhushu.lexicon.selection import Selection
from zhushu.library.models import Gloss
from zhushu.library.rows import term_of
from zhushu.text.folding import fold, fold_graphic

# A named tuple of a gloss's columns, with `number`, its passage's.
GlossRow = Any

_GROUPING_COLUMNS = (
    *("id", "edition_id", "passage_id", "number", "term", "headword", "kind", "sense_key", "definition", "core"),
    *("speaker", "layer", "start", "classic_start"),
)
_ALL_COLUMNS = (
    *_GROUPING_COLUMNS,
    *("key", "end", "classic_end", "juan", "page", "subtype", "statement", "quotation", "quotation_start", "formula"),
    *("alternative", "confidence", "review", "fanqie", "homophone", "tone", "middle_chinese"),
)
_KIND_ORDER = {"meaning": 0, "sound": 1, "form": 2}
_IDS_A_QUERY = 5000
# What may stand round a definition without changing it: an editor may type 猶少也, and 息淺反 is 息淺切.
_SCAFFOLDING = {
    "meaning": re.compile(fold("(?:猶(?!也$))?(.+?)也?")),
    "sound": re.compile(fold("(..)[反切翻]")),
}


class Citation(NamedTuple):
    """One gloss in one edition. `gloss` has the columns of `library.models.Gloss`."""

    gloss: GlossRow
    book: Book
    classic: Book

    @property
    def ref(self) -> str:
        return f"{self.classic.title} {self.gloss.number}"


@dataclass(slots=True)
class Attestation:
    """One commentator giving one sense at one passage, however many books and editions print it."""

    commentator: str
    year: int | None
    classic: Book
    number: str  # the passage's
    passage_id: int
    classic_start: int
    rows: list[GlossRow]  # the earliest book first
    citations: list[Citation] = field(default_factory=list)  # one for each row, once `cite` has loaded them

    @property
    def ref(self) -> str:
        return f"{self.classic.title} {self.number}"


@dataclass(slots=True)
class Sense:
    """Glosses of one kind that say the same. `definition` is the earliest wording, or a modern gloss's core."""

    kind: str
    key: str  # with `kind`, unique in the entry and lasting
    definition: str
    attestations: list[Attestation]  # oldest first
    commentators: list[Commentator]  # each once, oldest first


@dataclass(slots=True)
class Entry:
    headword: str
    forms: list[str]  # the other ways in which the commentaries write it, commonest first
    senses: list[Sense]  # meanings, then sounds, then forms; within a kind, oldest first

    def of_kind(self, kind: str) -> list[Sense]:
        return [sense for sense in self.senses if sense.kind == kind]

    @property
    def meanings(self) -> list[Sense]:
        return self.of_kind(Gloss.Kind.MEANING)

    @property
    def readings(self) -> list[Sense]:
        return self.of_kind(Gloss.Kind.SOUND)

    @property
    def variants(self) -> list[Sense]:
        return self.of_kind(Gloss.Kind.FORM)

    @property
    def attestations(self) -> list[Attestation]:
        return [attestation for sense in self.senses for attestation in sense.attestations]


def look_up(selection: Selection, books: Books) -> list[Entry]:
    """The entries for a selection's few terms, the form asked for first, with no citation loaded yet."""
    rows = sorted(_rows(selection.glosses(books), _GROUPING_COLUMNS), key=attrgetter("term"))
    asked = {term_of(word) for word in selection.terms}
    return sorted(_entries(rows, books), key=lambda entry: entry.headword not in asked)


def cite(attestations: Iterable[Attestation], books: Books, most: int | None = None) -> None:
    """Loads the first `most` citations of each attestation. One that was re-analysed meanwhile is left without."""
    wanted = [(attestation, [row.id for row in attestation.rows[:most]]) for attestation in attestations]
    ids = [pk for _, pks in wanted for pk in pks]
    rows = {
        row.id: row
        for first in range(0, len(ids), _IDS_A_QUERY)
        for row in _rows(Gloss.objects.filter(pk__in=ids[first : first + _IDS_A_QUERY]), _ALL_COLUMNS)
    }
    for attestation, pks in wanted:
        attestation.citations = [_citation(rows[pk], books) for pk in pks if pk in rows]


def stream_rows(glosses: QuerySet[Gloss]) -> Iterator[GlossRow]:
    """Every column of the glosses, in the order of their entries."""
    return _rows(in_fixed_order(glosses), _ALL_COLUMNS).iterator(chunk_size=500)


def stream_places(glosses: QuerySet[Gloss]) -> Iterator[GlossRow]:
    """Only where each gloss stands and is filed, in no order, which is several times quicker."""
    return _rows(glosses, ("edition_id", "number", "start", "key", "term_key")).iterator(chunk_size=2000)


def stream_entries(rows: Iterable[GlossRow], books: Books) -> Iterator[Entry]:
    """Whole entries with every citation, from `stream_rows`, holding only one in memory."""
    for entry in _entries(rows, books):
        for attestation in entry.attestations:
            attestation.citations = [_citation(row, books) for row in attestation.rows]
        yield entry


def in_fixed_order(glosses: QuerySet[Gloss]) -> QuerySet[Gloss]:
    """By the code points of the folded headword, then of the headword. PostgreSQL would otherwise follow its locale."""
    if connection.vendor == "postgresql":
        return glosses.order_by(Collate("term_key", "C"), Collate("term", "C"))
    return glosses.order_by("term_key", "term")


def _rows(glosses: QuerySet[Gloss], columns: Sequence[str]) -> QuerySet[Gloss, GlossRow]:
    return glosses.annotate(number=F("passage__number")).values_list(*columns, named=True)


def _citation(row: GlossRow, books: Books) -> Citation:
    book = books[row.edition_id]
    return Citation(row, book, books[book.base_id or book.id])


def _entries(rows: Iterable[GlossRow], books: Books) -> Iterator[Entry]:
    """From rows in which those of one term stand together."""
    gatherer = _Gatherer(books)
    for term, group in groupby(rows, attrgetter("term")):
        yield gatherer.entry(term, list(group))


@lru_cache(maxsize=4096)
def _sense_of(kind: str, sense_key: str) -> tuple[str, str]:
    match = _SCAFFOLDING[kind].fullmatch(sense_key) if kind in _SCAFFOLDING else None
    return kind, match[1] if match else sense_key


class _Gatherer:
    """Groups rows. No step depends on row ids or on the order in which the database returns them."""

    def __init__(self, books: Books) -> None:
        self._attribution = Attribution(books)
        self._rank = {pk: rank for rank, pk in enumerate(books)}
        self._classics = {pk: books[book.base_id] for pk, book in books.items() if book.base_id in books}

    def entry(self, term: str, rows: list[GlossRow]) -> Entry:
        rank = self._rank
        rows.sort(key=lambda row: (rank[row.edition_id], row.start, row.classic_start, row.definition))
        groups: dict[tuple[str, str], list[GlossRow]] = {}
        for row in rows:
            groups.setdefault(_sense_of(row.kind, row.sense_key), []).append(row)
        senses = [self._sense(kind, key, group) for (kind, key), group in groups.items()]
        senses.sort(key=lambda s: (_KIND_ORDER[s.kind], self._age(s.attestations[0]), s.key))
        written = Counter(map(attrgetter("headword"), rows))
        forms = [form for form, _ in written.most_common() if form != term and len(form) == len(term)]
        return Entry(term, forms, senses)

    def _sense(self, kind: str, key: str, rows: list[GlossRow]) -> Sense:
        attributed = [(row, *self._attribution.of(row.edition_id, row.layer, row.speaker)) for row in rows]
        # Where one printing of a note names a speaker and another hides him, the gloss is the speaker's in both.
        named: dict[tuple[int, str, str], tuple[Commentator, set[int]]] = {}
        for row, speaker, writer in attributed:
            if row.speaker:
                place = (self._classics[row.edition_id].work_id, row.number, writer.name)
                named.setdefault(place, (speaker, set()))[1].add(row.edition_id)
        attestations: dict[tuple[int, str, str], Attestation] = {}
        for row, speaker, _ in attributed:
            classic = self._classics[row.edition_id]
            place = (classic.work_id, row.number, speaker.name)
            if not row.speaker and place in named and row.edition_id not in named[place][1]:
                speaker = named[place][0]
                place = (classic.work_id, row.number, speaker.name)
            if known := attestations.get(place):
                known.rows.append(row)
            else:
                attestations[place] = Attestation(
                    *speaker, classic, row.number, row.passage_id, row.classic_start, [row]
                )
        ordered = sorted(attestations.values(), key=self._age)
        years: dict[str, int | None] = {}
        for attestation in ordered:
            years.setdefault(attestation.commentator, attestation.year)
        return Sense(kind, key, _wording(ordered), ordered, [Commentator(*item) for item in years.items()])

    def _age(self, attestation: Attestation) -> tuple[int, int, int, str]:
        year = UNDATED if attestation.year is None else attestation.year
        return year, self._rank[attestation.classic.id], attestation.classic_start, attestation.commentator


def _wording(attestations: Sequence[Attestation]) -> str:
    """The earliest commentator's, from an edition in standard traditional characters if there is one."""
    wordings = [row.core or row.definition for row in attestations[0].rows]
    return next((wording for wording in wordings if fold_graphic(wording) == wording), wordings[0])
