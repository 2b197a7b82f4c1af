"""The whole analysis of one commentary against its classic, from files or strings, with no database."""

import os
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, fields
from operator import attrgetter
from pathlib import Path
from typing import Any

from zhushu.alignment import pairs
from zhushu.alignment.aligner import align
from zhushu.alignment.model import Quotation
from zhushu.alignment.streams import read_classic, read_stream
from zhushu.annotation.glosses import CHARACTERS_A_PROCESS, extract_glosses, prepare_glosses
from zhushu.annotation.model import Gloss, Note
from zhushu.annotation.notes import find_notes
from zhushu.text.classic import Classic
from zhushu.text.division import divide
from zhushu.text.document import Document, Span
from zhushu.text.errors import InputError
from zhushu.text.reading import read, read_text
from zhushu.text.sources import collect

__all__ = ["ANALYSER_VERSION", "Analysis", "InputError", "analyze", "annotate"]

# Raise it with any change that alters what is read or found: `zhushu reanalyze` redoes editions with a lower one.
ANALYSER_VERSION = 2

Text = str | os.PathLike[str] | Document
_LONGEST_PATH = 1024


@dataclass(frozen=True, slots=True, repr=False)
class Analysis:
    """What a commentary quotes and says. Offsets count code points of `commentary.text` and `classic.text`."""

    classic: Classic
    commentary: Document
    quotations: tuple[Quotation, ...]
    notes: tuple[Note, ...]
    glosses: tuple[Gloss, ...]

    def __repr__(self) -> str:
        return f"<Analysis: {len(self.quotations)} quotations, {len(self.notes)} notes, {len(self.glosses)} glosses>"

    @property
    def coverage(self) -> float:
        """The share of the classic that the commentary quotes, from 0 to 1."""
        return pairs.coverage(self.classic, self.quotations)

    @property
    def sentence_pairs(self) -> tuple[pairs.SentencePair, ...]:
        """The classic's sentences with the commentary's that quote them: 1:1, 1:2, 2:1, 1:0 and so on."""
        return pairs.sentence_pairs(self.classic, self.commentary, self.quotations)

    @property
    def omitted(self) -> tuple[Span, ...]:
        """The sentences of the classic that the commentary does not print."""
        return pairs.omitted_sentences(self.classic, self.quotations)

    def text_of(self, item: Quotation | Note | Gloss) -> str:
        """The commentary's own words: the quotation, the note, or the gloss's statement."""
        return self.commentary.text[item.start : item.end]

    def classic_text_of(self, item: Quotation | Note | Gloss) -> str:
        """The words of the classic that the item belongs to; empty for a note that could not be placed."""
        return "" if item.classic_start is None else self.classic.text[item.classic_start : item.classic_end]

    def to_json(self) -> dict[str, Any]:
        """The object that `zhushu analyze` prints."""
        return {
            "analyser": ANALYSER_VERSION,
            "coverage": round(self.coverage, 4),
            "quotations": _plain(self.quotations, variants=_plain),
            "notes": _plain(self.notes),
            "glosses": _plain(self.glosses, reading=lambda reading: reading and _plain([reading])[0]),
            "pairs": [{"type": p.kind, "classic": p.classic, "commentary": p.commentary} for p in self.sentence_pairs],
            "omitted": self.omitted,
        }


def analyze(
    classic: Text | Classic,
    commentary: Text,
    *,
    encoding: str | None = None,
    progress: Callable[[str], object] = lambda stage: None,
    processes: int = 1,
) -> Analysis:
    """Aligns a commentary to its classic and extracts its notes and glosses.

    Each text is a path (a file, a folder or a zip) or a string that holds the text itself. `progress` is called with
    the name of each stage as it begins. On Linux, several `processes` share the work on a long book; do not ask for
    that in a program with other threads. Raises `InputError` for input that cannot be used.
    """
    progress("read")
    divided = classic if isinstance(classic, Classic) else divide(_document(classic, encoding))
    document = _document(commentary, encoding)
    progress("align")

    def place() -> tuple[tuple[Quotation, ...], tuple[Note, ...]]:
        quotations = align(divided, document)
        return quotations, find_notes(divided, document, quotations)

    if processes > 1 and len(document.text) > 2 * CHARACTERS_A_PROCESS:
        from zhushu.annotation.forking import beside

        quotations, notes = beside(place, lambda: _prepare(divided, document))
    else:
        quotations, notes = place()
    progress("extract")
    glosses = extract_glosses(divided, document, quotations, notes, processes=processes)
    return Analysis(divided, document, quotations, notes, glosses)


def _prepare(classic: Classic, commentary: Document) -> None:
    """Works out, for later, what needs no quotations."""
    prepare_glosses(commentary)
    read_classic(classic)
    read_stream(commentary)


def annotate(
    classic: Classic,
    commentary: Document,
    quotations: Sequence[Quotation],
    *,
    disabled: Collection[str] = (),
    added: Sequence[str] = (),
    processes: int = 1,
) -> Analysis:
    """The notes and glosses between given quotations, with formulae switched off by name or added as patterns."""
    placed = tuple(quotations)
    notes = find_notes(classic, commentary, placed)
    glosses = extract_glosses(classic, commentary, placed, notes, disabled=disabled, added=added, processes=processes)
    return Analysis(classic, commentary, placed, notes, glosses)


def _document(text: Text, encoding: str | None) -> Document:
    if isinstance(text, Document):
        return text
    if isinstance(text, str) and not _names_a_file(text):
        return read_text(text)
    return read(collect(Path(text)), encoding=encoding)


def _names_a_file(text: str) -> bool:
    """Whether a string is meant as a path: one that exists, or a mistyped one that ends in a file extension."""
    if not text.strip() or len(text) > _LONGEST_PATH or "\n" in text:
        return False
    extension = Path(text).suffix[1:]
    # Path.exists raises on a name too long for the file system, which any sentence of Chinese may be.
    return os.path.exists(text) or (extension.isascii() and extension.isalpha())  # noqa: PTH110


def _plain(items: Sequence[Any], **nested: Callable[[Any], Any]) -> list[dict[str, Any]]:
    """Dataclasses of one type as JSON objects; `dataclasses.asdict` copies deeply and takes ten times as long."""
    if not items:
        return []
    names = [field.name for field in fields(items[0])]
    objects = [dict(zip(names, values, strict=True)) for values in map(attrgetter(*names), items)]
    for name, convert in nested.items():
        for each in objects:
            each[name] = convert(each[name])
    return objects
