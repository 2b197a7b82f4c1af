"""All that the term page works out from every gloss on a word, which is kept while a reader pages through it."""

from dataclasses import dataclass, replace
from functools import lru_cache

from zhushu.lexicon.books import Book
from zhushu.lexicon.entries import Entry, look_up
from zhushu.lexicon.selection import Selection
from zhushu.web.site import comparison, related, senses, timeline
from zhushu.web.site.senses import Heading
from zhushu.web.site.state import LibraryState
from zhushu.web.site.vocabulary import Word

# An outline takes about a kilobyte for each gloss; rebuilding one takes about a millisecond for every fifty.
OUTLINES_KEPT = 32


@dataclass(frozen=True, slots=True)
class Offer:
    """What the word's glosses come from before any filter, and so what the filters can choose."""

    commentaries: list[Book]
    layers: set[str]
    kinds: set[str]


@dataclass(frozen=True, slots=True)
class Outline:
    headword: str
    entry: Entry | None
    homographs: list[str]  # other entries with the same simplified form
    offer: Offer
    headings: list[Heading]
    body: list[Heading]  # the meanings or, where there are none, the readings, or else the other forms
    places: list[comparison.Place]
    timeline: timeline.Timeline | None
    commentators: int
    passages: int
    compounds: list[Word]
    glossed_as: dict[str, list[Word]]


@lru_cache(maxsize=OUTLINES_KEPT)
def outline_of(term: str, filters: Selection, state: LibraryState) -> Outline:
    books = state.books
    entry, *others = look_up(replace(filters, terms=(term,)), books) or [Entry(term, [], [])]
    headings = senses.headings(entry.senses, filters.query_string())
    body = [heading for heading in headings if heading.sense.kind == headings[0].sense.kind]
    attestations = entry.attestations
    sources = list(Selection(terms=(term,)).glosses(books).values_list("edition_id", "layer", "kind").distinct())
    editions = {pk for pk, _, _ in sources}
    return Outline(
        headword=entry.headword,
        entry=entry if headings else None,
        homographs=[other.headword for other in others],
        offer=Offer(
            [book for book in state.shelved if book.id in editions],
            {layer for _, layer, _ in sources},
            {kind for _, _, kind in sources},
        ),
        headings=headings,
        body=body,
        places=comparison.places(body),
        timeline=timeline.draw(body),
        commentators=len({attestation.commentator for attestation in attestations}),
        passages=len({(attestation.classic.work_id, attestation.number) for attestation in attestations}),
        compounds=related.compounds(entry.headword, state) if headings else [],
        glossed_as=related.glossed_as(entry.headword, filters, books),
    )
