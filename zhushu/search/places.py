"""A term's glosses across all commentaries, gathered by annotation object in one aggregation query."""

from collections import defaultdict
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from zhushu.library import links
from zhushu.library.rows import term_of
from zhushu.search.records import Scope
from zhushu.search.shelf import Book, Shelf, consult
from zhushu.text.folding import fold


class Opinion(NamedTuple):
    """What one edition says of a place, and in how many glosses."""

    book: Book
    layer: str
    kind: str
    definition: str
    glosses: int


@dataclass(frozen=True, slots=True)
class Place:
    """An annotation object: a word at one span of a classic's edition."""

    term: str
    ref: str
    url: str
    classic_slug: str
    passage: str
    classic_start: int
    classic_end: int
    opinions: tuple[Opinion, ...]  # oldest first


def places_of(term: str) -> list[Place]:
    """Where the term, in any of its forms, is glossed: by classic, and then in the order of the text."""
    return consult(partial(_places, fold(term_of(term))))


def _places(term_key: str, shelf: Shelf) -> list[Place]:
    glossing = [(v.book, section) for v in shelf.volumes for section in v.sections if section.scope == Scope.GLOSSES]
    if not glossing or not term_key:
        return []
    order = {section.number: rank for rank, (_, section) in enumerate(glossing)}
    classics = {volume.book.slug: rank for rank, volume in enumerate(shelf.volumes)}
    groups = shelf.backend.group_glosses(shelf.index, order, term_key)
    opinions = defaultdict(list)
    for group in sorted(groups, key=lambda group: (order[group.section], group)):
        book, section = glossing[order[group.section]]
        place = (book.classic_slug, group.classic_start, group.classic_end, group.term, book.classic, group.passage)
        opinions[place].append(Opinion(book, section.layer, group.kind, group.definition, group.glosses))
    places = []
    for place in sorted(opinions, key=lambda place: (classics.get(place[0], len(classics)), place)):
        slug, start, end, term, classic, passage = place
        url = f"{links.passage_path(slug, passage)}?at={start}-{end}"
        places.append(Place(term, f"{classic} {passage}", url, slug, passage, start, end, tuple(opinions[place])))
    return places
