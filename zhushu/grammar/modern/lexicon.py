"""The lexicon: every reading of a word, with its class, grammatical attributes, concept attributes and signals."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from zhushu.grammar.modern.tree import (
    WORD,
    Attributes,
    NotationError,
    Tree,
    node_under,
    read_attributes,
    read_weight,
    statements,
    with_semantic_class,
)
from zhushu.text.folding import to_simplified


@dataclass(frozen=True, slots=True, eq=False)
class Sign:
    """All that a rule can test of a word, a chunk or a phrase."""

    lineage: tuple[str, ...]
    """The word class and its ancestors; for a phrase, those of its head word."""
    attributes: Attributes
    name: str = ""
    """The rule that made it; empty for a word."""
    weight: float = 0.0

    @property
    def major(self) -> str:
        """The class just under the root: n for nr."""
        return self.lineage[-2:][0]

    def has(self, name: str, value: str = "是") -> bool:
        return value in self.attributes.get(name, ())

    def value(self, name: str) -> str:
        return self.attributes.get(name, ("",))[0]


Lexicon = Mapping[str, tuple[Sign, ...]]


def reading(tree: Tree, word: str, code: str, attributes: Attributes | None = None, weight: float = 0.0) -> Sign:
    """`word` as a member of the class `code`, with all that it inherits."""
    node = node_under(tree, WORD, code)
    own = {**node.attributes, **(attributes or {}), "词": (word,), "音节数": (str(len(word)),)}
    return Sign(node.lineage, with_semantic_class(tree, own), weight=weight)


def read_lexicon(tree: Tree, files: Iterable[tuple[str, str]], base: Lexicon | None = None) -> Lexicon:
    """Read (source, text) pairs, whose statements are `[class; attributes] word word …`.

    What they say of a word replaces what `base` says of it.
    """
    listed: dict[str, list[tuple[str, Attributes, float]]] = defaultdict(list)
    for source, text in files:
        for number, statement in statements(text):
            try:
                parts = re.fullmatch(r"\[\s*(\w+)\s*(?:[;；]([^\]]*))?\]\s*(.+)", to_simplified(statement))
                if not parts:
                    raise NotationError("Write [class; attributes] and then the words.")
                attributes = read_attributes(parts[2] or "")
                weight = read_weight(attributes)
                attributes.pop("权", None)
                reading(tree, "", parts[1], attributes)
            except NotationError as error:
                raise error.at(source, number) from None
            for word in parts[3].split():
                listed[word].append((parts[1], attributes, weight))
    return {**(base or {}), **{word: _readings(tree, word, entries) for word, entries in listed.items()}}


def _readings(tree: Tree, word: str, entries: list[tuple[str, Attributes, float]]) -> tuple[Sign, ...]:
    """One reading a class. What is said of the word under a class holds under that class's subclasses too."""
    readings = []
    for code in dict.fromkeys(code for code, _, _ in entries):
        merged: dict[str, tuple[str, ...]] = {}
        for other, attributes, _ in entries:
            if other in tree[code].lineage:
                for name, values in attributes.items():
                    merged[name] = tuple(dict.fromkeys((*merged.get(name, ()), *values)))
        weight = max(weight for other, _, weight in entries if other == code)
        readings.append(reading(tree, word, code, merged, weight))
    return tuple(readings)
