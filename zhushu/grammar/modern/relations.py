"""Reads the relations between words off the phrase trees of a sentence.

They follow Universal Dependencies: the head of a copular clause is its predicate noun, a pivot is the subject of the
verb after it, and every conjunct depends on the first.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from zhushu.grammar.modern.chart import Phrase
from zhushu.grammar.modern.tree import Tree
from zhushu.grammar.modern.words import Word


@dataclass(frozen=True)
class Relation:
    type: str
    head: tuple[int, int]
    dependent: tuple[int, int]


def find_relations(clauses: Sequence[Phrase], tree: Tree) -> list[Relation]:
    relations = [relation for clause in clauses for relation in _within(clause, tree)]
    for topic, comment in zip(clauses, clauses[1:], strict=False):
        if _is_nominal(topic) and not topic.sign.has("类型", "时间") and _lacks_subject(comment):
            relations.append(_relation("subject", comment, topic))
    return sorted(relations, key=lambda relation: (relation.dependent, relation.head))


def _within(phrase: Phrase, tree: Tree) -> Iterator[Relation]:
    if not phrase.parts:
        return
    for part in phrase.parts:
        yield from _within(part, tree)
    head = phrase.parts[phrase.head]
    others = [part for part in phrase.parts if part is not head and (part.parts or not part.sign.has("实义", "否"))]
    if phrase.structure == "兼语":
        pivot, action = phrase.parts[-2:]
        yield _relation("subject", action, pivot)
    elif _is_copular(phrase):
        return
    elif kind := tree[phrase.structure].attributes.get("关系"):
        for other in others:
            if kind[0] not in ("subject", "object") or _is_nominal(other):
                yield _relation(kind[0], head, other)


def _relation(kind: str, head: Phrase, dependent: Phrase) -> Relation:
    above, below = _content_word(head), _content_word(dependent)
    return Relation(kind, (above.start, above.end), (below.start, below.end))


def _content_word(phrase: Phrase) -> Word:
    """The word that stands for the phrase: not its copula, preposition or localiser, and the last of serial verbs."""
    while phrase.parts:
        if _is_copular(phrase) or phrase.structure in ("介宾", "连谓"):
            phrase = phrase.parts[-1]
        else:
            phrase = phrase.parts[0 if phrase.structure == "方位" else phrase.head]
    return phrase.word


def _is_copular(phrase: Phrase) -> bool:
    return phrase.structure == "述宾" and "vx" in phrase.sign.lineage


def _is_nominal(phrase: Phrase) -> bool:
    return phrase.sign.has("功用", "体") and phrase.structure not in ("主谓", "片段")


def _lacks_subject(clause: Phrase) -> bool:
    while clause.structure in ("状中", "附加"):
        clause = clause.parts[clause.head]
    return clause.sign.has("功用", "谓") and clause.structure not in ("主谓", "片段")
