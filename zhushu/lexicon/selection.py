"""Which glosses a reader wants: the same choices on the command line, on the pages and in the API."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from urllib.parse import urlencode

from django.db import connection
from django.db.models import F, QuerySet

from zhushu.lexicon.books import Book, Books
from zhushu.library.models import Gloss
from zhushu.library.rows import term_of
from zhushu.text.errors import InputError, Wording
from zhushu.text.folding import fold, fold_graphic, to_simplified

# These keep every query within the number of values that SQLite accepts.
MOST_TERMS = 10_000
MOST_VALUES = 100
LONGEST_VALUE = 200

_WORD_BREAK = re.compile(r"[\s,，、;；]+")
_YEARS = re.compile(r"(-?[0-9]{1,4})?\.\.(-?[0-9]{1,4})?")
_UNSTORABLE = re.compile(r"[\0\ud800-\udfff]")
_YES, _NO = ("1", "true", "yes", "on"), ("0", "false", "no", "off")
_REVIEWED = (Gloss.Review.ACCEPTED, Gloss.Review.EDITED, Gloss.Review.ADDED)
# What a refusal calls each choice, by its name in an address.
_NOUNS = {
    noun.template: noun
    for noun in (
        Wording("term"),
        Wording("classic"),
        Wording("commentary"),
        Wording("period"),
        Wording("layer"),
        Wording("kind"),
    )
}


class NotInLibraryError(InputError):
    """A choice is well formed, but names nothing that the library shows."""


@dataclass(frozen=True, slots=True)
class Selection:
    """A gloss must meet every choice that is made, and within a choice any one value."""

    terms: tuple[str, ...] = ()
    classics: tuple[str, ...] = ()  # an edition's slug, or a work's title in either script
    commentaries: tuple[str, ...] = ()  # likewise
    periods: tuple[str, ...] = ()  # of the commentary: a dynasty, or years such as 960..1279, ..220 or 1368..
    layers: tuple[str, ...] = ()
    kinds: tuple[str, ...] = ()
    confidence: float = 0.0  # the least
    reviewed: bool = False

    def __post_init__(self) -> None:
        for name, values in self._lists().items():
            most = MOST_TERMS if name == "term" else MOST_VALUES
            if len(values) > most:
                raise InputError(
                    "Choose at most {most:,} values for {noun}, not {count:,}.",
                    most=most,
                    noun=_NOUNS[name],
                    count=len(values),
                )
            if any(len(value) > LONGEST_VALUE or _UNSTORABLE.search(value) for value in values):
                raise InputError(
                    "A {noun} is text of at most {most} characters.", noun=_NOUNS[name], most=LONGEST_VALUE
                )
        if unknown := [kind for kind in self.kinds if kind not in Gloss.Kind.values]:
            raise InputError(
                "{kind!r} is no kind of gloss; the kinds are {kinds}.",
                kind=unknown[0],
                kinds=", ".join(Gloss.Kind.values),
            )
        if not 0 <= self.confidence <= 1:
            raise InputError("The confidence is a number from 0 to 1.")

    @classmethod
    def parse(cls, values_of: Callable[[str], Sequence[str]]) -> "Selection":
        """From the values given for each name, as by `request.GET.getlist`. A blank value is no choice."""

        def given(name: str) -> tuple[str, ...]:
            return _distinct(value.strip() for value in values_of(name))

        reviewed = (given("reviewed") or _NO)[-1].lower()
        if reviewed not in _YES + _NO:
            raise InputError("Give reviewed as true or false.")
        try:
            confidence = float((given("confidence") or ("0",))[-1])
        except ValueError:
            raise InputError("The confidence is a number from 0 to 1.") from None
        listed = (word for words in given("words") for word in _WORD_BREAK.split(words))
        return cls(
            terms=_distinct([*given("term"), *listed]),
            classics=given("classic"),
            commentaries=given("commentary"),
            periods=given("period"),
            layers=given("layer"),
            kinds=given("kind"),
            confidence=confidence,
            reviewed=reviewed in _YES,
        )

    def choices(self) -> dict[str, list[str]]:
        """The choices made, as `parse` reads them."""
        single = {
            "confidence": [str(self.confidence)] if self.confidence else [],
            "reviewed": ["true"] if self.reviewed else [],
        }
        return {name: list(values) for name, values in {**self._lists(), **single}.items() if values}

    def query_string(self) -> str:
        return urlencode(self.choices(), doseq=True)

    def check(self, books: Books) -> None:
        """Refuses a name that matches no book, which would otherwise select nothing without saying why."""
        classics = [book for book in books.values() if book.base_id is None]
        commentaries = [book for book in books.values() if book.base_id is not None]
        for noun, names, shelf in (
            ("classic", self.classics, classics),
            ("commentary", self.commentaries, commentaries),
        ):
            for name in names:
                if not any(_is_called(book, name) for book in shelf):
                    known = "、".join(_distinct(book.title for book in shelf)[:MOST_VALUES])
                    raise NotInLibraryError(
                        "The library has no {noun} called {name!r}. It has: {known}.",
                        noun=_NOUNS[noun],
                        name=name,
                        known=known or Wording("none"),
                    )
        for period in self.periods:
            if not _YEARS.fullmatch(period) and not any(_is_from(book, period) for book in commentaries):
                known = "".join(f"{dynasty}, " for dynasty in _distinct(book.dynasty for book in commentaries))
                raise NotInLibraryError(
                    "No commentary is of the period {period!r}. Give {known}years as 960..1279.",
                    period=period,
                    known=known,
                )

    def books(self, books: Books) -> list[Book]:
        """The commentaries that it draws on, oldest first."""
        return [
            book
            for book in books.values()
            if book.base_id in books
            and (not self.classics or any(_is_called(books[book.base_id], name) for name in self.classics))
            and (not self.commentaries or any(_is_called(book, name) for name in self.commentaries))
            and (not self.periods or any(_is_from(book, period) for period in self.periods))
        ]

    def glosses(self, books: Books) -> QuerySet[Gloss]:
        """The public glosses that it selects, in no order."""
        ids = [book.id for book in self.books(books)]
        glosses = Gloss.objects.standing().exclude(term="")  # a gloss on punctuation alone has no entry
        if connection.vendor == "sqlite" and (self.terms or 2 * len(ids) > len(books)):
            # Adding 0 hides the index of editions, which SQLite would prefer even when it must then sort every gloss.
            glosses = glosses.alias(shelved=F("edition_id") + 0).filter(shelved__in=ids)
        else:
            glosses = glosses.filter(edition_id__in=ids)
        if self.terms:
            terms = {term_of(word) for word in self.terms}
            glosses = glosses.filter(term_key__in={fold(term) for term in terms})
            if others := _merged_but_not_meant(terms):
                glosses = glosses.exclude(term__in=others)
        if self.layers:
            glosses = glosses.filter(layer__in={form for x in self.layers for form in (x, fold_graphic(x))})
        if self.kinds:
            glosses = glosses.filter(kind__in=self.kinds)
        if self.confidence:
            glosses = glosses.filter(confidence__gte=self.confidence)
        return glosses.filter(review__in=_REVIEWED) if self.reviewed else glosses

    def _lists(self) -> Mapping[str, tuple[str, ...]]:
        return {
            "term": self.terms,
            "classic": self.classics,
            "commentary": self.commentaries,
            "period": self.periods,
            "layer": self.layers,
            "kind": self.kinds,
        }


def _merged_but_not_meant(terms: set[str]) -> set[str]:
    """后 may stand for 後, so it selects both; 後 means itself, unless the library has only 后."""
    ambiguous = {fold(term) for term in terms if fold_graphic(to_simplified(term)) == term}
    definite = {term for term in terms if fold(term) not in ambiguous}
    if not definite:
        return set()
    merged = Gloss.objects.public().filter(term_key__in={fold(term) for term in definite})
    present = set(merged.values_list("term", flat=True).distinct())
    found = {fold(term) for term in definite & present} - {fold(term) for term in definite - present}
    return {term for term in present - definite if fold(term) in found}


def _is_called(book: Book, name: str) -> bool:
    return book.slug == name or fold(book.title) == fold(name)


def _is_from(book: Book, period: str) -> bool:
    if years := _YEARS.fullmatch(period):
        return book.year is not None and int(years[1] or book.year) <= book.year <= int(years[2] or book.year)
    return fold(book.dynasty) == fold(period)


def _distinct(values: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(value for value in values if value))
