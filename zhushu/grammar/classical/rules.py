"""The grammar's rules, read from data/rules.toml: patterns, operations and rule packages."""

import re
import tomllib
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

from zhushu.grammar.classical.lexicon import DATA, WordClass
from zhushu.text.folding import fold

PLACEHOLDER = "#"
Features = frozenset[str]


class Node(NamedTuple):
    """As much of a word's proplet as a pattern can see."""

    at: int  # the word's place in the sentence
    folded: str
    word_class: WordClass
    features: Features  # its open valencies, its subject and object, and the classes that it has absorbed
    waiting: bool = True


@dataclass(frozen=True, slots=True)
class Pattern:
    classes: Features
    words: Features
    has: Features
    has_any: Features
    lacks: Features

    def matches(self, node: Node) -> bool:
        return (
            (not self.classes or not self.classes.isdisjoint(node.word_class.groups))
            and self.has <= node.features
            and self.lacks.isdisjoint(node.features)
            and (not self.has_any or not self.has_any.isdisjoint(node.features))
            and (not self.words or node.folded in self.words)
        )


@dataclass(frozen=True, slots=True)
class Operation:
    """`acopy(source, target.attribute)`, `ecopy` likewise, `cancel(target, valency)`, `cancel(target)`, `copy(nw)`."""

    text: str
    kind: str
    target: str
    attribute: str = ""  # for cancel, the valency
    source: str = ""  # empty when the value is a constant
    value: str = ""  # the source's attribute, or the constant


@dataclass(frozen=True, slots=True, eq=False)
class Rule:
    name: str
    about: str
    move: str
    evidence: tuple[str, ...]
    clausal: bool
    ss: Pattern
    nw: Pattern
    operations: tuple[Operation, ...]
    package: Features
    example: str
    counter: str


def _operation(text: str) -> Operation:
    if found := re.fullmatch(r"([ae]copy)\((?:(ss|nw|first)\.)?([\w#]+), (ss|nw|last)\.(\w+)\)", text):
        kind, source, value, target, attribute = found.groups("")
        return Operation(text, kind, target, attribute, source, value)
    if found := re.fullmatch(r"(cancel|copy)\((ss|nw)(?:, (\w'))?\)", text):
        return Operation(text, *found.groups(""))
    raise ValueError(f"Not an operation: {text}")


def _pattern(row: dict[str, list[str]]) -> Pattern:
    classes, words, has, has_any, lacks = (row.get(key, []) for key in ("is", "word", "has", "any", "lacks"))
    return Pattern(frozenset(classes), frozenset(map(fold, words)), *map(frozenset, (has, has_any, lacks)))


def _package(names: list[str], table: dict[str, Any]) -> Features:
    allowed: set[str] = set()
    for name in names:
        if name in table["packages"]:
            allowed |= _package(table["packages"][name], table)
        elif named := {row["name"] for row in table["rule"] if name in (row["name"], row["move"])}:
            allowed |= named
        else:
            raise ValueError(f"A rule package names no rule: {name}")
    return frozenset(allowed)


@cache
def rules() -> tuple[Rule, ...]:
    table = tomllib.loads((DATA / "rules.toml").read_text(encoding="utf-8"))
    return tuple(
        Rule(
            name=row["name"],
            about=row["about"],
            move=row["move"],
            evidence=tuple(row.get("evidence", "").split()),
            clausal=row.get("clausal", False),
            ss=_pattern(row.get("ss", {})),
            nw=_pattern(row.get("nw", {})),
            operations=tuple(map(_operation, row["operations"])),
            package=_package(row["package"], table),
            example=row["example"],
            counter=row["counter"],
        )
        for row in table["rule"]
    )


@cache
def rules_for(move: str, evidence: str = "") -> tuple[Rule, ...]:
    return tuple(rule for rule in rules() if rule.move == move and evidence in (rule.evidence or ("",)))


@cache
def opening_package() -> Features:
    """The rules that may apply to the first word of a clause."""
    return frozenset(rule.name for rule in rules_for("wait"))


def first_match(move: str, evidence: str, ss: Node, nw: Node, package: Features | None = None) -> Rule | None:
    for rule in rules_for(move, evidence):
        if (package is None or rule.name in package) and rule.ss.matches(ss) and rule.nw.matches(nw):
            return rule
    return None


@cache
def _after(rule: Rule, side: str, features: Features, other: WordClass) -> Features:
    changed = set(features)
    for operation in rule.operations:
        if operation.target != side:
            if operation.kind == "cancel" and not operation.attribute:
                changed.add(other.name)
        elif operation.kind == "cancel":
            changed.discard(operation.attribute)
        elif operation.source and operation.attribute in ("subject", "object"):
            changed.add(operation.attribute)
    return frozenset(changed)


def apply(rule: Rule, ss: Node, nw: Node) -> tuple[Node, Node]:
    """Do as much of a rule's operations as later patterns can see. The winning path alone gets whole proplets."""
    return (
        Node(ss.at, ss.folded, ss.word_class, _after(rule, "ss", ss.features, nw.word_class), ss.waiting),
        Node(nw.at, nw.folded, nw.word_class, _after(rule, "nw", nw.features, ss.word_class), rule.move != "join"),
    )
