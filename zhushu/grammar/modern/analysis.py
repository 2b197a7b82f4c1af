"""Runs the stages on a sentence, and writes the result as JSON or as text."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from zhushu.grammar.modern.chart import Chart, Phrase, gather
from zhushu.grammar.modern.chunks import Chunk, binding_spans, fold_chunks
from zhushu.grammar.modern.clauses import split_clauses
from zhushu.grammar.modern.concepts import Concept, concept_json, concept_of
from zhushu.grammar.modern.constructions import Construction, find_constructions, parse_clause
from zhushu.grammar.modern.knowledge import Knowledge, standard_knowledge
from zhushu.grammar.modern.notation import PHRASE_VALUES
from zhushu.grammar.modern.relations import Relation, find_relations
from zhushu.grammar.modern.words import read_words
from zhushu.text.errors import InputError

# Longer than any real sentence, and short enough that the worst takes seconds.
LONGEST_SENTENCE = 1000


@dataclass(frozen=True)
class ModernAnalysis:
    sentence: str
    chunks: tuple[Chunk, ...]
    tree: Phrase | None
    """None if the sentence has no word."""
    concept: Concept | None
    relations: tuple[Relation, ...]
    construction: Construction | None
    """The first double-object or pivot phrase among the main verbs, or else the first with a single object."""
    complete: bool
    """False if some clause could be parsed only in fragments."""

    def to_json(self) -> dict[str, Any]:
        return {
            "sentence": self.sentence,
            "relations": [
                {"type": relation.type, "head": list(relation.head), "dependent": list(relation.dependent)}
                for relation in self.relations
            ],
            "construction": self._construction_json(),
            "chunks": [{**self._unit_json(chunk), "rule": chunk.sign.name or None} for chunk in self.chunks],
            "tree": self._phrase_json(self.tree) if self.tree else None,
            "concept": str(self.concept) if self.concept else None,
            "concept_tree": concept_json(self.concept) if self.concept else None,
            "complete": self.complete,
        }

    def describe(self) -> str:
        lines = [self.sentence]
        if self.chunks:
            lines.append("Chunks: " + " | ".join(self._label(chunk) for chunk in self.chunks))
        if self.tree:
            lines += ["Phrases:" if self.complete else "Phrases (in part):", *self._outline(self.tree, 1)]
            lines.append(f"Concept: {self.concept}")
        if found := self._construction_json():
            parts = " + ".join(filter(None, (found["verb"], found["first"], found["second"])))
            direction = f" ({found['direction']})" if found["direction"] else ""
            lines.append(f"Construction: {found['type']}{direction}: {parts}")
        for relation in self.relations:
            if relation.type != "modifier":
                lines.append(f"{relation.type}: {self._text(*relation.head)} → {self._text(*relation.dependent)}")
        return "\n".join(lines)

    def _text(self, start: int, end: int) -> str:
        return self.sentence[start:end]

    def _construction_json(self) -> dict[str, Any] | None:
        if not (found := self.construction):
            return None
        return {
            "type": found.type,
            "verb": self._text(*found.verb),
            "first": self._text(*found.first),
            "second": self._text(*found.second) if found.second else "",
            "direction": found.direction,
        }

    def _unit_json(self, unit: Chunk | Phrase) -> dict[str, Any]:
        return {
            "text": self._text(unit.start, unit.end),
            "start": unit.start,
            "end": unit.end,
            "class": unit.sign.lineage[0],
            "semantic_class": unit.sign.value("类型") or None,
        }

    def _phrase_json(self, phrase: Phrase) -> dict[str, Any]:
        if not phrase.parts:
            return {**self._unit_json(phrase), "signal": phrase.sign.value("标志") or None}
        written = phrase.rule.attributes if phrase.rule else {}
        attributes = {name: written[name][0] for name in PHRASE_VALUES if name in written}
        return {
            **self._unit_json(phrase),
            "rule": phrase.rule.name if phrase.rule else None,
            "attributes": {
                **attributes,
                "结构": phrase.structure,
                "中心": self._text(phrase.word.start, phrase.word.end),
            },
            "head": phrase.head,
            "parts": [self._phrase_json(part) for part in phrase.parts],
        }

    def _label(self, unit: Chunk | Phrase) -> str:
        text = self._text(unit.start, unit.end)
        if unit.sign.major == "w":
            return text
        return f"{text} " + ":".join(filter(None, (unit.sign.lineage[0], unit.sign.value("类型"))))

    def _outline(self, phrase: Phrase, depth: int) -> Iterator[str]:
        if not phrase.parts:
            yield "  " * depth + self._label(phrase)
            return
        name = f" {phrase.rule.name}" if phrase.rule else ""
        yield f"{'  ' * depth}{self._text(phrase.start, phrase.end)} [{phrase.structure}{name}]"
        for part in phrase.parts:
            yield from self._outline(part, depth + 1)


def analyze(sentence: str, *, knowledge: Knowledge | None = None, chunking: bool = True) -> ModernAnalysis:
    """Analyse one sentence of modern Chinese, simplified or traditional. Spans count its code points."""
    if len(sentence) > LONGEST_SENTENCE:
        raise InputError(
            "The sentence has {count:,} characters, and the limit is {most:,}. Give one sentence at a time.",
            count=len(sentence),
            most=LONGEST_SENTENCE,
        )
    knowledge = knowledge or standard_knowledge()
    words = read_words(sentence, knowledge)
    chunks = fold_chunks(words, knowledge) if chunking else []
    kept = binding_spans(chunks)
    main, asides = ([parse_clause(Chart(clause, knowledge, kept)) for clause in part] for part in split_clauses(words))
    clauses = sorted((*main, *asides), key=lambda clause: clause.start)
    if not clauses:
        return ModernAnalysis(sentence, tuple(chunks), None, None, (), None, True)
    tree = gather("复句", clauses)
    relations = find_relations(main, knowledge.tree)
    relations += [relation for aside in asides for relation in find_relations([aside], knowledge.tree)]
    constructions = [found for clause in main for found in find_constructions(clause)]
    construction = min(constructions, key=lambda found: found.second is None, default=None)
    concept = concept_of(tree, sentence, knowledge.tree)
    return ModernAnalysis(sentence, tuple(chunks), tree, concept, tuple(relations), construction, _is_whole(tree))


def _is_whole(phrase: Phrase) -> bool:
    return phrase.structure != "片段" and all(map(_is_whole, phrase.parts))
