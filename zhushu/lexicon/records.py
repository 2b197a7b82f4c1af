"""Entries as the plain objects of the `zhushu-lexicon` format, from which every other format is written too."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from zhushu.lexicon.books import Book, Books
from zhushu.lexicon.entries import Attestation, Citation, Entry, Sense
from zhushu.library import links

Record = dict[str, Any]

FORMAT, VERSION = "zhushu-lexicon", 1
SCHEMA_FILE = Path(__file__).with_name("zhushu-lexicon.schema.json")
READING_PARTS = ("fanqie", "homophone", "tone", "middle_chinese")


@dataclass(frozen=True, slots=True)
class Lexicon:
    """What an export writes. `entries` can be read once."""

    choices: dict[str, list[str]]
    origin: str  # the site's address, which begins every permanent URL
    editions: list[Record]
    entries: Iterator[Record]


def edition_record(book: Book, books: Books, origin: str) -> Record:
    path = links.commentary_path(book.slug) if book.base_id else links.classic_path(book.slug)
    return {
        "id": book.slug,
        "title": book.title,
        "label": book.label or None,
        "author": book.author or None,
        "dynasty": book.dynasty or None,
        "year": book.year,
        "classic": books[book.base_id].slug if book.base_id else None,
        "checksum": book.checksum,
        "terms_of_use": book.terms or None,
        "sample": book.sample,
        "analyser": book.analyser,
        "url": origin + path,
        "text_url": f"{origin}/api/v1{path}/text",
    }


def entry_record(entry: Entry, origin: str) -> Record:
    """Its `senses`, and their `citations`, are iterators: the entry for 之 need not be held twice."""
    entry_id = "e" + "_".join(f"{ord(character):x}" for character in entry.headword)
    return {
        "id": entry_id,
        "headword": entry.headword,
        "forms": entry.forms,
        "url": origin + links.term_path(entry.headword),
        "readings": [_reading_record(entry_id, sense) for sense in entry.readings],
        "senses": (_sense_record(entry_id, sense, origin) for sense in entry.senses),
    }


def citation_record(citation: Citation, attestation: Attestation, origin: str) -> Record:
    gloss, book, classic = citation
    first = attestation.citations[0]
    return {
        "id": f"{book.slug}/{gloss.key}",
        "commentary": book.title,
        "edition": book.slug,
        "edition_label": book.label or None,
        "author": book.author or None,
        "dynasty": book.dynasty or None,
        "year": book.year,
        "speaker": gloss.speaker or None,
        "layer": gloss.layer,
        "commentator": attestation.commentator,
        "commentator_year": attestation.year,
        "repeats": None if citation is first else f"{first.book.slug}/{first.gloss.key}",
        "ref": citation.ref,
        "classic": classic.slug,
        "passage": gloss.number,
        "juan": gloss.juan or None,
        "page": gloss.page or None,
        "quotation": gloss.quotation,
        "statement": gloss.statement,
        "written": gloss.headword,
        "wording": gloss.definition,
        "subtype": gloss.subtype,
        "alternative": gloss.alternative,
        "reading": {part: getattr(gloss, part) or None for part in READING_PARTS} if gloss.kind == "sound" else None,
        "start": gloss.start,
        "end": gloss.end,
        "classic_start": gloss.classic_start,
        "classic_end": gloss.classic_end,
        "quotation_start": gloss.quotation_start,
        "formula": gloss.formula or None,
        "confidence": round(gloss.confidence, 4),
        "review": gloss.review,
        "url": origin + links.gloss_path(book.slug, gloss.key),
    }


def place_of(citation: Record) -> str:
    """Where a reader finds it in the printed book, such as 論語集注 (四庫全書) 卷1 2a."""
    label, juan = citation["edition_label"], citation["juan"]
    return " ".join(
        filter(None, (citation["commentary"], label and f"({label})", juan and f"卷{juan}", citation["page"]))
    )


def _sense_id(entry_id: str, sense: Sense) -> str:
    """From what it says, not from its place in the list, so that adding a commentary renames nothing."""
    return f"{entry_id}.{sense.kind[0]}{hashlib.sha256(sense.key.encode()).hexdigest()[:10]}"


def _sense_record(entry_id: str, sense: Sense, origin: str) -> Record:
    cited = [(citation, attestation) for attestation in sense.attestations for citation in attestation.citations]
    cited.sort(key=lambda pair: (pair[0].book.age, pair[0].gloss.start, pair[0].gloss.classic_start, pair[0].gloss.key))
    return {
        "id": _sense_id(entry_id, sense),
        "kind": sense.kind,
        "definition": sense.definition,
        "commentators": [commentator._asdict() for commentator in sense.commentators],
        "citations": (citation_record(citation, attestation, origin) for citation, attestation in cited),
    }


def _reading_record(entry_id: str, sense: Sense) -> Record:
    glosses = [citation.gloss for attestation in sense.attestations for citation in attestation.citations]
    parts = {part: next((value for g in glosses if (value := getattr(g, part))), None) for part in READING_PARTS}
    return {"sense": _sense_id(entry_id, sense), "definition": sense.definition, **parts}
