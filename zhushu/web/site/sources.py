"""The lasting pages of one note and of one gloss, each with its citation."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from zhushu.lexicon.attribution import Attribution
from zhushu.lexicon.books import Book, Books, public_books
from zhushu.library.links import gloss_path, note_path
from zhushu.library.models import Edition, Gloss, Note
from zhushu.library.permalinks import find_gloss, find_note
from zhushu.text.characters import name_entities
from zhushu.text.document import Span
from zhushu.web.site.addresses import classic_of, find_book, reading_view
from zhushu.web.site.citations import cite_commentary, place_in_edition
from zhushu.web.site.notes import NoteSetter
from zhushu.web.site.passages import words_at
from zhushu.web.site.typesetting import highlighted, language_of, unwrap

# No text is this long, and no database column holds a much larger number.
_LAST_OFFSET = 2**31 - 1


@reading_view
def note(request: HttpRequest, slug: str, start: int) -> HttpResponse:
    books = public_books()
    book = find_book(books, slug, classic=False)
    found = find_note(Edition(pk=book.id), min(start, _LAST_OFFSET))
    if not found:
        raise Http404
    path = note_path(slug, found.start)
    # Not permanent: the next analysis may move the note back.
    if found.start != start:
        return redirect(path)
    starts = Note.objects.filter(edition_id=book.id).order_by("start").values_list("start", flat=True)
    context = _context(request, path, found, found, book, books) | {
        "previous": starts.filter(start__lt=start).last(),
        "next": starts.filter(start__gt=start).first(),
    }
    return render(request, "site/note.html", context)


@reading_view
def gloss(request: HttpRequest, slug: str, key: str) -> HttpResponse:
    books = public_books()
    book = find_book(books, slug, classic=False)
    found = find_gloss(Edition(pk=book.id), key)
    if not found:
        raise Http404
    path = gloss_path(slug, found.key)
    if found.key != key:
        return redirect(path)
    holder = Note.objects.filter(edition_id=book.id, start__lte=found.start).order_by("start").last()
    context = _context(request, path, found, holder if holder and found.start < holder.end else None, book, books) | {
        "gloss": found,
        "commentator": Attribution(books).of(book.id, found.layer, found.speaker)[0],
    }
    return render(request, "site/gloss.html", context)


def _context(
    request: HttpRequest, path: str, cited: Note | Gloss, note: Note | None, book: Book, books: Books
) -> dict[str, Any]:
    classic, passage = classic_of(book, books), cited.passage
    statement = Span(cited.start, cited.end) if isinstance(cited, Gloss) else None
    quoted = name_entities(unwrap(cited.statement)) if isinstance(cited, Gloss) else ""
    ref = f"{classic.title} {passage.number}" if passage else ""
    place = place_in_edition(cited.juan, cited.page)
    context: dict[str, Any] = {
        "book": book,
        "classic": classic,
        "cited": cited,
        "passage": passage,
        "place": place,
        "reference": cite_commentary(request, path, book, place, ref, quoted),
        "json_url": f"/api/v1{path}",
    }
    if note:
        glosses = Gloss.objects.standing().filter(edition_id=book.id, start__gte=note.start, start__lt=note.end)
        context["note"] = NoteSetter(books, [note], glosses, fold=False).set(note, marked=statement)
        context["glosses"] = glosses.order_by("start", "classic_start")
    if passage:
        span = Span(cited.classic_start or 0, cited.classic_end or 0)
        sentences = [Span(*s) for s in passage.sentences if s[0] < span.end and s[1] > span.start]
        around = Span(sentences[0].start, sentences[-1].end) if sentences else Span(passage.start, passage.start)
        context["words"] = highlighted(words_at(passage, *around), [] if span == around else [span], around.start)
        context["words_language"] = language_of(passage.text)
    return context
