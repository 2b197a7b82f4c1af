"""Turns the quotations, notes and glosses of an analysis into the column values of their rows."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from typing import Any

from zhushu.alignment.model import Quotation
from zhushu.annotation.model import Gloss, Note, Reading
from zhushu.library.models import Edition
from zhushu.text.characters import HAN_RANGES
from zhushu.text.document import Document, Span
from zhushu.text.folding import fold, fold_graphic

Row = dict[str, Any]

# A citation quotes whole clauses around its headword: enough to recognise the place, little enough for one line.
SHORTEST_QUOTATION = 5
QUOTATION_REACH = 16
# Senses are told apart by this many characters; more would not fit a PostgreSQL index entry.
LONGEST_SENSE_KEY = 200

_CLAUSE = re.compile(r"[^，。；：？！,.;:?!「」『』“”‘’\"\n]+")
_SENTENCE_END = re.compile(r"[。；？！.;?!：:]")
_NOT_A_WORD = re.compile(rf"[^\w{HAN_RANGES}]+")
_NO_READING = Reading()


def term_of(word: str) -> str:
    """The entry that a word of the classic is filed under."""
    return fold_graphic(_NOT_A_WORD.sub("", word))


def sense_key_of(definition: str) -> str:
    return fold(_NOT_A_WORD.sub("", definition))[:LONGEST_SENSE_KEY]


class PageFinder:
    """The juan and page on which an offset of a document stands."""

    def __init__(self, document: Document) -> None:
        self._pages = document.pages
        self._starts = [page.start for page in document.pages]

    def at(self, offset: int) -> tuple[str, str]:
        index = bisect_right(self._starts, offset) - 1
        return (self._pages[index].juan, self._pages[index].page) if index >= 0 else ("", "")


class RowMaker:
    """Makes the rows of one commentary, against the passages that its classic has in the database now."""

    def __init__(self, edition: Edition, classic_text: str, commentary: Document) -> None:
        assert edition.base is not None
        self._edition_id = edition.pk
        self._classic = classic_text
        self._text = commentary.text
        self._pages = PageFinder(commentary)
        self._passages = list(edition.base.passages.order_by("start").values_list("id", "start", "end"))
        self._ends = [end for _, _, end in self._passages]

    def quotation(self, quotation: Quotation) -> Row:
        return self._stretch(quotation) | {
            "text": self._text[quotation.start : quotation.end],
            "confidence": quotation.confidence,
            "variants": [asdict(variant) for variant in quotation.variants],
        }

    def note(self, note: Note) -> Row:
        return self._stretch(note) | {"layer": note.layer, "text": self._text[note.start : note.end]}

    def glosses(self, glosses: Iterable[Gloss]) -> Iterator[Row]:
        """Their rows, with a number added to a key that comes twice."""
        seen: dict[str, int] = {}
        for gloss in glosses:
            row = self.gloss(gloss)
            count = seen[row["key"]] = seen.get(row["key"], 0) + 1
            yield row if count == 1 else row | {"key": f"{row['key']}-{count}"}

    def gloss(self, gloss: Gloss) -> Row:
        term = term_of(self._classic[gloss.classic_start : gloss.classic_end]) or term_of(gloss.headword)
        core = _core(gloss)
        context = self._context(gloss.classic_start, gloss.classic_end)
        reading = gloss.reading or _NO_READING
        return self._stretch(gloss) | {
            "key": f"{gloss.start}{gloss.kind[0]}{gloss.classic_start}",
            "headword": gloss.headword,
            "term": term,
            "term_key": fold(term),
            "kind": gloss.kind,
            "subtype": gloss.subtype,
            "definition": gloss.definition,
            "core": core,
            "sense_key": sense_key_of(core or gloss.definition),
            "statement": self._text[gloss.start : gloss.end],
            "quotation": self._classic[context.start : context.end],
            "quotation_start": context.start,
            "speaker": gloss.speaker or "",
            "layer": gloss.layer,
            "formula": gloss.formula,
            "alternative": gloss.alternative,
            "confidence": gloss.confidence,
            "review": "unreviewed",
            "fanqie": reading.fanqie,
            "homophone": reading.homophone,
            "tone": reading.tone,
            "middle_chinese": reading.middle_chinese,
        }

    def _stretch(self, item: Quotation | Note | Gloss) -> Row:
        juan, page = self._pages.at(item.start)
        return {
            "edition_id": self._edition_id,
            "passage_id": None if item.classic_start is None else self._passage_at(item.classic_start)[0],
            "start": item.start,
            "end": item.end,
            "classic_start": item.classic_start,
            "classic_end": item.classic_end,
            "juan": juan,
            "page": page,
        }

    def _passage_at(self, offset: int) -> tuple[int, int, int]:
        """The passage that holds the offset or, for one in a heading, the passage that follows."""
        return self._passages[min(bisect_right(self._ends, offset), len(self._passages) - 1)]

    def _context(self, start: int, end: int) -> Span:
        _, first, last = self._passage_at(start)
        first = min(start, max(first, start - QUOTATION_REACH))
        last = max(end, min(last, end + QUOTATION_REACH))
        clauses = [Span(*match.span()) for match in _CLAUSE.finditer(self._classic, first, last)]
        inside = [clause for clause in clauses if clause.start < end and clause.end > start]
        if inside:
            start, end = min(start, inside[0].start), max(end, inside[-1].end)
        for clause in reversed([clause for clause in clauses if clause.end <= start]):
            if end - start >= SHORTEST_QUOTATION or _SENTENCE_END.search(self._classic, clause.end, start):
                break
            start = clause.start
        for clause in [clause for clause in clauses if clause.start >= end]:
            if end - start >= SHORTEST_QUOTATION or _SENTENCE_END.search(self._classic, end, clause.start):
                break
            end = clause.end
        return Span(start, end)


def _core(gloss: Gloss) -> str:
    if gloss.kind != "meaning" or not gloss.formula.startswith("modern"):
        return ""
    # Imported here because the segmenter takes a second to load, and most commentaries are not modern.
    from zhushu.grammar.modern import core_of

    return core_of(gloss.definition)
