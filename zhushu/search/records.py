"""What the index holds of a passage, a note or a gloss, and how that is read from an edition's rows."""

import json
import zlib
from collections.abc import Collection, Iterator
from enum import StrEnum
from typing import NamedTuple

from zhushu.library.models import Edition, Gloss, Note, Passage
from zhushu.search.tokens import tokens_of
from zhushu.text.characters import HAN
from zhushu.text.document import Span
from zhushu.text.folding import fold

_INLINE_LAYER = "注"
_encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode


class Scope(StrEnum):
    CLASSIC = "classic"
    NOTES = "notes"
    GLOSSES = "glosses"


class Record(NamedTuple):
    """Enough to show and link a result without its row, which a re-analysis may have replaced since."""

    scope: Scope
    layer: str
    passage: str  # its number in the classic; empty for a note that could not be placed
    start: int  # in the edition's text
    juan: str
    page: str
    text: str
    holes: tuple[Span, ...] = ()  # a passage's inline notes, which a phrase reads across
    # Of a gloss only. `term`, `classic_start` and `classic_end` name its annotation object.
    key: str = ""
    term: str = ""
    classic_start: int = 0
    classic_end: int = 0
    kind: str = ""
    definition: str = ""
    speaker: str = ""

    def dump(self) -> str:
        return _encode(self if self.key else self[:8])

    @classmethod
    def load(cls, dumped: str) -> "Record":
        record = cls(*json.loads(dumped))
        return record._replace(scope=Scope(record.scope), holes=tuple(Span(*hole) for hole in record.holes))


class Entry(NamedTuple):
    """A record at its place in the index, with its tokens as written and as folded."""

    section: int
    position: int
    record: Record
    exact: str
    folded: str

    @classmethod
    def of(cls, section: int, position: int, record: Record) -> "Entry":
        exact = tokens_of(record.text, record.holes)
        return cls(section, position, record, exact, fold(exact))


def checksum(dumped: str) -> int:
    return zlib.crc32(dumped.encode())


def records_of(edition: Edition) -> list[Record]:
    if edition.is_classic:
        return list(_passage_records(edition))
    notes = Note.objects.filter(edition=edition).order_by("start")
    return [
        *(
            Record(Scope.NOTES, layer, number or "", start, juan, page, text)
            for layer, number, start, juan, page, text in notes.values_list(
                "layer", "passage__number", "start", "juan", "page", "text"
            )
        ),
        *gloss_records(edition.pk),
    ]


def gloss_records(edition_id: int, keys: Collection[str] | None = None) -> Iterator[Record]:
    glosses = Gloss.objects.standing().filter(edition_id=edition_id).order_by("start", "key")
    if keys is not None:
        glosses = glosses.filter(key__in=keys)
    place = ("layer", "passage__number", "start", "juan", "page")
    content = ("key", "term", "classic_start", "classic_end", "kind", "definition", "speaker")
    for row in glosses.values_list(*place, *content, "headword", "statement"):
        text = _gloss_text(headword=row[12], statement=row[13], definition=row[10])
        yield Record._make((Scope.GLOSSES, *row[:5], text, (), *row[5:12]))


def _gloss_text(headword: str, statement: str, definition: str) -> str:
    """The statement, with the headword if it leaves that unsaid (音悅), and the definition if an editor reworded it."""
    if not _says(statement, definition):
        statement = f"{statement}〔{definition}〕" if statement else definition
    return statement if _says(statement, headword) else f"{headword}：{statement}"


def _says(statement: str, words: str) -> bool:
    return words in statement or fold(tokens_of(words)) in fold(tokens_of(statement))


def _passage_records(edition: Edition) -> Iterator[Record]:
    """A classic's sentences leave out its inline notes, so the text between them is indexed as notes."""
    passages = Passage.objects.filter(edition=edition).order_by("start")
    for number, start, juan, page, text, sentences in passages.values_list(
        "number", "start", "juan", "page", "text", "sentences"
    ):
        edges = [0, *(edge - start for sentence in sentences for edge in sentence), len(text)]
        gaps = map(Span, edges[::2], edges[1::2]) if sentences else ()
        holes = tuple(gap for gap in gaps if HAN.search(text, *gap))
        yield Record(Scope.CLASSIC, "", number, start, juan, page, text, holes)
        for first, last in holes:
            yield Record(Scope.NOTES, _INLINE_LAYER, number, start + first, juan, page, text[first:last])
