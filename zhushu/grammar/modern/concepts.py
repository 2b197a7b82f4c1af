"""Turns a phrase tree into its concept form: nested constraints, states and logic forms."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

from zhushu.grammar.modern.chart import Phrase
from zhushu.grammar.modern.tree import Attributes, Tree


@dataclass(frozen=True)
class Constraint:
    """<红;花>"""

    constraint: "Concept"
    core: "Concept"

    def __str__(self) -> str:
        return f"<{self.constraint};{self.core}>"


@dataclass(frozen=True)
class State:
    """[<他><明天>去<北京>]. An empty <> holds the subject's place before a circumstance."""

    predicate: "Concept"
    subject: "Concept | None" = None
    circumstance: "Concept | None" = None
    complement: "Concept | None" = None
    object: "Concept | None" = None

    def __str__(self) -> str:
        subject = f"<{self.subject or ''}>" if self.subject or self.circumstance else ""
        circumstance = f"<{self.circumstance}>" if self.circumstance else ""
        complement = f"{{{self.complement}}}" if self.complement else ""
        governed = f"<{self.object}>" if self.object else ""
        return f"[{subject}{circumstance}{self.predicate}{complement}{governed}]"


@dataclass(frozen=True)
class Logic:
    """(与 我 你). The operator is 与, 或, 表, 异或, 非 or 蕴含."""

    operator: str
    members: tuple["Concept", ...]

    def __str__(self) -> str:
        return f"({self.operator} {' '.join(map(str, self.members))})"


Concept = str | Constraint | State | Logic

_SLOTS = {"主体": "subject", "状态": "circumstance", "补语": "complement", "客体": "object"}


def concept_of(phrase: Phrase, sentence: str, tree: Tree) -> Concept:
    """The form that the phrase's node on the grammar tree gives, or else the nearest node above it."""
    node: Attributes = tree[phrase.structure].attributes if phrase.parts else {"形式": ("词",)}
    form = node["形式"][0]
    if form == "词":
        return "".join(sentence[phrase.start : phrase.end].split())
    head = phrase.parts[phrase.head]
    content = [part for part in phrase.parts if part is head or part.parts or not part.sign.has("实义", "否")]
    concepts = [concept_of(part, sentence, tree) for part in content]
    if form == "逻辑":
        return _joined(_operator(phrase, node), concepts)
    core = concepts.pop(content.index(head))
    if form == "中心" or not concepts:
        return core
    if form == "兼语":
        pivot, action = concepts[0], concepts[-1]
        return Logic(node["逻辑"][0], (_filled(core, "object", pivot), _filled(action, "subject", pivot)))
    other = Logic("表", tuple(concepts)) if form == "状态" and concepts[1:] else reduce(_constrained, concepts)
    role = node.get("各部", ("",))[0]
    if role == "状态" and content[0].sign.has("逻辑", "非"):
        return Logic("非", (core,))
    if form == "状态" or (role == "状态" and (head.sign.major == "v" or isinstance(core, State))):
        return _filled(core, _SLOTS[role], other)
    return Constraint(other, core)


def concept_json(concept: Concept) -> Any:
    if isinstance(concept, str):
        return concept
    if isinstance(concept, Logic):
        return {"form": "logic", "operator": concept.operator, "members": list(map(concept_json, concept.members))}
    parts = {name: concept_json(part) for name, part in vars(concept).items() if part}
    return {"form": "state" if isinstance(concept, State) else "constraint", **parts}


def _operator(phrase: Phrase, node: Attributes) -> str:
    """The operator that a conjunction between the parts names, or one that opens a clause; else the node's own."""
    for part in phrase.parts:
        while phrase.structure == "复句" and part.parts:
            part = part.parts[0]
        if part.sign.major == "c" and not part.parts:
            return part.sign.value("逻辑")
    return node["逻辑"][0]


def _constrained(constraint: Concept, core: Concept) -> Concept:
    return Constraint(constraint, core)


def _joined(operator: str, members: Sequence[Concept]) -> Concept:
    flat: list[Concept] = []
    for member in members:
        associative = isinstance(member, Logic) and member.operator == operator != "蕴含"
        flat += member.members if isinstance(member, Logic) and associative else (member,)
    return Logic(operator, tuple(flat)) if len(flat) > 1 else flat[0]


def _filled(concept: Concept, slot: str, filler: Concept) -> Concept:
    if isinstance(concept, Logic) and concept.operator == "非":
        return Logic("非", (_filled(concept.members[0], slot, filler),))
    state = concept if isinstance(concept, State) else State(concept)
    if slot == "circumstance" and state.circumstance:
        return replace(state, circumstance=_joined("表", (filler, state.circumstance)))
    change: dict[str, Any] = {slot: filler}
    return replace(State(state) if getattr(state, slot) else state, **change)
