"""The places where commentaries print the classic otherwise, as the entries of a critical apparatus."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from zhushu.lexicon.books import Book
from zhushu.library.links import commentary_path
from zhushu.library.models import Passage, Quotation
from zhushu.text.document import Span
from zhushu.text.folding import fold_graphic
from zhushu.web.site.passages import words_at


class VariantReading(NamedTuple):
    """An empty `reading` is an omission. An empty `classic` is an addition, which follows the word `after`."""

    span: Span
    classic: str
    reading: str
    after: str


class Witness(NamedTuple):
    book: Book
    path: str


def quotations_of(span: Span, commentaries: Iterable[Book]) -> list[Quotation]:
    quotations = Quotation.objects.filter(edition_id__in=[book.id for book in commentaries]).touching(*span)
    return sorted(quotations.defer("text"), key=lambda quotation: quotation.start)


def variants_in(quotation: Quotation, passage: Passage) -> list[VariantReading]:
    found = []
    for variant in quotation.variants:
        span = Span(variant["classic_start"], variant["classic_end"])
        before = "" if variant["classic_reading"] else words_at(passage, passage.start, span.start)
        after = next(filter(str.isalnum, reversed(before)), "")
        found.append(VariantReading(span, variant["classic_reading"], variant["reading"], after))
    return found


def apparatus(passage: Passage, commentaries: list[Book]) -> list[tuple[VariantReading, list[Witness]]]:
    """Each variant reading of a passage, in text order, with the editions that have it, oldest first."""
    of_edition = defaultdict(list)
    for quotation in quotations_of(Span(passage.start, passage.end), commentaries):
        of_edition[quotation.edition_id].append(quotation)
    entries: dict[tuple[Span, str], tuple[VariantReading, dict[int, Witness]]] = {}
    for book in commentaries:
        for quotation in of_edition[book.id]:
            for variant in variants_in(quotation, passage):
                _, witnesses = entries.setdefault((variant.span, fold_graphic(variant.reading)), (variant, {}))
                path = f"{commentary_path(book.slug)}?from={quotation.start}#q{quotation.start}"
                witnesses.setdefault(book.id, Witness(book, path))
    return [(variant, list(witnesses.values())) for _, (variant, witnesses) in sorted(entries.items())]
