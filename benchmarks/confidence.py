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

# The words at which the held-out part of each key starts and ends. Its errors were not read.
HELD_OUT = {
    "lunyu-jizhu": ("\n子罕第九", "\n乡党第十"),
    "maoshi-zhuanjian": ("召南\n", None),
    "lunyu-zhushu": ("为政第二", None),
    "lunyu-jizhu-bare": ("\n子罕第九", "\n乡党第十"),
    "maoshi-zhuanjian-bare": ("召南\n", None),
    "lunyu-zhushu-bare": ("为政第二", None),
    "shiwen": (None, None),  # its last quarter
}
BANDS = (0.95, 0.9, 0.8, 0.7, 0.6, 0.5)


def main() -> None:
    folder = Path(os.environ["ZHUSHU_SHARED"]) / "eval"
    score = runpy.run_path(str(folder / "score.py"))["score_glosses"]
    right: Counter[float] = Counter()
    wrong: Counter[float] = Counter()
    print(f"{'case':24}{'P':>7}{'R':>7}{'F':>7}{'tuned F':>9}{'held-out F':>12}")
    for name, (opening, closing) in HELD_OUT.items():
        case = folder / "cases" / name
        analysis = zhushu.analyze(case / "classic.txt", case / "commentary.txt")
        text, glosses = analysis.commentary.text, [asdict(gloss) for gloss in analysis.glosses]
        key = json.loads((case / "gold.json").read_bytes())
        first, last = key["labelled"]
        start = text.index(opening, first) if opening else text.index("\n", (first + 3 * last) // 4)
        held = range(start, text.index(closing, start) if closing else last)
        tuned, held_out = (
            (
                key | {"glosses": [each for each in key["glosses"] if (each["start"] in held) == inside]},
                [each for each in glosses if (each["start"] in held) == inside],
            )
            for inside in (False, True)
        )
        whole = score(text, key, glosses)
        print(f"{name:24}{whole.precision:7.1f}{whole.recall:7.1f}{whole.f:7.1f}", end="")
        print(f"{score(text, *tuned).f:9.1f}{score(text, *held_out).f:12.1f}", flush=True)
        for floor, ceiling in zip(BANDS, (2, *BANDS), strict=False):
            band = score(text, held_out[0], [each for each in held_out[1] if floor <= each["confidence"] < ceiling])
            right[floor] += band.right
            wrong[floor] += len(band.extra)
    print(f"\n{'confidence from':16}{'glosses':>8}{'precision':>11}   (held-out parts)")
    for floor in BANDS:
        total = right[floor] + wrong[floor]
        print(f"{floor:<16}{total:8}{100 * right[floor] / max(1, total):11.1f}")


if __name__ == "__main__":
    main()
