"""Downloads of a search result: every hit, or the glosses within the hits as a lexicon."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Generator

from zhushu.lexicon.books import public_books
from zhushu.lexicon.entries import GlossRow
from zhushu.lexicon.exporting import Chunks, Narrowing, export_lexicon, streamed
from zhushu.lexicon.formats.streaming import to_json
from zhushu.lexicon.formats.tables import csv_lines, year_cell
from zhushu.lexicon.records import Record
from zhushu.lexicon.selection import Selection
from zhushu.search.records import Scope
from zhushu.search.searching import Hit, Request, all_hits

HIT_COLUMNS = (
    *("ref", "text", "scope", "work", "edition", "author", "dynasty", "year", "layer", "juan", "page", "start"),
    *("headword", "kind", "definition", "speaker", "url"),
)


def hit_record(hit: Hit, origin: str) -> Record:
    book, record = hit.book, hit.record
    return {
        "ref": hit.ref,
        "text": record.text,
        "marks": hit.marks,
        "scope": record.scope.value,
        "work": book.title,
        "edition": book.slug,
        "author": book.author or None,
        "dynasty": book.dynasty or None,
        "year": book.year,
        "layer": record.layer or None,
        "juan": record.juan or None,
        "page": record.page or None,
        "start": record.start,
        "headword": record.term or None,
        "kind": record.kind or None,
        "definition": record.definition or None,
        "speaker": record.speaker or None,
        "url": origin + hit.url,
    }


def export_hits(format: str, request: Request, origin: str) -> Chunks:
    """As `csv` or `jsonl`, in the order of the result."""
    hits = all_hits(request)

    def pieces() -> Generator[str, None, None]:
        records = (hit_record(hit, origin) for hit in hits)
        if format == "csv":
            cells = (record | {"year": year_cell(record["year"])} for record in records)
            yield from csv_lines(HIT_COLUMNS, ([row[column] for column in HIT_COLUMNS] for row in cells))
        else:
            yield from (to_json(record) + "\n" for record in records)

    return streamed(pieces())


def export_glosses_found(format: str, request: Request, origin: str) -> Chunks:
    """The glosses that are hits, that stand in a note that is one, or that explain a passage that is one."""
    choices = {"q": [request.text], "scope": [request.scope], "exact": [str(request.exact).lower()]}
    choices |= {name: list(values) for name, values in request.filters.items() if values}
    return export_lexicon(format, Selection(), origin, within=Narrowing(_within_hits(request), choices))


def _within_hits(request: Request) -> Callable[[GlossRow], bool]:
    passages, glosses = set(), set()
    notes: dict[str, list[tuple[int, int]]] = defaultdict(list)
    for hit in all_hits(request):
        slug, record = hit.book.slug, hit.record
        if hit.book.is_classic:
            passages.add((slug, record.passage))
        elif record.scope == Scope.NOTES:
            notes[slug].append((record.start, record.start + len(record.text)))
        else:
            glosses.add((slug, record.key))
    for spans in notes.values():
        spans.sort()
    books = public_books()
    slugs = {pk: (book.slug, books[book.base_id].slug) for pk, book in books.items() if book.base_id}

    def within(row: GlossRow) -> bool:
        slug, classic = slugs.get(row.edition_id, ("", ""))
        if (slug, row.key) in glosses or (classic, row.number) in passages:
            return True
        index = bisect_right(notes[slug], row.start, key=lambda span: span[0])
        return index > 0 and row.start < notes[slug][index - 1][1]

    return within
