"""The life of a generation: written unseen, made live in one transaction, corrected in place, retired and deleted."""

import secrets
from collections import Counter
from collections.abc import Callable, Collection

from django.db import transaction
from django.db.models import F, Q, QuerySet

from zhushu.library.models import Edition
from zhushu.search.backends.base import SECTION_BITS, Backend
from zhushu.search.models import Generation, Section
from zhushu.search.records import Entry, Record, Scope, gloss_records, records_of
from zhushu.search.tallies import adjust_tallies, count_tokens, store_tallies
from zhushu.search.tokens import folding_checksum

Progress = Callable[[float], object]

# A larger batch is a little cheaper; a smaller one reports progress sooner and keeps other writers waiting less.
BATCH_RECORDS = 4000
BATCH_CHARACTERS = 200_000
_CORRECTIONS_AT_ONCE = 500
_LAYER_ORDER = ("傳", "注", "箋", "音義", "疏", "譯", "評", "校")  # roughly by age; other layers follow


def live(index: str) -> QuerySet[Generation]:
    return Generation.objects.filter(index=index, state=Generation.State.LIVE)


def up_to_date(index: str) -> QuerySet[Generation]:
    return live(index).filter(revision=F("edition__revision"), folding=folding_checksum(), pending=[])


def build(backend: Backend, index: str, edition_id: int, progress: Progress) -> None:
    """Indexes the edition's rows as a new generation, again if a new analysis replaces them meanwhile."""
    while generation := _begin(index, edition_id):
        assert generation.edition is not None
        entries = _arrange(generation, records_of(generation.edition))
        # Saved first, so that what a killed run wrote can be found and deleted.
        Generation.objects.filter(pk=generation.pk).update(sections=generation.sections)
        _write(backend, index, entries, progress)
        outdated = not _go_live(generation, count_tokens(generation, entries))
        if outdated:
            _delete_records(backend, generation)
        else:
            correct(backend, index, edition_id, generation.pending)
        sweep(backend, index)
        if not outdated or live(index).filter(edition_id=edition_id, revision=F("edition__revision")).exists():
            return


def note_corrections(edition_id: int, keys: Collection[str]) -> None:
    """Leaves the keys with each of the edition's generations, which is stale until `correct` has dealt with them."""
    with transaction.atomic():
        _lock(edition_id)
        for generation in Generation.objects.filter(edition_id=edition_id):
            Generation.objects.filter(pk=generation.pk).update(pending=[*generation.pending, *keys])


def correct(backend: Backend, index: str, edition_id: int, keys: list[str]) -> None:
    """Makes the live generation agree with the database on these glosses."""
    for first in range(0, len(keys), _CORRECTIONS_AT_ONCE):
        batch = keys[first : first + _CORRECTIONS_AT_ONCE]
        with transaction.atomic():
            revision = _lock(edition_id)
            # Glosses of a newer analysis must not be mixed into an older one, which is about to be replaced anyway.
            if generation := live(index).filter(edition_id=edition_id, revision=revision or 0).first():
                _replace_glosses(backend, generation, list(gloss_records(edition_id, batch)), batch)
                # A key noted twice and dealt with once stays: a run that died may have left the tallies wrong.
                generation.pending = list((Counter(generation.pending) - Counter(batch)).elements())
                generation.save(update_fields=["sections", "pending"])


def sweep(backend: Backend, index: str) -> None:
    """Deletes the generations that no search will use again."""
    for generation in Generation.objects.filter(Q(state=Generation.State.RETIRED) | Q(edition=None), index=index):
        _delete_records(backend, generation)
        Generation.objects.filter(pk=generation.pk).delete()


def _lock(edition_id: int) -> int | None:
    """Makes changes to one edition's generations take turns until the transaction ends, and gives its revision."""
    rows = Edition.objects.filter(pk=edition_id).order_by().select_for_update(no_key=True)
    return rows.values_list("revision", flat=True).first()


@transaction.atomic
def _begin(index: str, edition_id: int) -> Generation | None:
    if not (revision := _lock(edition_id)):
        return None
    edition = Edition.objects.get(pk=edition_id)
    return Generation.objects.create(edition=edition, index=index, revision=revision, folding=folding_checksum())


def _new_section(scope: str, layer: str, size: int) -> Section:
    return Section(secrets.randbits(SECTION_BITS), scope, layer, size)


def _arrange(generation: Generation, records: list[Record]) -> list[Entry]:
    def order(group: tuple[Scope, str]) -> tuple[int, int, str]:
        scope, layer = group
        return list(Scope).index(scope), (*_LAYER_ORDER, layer).index(layer), layer

    groups: dict[tuple[Scope, str], list[Record]] = {}
    for record in records:
        groups.setdefault((record.scope, record.layer), []).append(record)
    generation.sections = [_new_section(*group, len(groups[group])) for group in sorted(groups, key=order)]
    return [
        Entry.of(section.number, position, record)
        for section in generation.sections
        for position, record in enumerate(groups[section.scope, section.layer])
    ]


def _write(backend: Backend, index: str, entries: list[Entry], progress: Progress) -> None:
    first = characters = 0
    for end, entry in enumerate(entries, 1):
        characters += len(entry.exact)
        if end == len(entries) or end - first == BATCH_RECORDS or characters >= BATCH_CHARACTERS:
            backend.write(index, entries[first:end])
            first, characters = end, 0
            progress(end / len(entries))
    backend.refresh(index)


@transaction.atomic
def _go_live(generation: Generation, counts: dict[str, list[int]]) -> bool:
    """False if the rows changed since they were read, or a run that began later has finished first."""
    assert generation.edition_id is not None
    revision = _lock(generation.edition_id)
    own = Generation.objects.filter(pk=generation.pk)
    if revision != generation.revision or not own.filter(state=Generation.State.BUILDING).exists():
        own.update(state=Generation.State.RETIRED)
        return False
    earlier = Generation.objects.filter(index=generation.index, edition=generation.edition_id, pk__lt=generation.pk)
    earlier.update(state=Generation.State.RETIRED)
    store_tallies(generation, counts)
    own.update(state=Generation.State.LIVE)
    generation.refresh_from_db(fields=["pending"])
    return True


def _delete_records(backend: Backend, generation: Generation) -> None:
    for section in generation.list_sections():
        for first in range(0, section.size, BATCH_RECORDS):
            backend.delete(generation.index, section.number, range(first, min(section.size, first + BATCH_RECORDS)))


def _replace_glosses(backend: Backend, generation: Generation, records: list[Record], keys: list[str]) -> None:
    sections = generation.list_sections()
    old = backend.find_glosses(generation.index, [s.number for s in sections if s.scope == Scope.GLOSSES], keys)
    places = {(entry.record.key, entry.record.layer): entry[:2] for entry in old}
    new = [Entry.of(*(places.get((r.key, r.layer)) or _append(sections, r.layer)), r) for r in records]
    generation.sections = sections
    backend.write(generation.index, new)
    for section, position in {entry[:2] for entry in old} - {entry[:2] for entry in new}:
        backend.delete(generation.index, section, [position])
    backend.refresh(generation.index)
    adjust_tallies(generation, old, new)


def _append(sections: list[Section], layer: str) -> tuple[int, int]:
    """Makes room for one more gloss at the end of its layer's section."""
    for index, section in enumerate(sections):
        if (section.scope, section.layer) == (Scope.GLOSSES, layer):
            sections[index] = section._replace(size=section.size + 1)
            return section.number, section.size
    sections.append(_new_section(Scope.GLOSSES, layer, 1))
    return sections[-1].number, 0
