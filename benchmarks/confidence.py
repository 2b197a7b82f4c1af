"""Gloss scores on the tuned and the held-out part of each key, and precision by confidence band.

ZHUSHU_SHARED=... python benchmarks/confidence.py
"""

import json
import os
import runpy
from collections import Counter
from dataclasses import asdict
from pathlib import Path

import zhushu

# Rules were tuned on each key up to these words; the errors after them were not read.
HELD_OUT_FROM = {
    "lunyu-jizhu": "\n子罕第九",
    "maoshi-zhuanjian": "召南\n",
    "lunyu-zhushu": "为政第二",
    "lunyu-jizhu-bare": "\n子罕第九",
    "maoshi-zhuanjian-bare": "召南\n",
    "lunyu-zhushu-bare": "为政第二",
    "shiwen": None,  # its last quarter
}
BANDS = (0.95, 0.9, 0.8, 0.7, 0.6, 0.5)


def main() -> None:
    folder = Path(os.environ["ZHUSHU_SHARED"]) / "eval"
    score = runpy.run_path(str(folder / "score.py"))["score_glosses"]
    right: Counter[float] = Counter()
    wrong: Counter[float] = Counter()
    print(f"{'case':24}{'P':>7}{'R':>7}{'F':>7}{'tuned F':>9}{'held-out F':>12}")
    for name, words in HELD_OUT_FROM.items():
        case = folder / "cases" / name
        analysis = zhushu.analyze(case / "classic.txt", case / "commentary.txt")
        text, glosses = analysis.commentary.text, [asdict(gloss) for gloss in analysis.glosses]
        key = json.loads((case / "gold.json").read_bytes())
        first, last = key["labelled"]
        cut = text.index(words, first) if words else text.index("\n", (first + 3 * last) // 4)
        tuned, held_out = (
            key
            | {"labelled": [start, end], "glosses": [each for each in key["glosses"] if start <= each["start"] < end]}
            for start, end in ((first, cut), (cut, last))
        )
        whole = score(text, key, glosses)
        print(f"{name:24}{whole.precision:7.1f}{whole.recall:7.1f}{whole.f:7.1f}", end="")
        print(f"{score(text, tuned, glosses).f:9.1f}{score(text, held_out, glosses).f:12.1f}", flush=True)
        for floor, ceiling in zip(BANDS, (2, *BANDS), strict=False):
            band = score(text, held_out, [each for each in glosses if floor <= each["confidence"] < ceiling])
            right[floor] += band.right
            wrong[floor] += len(band.extra)
    print(f"\n{'confidence from':16}{'glosses':>8}{'precision':>11}   (held-out parts)")
    for floor in BANDS:
        total = right[floor] + wrong[floor]
        print(f"{floor:<16}{total:8}{100 * right[floor] / max(1, total):11.1f}")


if __name__ == "__main__":
    main()
