"""Writes editions' rows directly, so that a test of search chooses its texts and does not depend on the analyser."""

import re

from django.db.models import F

from zhushu.library.bulk import insert_rows
from zhushu.library.models import Chapter, Edition, Gloss, Note, Passage, Work
from zhushu.search.indexing import index_edition
from zhushu.search.searching import Request, search
from zhushu.text.folding import fold


def add_classic(*passages, title="論語", dynasty="周", year=-400):
    """Passages 1.1, 1.2 and so on. What stands in ASCII brackets is an inline note, and so in no sentence."""
    work = Work.objects.create(title=title, dynasty=dynasty, year=year)
    edition = Edition.objects.create(work=work, slug=title, state="published", revision=1, length=1)
    chapter = Chapter.objects.create(edition=edition, number=1, start=0, end=0)
    start = 0
    for number, text in enumerate(passages, 1):
        pieces = [match.span(1) for match in re.finditer(r"\([^)]*\)|([^(]+)", text) if match[1]]
        sentences = [[start + first, start + last] for first, last in pieces]
        place = {"number": f"1.{number}", "start": start, "end": start + len(text)}
        Passage.objects.create(edition=edition, chapter=chapter, text=text, sentences=sentences, **place)
        start += len(text) + 1
    index_edition(edition)
    return edition


def add_commentary(classic, title, notes=(), glosses=(), *, index=True, state="published", **description):
    """A note is its text or (layer, text); a gloss is (headword, definition) or the columns that `add_gloss` takes."""
    work = Work.objects.create(title=title, classic=classic.work, **description)
    edition = Edition.objects.create(work=work, base=classic, slug=title, state=state, length=1)
    replace_notes(edition, notes)
    for gloss in glosses:
        add_gloss(edition, *gloss) if isinstance(gloss, tuple) else add_gloss(edition, **gloss)
    if index:
        index_edition(edition)
    return edition


def replace_notes(edition, notes):
    """As a new analysis does: new rows, and a new revision."""
    edition.notes.all().delete()
    place = {"edition_id": edition.pk, "passage_id": edition.base.passages.earliest("start").pk, "juan": "", "page": ""}
    layered = [("注", note) if isinstance(note, str) else note for note in notes]
    spans = {"classic_start": 0, "classic_end": 1}
    insert_rows(
        Note,
        (
            place | spans | {"start": 100 * n, "end": 100 * n + len(text), "layer": layer, "text": text}
            for n, (layer, text) in enumerate(layered)
        ),
    )
    Edition.objects.filter(pk=edition.pk).update(revision=F("revision") + 1)


def add_gloss(edition, headword, definition, at=0, **columns):
    start = edition.glosses.count()
    term = columns.pop("term", headword)
    defaults = {"key": f"{start}m{at}", "kind": "meaning", "layer": "注", "statement": f"{headword}，{definition}也"}
    return Gloss.objects.create(
        edition=edition,
        passage=edition.base.passages.get(start__lte=at, end__gt=at),
        start=start,
        end=start + 1,
        classic_start=at,
        classic_end=at + len(term),
        headword=headword,
        term=term,
        term_key=fold(term),
        definition=definition,
        quotation_start=0,
        confidence=1,
        **defaults | columns,
    )


def texts(query, **options):
    """The text of every hit. The total, which is counted apart from the hits, must agree."""
    results = search(Request(query, limit=200, **options))
    assert results.total == len(results.hits)
    return [hit.record.text for hit in results.hits]


def marked(query, **options):
    return [[hit.record.text[slice(*mark)] for mark in hit.marks] for hit in search(Request(query, **options)).hits]
