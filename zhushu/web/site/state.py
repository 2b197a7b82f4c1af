"""The state of the public library, as a key for what is worked out once and kept in memory until it changes."""

from dataclasses import dataclass

from zhushu.lexicon.books import Book, Books, public_books
from zhushu.library.models import Edition


@dataclass(frozen=True, slots=True)
class LibraryState:
    """It is read from the database for every request, so a change by any process shows at once."""

    shelved: tuple[Book, ...]
    analyses: frozenset[tuple[object, ...]]

    @property
    def books(self) -> Books:
        return {book.id: book for book in self.shelved}


def current_state() -> LibraryState:
    books = public_books()
    analyses = Edition.objects.order_by().values_list("id", "revision", "analysed_at")
    return LibraryState(tuple(books.values()), frozenset(row for row in analyses if row[0] in books))
