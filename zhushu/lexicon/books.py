"""What a citation needs to know of each public edition, loaded in one query."""

from dataclasses import dataclass

from zhushu.library.models import Edition

# Sorts what has no date after everything that has one.
UNDATED = 10_000


@dataclass(frozen=True, slots=True)
class Book:
    """A public edition with the facts of its work. `base_id` is None for a classic."""

    id: int
    slug: str
    label: str
    work_id: int
    title: str
    author: str
    dynasty: str
    year: int | None
    base_id: int | None
    checksum: str
    terms: str
    analyser: int
    sample: bool

    @property
    def name(self) -> str:
        return f"{self.title} ({self.label})" if self.label else self.title

    @property
    def age(self) -> tuple[int, str, str]:
        """Sorts books oldest first."""
        return UNDATED if self.year is None else self.year, self.title, self.slug


Books = dict[int, Book]

_COLUMNS = (
    *("id", "slug", "label", "work_id", "work__title", "work__author", "work__dynasty", "work__year"),
    *("base_id", "source__checksum", "terms", "analyser", "sample"),
)


def public_books() -> Books:
    """By edition id, oldest first. They are sorted here because each database collates titles in its own way."""
    books = [Book(*row) for row in Edition.objects.public().order_by().values_list(*_COLUMNS)]
    return {book.id: book for book in sorted(books, key=lambda book: book.age)}
