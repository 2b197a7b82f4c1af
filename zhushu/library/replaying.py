"""Lays editors' corrections over the glosses that an analyser found, alike after one change and after an analysis."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, dataclass

from zhushu.annotation.model import Gloss, Reading
from zhushu.library.anchors import Anchor, bare
from zhushu.library.models import Change, Correction, Edition
from zhushu.library.models import Gloss as GlossRow
from zhushu.library.rows import Row, RowMaker, sense_key_of
from zhushu.library.texts import State, Texts
from zhushu.text.document import Span

_WORDING = ("headword", "kind", "definition", "layer", "speaker", "formula", "subtype", "alternative")


@dataclass(frozen=True, slots=True)
class Standing:
    """A correction with those of its changes that have not been undone, oldest first."""

    correction: Correction
    changes: Sequence[Change]

    @property
    def state(self) -> State:
        return self.changes[-1].state

    @property
    def rejected(self) -> bool:
        return self.changes[-1].action == Change.Action.REJECT

    @property
    def review(self) -> str:
        if self.rejected:
            return GlossRow.Review.REJECTED
        if self.correction.origin is None:
            return GlossRow.Review.ADDED
        edited = any(change.action == Change.Action.EDIT for change in self.changes)
        return GlossRow.Review.EDITED if edited else GlossRow.Review.ACCEPTED


def standing_corrections(edition: Edition, subject: str) -> list[Standing]:
    """In the order in which they were last changed."""
    rows = Change.objects.filter(correction__edition=edition, correction__subject=subject, undone_at=None)
    changes = defaultdict(list)
    for change in rows.select_related("correction").order_by("id"):
        changes[change.correction].append(change)
    return sorted((Standing(*pair) for pair in changes.items()), key=lambda standing: standing.changes[-1].pk)


def gloss_of(row: GlossRow) -> Gloss:
    return Gloss(
        **{name: getattr(row, name) for name in (*_WORDING, "start", "end", "classic_start", "classic_end")},
        reading=Reading(row.fanqie, row.homophone, row.tone, row.middle_chinese),
    )


def state_of(gloss: Gloss, texts: Texts) -> State:
    anchors = texts.anchors(Span(gloss.start, gloss.end), Span(gloss.classic_start, gloss.classic_end))
    return anchors | {name: getattr(gloss, name) for name in _WORDING} | {"reading": asdict(gloss.reading or Reading())}


def record_fit(correction: Correction, fits: bool, key: str = "", found: Row | None = None) -> None:
    if (correction.fits, correction.key, correction.found) != (fits, key, found):
        correction.fits, correction.key, correction.found = fits, key, found
        correction.save(update_fields=["fits", "key", "found"])


class Replay:
    """The analyser's rows, from which each correction takes the one that it is about."""

    def __init__(
        self, rows: Iterable[Row], texts: Texts, maker: RowMaker, is_taken: Callable[[str], bool] = lambda key: False
    ) -> None:
        self._texts, self._maker, self._is_taken = texts, maker, is_taken
        self._found = sorted(rows, key=lambda row: row["start"])
        self._longest = max((row["end"] - row["start"] for row in self._found), default=0)
        self.rows = {row["key"]: row for row in self._found}

    def apply(self, standing: Standing) -> Row | None:
        """Puts the editor's gloss among `rows` and returns it, or records that it no longer fits."""
        correction = standing.correction
        gloss = self._place(standing.state)
        if gloss is None:
            record_fit(correction, fits=False)
            return None
        found = self._counterpart(correction.origin, correction.key) if correction.origin else None
        found = found or self._counterpart(standing.state, correction.key, exactly=True)
        row = self._maker.gloss(gloss) | {"review": standing.review}
        if found:
            row |= {"key": found["key"], "layer": found["layer"]}
        else:
            first = self._place(correction.origin or standing.changes[0].state)
            row["key"] = self._free_key(self._maker.gloss(first or gloss)["key"])
        self.rows[row["key"]] = row
        record_fit(correction, True, row["key"], found)
        return row

    def _place(self, state: State) -> Gloss | None:
        spans = self._texts.find(state)
        if spans is None:
            return None
        offsets = dict(zip(("start", "end", "classic_start", "classic_end"), (*spans[0], *spans[1]), strict=True))
        return Gloss(**{name: state[name] for name in _WORDING} | offsets, reading=Reading(**state["reading"]))

    def _counterpart(self, state: State, key: str, exactly: bool = False) -> Row | None:
        """The analyser's version of a gloss. A newer one may cut the statement or place the word a little otherwise."""
        span = self._texts.in_commentary.find(Anchor(*state["words"]))
        if span is None:
            return None
        word = self._texts.in_classic.find(Anchor(*state["classic_words"])) or Span(0, 0)
        sense, headword = sense_key_of(state["definition"]), bare(state["headword"])
        first, last = (
            bisect_left(self._found, offset, key=lambda row: row["start"])
            for offset in (span.start - self._longest, span.end)
        )
        ranked = []
        for row in self._found[first:last]:
            if row["kind"] != state["kind"] or row["end"] <= span.start or self.rows[row["key"]] is not row:
                continue
            its_sense = sense_key_of(row["definition"])
            same = (Span(row["classic_start"], row["classic_end"]) == word, its_sense == sense)
            on_word = row["classic_start"] < word.end and row["classic_end"] > word.start
            alike = (on_word or bare(row["headword"]) == headword) and (sense in its_sense or its_sense in sense)
            if all(same) or (alike and not exactly):
                ranked.append(((*same, row["start"] == span.start, row["key"] == key), row))
        return max(ranked, key=lambda pair: pair[0])[1] if ranked else None

    def _free_key(self, wanted: str) -> str:
        key, number = wanted, 1
        while key in self.rows or self._is_taken(key):
            number += 1
            key = f"{wanted}-{number}"
        return key
