"""Speed and scores of `zhushu analyze` beside two baselines, each timed as a whole process.

    ZHUSHU_SHARED=... python -m benchmarks.analysis_speed [CASE...]

The default case is lunyu-zhushu-flat. The paper's method needs punctuation, and a classic in the commentary's script.
"""

import argparse
import difflib
import json
import os
import resource
import runpy
import shlex
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks import paper_method
from zhushu.text.characters import HAN
from zhushu.text.division import divide
from zhushu.text.folding import fold
from zhushu.text.reading import read_text

RUNS = 5


def by_difflib(classic: str, commentary: str) -> dict[str, list[paper_method.Record]]:
    """Every block that difflib matches between the folded characters is a quotation."""
    theirs, own = ([found.start() for found in HAN.finditer(text)] for text in (classic, commentary))
    words = (fold("".join(HAN.findall(text))) for text in (classic, commentary))
    blocks = difflib.SequenceMatcher(None, *words, autojunk=False).get_matching_blocks()[:-1]
    quotations: list[paper_method.Record] = [
        {"start": own[j], "end": own[j + n - 1] + 1, "classic_start": theirs[i], "classic_end": theirs[i + n - 1] + 1}
        for i, j, n in blocks
    ]
    return {"quotations": quotations, "glosses": []}


BASELINES = {
    "difflib": by_difflib,
    "paper": lambda classic, commentary: paper_method.analyze(divide(read_text(classic)), commentary),
}


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def compare(folder: Path, case: str) -> None:
    score_case = runpy.run_path(str(folder / "score.py"))["score_case"]
    python = shlex.quote(sys.executable)
    commands = {name: f"{python} -m benchmarks.analysis_speed --baseline {name}" for name in BASELINES}
    commands["zhushu"] = f"{python} -m zhushu analyze"
    print(f"{case}\n{'':10}{'wall s':>8}{'CPU s':>8}{'× difflib':>11}{'by CPU':>8}  F")
    reference = None
    for name, command in commands.items():
        walls, cpus = [], []
        for _ in range(RUNS if name == "zhushu" else 1):
            before = children_seconds()
            tallies, seconds = score_case(folder / "cases" / case, command)
            walls.append(seconds)
            cpus.append(children_seconds() - before)
        wall, cpu = statistics.median(walls), statistics.median(cpus)
        reference = reference or (wall, cpu)
        scores = ", ".join(f"{task} {tally.f:.2f}" for task, tally in tallies.items())
        print(
            f"{name:10}{wall:8.2f}{cpu:8.2f}{reference[0] / wall:11.1f}{reference[1] / cpu:8.1f}  {scores}", flush=True
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=["lunyu-zhushu-flat"])
    parser.add_argument("--baseline", choices=BASELINES, help="print its analysis of the two files named, as JSON")
    options = parser.parse_args()
    if options.baseline:
        texts = (Path(name).read_text(encoding="utf-8") for name in options.names)
        print(json.dumps(BASELINES[options.baseline](*texts)))
        return
    with tempfile.TemporaryDirectory() as cache:
        # An installed package has its bytecode, and a checkout may not.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = cache
        subprocess.run([sys.executable, "-c", "import benchmarks.analysis_speed, zhushu.analysis"], check=True)
        for case in options.names:
            compare(Path(os.environ["ZHUSHU_SHARED"]) / "eval", case)


if __name__ == "__main__":
    main()
