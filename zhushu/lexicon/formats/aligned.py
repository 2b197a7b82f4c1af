"""One commentary as an aligned corpus: W3C Web Annotations, and sentence pairs as TSV."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from typing import Any

from zhushu.alignment import model
from zhushu.alignment.pairs import sentence_pairs
from zhushu.lexicon.formats.streaming import json_pieces
from zhushu.lexicon.formats.tables import tsv_lines
from zhushu.lexicon.records import READING_PARTS, Record
from zhushu.library import links
from zhushu.library.documents import load_classic, load_document
from zhushu.library.models import Edition
from zhushu.text.document import Span

PAIR_COLUMNS = ("ref", "kind", "classic", "commentary", "classic_start", "classic_end", "start", "end")
_CONTEXT = ["http://www.w3.org/ns/anno.jsonld", {"zhushu": "urn:zhushu:"}]
_CHUNK = 200


def write_annotations(edition: Edition, origin: str) -> Iterator[str]:
    """Each annotation's target is a stretch of the commentary; its bodies link it to the classic and describe it."""
    annotator = _Annotator(edition, origin)
    glosses = edition.glosses.standing()
    total = edition.quotations.count() + edition.notes.count() + glosses.count()
    order = ("start", "end", "classic_start", "classic_end")
    items = chain(
        map(annotator.quotation, edition.quotations.order_by(*order).values().iterator(_CHUNK)),
        map(annotator.note, edition.notes.order_by("start", "end").values().iterator(_CHUNK)),
        map(annotator.gloss, glosses.order_by(*order, "key").values().iterator(_CHUNK)),
    )
    collection = {
        "@context": _CONTEXT,
        "id": annotator.collection,
        "type": "AnnotationCollection",
        "label": str(edition),
        "zhushu:checksum": edition.source.checksum if edition.source else None,
        "zhushu:termsOfUse": edition.terms or None,
        "zhushu:analyser": edition.analyser,
        "total": total,
    }
    page = {"id": f"{annotator.collection}#page", "type": "AnnotationPage", "startIndex": 0, "items": items}
    yield from json_pieces(collection | ({"first": page} if total else {}))
    yield "\n"


def write_pairs(edition: Edition, origin: str) -> Iterator[str]:
    assert edition.base is not None
    classic, commentary = load_classic(edition.base), load_document(edition)
    rows = edition.quotations.order_by("start").values_list("start", "end", "classic_start", "classic_end", "variants")
    quotations = [model.Quotation(*row[:4], variants=tuple(model.Variant(**v) for v in row[4])) for row in rows]
    starts = [passage.start for passage in classic.passages]
    title = edition.base.work.title
    return tsv_lines(
        PAIR_COLUMNS,
        (
            [
                f"{title} {classic.passages[bisect_right(starts, pair.classic[0].start) - 1].number}",
                pair.kind.replace(":", "-to-"),  # a spreadsheet reads 1:2 as a time of day
                _words(classic.text, pair.classic),
                _words(commentary.text, pair.commentary),
                *_bounds(pair.classic),
                *_bounds(pair.commentary),
            ]
            for pair in sentence_pairs(classic, commentary, quotations)
        ),
    )


def _words(text: str, sentences: Sequence[Span]) -> str:
    return " ".join(text[start:end].replace("\n", "") for start, end in sentences)


def _bounds(sentences: Sequence[Span]) -> tuple[int | None, int | None]:
    return (sentences[0].start, sentences[-1].end) if sentences else (None, None)


class _Annotator:
    def __init__(self, edition: Edition, origin: str) -> None:
        assert edition.base is not None
        api = f"{origin}/api/v1{links.commentary_path(edition.slug)}"
        self.collection = f"{api}/annotations"
        self._slug, self._origin = edition.slug, origin
        self._text = f"{api}/text"
        self._classic_text = f"{origin}/api/v1{links.classic_path(edition.base.slug)}/text"

    def quotation(self, row: Mapping[str, Any]) -> Record:
        name = f"{self.collection}#quotation-{row['start']}"
        facts = {"zhushu:confidence": round(row["confidence"], 4)}
        return self._annotation(name, "linking", row, row["text"], [_body("classifying", "quotation")]) | facts

    def note(self, row: Mapping[str, Any]) -> Record:
        name = self._origin + links.note_path(self._slug, row["start"])
        bodies = [_body("classifying", "note"), _body("tagging", row["layer"])]
        return self._annotation(name, "commenting", row, row["text"], bodies)

    def gloss(self, row: Mapping[str, Any]) -> Record:
        name = self._origin + links.gloss_path(self._slug, row["key"])
        bodies = [_body("classifying", "gloss"), _body("tagging", row["layer"]), _body("describing", row["definition"])]
        facts = {name: row[name] for name in ("kind", "speaker", "review", *READING_PARTS) if row[name]}
        facts |= {"headword": row["term"], "confidence": round(row["confidence"], 4)}
        annotation = self._annotation(name, "describing", row, row["statement"], bodies)
        return annotation | {f"zhushu:{name}": value for name, value in facts.items()}

    def _annotation(
        self, name: str, motivation: str, row: Mapping[str, Any], words: str, bodies: list[Record]
    ) -> Record:
        if row["classic_start"] is not None:
            position = _position(row["classic_start"], row["classic_end"])
            link = {"type": "SpecificResource", "purpose": "linking", "source": self._classic_text}
            bodies.append(link | {"selector": position})
        selectors = [_position(row["start"], row["end"]), {"type": "TextQuoteSelector", "exact": words}]
        return {
            "id": name,
            "type": "Annotation",
            "motivation": motivation,
            "target": {"type": "SpecificResource", "source": self._text, "selector": selectors},
            "body": bodies,
            **{f"zhushu:{part}": row[part] for part in ("juan", "page") if row[part]},
        }


def _body(purpose: str, value: str) -> Record:
    return {"type": "TextualBody", "purpose": purpose, "value": value}


def _position(start: int, end: int) -> Any:
    return {"type": "TextPositionSelector", "start": start, "end": end}
