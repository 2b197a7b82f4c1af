"""Keeps the index in step with the database. Any of these may be killed midway, or run twice at once."""

from collections.abc import Callable, Collection
from contextlib import suppress

from django.db.models import QuerySet

from zhushu.library.models import Edition
from zhushu.search import generations
from zhushu.search.backends import get_backend
from zhushu.search.backends.base import Backend, Contents, is_readable
from zhushu.search.errors import IndexGoneError, SearchUnavailableError
from zhushu.search.generations import Progress
from zhushu.search.models import Generation
from zhushu.search.records import checksum, records_of
from zhushu.text.errors import InputError

# Only a rebuild that ends at that very moment spoils an attempt, so a third is already a sign of something else.
_ATTEMPTS = 3
# Rounds in which a rebuild takes in what changed while it ran. With editors at work there may always be one more.
_CATCH_UP_ROUNDS = 3


def index_edition(edition: Edition, progress: Progress = lambda share: None) -> None:
    """Indexes the rows that the edition has now, whether public or not. Call it outside a transaction."""
    _on_current_index(lambda backend, index: generations.build(backend, index, edition.pk, progress))


def drop_edition(edition_id: int) -> None:
    """Frees an edition's space in the index, before or after its row is deleted. Withdrawing one needs no call."""
    Generation.objects.filter(edition_id=edition_id).update(state=Generation.State.RETIRED)
    # What is left now is out of sight, and goes when the next edition is indexed.
    with suppress(SearchUnavailableError):
        if index := _readable_index(backend := get_backend()):
            generations.sweep(backend, index)


def reindex_glosses(edition: Edition, keys: Collection[str]) -> None:
    """Shows glosses as they are now, after the commit that edited, added, rejected or deleted them.

    It does not fail when the server is down: the edition is then among `stale_editions()` until it is indexed again.
    """
    unique = sorted(set(keys))
    generations.note_corrections(edition.pk, unique)
    with suppress(SearchUnavailableError):
        _on_current_index(lambda backend, index: generations.correct(backend, index, edition.pk, unique))


def stale_editions() -> QuerySet[Edition]:
    """The analysed editions that the index in use lacks, or holds in an older state. It costs one look at the alias."""
    return _stale(_readable_index(get_backend()) or "")


def rebuild(progress: Progress = lambda share: None) -> None:
    """Indexes the library afresh beside the index in use, and then moves the alias to it."""
    backend = get_backend()
    old, new = backend.current(), backend.create()
    try:
        _fill(backend, new, progress)
        for _ in range(_CATCH_UP_ROUNDS):
            _fill(backend, new)
        # Without an index to begin with, a job may have made the first one meanwhile.
        swapped = backend.swap(old or backend.current(), new)
    except IndexGoneError:
        swapped = False
    except BaseException:
        with suppress(SearchUnavailableError):
            if backend.current() != new:
                _destroy(backend, new)
        raise
    if not swapped:
        _destroy(backend, new)
        raise InputError("Another rebuild of the search index finished first, so this one was given up.")
    _fill(backend, new)
    others = {*backend.indexes(), *Generation.objects.values_list("index", flat=True).distinct()}
    for index in others - {new, backend.current()}:
        _destroy(backend, index)
    progress(1.0)


def probe() -> str:
    """One line on the back end, for people. Raises `SearchUnavailableError` with the cause if it cannot be used."""
    return get_backend().describe()


def differences() -> list[str]:
    """One sentence for each edition whose records in the index are not those of its rows. It reads every row."""
    backend = get_backend()
    index = backend.current() or ""
    if index and not is_readable(index):
        return [f"The index {index} has another release's schema."]
    indexed = {generation.edition_id: generation for generation in generations.live(index)}
    stale = set(_stale(index).values_list("pk", flat=True))
    found = []
    for edition in Edition.objects.filter(revision__gt=0):
        if edition.pk not in indexed:
            found.append(f"{edition.slug} is not in the index.")
        elif edition.pk in stale:
            found.append(f"{edition.slug} is out of date in the index.")
        else:
            records = records_of(edition)
            due = Contents(len(records), sum(checksum(record.dump()) for record in records))
            held = backend.contents(index, [section.number for section in indexed[edition.pk].list_sections()])
            if held.records != due.records:
                found.append(f"{edition.slug} has {held.records} records in the index, {due.records} in the database.")
            elif held != due:
                found.append(f"{edition.slug} reads differently in the index and in the database.")
    return found


def _readable_index(backend: Backend) -> str | None:
    index = backend.current()
    return index if index and is_readable(index) else None


def _stale(index: str) -> QuerySet[Edition]:
    return Edition.objects.filter(revision__gt=0).exclude(pk__in=generations.up_to_date(index).values("edition_id"))


def _on_current_index(action: Callable[[Backend, str], None]) -> None:
    """Acts on the index in use, making one if need be, and again if a rebuild has replaced it meanwhile."""
    backend = get_backend()
    for _ in range(_ATTEMPTS):
        with suppress(IndexGoneError):
            index = backend.current()
            if not index or not is_readable(index):
                old, index = index, backend.create()
                if not backend.swap(old, index):
                    backend.destroy(index)
                    continue
                if old:
                    _destroy(backend, old)
            action(backend, index)
            if backend.current() == index:
                return
    raise SearchUnavailableError("The search index keeps being replaced.")


def _fill(backend: Backend, index: str, progress: Progress = lambda share: None) -> None:
    lengths = dict(_stale(index).values_list("pk", "length"))
    total, done = sum(lengths.values()) or 1, 0

    def report(share: float) -> None:
        progress((done + share * length) / total)

    for edition_id, length in lengths.items():
        generations.build(backend, index, edition_id, report)
        done += length


def _destroy(backend: Backend, index: str) -> None:
    if index in backend.indexes():
        backend.destroy(index)
    Generation.objects.filter(index=index).delete()
