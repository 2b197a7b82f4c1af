"""The state of the public library, as a key for what is worked out once and kept in memory until it changes."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache, wraps
from threading import Lock
from typing import Any, ParamSpec, TypeVar

from zhushu.lexicon.books import Book, Books, public_books
from zhushu.library.models import Edition

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

# An edition's id, then all that changes when its rows do.
Stamp = tuple[int, int, datetime | None, datetime | None]


@dataclass(frozen=True, slots=True)
class LibraryState:
    """It is read from the database for every request, so a change by any process shows at once."""

    shelved: tuple[Book, ...]
    stamps: frozenset[Stamp]

    @property
    def books(self) -> Books:
        return {book.id: book for book in self.shelved}


def current_state() -> LibraryState:
    books = public_books()
    stamps = Edition.objects.order_by().values_list("id", "revision", "analysed_at", "corrected_at")
    return LibraryState(tuple(books.values()), frozenset(row for row in stamps if row[0] in books))


def kept(most: int) -> Callable[[Callable[_Arguments, _Result]], Callable[_Arguments, _Result]]:
    """Keeps the last results of a costly count. Readers who ask at once wait for one count and share it."""

    def keep(count: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
        cached: Any = lru_cache(most)(count)
        turn = Lock()

        @wraps(count)
        def answer(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
            with turn:
                return cached(*args, **kwargs)

        return answer

    return keep
