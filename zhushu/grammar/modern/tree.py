"""The grammar tree: word classes, phrase types and semantic classes, each inheriting from its parent."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from zhushu.text.errors import InputError

Attributes = Mapping[str, tuple[str, ...]]

WORD = "x"
PHRASE = "短语"
THING = "事物"


class NotationError(ValueError):
    """A fault in one statement of a knowledge file; the reader of the file adds where it stands."""

    def at(self, source: str, line: int) -> InputError:
        return InputError(f"{source}, line {line}: {self}")


@dataclass(frozen=True)
class Node:
    name: str
    label: str
    lineage: tuple[str, ...]
    """The node's own name, then its parent's, and so on to the root."""
    attributes: Attributes
    """Its own attributes over those that it inherits."""


Tree = Mapping[str, Node]


def statements(text: str) -> Iterator[tuple[int, str]]:
    """Each statement with the number of its first line. An indented line continues the one before it."""
    number, parts = 0, list[str]()
    for at, line in _lines(text):
        if parts and not line[0].isspace():
            yield number, " ".join(parts)
            parts = []
        if not parts:
            number = at
        parts.append(line.strip())
    if parts:
        yield number, " ".join(parts)


def read_attributes(text: str) -> dict[str, tuple[str, ...]]:
    """Read `名=值; 名=值/值`."""
    attributes = {}
    for pair in filter(None, map(str.strip, re.split("[;；]", text))):
        name, _, value = (part.strip() for part in pair.partition("="))
        if not name or not value or "=" in value:
            raise NotationError(f"“{pair}” is no attribute; write name=value, with a semicolon between two.")
        attributes[name] = tuple(part.replace(" ", "") for part in value.strip('"“”').split("/"))
    return attributes


def read_weight(attributes: Attributes) -> float:
    written = "/".join(attributes.get("权", ("0",)))
    if not re.fullmatch(r"[-+]?\d{1,3}(\.\d+)?", written):
        raise NotationError(f"权 must be a number such as -1.5, not “{written}”.")
    return float(written)


def node_under(tree: Tree, root: str, name: str) -> Node:
    if name not in tree or tree[name].lineage[-1] != root:
        kind = {WORD: "word class", PHRASE: "phrase structure", THING: "semantic class"}[root]
        raise NotationError(f"“{name}” is not a {kind}.")
    return tree[name]


def with_semantic_class(tree: Tree, attributes: Attributes) -> Attributes:
    """The attributes, with the ancestors of their 类型 and all that those hand down."""
    for name in ("主体", "客体", "成类"):
        for value in attributes.get(name, ()):
            node_under(tree, THING, value)
    nodes = [node_under(tree, THING, name) for name in attributes.get("类型", ())]
    if not nodes:
        return attributes
    nodes.sort(key=lambda node: -len(node.lineage))
    inherited = {name: values for node in nodes for name, values in node.attributes.items()}
    return {**inherited, **attributes, "类型": tuple(dict.fromkeys(name for node in nodes for name in node.lineage))}


def read_tree(text: str, source: str, base: Tree | None = None) -> Tree:
    """Read lines of `name label; attributes`, each child indented two spaces under its parent.

    In a file that adds to `base`, a line without indentation names a node of `base`.
    """
    tree = dict(base or {})
    path: list[Node] = []
    for number, line in _lines(text):
        try:
            depth = (len(line) - len(line.lstrip())) // 2
            names, _, own = line.partition(";")
            name, _, label = names.strip().partition(" ")
            if base and not depth:
                if name not in tree:
                    raise NotationError(f"“{name}” is not on the tree; indent a new node under one that is.")
                path = [tree[name]]
                continue
            if depth > len(path) or name in tree:
                raise NotationError(f"“{name}” is repeated or has no parent.")
            del path[depth:]
            lineage, inherited = (path[-1].lineage, path[-1].attributes) if path else ((), {})
            tree[name] = Node(name, label, (name, *lineage), {**inherited, **read_attributes(own)})
            path.append(tree[name])
        except NotationError as error:
            raise error.at(source, number) from None
    return tree


def _lines(text: str) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(text.splitlines(), 1):
        if line.strip() and not line.lstrip().startswith("#"):
            yield number, line
