"""The API's library: works, a classic's chapters and passages, and a commentary's notes and glosses."""

from collections import defaultdict
from typing import Annotated, Any

from django.db.models import Count
from django.http import Http404, HttpRequest, StreamingHttpResponse
from ninja import Path, Query, Router

from zhushu.lexicon.books import Book
from zhushu.lexicon.exporting import export_corpus
from zhushu.lexicon.formats import CORPUS_FORMATS
from zhushu.lexicon.records import Record
from zhushu.lexicon.selection import MOST_VALUES, Selection
from zhushu.library import links
from zhushu.library.models import Chapter, Edition, Gloss, Note, Passage, Quotation
from zhushu.library.permalinks import find_gloss, find_note
from zhushu.library.snapshot import snapshot
from zhushu.web.api import shapes
from zhushu.web.api.describing import Describer, rows_of
from zhushu.web.api.downloads import download, offering
from zhushu.web.api.paging import Page, Paging, page_of, paginate
from zhushu.web.api.terms import Name

router = Router(tags=["library"])

Slug = Annotated[str, Path(description="The edition's id, from /works.")]
Number = Annotated[int, Path(ge=0, le=2**31 - 1)]


@router.get("/works", response=Page[shapes.Work], summary="List works")
def list_works(request: HttpRequest, paging: Query[Paging]) -> Record:
    """Classics and commentaries with their editions, oldest first."""
    shelf = Describer(request)
    works: dict[int, Record] = {}
    for book in shelf.books.values():
        edition = shelf.edition(book)
        classic = shelf.books[book.base_id].title if book.base_id else None
        works.setdefault(book.work_id, edition | {"classic": classic, "editions": []})["editions"].append(edition)
    return page_of(request, paging, len(works), list(works.values())[paging.offset : paging.offset + paging.size])


@router.get("/classics/{slug}", response=shapes.Classic, summary="Get a classic")
@snapshot()
def get_classic(request: HttpRequest, slug: Slug) -> Record:
    """Its chapters and its commentaries."""
    shelf = Describer(request)
    book = shelf.book(slug, classic=True)
    chapters = Chapter.objects.filter(edition_id=book.id).order_by("number").values_list("number", "title")
    return shelf.edition(book) | {
        "length": Edition.objects.get(pk=book.id).length,
        "chapters": [
            {"number": n, "title": title, "passages": count, "url": shelf.origin + links.chapter_path(slug, n)}
            for n, title, count in chapters.annotate(Count("passages"))
        ],
        "commentaries": [shelf.edition(other) for other in shelf.books.values() if other.base_id == book.id],
    }


@router.get("/classics/{slug}/chapters/{number}", response=shapes.ChapterPage, summary="List a chapter's passages")
@snapshot()
def get_chapter(request: HttpRequest, slug: Slug, number: Number, paging: Query[Paging]) -> Record:
    """In the order of the book."""
    shelf = Describer(request)
    chapter = Chapter.objects.filter(edition_id=shelf.book(slug, classic=True).id, number=number).first()
    if chapter is None:
        raise Http404("The classic has no chapter of this number.")
    page = paginate(request, paging, chapter.passages.order_by("start"), shelf.passage)
    return page | {"number": chapter.number, "title": chapter.title}


def _offering(format: str) -> dict[str, Any]:
    return offering({format: CORPUS_FORMATS[format]})


@router.get("/classics/{slug}/text", summary="Download a classic's text", openapi_extra=_offering("text"))
def get_classic_text(request: HttpRequest, slug: Slug) -> StreamingHttpResponse:
    """The text that `classic_start` and `classic_end` count in."""
    return _corpus(request, "text", slug, classic=True)


@router.get("/classics/{slug}/{number}", response=shapes.AnnotatedPassage, summary="Get a passage with its notes")
@snapshot()
def get_passage(
    request: HttpRequest,
    slug: Slug,
    number: Annotated[str, Path(example="1.2")],
    commentary: Annotated[list[Name], Query(max_length=MOST_VALUES, description="Only these: titles or ids.")] = [],  # noqa: B006
) -> Record:
    """Each commentary's quotations of it and notes on it, and the glosses in those notes."""
    shelf = Describer(request)
    classic = shelf.book(slug, classic=True)
    passage = Passage.objects.filter(edition_id=classic.id, number=number).select_related("chapter").first()
    if passage is None:
        raise Http404("The classic has no passage of this number.")
    selection = Selection(commentaries=tuple(commentary))
    selection.check(shelf.books)
    books = [book for book in selection.books(shelf.books) if book.base_id == classic.id]
    return shelf.passage(passage) | {
        "classic": slug,
        "chapter": passage.chapter.number,
        "commentaries": _remarks(shelf, passage, books),
    }


@router.get("/commentaries/{slug}", response=shapes.Commentary, summary="Get a commentary")
@snapshot()
def get_commentary(request: HttpRequest, slug: Slug) -> Record:
    """What it covers, and how much was found in it."""
    shelf = Describer(request)
    book = shelf.book(slug, classic=False)
    edition = Edition.objects.get(pk=book.id)
    return shelf.edition(book) | {
        "length": edition.length,
        "coverage": edition.coverage,
        "quotations": edition.quotations.count(),
        "notes": edition.notes.count(),
        "glosses": edition.glosses.standing().count(),
    }


@router.get("/commentaries/{slug}/notes", response=Page[shapes.Note], summary="List a commentary's notes")
@snapshot()
def list_notes(request: HttpRequest, slug: Slug, paging: Query[Paging]) -> Record:
    """In its own order, with those that could not be placed."""
    shelf = Describer(request)
    notes = Note.objects.filter(edition_id=shelf.book(slug, classic=False).id).order_by("start")
    rows = list(rows_of(notes)[paging.offset : paging.offset + paging.size])
    return page_of(request, paging, notes.count(), shelf.notes(rows))


@router.get("/commentaries/{slug}/notes/{start}", response=shapes.Note, summary="Get a note")
@snapshot()
def get_note(request: HttpRequest, slug: Slug, start: Number) -> Record:
    """The note that holds this offset, or else the next one, so that a link outlives a re-analysis."""
    shelf = Describer(request)
    note = find_note(Edition(pk=shelf.book(slug, classic=False).id), start)
    if note is None:
        raise Http404("The commentary has no notes.")
    return shelf.notes(list(rows_of(Note.objects.filter(pk=note.pk))))[0]


@router.get("/commentaries/{slug}/glosses/{key}", response=shapes.Gloss, summary="Get a gloss")
@snapshot()
def get_gloss(request: HttpRequest, slug: Slug, key: str) -> Record:
    """By the key in its id. One that a re-analysis has moved a little is still found."""
    shelf = Describer(request)
    gloss = find_gloss(Edition(pk=shelf.book(slug, classic=False).id), key)
    if gloss is None:
        raise Http404("The commentary has no gloss with this key.")
    return shelf.gloss(rows_of(Gloss.objects.filter(pk=gloss.pk))[0])


@router.get("/commentaries/{slug}/text", summary="Download a commentary's text", openapi_extra=_offering("text"))
def get_commentary_text(request: HttpRequest, slug: Slug) -> StreamingHttpResponse:
    """The text that `start` and `end` count in."""
    return _corpus(request, "text", slug)


@router.get("/commentaries/{slug}/annotations", summary="Download annotations", openapi_extra=_offering("annotations"))
def get_annotations(request: HttpRequest, slug: Slug) -> StreamingHttpResponse:
    """Its quotations, notes and glosses as W3C Web Annotations."""
    return _corpus(request, "annotations", slug)


@router.get("/commentaries/{slug}/pairs", summary="Download sentence pairs", openapi_extra=_offering("pairs"))
def get_pairs(request: HttpRequest, slug: Slug) -> StreamingHttpResponse:
    """Every sentence of the classic beside the commentary's quotation of it, as TSV."""
    return _corpus(request, "pairs", slug)


def _corpus(request: HttpRequest, format: str, slug: str, *, classic: bool = False) -> StreamingHttpResponse:
    shelf = Describer(request)
    book = shelf.book(slug, classic=classic)
    return download(export_corpus(format, book.slug, shelf.origin), CORPUS_FORMATS[format], book.slug)


def _remarks(shelf: Describer, passage: Passage, books: list[Book]) -> list[Record]:
    ids = [book.id for book in books]
    quotations = Quotation.objects.filter(passage=passage, edition_id__in=ids)
    # A note may reach into the passage from an earlier one, or belong to the heading before it and not touch it.
    reaching = Note.objects.filter(edition_id__in=ids).touching(passage.start, passage.end).values("pk")
    notes = Note.objects.filter(pk__in=reaching.union(passage.notes.values("pk")))
    found: dict[int, dict[str, list[Record]]] = defaultdict(lambda: {"quotations": [], "notes": []})
    for row in rows_of(quotations.order_by("start")):
        found[row["edition_id"]]["quotations"].append(shelf.stretch(row))
    for note in shelf.notes([row for row in rows_of(notes.order_by("start")) if row["edition_id"] in ids]):
        found[note["edition_id"]]["notes"].append(note)
    return [
        {"commentary": book.title, "edition": book.slug, "author": book.author or None, "year": book.year}
        | found[book.id]
        for book in books
        if book.id in found
    ]
