"""The labelled notes of the catalog's editions whose glosses are not scored. The files in labels/ hold no text."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.labels import offsets_in, read_labels
from tools.gloss_training.labelled import Labelled, Target
from zhushu.alignment.aligner import align
from zhushu.annotation.book import Book
from zhushu.annotation.notes import find_notes
from zhushu.text.division import divide
from zhushu.text.reading import read
from zhushu.text.sources import collect

LABELS = Path(__file__).parent / "labels"
LUNYU, MAOSHI, ZUOZHUAN = "kanripo/KR1h0004", "kanripo/KR1c0001", "kanripo/KR1e0001"
# Each with its classic. Of 毛詩正義 only the 疏 after 召南 has labels, since its 傳 and 箋 are a scored text.
EDITIONS = {
    "kanripo/KR1h0006": LUNYU,
    "plain/癸巳论语解.txt": LUNYU,
    "plain/论语全解.txt": LUNYU,
    "plain/论语学案.txt": LUNYU,
    "plain/论语点睛补注.txt": LUNYU,
    "plain/春秋左传正义.txt": ZUOZHUAN,
    "plain/毛诗正义.txt": MAOSHI,
}


def edition_notes(corpus: Path) -> Iterator[Labelled]:
    for path, base in EDITIONS.items():
        classic, commentary = divide(read(collect(corpus / base))), read(collect(corpus / path))
        quotations, offsets = align(classic, commentary), offsets_in(commentary.text)
        stretches = read_labels(LABELS / f"{Path(path).stem}.tsv")
        covered = {offsets[at] for each in stretches for at in each.positions}
        breaks = {offsets[at]: mark for each in stretches for at, mark in each.breaks.items()}
        targets: dict[int, Target] = {}
        for _, statement, headword, optional in (label for each in stretches for label in each.glosses):
            if headword:
                head = offsets[headword[0]]
                targets[head] = Target(offsets[statement[0]], offsets[statement[-1]] + 1, head, len(headword), optional)
        notes = [
            (note, note.end) for note in find_notes(classic, commentary, quotations) if note.classic_start is not None
        ]
        for draft in Book(classic, commentary, quotations).drafts(notes):
            start, end = draft.wording.span(1, len(draft.wording.text) - 1)
            if start in covered and end - 1 in covered:
                yield Labelled(
                    draft,
                    [targets[at] for at in range(start, end) if at in targets],
                    breaks,
                    base == LUNYU,
                    base == ZUOZHUAN,
                )
