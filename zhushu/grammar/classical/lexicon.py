"""The lexicon: which word classes a word has, and what proplet each class gives."""

import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from zhushu.text.folding import fold

DATA = Path(__file__).with_name("data")


@dataclass(frozen=True, slots=True, eq=False)
class WordClass:
    name: str
    core: str
    cat: tuple[str, ...]
    sem: tuple[str, ...]
    groups: frozenset[str]
    closed: bool
    guide: str


@dataclass(frozen=True, slots=True)
class Lexicon:
    """Keys are folded, so one entry serves both scripts."""

    classes: Mapping[str, frozenset[str]]
    transitive: frozenset[str]  # verbs so seldom without an object that its absence is marked with #


@cache
def word_classes() -> dict[str, WordClass]:
    table = tomllib.loads((DATA / "classes.toml").read_text(encoding="utf-8"))
    return {
        name: WordClass(
            name,
            row["core"],
            tuple(row["cat"].split()),
            tuple(row.get("sem", "").split()),
            frozenset([name, *row["groups"]]),
            row.get("closed", False),
            row.get("guide", ""),
        )
        for name, row in table.items()
    }


def read_lexicon(lines: Iterable[str]) -> Lexicon:
    """Read lines of a class (or `transitive`), a tab, and words set apart by spaces."""
    classes: dict[str, frozenset[str]] = {}
    transitive: set[str] = set()
    for line in lines:
        if line and not line.startswith("#"):
            name, words = line.split("\t")
            for word in fold(words).split():
                if name == "transitive":
                    transitive.add(word)
                else:
                    classes[word] = classes.get(word, frozenset()) | {name}
    return Lexicon(classes, frozenset(transitive))


@cache
def lexicon() -> Lexicon:
    return read_lexicon((DATA / "lexicon.tsv").read_text(encoding="utf-8").splitlines())
