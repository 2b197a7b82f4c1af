"""Runs an export: checks the request at once, then streams bytes from one view of the library."""

from collections import Counter
from collections.abc import Callable, Generator, Iterable
from contextlib import closing
from typing import Any, NamedTuple

from django.db.models import Count, QuerySet

from zhushu.lexicon.books import Book, public_books
from zhushu.lexicon.entries import GlossRow, stream_entries, stream_places, stream_rows
from zhushu.lexicon.formats.aligned import write_annotations, write_pairs
from zhushu.lexicon.formats.dmlex import write_dmlex
from zhushu.lexicon.formats.native import write_json, write_jsonl
from zhushu.lexicon.formats.tables import write_csv
from zhushu.lexicon.formats.tei import write_tei
from zhushu.lexicon.records import Lexicon, edition_record, entry_record
from zhushu.lexicon.selection import MOST_TERMS, NotInLibraryError, Selection
from zhushu.library.models import Edition, Gloss, Text
from zhushu.library.snapshot import snapshot
from zhushu.text.errors import InputError
from zhushu.text.folding import fold

Chunks = Generator[bytes, None, None]

# Characters to a chunk: large enough that a server writes few packets, small enough to go unnoticed in memory.
_CHUNK_LENGTH = 32_000
_ROWS_A_REPORT = 1000
_WRITERS = {"json": write_json, "jsonl": write_jsonl, "csv": write_csv, "dmlex": write_dmlex, "tei": write_tei}


class Narrowing(NamedTuple):
    """A choice that SQL cannot make: a test of the columns of `stream_places`, and how the header describes it."""

    keep: Callable[[GlossRow], bool]
    choices: dict[str, list[str]]


def export_lexicon(
    format: str,
    selection: Selection,
    origin: str,
    *,
    within: Narrowing | None = None,
    progress: Callable[[float], object] = lambda share: None,
) -> Chunks:
    """The selected glosses, or those of them `within` a search. Close the result if you stop before its end."""
    selection.check(public_books())

    def pieces() -> Generator[str, None, None]:
        books = public_books()
        glosses = selection.glosses(books)
        keep, choices = within or (None, selection.choices())
        if keep:
            glosses, counts = _narrowed(glosses, keep)
        else:
            counts = dict(glosses.order_by().values_list("edition_id").annotate(Count("id")))
        cited = {*counts, *(books[pk].base_id for pk in counts)}
        editions = [edition_record(book, books, origin) for book in books.values() if book.id in cited]
        # Closed here, as its cursor must not outlive the snapshot when a reader hangs up.
        with closing(_reporting(filter(keep, stream_rows(glosses)), sum(counts.values()), progress)) as rows:
            entries = (entry_record(entry, origin) for entry in stream_entries(rows, books))
            yield from _WRITERS[format](Lexicon(choices, origin, editions, entries))

    return streamed(pieces())


def export_corpus(format: str, slug: str, origin: str) -> Chunks:
    """One public edition, as `choose_edition` gives it: a commentary, or for `text` a classic too."""

    def pieces() -> Generator[str, None, None]:
        edition = Edition.objects.public().select_related("work", "source", "base__work").filter(slug=slug).first()
        if edition is None:
            raise NotInLibraryError(f"{slug} was withdrawn as its export began.")
        if format == "text":
            yield Text.objects.values_list("content", flat=True).get(edition=edition)
        else:
            yield from (write_annotations if format == "annotations" else write_pairs)(edition, origin)

    return streamed(pieces())


def choose_edition(format: str, selection: Selection) -> Book:
    """The one edition that a selection names for an export of the corpus."""
    books = public_books()
    selection.check(books)
    if others := sorted(selection.choices().keys() - {"classic", "commentary", "period"}):
        raise InputError(f"The format {format} holds a whole edition, so {others[0]} cannot be chosen with it.")
    found = selection.books(books)
    if format == "text" and selection.classics and not selection.commentaries:
        names = {fold(name) for name in selection.classics}
        found = [book for book in books.values() if not book.base_id and {fold(book.slug), fold(book.title)} & names]
    named = [book for book in found if book.slug in (*selection.commentaries, *selection.classics)]
    if len(found) > 1 and len(named) == len(selection.commentaries or selection.classics) == 1:
        found = named
    if len(found) != 1:
        choices = ", ".join(book.slug for book in found) or "none meets the selection"
        raise InputError(f"The format {format} holds one edition. Choose one commentary by its id: {choices}.")
    return found[0]


def streamed(pieces: Generator[str, None, None]) -> Chunks:
    """Text as chunks of UTF-8, all read from one view of the library."""
    with snapshot(), closing(pieces):
        waiting: list[str] = []
        length = 0
        for piece in pieces:
            waiting.append(piece)
            length += len(piece)
            if length >= _CHUNK_LENGTH:
                yield "".join(waiting).encode()
                waiting, length = [], 0
        yield "".join(waiting).encode()


def _narrowed(glosses: QuerySet[Gloss], keep: Callable[[GlossRow], bool]) -> tuple[QuerySet[Gloss], dict[int, int]]:
    """The glosses of only those terms that have one to keep, and how many are kept of each edition."""
    counts: Counter[int] = Counter()
    keys = set()
    for row in filter(keep, stream_places(glosses)):
        counts[row.edition_id] += 1
        keys.add(row.term_key)
    return glosses.filter(term_key__in=keys) if len(keys) <= MOST_TERMS else glosses, counts


def _reporting(rows: Iterable[Any], total: int, progress: Callable[[float], object]) -> Generator[Any, None, None]:
    for done, row in enumerate(rows):
        if done % _ROWS_A_REPORT == 0:
            progress(done / total)
        yield row
    progress(1.0)
