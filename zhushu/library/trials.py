"""Tries another choice of formulae on a commentary, and says which glosses would come and go. It stores nothing."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.db.models import QuerySet

from zhushu.annotation.formulae import Formula, list_formulae, parse_patterns, shapes_of
from zhushu.annotation.glosses import extract_glosses
from zhushu.annotation.model import Gloss, Note
from zhushu.library.models import Edition
from zhushu.library.models import Gloss as GlossRow
from zhushu.library.texts import Texts, load_quotations, texts_of

# Characters of notes read for one preview. More covers a longer book at once, and keeps the editor waiting.
PART_LENGTH = 100_000
# With more words than this to look for, sifting the notes would take longer than it saves.
_MOST_CUES = 40


@dataclass(frozen=True, slots=True)
class Trial:
    """`switched_off` is for the whole book. `gained` and `lost` are for one part of the notes that could change."""

    switched_off: QuerySet[GlossRow]
    gained: list[Gloss]
    lost: list[Gloss]
    part: int
    parts: int


def try_formulae(edition: Edition, disabled: Sequence[str], added: Sequence[str], part: int = 1) -> Trial:
    """Glosses that an editor has reviewed are left out, since no choice of formulae changes them."""
    was_disabled, was_added = set(edition.disabled_formulae), edition.added_formulae
    unreviewed = edition.glosses.filter(review=GlossRow.Review.UNREVIEWED)
    switched_off = unreviewed.filter(formula__in=set(disabled) - was_disabled).order_by("start")
    changed = [formula for formula in list_formulae() if formula.name in was_disabled - set(disabled)]
    changed += set(parse_patterns(added)) ^ set(parse_patterns(was_added))
    if not changed:
        return Trial(switched_off, [], [], 1, 1)
    texts, quotations = texts_of(edition), load_quotations(edition)
    parts = _parts(edition, changed, texts)
    part = min(max(part, 1), len(parts))
    before, after = (
        {
            _identity(gloss): gloss
            for gloss in extract_glosses(
                texts.classic, texts.commentary, quotations, parts[part - 1], disabled=off, added=patterns
            )
        }
        for off, patterns in (({*was_disabled, *disabled}, was_added), (set(disabled), added))
    )
    reviewed = edition.glosses.exclude(review=GlossRow.Review.UNREVIEWED).values_list("start", "kind", "classic_start")
    kept = set(reviewed)
    gained, lost = (
        [gloss for identity, gloss in these.items() if identity not in those and identity[:3] not in kept]
        for these, those in ((after, before), (before, after))
    )
    return Trial(switched_off, gained, lost, part, len(parts))


def _identity(gloss: Gloss) -> tuple[object, ...]:
    return gloss.start, gloss.kind, gloss.classic_start, gloss.classic_end, gloss.definition


def _parts(edition: Edition, formulae: Sequence[Formula], texts: Texts) -> list[list[Note]]:
    """All the notes of a short book; of a long one, those that have the formulae's words, in parts."""
    rows = edition.notes.exclude(passage=None).order_by("start")
    notes = [Note(*row) for row in rows.values_list("start", "end", "classic_start", "classic_end", "layer")]
    cues = {max(f"{shape.before},{shape.link},{shape.after}".split(","), key=len) for shape, _ in shapes_of(formulae)}
    if sum(note.end - note.start for note in notes) <= PART_LENGTH:
        return [notes]
    parts: list[list[Note]] = [[]]
    length = 0
    for note in notes:
        words = texts.in_commentary.words_in(note.start, note.end)
        if not 0 < len(cues) <= _MOST_CUES or any(cue in words for cue in cues):
            if length > PART_LENGTH:
                parts.append([])
                length = 0
            parts[-1].append(note)
            length += note.end - note.start
    return parts
