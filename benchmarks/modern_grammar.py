"""Scores and times the modern analyser. Usage: ZHUSHU_SHARED=… python -m benchmarks.modern_grammar"""

import csv
import importlib
import os
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from types import ModuleType
from typing import Any
from unittest import mock

from zhushu.grammar.modern import ModernAnalysis, analyze, core_of
from zhushu.grammar.modern.knowledge import Knowledge, standard_knowledge
from zhushu.grammar.modern.lexicon import reading

LABELLED = Path(__file__).parents[1] / "tests" / "grammar" / "modern"
HALVES = {"tuning half": 0, "held-out half": 1}
LONG_SENTENCES = {
    "prose": "古代诸侯在宗庙里举行祭祀祖先的典礼时用来盛放黍稷的贵重礼器由掌管礼乐的官员负责保管和陈设",
    "ambiguous words": "研究学习工作计划报告",
    "的 chain": "学生的老师的",
}

Analyser = Callable[[str], ModernAnalysis]


@contextmanager
def scorer(shared: Path, analyser: Analyser) -> Iterator[ModuleType]:
    """The shared scorer, calling `analyser` in this process in place of the command."""
    with mock.patch.object(sys, "path", [str(shared / "eval"), *sys.path]):
        module = importlib.import_module("score_grammar")
    with mock.patch.object(module, "parse", lambda _, sentences: [analyser(line).to_json() for line in sentences]):
        yield module


def score_half(shared: Path, half: int, analyser: Analyser = analyze) -> Any:
    """The tally of arguments on every second sentence of the treebank. Rules are tuned on half 0 alone."""
    blocks = (shared / "eval/grammar/zh_gsdsimp-ud-dev.conllu").read_text(encoding="utf-8").strip().split("\n\n")
    with tempfile.TemporaryDirectory() as folder, scorer(shared, analyser) as module:
        path = Path(folder, "half.conllu")
        path.write_text("\n\n".join(blocks[half::2]), encoding="utf-8")
        return module.score_treebank(path, "")["arguments"]


def score_phrases(shared: Path, analyser: Analyser = analyze) -> Any:
    with scorer(shared, analyser) as module:
        return module.score_phrases(shared / "eval/grammar/phrases.tsv", "")["phrases"]


def f_score(*tallies: Any) -> float:
    right = sum(tally.right for tally in tallies)
    return 200 * right / (2 * right + sum(len(tally.missed) + len(tally.extra) for tally in tallies))


def labelled(name: str) -> list[dict[str, str]]:
    lines = (LABELLED / name).read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader((line for line in lines if not line.startswith("#")), delimiter="\t"))


def wrong_cores(name: str) -> list[str]:
    cores = ((row, core_of(row["definition"])) for row in labelled(name))
    return [f"{row['definition']}: {core}, not {row['core']}" for row, core in cores if core != row["core"]]


def wrong_phrases(name: str, analyser: Analyser = analyze) -> list[str]:
    wrong = []
    for row in labelled(name):
        construction = analyser(row["phrase"]).to_json()["construction"] or {}
        found = [construction.get(part) or "-" for part in ("type", "verb", "first", "second")]
        if found != [row[part] for part in ("type", "verb", "first", "second")]:
            wrong.append(f"{row['phrase']}: {' '.join(found)}")
    return wrong


def without_verb_frames() -> Knowledge:
    """The knowledge as if the lexicon listed no double-object or pivot verb. 给 and 还 stay, as plain verbs."""
    knowledge = standard_knowledge()
    lexicon = {}
    for word, signs in knowledge.lexicon.items():
        framed = [sign for sign in signs if sign.has("句式", "双宾") or sign.has("句式", "兼语")]
        if len(framed) < len(signs):
            plain = reading(knowledge.tree, word, "v")
            lexicon[word] = tuple(plain if sign in framed else sign for sign in signs)
    return replace(knowledge, lexicon=lexicon)


def main() -> None:
    shared = Path(os.environ["ZHUSHU_SHARED"])
    analyze("预热")
    for chunking in (True, False):
        print("with chunking" if chunking else "without chunking")
        analyser = partial(analyze, chunking=chunking)
        began = time.process_time()
        tallies = {name: score_half(shared, half, analyser) for name, half in HALVES.items()}
        seconds = time.process_time() - began
        for name, tally in tallies.items():
            print(f"  arguments, {name:16}{tally}")
        print(f"  arguments, whole file      F {f_score(*tallies.values()):.1f} in {seconds:.1f} s of CPU")
        print(f"  phrases.tsv                {score_phrases(shared, analyser)}")
    unlisted = partial(analyze, knowledge=without_verb_frames())
    print(f"phrases.tsv, no verb listed  {score_phrases(shared, unlisted)}")
    for pattern, wrong in (("verb-phrases*.tsv", wrong_phrases), ("definitions*.tsv", wrong_cores)):
        for name in sorted(path.name for path in LABELLED.glob(pattern)):
            print(f"{name:29}{len(labelled(name)) - len(wrong(name))} of {len(labelled(name))}")
    for name, unit in LONG_SENTENCES.items():
        for length in (200, 1000):
            sentence = (unit * length)[:length]
            began = time.process_time()
            analyze(sentence)
            print(f"{length} characters without a mark, {name}: {time.process_time() - began:.2f} s", end="")
            if length == 200:
                tracemalloc.start()
                analyze(sentence)
                print(f", {tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB at the peak", end="")
                tracemalloc.stop()
            print()


if __name__ == "__main__":
    main()
