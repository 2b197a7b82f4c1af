"""Turns the library's rows into the objects of `shapes`."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from django.db.models import F, Q, QuerySet
from django.http import Http404, HttpRequest

from zhushu.lexicon.attribution import Attribution
from zhushu.lexicon.books import Book, public_books
from zhushu.lexicon.records import READING_PARTS, Record, edition_record
from zhushu.library import links
from zhushu.library.models import Gloss, Passage
from zhushu.web.api.gate import origin_of


def rows_of(rows: QuerySet[Any]) -> QuerySet[Any, Record]:
    """Notes or glosses as dictionaries, each with its passage's number."""
    return rows.annotate(number=F("passage__number")).values()


class Describer:
    """Knows the public editions for the length of one request, and describes nothing else."""

    def __init__(self, request: HttpRequest) -> None:
        self.books = public_books()
        self.origin = origin_of(request)
        self._attribution = Attribution(self.books)

    def book(self, slug: str, *, classic: bool) -> Book:
        for book in self.books.values():
            if book.slug == slug and (book.base_id is None) == classic:
                return book
        raise Http404(f"No {'classic' if classic else 'commentary'} has this id. /api/v1/works lists them.")

    def edition(self, book: Book) -> Record:
        return edition_record(book, self.books, self.origin)

    def passage(self, passage: Passage) -> Record:
        classic = self.books[passage.edition_id]
        return {
            **{name: getattr(passage, name) for name in ("start", "end", "number", "text", "sentences")},
            **{name: getattr(passage, name) or None for name in ("juan", "page", "title")},
            "ref": f"{classic.title} {passage.number}",
            "url": self.origin + links.passage_path(classic.slug, passage.number),
        }

    def notes(self, rows: Sequence[Record]) -> list[Record]:
        """From `rows_of`; each with the glosses whose statements begin in it."""
        glosses = _glosses_among(rows)
        starts = {pk: [gloss["start"] for gloss in found] for pk, found in glosses.items()}
        described = []
        for row in rows:
            pk = row["edition_id"]
            first, last = (bisect_left(starts.get(pk, ()), row[edge]) for edge in ("start", "end"))
            url = self.origin + links.note_path(self.books[pk].slug, row["start"])
            within = [self.gloss(gloss) for gloss in glosses[pk][first:last]]
            described.append(self.stretch(row) | {"glosses": within, "url": url})
        return described

    def gloss(self, row: Record) -> Record:
        slug = self.books[row["edition_id"]].slug
        return self.stretch(row) | {
            "id": f"{slug}/{row['key']}",
            "headword": row["term"],
            "written": row["headword"],
            "speaker": row["speaker"] or None,
            "commentator": self._attribution.of(row["edition_id"], row["layer"], row["speaker"])[0].name,
            "reading": {part: row[part] or None for part in READING_PARTS} if row["kind"] == "sound" else None,
            "formula": row["formula"] or None,
            "url": self.origin + links.gloss_path(slug, row["key"]),
        }

    def stretch(self, row: Record) -> Record:
        """The response's shape picks from these the fields that it names."""
        book = self.books[row["edition_id"]]
        ref = f"{self.books[book.base_id or book.id].title} {row['number']}" if row["number"] else None
        return row | {"ref": ref, "juan": row["juan"] or None, "page": row["page"] or None}


def _glosses_among(notes: Iterable[Record]) -> dict[int, list[Record]]:
    """By edition and in its order, the glosses from its first note here to its last, in one query."""
    bounds: dict[int, tuple[int, int]] = {}
    for note in notes:
        first, last = bounds.get(note["edition_id"], (note["start"], note["end"]))
        bounds[note["edition_id"]] = min(first, note["start"]), max(last, note["end"])
    glosses: dict[int, list[Record]] = defaultdict(list)
    if bounds:
        spans = [Q(edition_id=pk, start__gte=first, start__lt=last) for pk, (first, last) in bounds.items()]
        rows = rows_of(Gloss.objects.standing().filter(Q(*spans, _connector=Q.OR)))
        for row in sorted(rows, key=lambda row: (row["start"], row["classic_start"], row["key"])):
            glosses[row["edition_id"]].append(row)
    return glosses
