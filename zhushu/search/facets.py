"""Narrows a search and counts its facets, from the number of hits in each section."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from zhushu.search.models import Section
from zhushu.search.records import Scope
from zhushu.search.shelf import Book, Volume
from zhushu.text.folding import fold

FACETS = ("scope", "classic", "work", "commentator", "period", "layer")
_BETWEEN_NAMES = re.compile(r"\s*[、，；;]\s*")


class FacetValue(NamedTuple):
    """`hits` is what choosing this value alone would give, with the choices in the other facets kept."""

    value: str
    hits: int
    chosen: bool


class Found(NamedTuple):
    book: Book
    section: Section
    hits: int


def narrow(
    volumes: Sequence[Volume], counts: Mapping[int, int], choices: Mapping[str, Collection[str]]
) -> tuple[list[Found], dict[str, tuple[FacetValue, ...]]]:
    """The sections with hits that pass every facet, and each facet's values in the order of the shelf."""
    chosen = {facet: {fold(value): value for value in values} for facet, values in choices.items() if values}
    totals: dict[str, dict[str, int]] = {facet: {} for facet in FACETS}
    totals["scope"] = {scope.value: 0 for scope in Scope}

    def failures(values: Mapping[str, Sequence[str]]) -> list[str]:
        return [f for f in chosen if f in values and not any(fold(value) in chosen[f] for value in values[f])]

    def add(values: Mapping[str, Sequence[str]], failed: list[str], hits: int) -> None:
        """Hits that fail one facet count in that facet alone: they are what another choice there would find."""
        for facet, names in values.items():
            if not failed or failed == [facet]:
                for name in names:
                    totals[facet][name] = totals[facet].get(name, 0) + hits

    found = []
    for book, _, sections in volumes:
        if not (present := [(s, hits) for s in sections if (hits := counts.get(s.number))]):
            continue
        of_book = _values(book)
        book_failures = failures(of_book)
        passing = 0
        for section, hits in present:
            of_section = {"scope": (section.scope,), "layer": (section.layer,)}
            section_failures = failures(of_section) if chosen else []
            add(of_section, book_failures + section_failures, hits)
            if not section_failures:
                passing += hits
                if not book_failures:
                    found.append(Found(book, section, hits))
        if passing:
            add(of_book, book_failures, passing)
    return found, {facet: _listed(totals[facet], chosen.get(facet, {})) for facet in FACETS}


def _values(book: Book) -> dict[str, Sequence[str]]:
    commentators = () if book.is_classic else tuple(dict.fromkeys(_BETWEEN_NAMES.split(book.author)))
    return {"classic": (book.classic,), "work": (book.title,), "commentator": commentators, "period": (book.dynasty,)}


def _listed(totals: Mapping[str, int], chosen: Mapping[str, str]) -> tuple[FacetValue, ...]:
    """A chosen value is listed even with no hits, or it could not be unchosen."""
    values = [FacetValue(name, hits, bool(chosen) and fold(name) in chosen) for name, hits in totals.items() if name]
    present = {fold(value.value) for value in values if value.chosen}
    return (*values, *(FacetValue(name, 0, True) for key, name in chosen.items() if key not in present))
