"""Gloss scores on the shared keys and on the held-out keys in keys/, and precision by confidence band.

ZHUSHU_SHARED=... python -m benchmarks.glosses
"""

import json
import os
import runpy
from collections import Counter
from dataclasses import asdict
from pathlib import Path
from typing import Any

import zhushu
from benchmarks.labels import KEYS, offsets_in, read_labels
from zhushu.annotation.model import Gloss
from zhushu.text.catalog import read_catalog

PUNCTUATED = ("lunyu-jizhu", "maoshi-zhuanjian", "lunyu-zhushu")
CASES = (*PUNCTUATED, *(f"{name}-bare" for name in PUNCTUATED))
BANDS = (0.95, 0.9, 0.8, 0.7, 0.6, 0.5, 0.0)

Key = dict[str, Any]


def held_out(analysis: zhushu.Analysis, name: str, *, only_kind: str | None = None) -> tuple[Key, list[Gloss]]:
    """The key of that name as the shared scorer takes it, and the glosses in the stretches that it covers."""
    text, stretches = analysis.commentary.text, read_labels(KEYS / f"{name.removesuffix('-bare')}.tsv")
    offsets = offsets_in(text)
    records = [
        {
            "start": offsets[label.statement[0]],
            "end": offsets[label.statement[-1]] + 1,
            "kind": label.kind,
            "headword": label.headword and "".join(text[offsets[at]] for at in label.headword),
        }
        | ({"optional": True} if label.optional else {})
        for stretch in stretches
        for label in stretch.glosses
    ]
    covered = {offsets[at] for stretch in stretches for at in stretch.positions}
    key = {"labelled": (0, len(text)), "glosses": records, "only_kind": only_kind}
    return key, [gloss for gloss in analysis.glosses if gloss.start in covered]


def score(shared: Path, analysis: zhushu.Analysis, key: Key, glosses: list[Gloss]) -> Any:
    """The shared scorer's tally."""
    scorer = runpy.run_path(str(shared / "eval" / "score.py"))["score_glosses"]
    return scorer(analysis.commentary.text, key, [asdict(gloss) for gloss in glosses])


def analyze_case(shared: Path, name: str) -> tuple[zhushu.Analysis, Key]:
    case = shared / "eval" / "cases" / name
    return zhushu.analyze(case / "classic.txt", case / "commentary.txt"), json.loads((case / "gold.json").read_bytes())


def main() -> None:
    shared = Path(os.environ["ZHUSHU_SHARED"])
    right: Counter[float] = Counter()
    wrong: Counter[float] = Counter()
    for name in (*CASES, "shiwen"):
        analysis, key = analyze_case(shared, name)
        print(f"{name:24}shared key    {score(shared, analysis, key, list(analysis.glosses))}", flush=True)
        if name in CASES:
            key, glosses = held_out(analysis, name)
            print(f"{'':24}held-out key  {score(shared, analysis, key, glosses)}")
            for floor, ceiling in zip(BANDS, (2, *BANDS), strict=False):
                band = score(shared, analysis, key, [each for each in glosses if floor <= each.confidence < ceiling])
                right[floor] += band.right
                wrong[floor] += len(band.extra)
    print(f"\n{'confidence from':16}{'glosses':>8}{'precision':>11}   (held-out keys)")
    for floor in BANDS:
        total = right[floor] + wrong[floor]
        print(f"{floor:<16}{total:8}{100 * right[floor] / max(1, total):11.1f}")
    print("\nGlosses of meaning in the catalog's editions")
    rows = read_catalog(shared / "corpus" / "catalog.tsv")
    classics = {row.title: row.path for row in rows if not row.classic}
    for row in rows:
        if (KEYS / f"{row.path.stem}.tsv").exists():
            analysis = zhushu.analyze(classics[row.classic], row.path)
            tally = score(shared, analysis, *held_out(analysis, row.path.stem, only_kind="meaning"))
            print(f"{row.title:\u3000<8}{tally}", flush=True)


if __name__ == "__main__":
    main()
