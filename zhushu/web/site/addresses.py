"""Reads what a page's address names: a public edition, a passage, a span of the classic, a page number."""

import re
from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, TypeVar

from django.core.paginator import Page, Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from zhushu.lexicon.books import Book, Books
from zhushu.lexicon.selection import NotInLibraryError
from zhushu.library.models import Passage
from zhushu.library.snapshot import snapshot
from zhushu.text.document import Span
from zhushu.text.errors import InputError
from zhushu.web.refusals import translated

_Item = TypeVar("_Item")
_SPAN = re.compile(r"([0-9]{1,9})-([0-9]{1,9})")


def reading_view(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """A page that only reads, sees one state of the library throughout, and explains a bad request."""

    @wraps(view)
    @require_safe
    def answer(request: HttpRequest, **names: Any) -> HttpResponse:
        # PostgreSQL refuses even to look for a NUL.
        if any("\0" in str(name) for name in names.values()):
            raise Http404
        # Finding out who is signed in may end a stale session, and that write must not fall inside the snapshot.
        request.user.get_username()
        try:
            with snapshot():
                return view(request, **names)
        except InputError as error:
            status = 404 if isinstance(error, NotInLibraryError) else 400
            return render(request, f"{status}.html", {"reason": translated(error)}, status=status)

    return answer


def find_book(books: Books, slug: str, *, classic: bool) -> Book:
    for book in books.values():
        if book.slug == slug and (book.base_id is None) == classic:
            return book
    raise Http404


def classic_of(commentary: Book, books: Books) -> Book:
    return books[commentary.base_id or commentary.id]


def commentaries_on(classic: Book, books: Books) -> list[Book]:
    return [book for book in books.values() if book.base_id == classic.id]


def find_passage(classic: Book, number: str) -> Passage:
    if passage := Passage.objects.select_related("chapter").filter(edition_id=classic.id, number=number).first():
        return passage
    raise Http404


def chosen_span(request: HttpRequest) -> Span | None:
    """The words of the classic that `?at=START-END` chooses."""
    match = _SPAN.fullmatch(request.GET.get("at", ""))
    return Span(int(match[1]), int(match[2])) if match and int(match[1]) < int(match[2]) else None


def page_of(items: Sequence[_Item], size: int, number: str | int | None) -> "Page[_Item]":
    """A number that is out of range or no number gives the nearest page, so that old links still lead somewhere."""
    return Paginator(items, size).get_page(number)
