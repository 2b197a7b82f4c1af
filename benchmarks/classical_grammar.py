"""Score the classical grammar on treebank documents that it has not met, and time it on 論語 and on long sentences.

ZHUSHU_SHARED names the folder that holds corpus/ and eval/.
"""

import argparse
import os
import re
import shlex
import subprocess
import sys
import tempfile
import time
import tomllib
from pathlib import Path

from zhushu.grammar.classical import parse
from zhushu.text.characters import is_han
from zhushu.text.division import divide
from zhushu.text.reading import read
from zhushu.text.sources import collect

TOOLS = Path(__file__).parent.parent / "tools" / "classical_grammar"
# The treebank's key has no clauses as arguments, so it counts most relations between clauses as false finds.
WITH_CLAUSES = """
import json, sys
from zhushu.grammar.classical import parse
for line in sys.stdin:
    result = parse(line.strip()).to_json()
    print(json.dumps({"relations": result["relations"] + result["clause_relations"]}))
"""


def write_part(shared: Path, part: str, folder: Path) -> Path:
    """Copy the documents that split.toml lists under `part` into a treebank of their own."""
    documents = tuple(tomllib.loads((TOOLS / "split.toml").read_text(encoding="utf-8"))[part])
    blocks = (shared / "eval/grammar/lzh_kyoto-ud-dev.conllu").read_text(encoding="utf-8").strip().split("\n\n")
    path = folder / f"lzh_{part}.conllu"
    kept = (block for block in blocks if re.findall(r"sent_id = (\S+)", block)[0].startswith(documents))
    path.write_text("\n\n".join(kept), encoding="utf-8")
    return path


def score(shared: Path, treebank: Path, command: list[str]) -> str:
    scorer = [sys.executable, str(shared / "eval/score_grammar.py"), str(treebank), "--command", shlex.join(command)]
    return subprocess.run(scorer, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def time_parsing(shared: Path) -> None:
    classic = divide(read(collect(shared / "corpus/kanripo/KR1h0004")))
    text = classic.document.text
    sentences = [text[slice(*span)] for span in classic.sentences]
    began, began_cpu = time.perf_counter(), time.process_time()
    partial = sum(parse(sentence).partial for sentence in sentences)
    wall, cpu = time.perf_counter() - began, time.process_time() - began_cpu
    print(f"論語: {len(sentences)} sentences in {wall:.1f} s ({cpu:.1f} s of CPU); {partial} partial")
    whole = "".join(sentences)
    for name, source in (("with commas", re.sub("[。？！]", "，", whole)), ("bare", "".join(filter(is_han, whole)))):
        costs = []
        for length in (50, 500, 5000):
            began_cpu = time.process_time()
            for start in range(0, 5000, length):
                parse(source[start : start + length])
            costs.append(f"{length}: {(time.process_time() - began_cpu) / 5:.2f}")
        print(f"ms a character by sentence length, {name}: {', '.join(costs)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--udkanbun", metavar="PYTHON", help="an interpreter that has udkanbun, to score it as well")
    parser.add_argument("--part", choices=("held-out", "tuning"), default="held-out", help="tune on `tuning` only")
    args = parser.parse_args()
    shared = Path(os.environ["ZHUSHU_SHARED"])
    commands = {"zhushu": [sys.executable, "-m", "zhushu", "parse", "--json"]}
    commands["zhushu, with clause_relations"] = [sys.executable, "-c", WITH_CLAUSES]
    if args.udkanbun:
        commands["udkanbun"] = [args.udkanbun, str(TOOLS / "udkanbun_parse.py")]
    with tempfile.TemporaryDirectory() as folder:
        treebank = write_part(shared, args.part, Path(folder))
        for name, command in commands.items():
            print(name, score(shared, treebank, command), sep="\n", end="", flush=True)
    time_parsing(shared)


if __name__ == "__main__":
    main()
