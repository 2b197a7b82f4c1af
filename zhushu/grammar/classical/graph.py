"""Lay out the semantic relations graph and the part-of-speech signature.

A subject hangs from its functor by /, an object by \\ and a modifier by |; conjuncts stand in a row joined by —.
A word with several modifiers is drawn wide enough for each to hang straight down. Units are pixels.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from zhushu.grammar.classical.model import Parse, RelationType, Span

CHARACTER, PADDING, HEIGHT = 22, 8, 34
ROW, GAP, CONJUNCT_GAP, MARGIN = 74, 10, 30, 6
SLANT = 16  # the least sideways run of a slanting line; less is narrower and harder to tell from a vertical one
LETTERS = {"noun": "N", "verb": "V", "adj": "A"}


@dataclass(frozen=True, slots=True)
class GraphNode:
    label: str
    span: Span
    x: int
    y: int
    width: int
    height: int = HEIGHT

    @property
    def centre(self) -> tuple[int, int]:
        return self.x + self.width // 2, self.y + self.height // 2


@dataclass(frozen=True, slots=True)
class GraphLine:
    type: RelationType
    x1: int
    y1: int
    x2: int
    y2: int


@dataclass(frozen=True, slots=True)
class Graph:
    width: int
    height: int
    nodes: tuple[GraphNode, ...]
    lines: tuple[GraphLine, ...]


@dataclass(slots=True)
class _Block:
    """A word and all that hangs from it. `left`, `box` and `offset` are measured from a block's own left edge."""

    span: Span
    below: list[tuple[RelationType, "_Block"]] = field(default_factory=list)
    offset: int = 0  # in its head's block
    width: int = 0
    left: int = 0  # of the word's own box
    box: int = 0


def relations_graph(parse: Parse) -> Graph:
    return lay_out({p.span: p.text for p in parse.proplets}, ((r.type, r.head, r.dependent) for r in parse.relations))


def signature(parse: Parse) -> Graph:
    labels = {p.span: LETTERS[p.core] for p in parse.proplets}
    return lay_out(labels, ((r.type, r.head, r.dependent) for r in parse.relations))


def lay_out(labels: Mapping[Span, str], relations: Iterable[tuple[RelationType, Span, Span]]) -> Graph:
    """Place the labelled words, given each relation's type, head and dependent.

    A word with a second head, as a pivot has, is drawn again under it.
    """
    roots, blocks = _forest(labels, relations)
    for block in reversed(blocks):
        _measure(block, len(labels[block.span]))
    origins: dict[int, tuple[int, int]] = {}
    x = MARGIN
    for root in roots:
        origins[id(root)] = x, MARGIN
        x += root.width + CONJUNCT_GAP

    def node_of(block: _Block) -> GraphNode:
        left, top = origins[id(block)]
        return GraphNode(labels[block.span], block.span, left + block.left, top, block.box)

    nodes, lines = [], []
    for block in blocks:
        left, top = origins[id(block)]
        previous = head = node_of(block)
        nodes.append(head)
        for kind, child in block.below:
            origins[id(child)] = left + child.offset, top + (0 if kind == "coordination" else ROW)
            node = node_of(child)
            if kind == "coordination":
                lines.append(GraphLine(kind, previous.x + previous.width, head.centre[1], node.x, head.centre[1]))
                previous = node
            else:
                start = {"subject": head.x + PADDING // 2, "object": head.x + head.width - PADDING // 2}
                lines.append(GraphLine(kind, start.get(kind, node.centre[0]), top + HEIGHT, node.centre[0], node.y))
    width = max(x - CONJUNCT_GAP, 0) + MARGIN
    height = max((node.y + HEIGHT for node in nodes), default=0) + MARGIN
    return Graph(width, height, tuple(sorted(nodes, key=lambda node: node.span)), tuple(lines))


def _forest(
    labels: Mapping[Span, str], relations: Iterable[tuple[RelationType, Span, Span]]
) -> tuple[list[_Block], list[_Block]]:
    """Give the roots, and all blocks with each head before its dependents. Nothing recurses: quotations nest freely."""
    below: defaultdict[Span, list[tuple[Span, RelationType, bool]]] = defaultdict(list)
    first_conjunct: dict[Span, Span] = {}
    placed: set[Span] = set()
    for kind, head, dependent in relations:
        if kind == "coordination":
            head = first_conjunct[dependent] = first_conjunct.get(head, head)
        below[head].append((dependent, kind, dependent in placed))
        placed.add(dependent)
    roots = [_Block(span) for span in sorted(labels) if span not in placed]
    blocks, unexpanded = list(roots), list(roots)
    for block in unexpanded:
        for span, kind, repeated in sorted(below[block.span]):
            child = _Block(span)
            block.below.append((kind, child))
            blocks.append(child)
            if not repeated:
                unexpanded.append(child)
    return roots, blocks


def _measure(block: _Block, characters: int) -> None:
    def place(kind: RelationType, x: int, gap: int = GAP) -> tuple[list[int], int]:
        """Set the dependents of one type side by side from x. Give their words' centres and the next free x."""
        centres = []
        for child in (child for its_kind, child in block.below if its_kind == kind):
            child.offset = x
            centres.append(x + child.left + child.box // 2)
            x += child.width + gap
        return centres, x

    block.box = characters * CHARACTER + 2 * PADDING
    subjects, x = place("subject", 0)
    least_left = subjects[-1] + SLANT if subjects else 0
    modifiers, free = place("modifier", x)
    if modifiers:
        block.box = max(block.box, modifiers[-1] - modifiers[0] + CHARACTER + 2 * PADDING)
        block.left = (modifiers[0] + modifiers[-1]) // 2 - block.box // 2
        if (shift := least_left - block.left) > 0:
            _, free = place("modifier", x + shift)
            block.left += shift
    else:
        block.left = least_left
    objects, after = place("object", free)
    if objects and (shift := block.left + block.box + SLANT - objects[0]) > 0:
        _, after = place("object", free + shift)
    block.width = max(after - GAP, block.left + block.box)
    block.width = place("coordination", block.width + CONJUNCT_GAP, CONJUNCT_GAP)[1] - CONJUNCT_GAP
