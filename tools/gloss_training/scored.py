"""The wording of the commentaries whose glosses are scored, to keep it out of training."""

import re
from pathlib import Path

from zhushu.annotation.wording import RUNS
from zhushu.text.folding import fold

CASES = ("lunyu-jizhu", "lunyu-zhushu", "maoshi-zhuanjian", "shiwen")
SHARED_RUN = 7  # characters running; a sentence that has so many in common with one of them is left out


class Scored:
    def __init__(self, shared: Path) -> None:
        self._runs: set[str] = set()
        self._sentences: set[str] = set()
        for name in CASES:
            case = shared / "eval" / "cases" / name
            classic, text = (fold((case / part).read_text("utf-8")) for part in ("classic.txt", "commentary.txt"))
            self._runs |= _runs(text) - _runs(classic)
            self._sentences |= {"".join(RUNS.findall(part)) for part in re.split("[。；？！：【】（）\n]", text)}

    def has(self, sentence: str, *, independent: bool = False) -> bool:
        """Whether a folded sentence shares a run with them that is not the classic's, or is one of theirs.

        A book on another classic is `independent`: its stock glosses, such as 以，用也, are its own.
        """
        bare = "".join(RUNS.findall(sentence))
        return (not independent and len(bare) > 2 and bare in self._sentences) or not self._runs.isdisjoint(_runs(bare))


def _runs(text: str) -> set[str]:
    bare = "".join(RUNS.findall(text))
    return {bare[at : at + SHARED_RUN] for at in range(len(bare) - SHARED_RUN + 1)}
