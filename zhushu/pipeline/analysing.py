"""The stages of an analysis job up to its one transaction: read, align, extract, store."""

from dataclasses import dataclass

from django.db import transaction
from django.utils import timezone

from zhushu.alignment.aligner import align
from zhushu.analysis import ANALYSER_VERSION, Analysis, annotate
from zhushu.library.boundaries import Moved, apply_moves
from zhushu.library.documents import load_classic, load_document, read_source
from zhushu.library.models import Change, Correction, Edition, Source
from zhushu.library.replaying import standing_corrections
from zhushu.library.storing import store_classic, store_commentary
from zhushu.library.texts import Texts
from zhushu.pipeline import jobs
from zhushu.pipeline.attempt import Attempt
from zhushu.pipeline.models import Job
from zhushu.text.classic import Classic
from zhushu.text.division import divide
from zhushu.text.errors import InputError


class OutdatedError(Exception):
    """What the analysis was computed from has changed in the meantime, so it must be computed again."""


@dataclass(frozen=True, slots=True)
class _Result:
    edition: Edition
    source: Source
    analysis: Analysis
    texts: Texts
    moved: Moved
    instructions: list[int]


def analyse_and_store(attempt: Attempt) -> None:
    edition, source = attempt.job.edition, attempt.job.source
    assert source is not None
    if edition.source is not None and edition.source.pk > source.pk:
        source = edition.source  # a job retried late must not bring back files that have since been replaced
    if edition.base is None:
        _classic(attempt, edition, source)
    else:
        _commentary(attempt, edition, edition.base, source)


def _commentary(attempt: Attempt, edition: Edition, base: Edition, source: Source) -> None:
    with attempt.stage(Job.Stage.READ):
        classic, document = load_classic(base), read_source(source)
    result = _analyse(attempt, edition, source, Texts(classic, document))
    with attempt.stage(Job.Stage.STORE), transaction.atomic():
        _store(result)
        # Not locked, so that workers store side by side. Should the classic change after this check, its old
        # passages are gone and the foreign keys refuse the commit.
        if not Edition.objects.filter(pk=base.pk, revision=base.revision).exists():
            raise OutdatedError
        attempt.report(stored=True)


def _classic(attempt: Attempt, edition: Edition, source: Source) -> None:
    """A changed classic moves every offset in its commentaries, so they all switch with it."""
    with attempt.stage(Job.Stage.READ):
        classic = divide(read_source(source))
        changed = not edition.revision or classic != load_classic(edition)
    commentaries = edition.commentaries.filter(revision__gt=0) if changed else []
    results = [_realign(attempt, commentary, classic) for commentary in commentaries]
    with attempt.stage(Job.Stage.STORE), transaction.atomic():
        _lock(edition)
        if changed:
            store_classic(edition, source, classic)
        else:
            Edition.objects.filter(pk=edition.pk).update(
                source=source, analyser=ANALYSER_VERSION, analysed_at=timezone.now()
            )
        for result in results:
            _store(result)
        for result in results:
            jobs.enqueue(result.edition, Job.Kind.INDEX)
        attempt.report(stored=True)


def _realign(attempt: Attempt, commentary: Edition, classic: Classic) -> _Result:
    assert commentary.source is not None
    try:
        return _analyse(attempt, commentary, commentary.source, Texts(classic, load_document(commentary)))
    except InputError as error:
        raise InputError(
            "{commentary} does not fit the new text of its classic. {cause}",
            commentary=str(commentary),
            cause=error.wording,
        ) from error


def _analyse(attempt: Attempt, edition: Edition, source: Source, texts: Texts) -> _Result:
    with attempt.stage(Job.Stage.ALIGN):
        aligned = align(texts.classic, texts.commentary)
        instructions = _instructions(edition)
        edition.refresh_from_db(fields=["disabled_formulae", "added_formulae"])
        moved = apply_moves(aligned, standing_corrections(edition, Correction.Subject.QUOTATION), texts)
    with attempt.stage(Job.Stage.EXTRACT):
        disabled, added = edition.disabled_formulae, edition.added_formulae
        analysis = annotate(texts.classic, texts.commentary, moved.quotations, disabled=disabled, added=added)
        # `texts` remembers what it finds, which keeps this search out of the transaction.
        for correction in standing_corrections(edition, Correction.Subject.GLOSS):
            texts.find(correction.state)
    return _Result(edition, source, analysis, texts, moved, instructions)


def _instructions(edition: Edition) -> list[int]:
    """The editors' changes that steer an analysis. Those to glosses are laid over it as it is stored."""
    steering = (Correction.Subject.QUOTATION, Correction.Subject.FORMULAE)
    changes = Change.objects.filter(correction__edition=edition, correction__subject__in=steering, undone_at=None)
    return list(changes.order_by("id").values_list("id", flat=True))


def _store(result: _Result) -> None:
    _lock(result.edition)
    if _instructions(result.edition) != result.instructions:
        raise OutdatedError
    result.moved.record()
    store_commentary(result.edition, result.source, result.analysis, result.texts)


def _lock(edition: Edition) -> None:
    if not Edition.objects.select_for_update(no_key=True).filter(pk=edition.pk, revision=edition.revision).order_by():
        raise OutdatedError
