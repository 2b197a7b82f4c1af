"""How the time and memory of `zhushu analyze` grow: a large book against a tenth of it, and degenerate input.

    ZHUSHU_SHARED=... python -m benchmarks.analysis_scaling

The tenth is the opening of 春秋左传正义 after its prefaces, with just the part of the classic that it quotes. Costs a
character leave out what the process needs for a text of one line.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from zhushu.alignment.aligner import align
from zhushu.text.division import divide
from zhushu.text.reading import read
from zhushu.text.sources import collect

MILLION = 1_000_000
LINE = "子曰：學而時習之，不亦說乎？"


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    refused: bool


def write_books(folder: Path) -> None:
    corpus = Path(os.environ["ZHUSHU_SHARED"]) / "corpus"
    classic = divide(read(collect(corpus / "kanripo" / "KR1e0001")))
    commentary = read(collect(corpus / "plain" / "春秋左传正义.txt"))
    quotations = align(classic, commentary)
    start = quotations[0].start
    end = start + len(commentary.text) // 10
    reach = max(quotation.classic_end for quotation in quotations if quotation.end <= end)
    books = {
        "one line": (LINE, LINE + "習，鳥數飛也。"),
        "a tenth": (classic.text[:reach], commentary.text[start:end]),
        "the whole": (classic.text, commentary.text),
        "one character": (classic.text, "之" * MILLION),
        "one character in both": ("之" * MILLION, "之" * MILLION),
        "one line over and over": (LINE, LINE * (MILLION // len(LINE))),
        "one lemma over and over": (classic.text, "之（音之）" * (MILLION // 5)),
        "one reading over and over": (classic.text, "之音之" * (MILLION // 3)),
        "one gloss over and over": (LINE, f"{LINE}（{'習重也' * (MILLION // 3)}）"),
        "open brackets": (LINE, LINE + "（" * MILLION),
    }
    for number, (name, texts) in enumerate(books.items()):
        (folder / f"{number} {name}").mkdir()
        for file, text in zip(("classic.txt", "commentary.txt"), texts, strict=True):
            (folder / f"{number} {name}" / file).write_text(text, encoding="utf-8")


def measure(book: Path) -> Cost:
    command = [sys.executable, "-m", "zhushu", "analyze", str(book / "classic.txt"), str(book / "commentary.txt")]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, status != 0)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        # A child's peak memory starts from its parent's, so the books are made in a process of their own.
        subprocess.run([sys.executable, "-m", "benchmarks.analysis_scaling", scratch], check=True)
        print(f"{'':26}{'characters':>11}{'CPU s':>8}{'MB':>7}")
        costs, sizes = [], []
        for book in sorted(Path(scratch).iterdir()):
            costs.append(cost := measure(book))
            sizes.append(sum(len(file.read_text(encoding="utf-8")) for file in book.iterdir()))
            verdict = "  refused" if cost.refused else ""
            print(f"{book.name[2:]:26}{sizes[-1]:11,}{cost.seconds:8.2f}{cost.megabytes:7.0f}{verdict}", flush=True)
    for field, what in enumerate(("time", "memory")):
        tenth, whole = ((costs[book][field] - costs[0][field]) / sizes[book] for book in (1, 2))
        print(f"{what} a character, the whole against a tenth: {whole / tenth:.2f}")


if __name__ == "__main__":
    write_books(Path(sys.argv[1])) if sys.argv[1:] else main()
