"""What the parser returns. Spans count code points of the sentence, end exclusive."""

from dataclasses import dataclass
from typing import Any, Literal

Span = tuple[int, int]
RelationType = Literal["subject", "object", "modifier", "coordination"]


@dataclass(frozen=True, slots=True)
class Hint:
    """Outside knowledge that a stretch of the sentence is one word, of one of these classes."""

    start: int
    end: int
    classes: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Word:
    text: str
    span: Span
    word_class: str
    absorbed_by: Span | None = None


@dataclass(frozen=True, slots=True)
class Relation:
    type: RelationType
    head: Span
    dependent: Span
    rule: str
    clausal: bool = False  # it links two propositions, as a quotation does, and not two words of one


@dataclass(frozen=True, slots=True)
class Proplet:
    """A flat feature structure. Attributes without a value are left out."""

    core: str  # noun, verb or adj
    text: str
    span: Span
    attributes: tuple[tuple[str, tuple[str, ...]], ...]

    def to_json(self) -> dict[str, Any]:
        return {self.core: self.text, "span": list(self.span), **{k: list(v) for k, v in self.attributes}}

    def __str__(self) -> str:
        return " ".join([f"[{self.core}: {self.text}]", *(f"[{k}: {' '.join(v)}]" for k, v in self.attributes)])


@dataclass(frozen=True, slots=True)
class Step:
    """One application of a rule, with the proplets that it changed as they then stood."""

    next_word: str  # empty at a pause or at the end
    read: int  # how much of the sentence had been read
    rule: str
    operations: tuple[str, ...]
    proplets: tuple[Proplet, ...]


@dataclass(frozen=True, slots=True)
class Construction:
    type: Literal["double-object", "pivot", "single-object"]
    verb: str
    first: str
    second: str = ""


@dataclass(frozen=True, slots=True)
class Parse:
    sentence: str
    words: tuple[Word, ...]
    relations: tuple[Relation, ...]
    proplets: tuple[Proplet, ...]
    steps: tuple[Step, ...]
    construction: Construction | None
    partial: bool  # no derivation reached the end of the sentence with every word placed

    def to_json(self) -> dict[str, Any]:
        links: dict[bool, list[dict[str, Any]]] = {False: [], True: []}
        for r in self.relations:
            links[r.clausal].append({"type": r.type, "head": list(r.head), "dependent": list(r.dependent)})
        found = self.construction
        return {
            "sentence": self.sentence,
            "relations": links[False],
            "clause_relations": links[True],
            "construction": found and {part: getattr(found, part) for part in ("type", "verb", "first", "second")},
            "words": [
                {"text": w.text, "span": list(w.span), "class": w.word_class, "absorbed": w.absorbed_by is not None}
                for w in self.words
            ],
            "proplets": [proplet.to_json() for proplet in self.proplets],
            "partial": self.partial,
        }

    def describe(self, *, derivation: bool = False) -> str:
        if not self.sentence.strip():
            return ""
        lines = [self.sentence + ("  (partial analysis)" if self.partial else "")]
        for r in self.relations:
            dependent, head = self.sentence[slice(*r.dependent)], self.sentence[slice(*r.head)]
            role = "coordinated with" if r.type == "coordination" else f"{r.type} of"
            lines.append(f"  {dependent}: {role} {head}" + (" (between clauses)" if r.clausal else ""))
        lines += [f"  {proplet}" for proplet in self.proplets]
        for number, step in enumerate(self.steps if derivation else (), 1):
            lines.append(f"  {number}. {step.next_word or '。'} {step.rule}: {', '.join(step.operations)}")
            lines += [f"       {proplet}" for proplet in step.proplets]
        return "\n".join(lines)
