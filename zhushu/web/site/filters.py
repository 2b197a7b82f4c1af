"""The filter bar of the term page and the headword index."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.http import HttpRequest
from django.utils.translation import gettext, gettext_lazy

from zhushu.lexicon.books import Book, Books
from zhushu.lexicon.selection import Selection
from zhushu.web.site.addresses import classic_of

KIND_NAMES = {"meaning": gettext_lazy("Meaning"), "sound": gettext_lazy("Sound"), "form": gettext_lazy("Form")}


@dataclass(frozen=True, slots=True)
class Filter:
    name: str
    label: str
    options: dict[str, str]  # value to label
    chosen: tuple[str, ...]


def read_selection(request: HttpRequest, books: Books) -> Selection:
    """The address's filters, without any terms: those are for the page to say."""
    selection = Selection.parse(lambda name: [] if name in ("term", "words") else request.GET.getlist(name))
    selection.check(books)
    return selection


def filters_for(
    selection: Selection, commentaries: list[Book], layers: Iterable[str], kinds: Iterable[str], books: Books
) -> list[Filter]:
    """Offers what there is to choose from, and whatever is chosen already."""
    classics = {book.base_id: classic_of(book, books) for book in commentaries}
    offers = (
        ("classic", gettext("Classic"), [book.title for book in books.values() if book.id in classics]),
        ("commentary", gettext("Commentary"), [book.title for book in commentaries]),
        ("period", gettext("Period"), [book.dynasty for book in commentaries if book.dynasty]),
        ("layer", gettext("Layer"), sorted(layers)),
        ("kind", gettext("Kind"), [kind for kind in KIND_NAMES if kind in kinds]),
    )
    chosen = selection.choices()
    return [
        Filter(name, label, {value: _label(name, value) for value in (*values, *given)}, given)
        for name, label, values in offers
        if (given := tuple(chosen.get(name, ()))) or values
    ]


def _label(name: str, value: str) -> str:
    return str(KIND_NAMES[value]) if name == "kind" else value
