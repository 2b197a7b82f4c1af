"""Records an editor's changes to one commentary, and undoes them.

A gloss's row changes in the same transaction. A change to a quotation or to the formulae takes effect with the next
analysis. Each act raises `StaleError` if the edition has been analysed anew since it was loaded.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from zhushu.alignment.model import Quotation
from zhushu.annotation.model import Gloss
from zhushu.library import boundaries
from zhushu.library.anchors import Anchor
from zhushu.library.bulk import insert_rows
from zhushu.library.models import Change, Correction, Edition
from zhushu.library.models import Gloss as GlossRow
from zhushu.library.replaying import Replay, Standing, gloss_of, record_fit, state_of
from zhushu.library.rows import Row, RowMaker
from zhushu.library.texts import StaleError, State, Texts, texts_of

_Subject, _Action = Correction.Subject, Change.Action
_COLUMNS = [field.attname for field in GlossRow._meta.concrete_fields if not field.primary_key]


def review_gloss(edition: Edition, row: GlossRow, action: str, author: User, new: Gloss | None = None) -> Change:
    """Accepts or rejects the gloss as it stands, or with `Action.EDIT` makes it `new`."""
    texts = texts_of(edition)
    origin = state_of(gloss_of(row), texts)
    state = state_of(new, texts) if new else origin
    with _locked(edition):
        # A corrected row is replaced, so another editor's change shows as a missing id.
        if not edition.glosses.filter(pk=row.pk).exists():
            raise StaleError
        change = _record(_correction(edition, _Subject.GLOSS, row.key, origin), action, state, author)
        _settle(edition, change.correction, texts)
    return change


def add_gloss(edition: Edition, gloss: Gloss, author: User) -> Change:
    texts = texts_of(edition)
    state = state_of(gloss, texts)
    with _locked(edition):
        change = _record(edition.corrections.create(subject=_Subject.GLOSS), _Action.ADD, state, author)
        _settle(edition, change.correction, texts)
    return change


def move_quotation(edition: Edition, old: Quotation, new: Quotation | None, author: User) -> Change:
    """Without `new`, the stretch is no quotation at all."""
    texts = texts_of(edition)
    origin, state = boundaries.state_of(old, texts), boundaries.state_of(new or old, texts)
    with _locked(edition):
        correction = _correction(edition, _Subject.QUOTATION, str(old.start), origin)
        return _record(correction, _Action.EDIT if new else _Action.REJECT, state, author)


def set_formulae(edition: Edition, disabled: Sequence[str], added: Sequence[str], author: User) -> Change:
    origin = {"disabled": edition.disabled_formulae, "added": edition.added_formulae}
    state = {"disabled": list(disabled), "added": list(added)}
    with _locked(edition):
        _use_formulae(edition, state)
        return _record(_correction(edition, _Subject.FORMULAE, "", origin), _Action.EDIT, state, author)


def undo(edition: Edition, change: Change, author: User) -> set[str]:
    """Takes back a correction's last change, and returns the keys of the glosses that this touches."""
    texts = texts_of(edition)
    with _locked(edition):
        correction = edition.corrections.get(changes=change)
        standing = _changes(correction)
        if standing[-1:] != [change]:
            raise StaleError
        Change.objects.filter(pk=change.pk).update(undone_by=author, undone_at=timezone.now())
        if correction.subject == _Subject.FORMULAE:
            _use_formulae(edition, standing[-2].state if len(standing) > 1 else correction.origin or {})
        return _settle(edition, correction, texts) if correction.subject == _Subject.GLOSS else set()


@contextmanager
def _locked(edition: Edition) -> Iterator[None]:
    """An analysis holds the same row while it stores, so a change is either replayed by it or made after it."""
    with transaction.atomic():
        if not Edition.objects.filter(pk=edition.pk, revision=edition.revision).update(corrected_at=timezone.now()):
            raise StaleError
        yield


def _correction(edition: Edition, subject: str, key: str, origin: State) -> Correction:
    known = Correction.objects.standing().filter(edition=edition, subject=subject, key=key).first()
    return known or edition.corrections.create(subject=subject, key=key, origin=origin)


def _record(correction: Correction, action: str, state: State, author: User) -> Change:
    return correction.changes.create(action=action, state=state, author=author)


def _changes(correction: Correction) -> list[Change]:
    return list(correction.changes.filter(undone_at=None).order_by("id"))


def _use_formulae(edition: Edition, state: State) -> None:
    edition.disabled_formulae, edition.added_formulae = state["disabled"], state["added"]
    edition.save(update_fields=["disabled_formulae", "added_formulae"])


def _settle(edition: Edition, correction: Correction, texts: Texts) -> set[str]:
    """Brings back the analyser's row, replays the correction over it, and returns the keys before and after."""
    glosses, before = edition.glosses, correction.key
    if glosses.filter(key=before).exclude(review=GlossRow.Review.UNREVIEWED).delete()[0] and correction.found:
        insert_rows(GlossRow, [correction.found])
    if changes := _changes(correction):
        rows = _rows_under(edition, [correction.origin, changes[-1].state], texts)
        maker = RowMaker(edition, texts.classic.text, texts.commentary)
        replay = Replay(rows, texts, maker, is_taken=lambda key: glosses.filter(key=key).exists())
        if row := replay.apply(Standing(correction, changes)):
            glosses.filter(key=row["key"]).delete()
            insert_rows(GlossRow, [row])
    else:
        record_fit(correction, fits=True)
    return {before, correction.key} - {""}


def _rows_under(edition: Edition, states: Sequence[State | None], texts: Texts) -> list[Row]:
    """The analyser's rows whose statements overlap those of these states."""
    overlapping = Q(pk__in=[])
    for state in states:
        if state and (span := texts.in_commentary.find(Anchor(*state["words"]))):
            overlapping |= Q(start__lt=span.end, end__gt=span.start)
    return list(edition.glosses.filter(overlapping, review=GlossRow.Review.UNREVIEWED).values(*_COLUMNS))
