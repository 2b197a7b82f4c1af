"""How much of its classic each edition of the catalog covers, and how well it aligns with its marks removed.

    ZHUSHU_SHARED=... python -m benchmarks.alignment_catalog

The flat copy keeps only the characters: no brackets, labels, punctuation or paragraphs. Its key is the alignment of the
edition as it stands, so the figure shows what the marks were worth and cannot show an error common to both.
"""

import os
import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from zhushu.alignment.aligner import align
from zhushu.alignment.model import Quotation
from zhushu.alignment.pairs import coverage
from zhushu.text.catalog import read_catalog
from zhushu.text.characters import HAN
from zhushu.text.classic import Classic
from zhushu.text.division import divide
from zhushu.text.errors import InputError
from zhushu.text.reading import read, read_text
from zhushu.text.sources import collect

BANDS = (0.99, 0.95, 0.8, 0.0)
_LABEL = re.compile(r"【[传笺]】|\[疏\]")


def matched(classic: str, commentary: str, quotation: Quotation) -> Iterator[tuple[int, int]]:
    """The offsets of each character that a quotation shares with the classic: its own, and the classic's."""
    own = {found.start() for found in HAN.finditer(commentary, quotation.start, quotation.end) if found[0] != "〇"}
    theirs = {found.start() for found in HAN.finditer(classic, quotation.classic_start, quotation.classic_end)}
    for variant in quotation.variants:
        own -= set(range(variant.start, variant.end))
        theirs -= set(range(variant.classic_start, variant.classic_end))
    return zip(sorted(own), sorted(theirs), strict=False)


def score_flat(classic: Classic, text: str, key: Sequence[Quotation], bands: Counter[tuple[float, bool]]) -> float:
    """F by sentences, as for the answer keys. Each quotation of the flat copy is also counted in its band."""
    unlabelled = _LABEL.sub(lambda label: " " * len(label[0]), text)
    kept = [found.start() for found in HAN.finditer(unlabelled)]
    flat = "".join(text[offset] for offset in kept)
    starts = [sentence.start for sentence in classic.sentences]
    sentence_of = {
        bisect_left(kept, own): bisect_right(starts, theirs) - 1
        for quotation in key
        for own, theirs in matched(classic.text, text, quotation)
    }
    quoted = {place for found in key for place in range(bisect_left(kept, found.start), bisect_left(kept, found.end))}
    placed, misplaced, false_finds = set(), set(), 0
    for found in align(classic, read_text(flat)):
        places = range(found.start, found.end)
        lowest, highest = bisect_right(starts, found.classic_start) - 1, bisect_left(starts, found.classic_end)
        wrong = {sentence_of[place] for place in places if not lowest <= sentence_of.get(place, lowest) < highest}
        claimed = len(
            re.findall("x+", "".join("." if place in quoted or flat[place] == "〇" else "x" for place in places))
        )
        placed.update(places)
        misplaced |= wrong
        false_finds += claimed
        bands[next(band for band in BANDS if found.confidence >= band), not wrong and not claimed] += 1
    missed = misplaced | {sentence for place, sentence in sentence_of.items() if place not in placed}
    right = len(set(sentence_of.values()) - missed)
    return 200 * right / (2 * right + len(missed) + len(misplaced) + false_finds)


def main() -> None:
    rows = read_catalog(Path(os.environ["ZHUSHU_SHARED"]) / "corpus" / "catalog.tsv")
    classics = {row.title: divide(read(collect(row.path))) for row in rows if not row.classic}
    bands: Counter[tuple[float, bool]] = Counter()
    print("| edition | file | quotations | variants | coverage % | flat F |\n| --- | --- | --: | --: | --: | --: |")
    for row in (row for row in rows if row.classic):
        classic, commentary = classics[row.classic], read(collect(row.path))
        quotations = align(classic, commentary)
        try:
            flat = f"{score_flat(classic, commentary.text, quotations, bands):.1f}"
        except InputError:
            flat = "refused"
        variants = sum(len(quotation.variants) for quotation in quotations)
        counts = f"{len(quotations):,} | {variants:,} | {100 * coverage(classic, quotations):.1f}"
        print(f"| {row.title} | {row.path.name} | {counts} | {flat} |", flush=True)
    print("\n| confidence from | quotations | wholly right % |\n| --: | --: | --: |")
    for band in BANDS:
        count = bands[band, True] + bands[band, False]
        print(f"| {band} | {count:,} | {100 * bands[band, True] / max(1, count):.1f} |")


if __name__ == "__main__":
    main()
