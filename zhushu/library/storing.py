"""Replaces an edition's rows with a new analysis. The caller holds the transaction."""

from bisect import bisect_left

from django.db.models import F
from django.utils import timezone

from zhushu.analysis import ANALYSER_VERSION, Analysis
from zhushu.library.bulk import insert_rows
from zhushu.library.documents import structure_of
from zhushu.library.models import Chapter, Correction, Edition, Gloss, Note, Passage, Quotation, Source, Text
from zhushu.library.replaying import Replay, standing_corrections
from zhushu.library.rows import PageFinder, RowMaker
from zhushu.library.texts import Texts
from zhushu.text.classic import Classic
from zhushu.text.document import Document


def store_classic(edition: Edition, source: Source, classic: Classic) -> None:
    """Its commentaries point at the old passages, so each must be stored again in the same transaction."""
    edition.chapters.all().delete()
    insert_rows(
        Chapter,
        (
            {"edition_id": edition.pk, "number": c.number, "title": c.title, "start": c.start, "end": c.end}
            for c in classic.chapters
        ),
    )
    chapter_ids = dict(edition.chapters.values_list("number", "id"))
    pages = PageFinder(classic.document)
    starts = [sentence.start for sentence in classic.sentences]
    insert_rows(
        Passage,
        (
            {
                "edition_id": edition.pk,
                "chapter_id": chapter_ids[p.chapter],
                "number": p.number,
                "title": p.title,
                "start": p.start,
                "end": p.end,
                "text": classic.text[p.start : p.end],
                "sentences": classic.sentences[bisect_left(starts, p.start) : bisect_left(starts, p.end)],
                "juan": pages.at(p.start)[0],
                "page": pages.at(p.start)[1],
            }
            for p in classic.passages
        ),
    )
    _switch(edition, source, classic.document, coverage=None)


def store_commentary(edition: Edition, source: Source, analysis: Analysis, texts: Texts) -> None:
    """The caller has locked the edition's row, so the corrections read here are all that there are."""
    for model in (Quotation, Note, Gloss):
        model.objects.filter(edition=edition).delete()
    maker = RowMaker(edition, analysis.classic.text, analysis.commentary)
    insert_rows(Quotation, map(maker.quotation, analysis.quotations))
    insert_rows(Note, map(maker.note, analysis.notes))
    replay = Replay(maker.glosses(analysis.glosses), texts, maker)
    for correction in standing_corrections(edition, Correction.Subject.GLOSS):
        replay.apply(correction)
    insert_rows(Gloss, replay.rows.values())
    _switch(edition, source, analysis.commentary, coverage=analysis.coverage)


def _switch(edition: Edition, source: Source, document: Document, coverage: float | None) -> None:
    Text.objects.filter(edition=edition).delete()
    Text.objects.create(edition_id=edition.pk, content=document.text, structure=structure_of(document))
    Edition.objects.filter(pk=edition.pk).update(
        revision=F("revision") + 1,
        source=source,
        analyser=ANALYSER_VERSION,
        analysed_at=timezone.now(),
        length=len(document.text),
        coverage=coverage,
    )
    edition.refresh_from_db()
