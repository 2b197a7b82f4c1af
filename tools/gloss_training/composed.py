"""The notes in notes/, which a model wrote and labelled in the styles that the catalog's editions lack.

A line is a passage (經) or a note on it (注, 疏). `{[鮮]，少也}` marks a gloss of meaning and its headword.
The prefix `? ` makes it optional, and any other prefix marks a statement that the network is not to find.
"""

import random
import re
from collections.abc import Iterator
from pathlib import Path

from tools.gloss_training.labelled import Labelled, Target
from zhushu.alignment.model import Quotation
from zhushu.annotation.book import Book
from zhushu.annotation.model import Note
from zhushu.text.classic import Classic, Passage
from zhushu.text.document import Document, Span

NOTES = Path(__file__).parent / "notes"
LINES_IN_A_PASSAGE = (1, 1, 2, 3, 5)  # a real note may gloss the words around its own span too

_GLOSS = re.compile(r"\{(?:([^\s{}\[\]]+) )?([^{}]*)\}")
_HEADWORD = re.compile(r"\[([^\[\]]+)\]")


def composed_notes() -> Iterator[Labelled]:
    for path in sorted(NOTES.glob("*.txt")):
        yield from _notes(path)


def _notes(path: Path) -> Iterator[Labelled]:
    chance = random.Random(path.name)
    classic = commentary = ""
    quotations: list[Quotation] = []
    notes: dict[Note, list[Target]] = {}
    for line in path.read_text(encoding="utf-8").splitlines():
        if line.startswith("#"):
            continue
        layer, words = line[:1], line[2:]
        start = len(commentary)
        if layer == "經":
            quotations.append(Quotation(start, start + len(words), len(classic), len(classic) + len(words)))
            classic += words + "\n"
        elif layer in ("注", "疏"):
            words, targets = _unmarked(words, start)
            span = quotations[-1].classic_start, quotations[-1].classic_end
            notes[Note(start, start + len(words), *span, layer)] = targets
        commentary += words + "\n"
    passages, first = [], 0
    while group := quotations[first : first + chance.choice(LINES_IN_A_PASSAGE)]:
        passages.append(Passage(str(first), 1, group[0].classic_start, group[-1].classic_end))
        first += len(group)
    book = Book(
        Classic(Document(classic), (), tuple(passages), (Span(0, len(classic)),)), Document(commentary), quotations
    )
    for draft in book.drafts([(note, note.end) for note in notes]):
        yield Labelled(draft, notes[draft.note], {}, rare=True)


def _unmarked(marked: str, offset: int) -> tuple[str, list[Target]]:
    """A note that is to stand at `offset`, and its glosses."""
    words, targets, done = "", [], 0
    for gloss in _GLOSS.finditer(marked):
        words += marked[done : gloss.start()]
        start, done = offset + len(words), gloss.end()
        words += _HEADWORD.sub(r"\1", gloss[2])
        if gloss[1] in (None, "?"):
            for number, headword in enumerate(_HEADWORD.finditer(gloss[2])):
                head = start + headword.start() - 2 * number
                targets.append(Target(start, offset + len(words), head, len(headword[1]), bool(gloss[1])))
    return words + marked[done:], targets
