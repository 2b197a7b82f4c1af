"""Reads the relations between words off the phrase trees of a sentence.

They follow the Chinese treebanks of Universal Dependencies: the head of a copular clause is its predicate noun, a
pivot is the subject of the verb after it, 在 takes a place as its object, and a subject shared by a chain of verbs or
clauses goes to the last.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, takewhile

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
    for at, clause in enumerate(map(_unwrapped, clauses)):
        following = (other for other in islice(clauses, at + 1, None) if not _is_setting(other))
        chain = list(takewhile(_lacks_subject, following))
        if not chain:
            continue
        if clause.structure == "主谓":
            subject, predicate = clause.parts[0], clause.parts[-1]
            if (own := _relation("subject", predicate, subject)) in relations and _leads_on(predicate):
                relations[relations.index(own)] = _relation("subject", chain[-1], subject)
        elif _is_nominal(clause) and not _is_setting(clause):
            relations.append(_relation("subject", chain[-1], clause))
    return sorted(relations, key=lambda relation: (relation.dependent, relation.head))


def _within(phrase: Phrase, tree: Tree) -> Iterator[Relation]:
    for part in phrase.parts:
        yield from _within(part, tree)
    if phrase.parts and not _is_copular(phrase):
        yield from _between_parts(phrase, tree)


def _between_parts(phrase: Phrase, tree: Tree) -> Iterator[Relation]:
    head = phrase.parts[phrase.head]
    if phrase.structure == "兼语":
        yield _relation("subject", phrase.parts[-1], phrase.parts[-2])
    if phrase.structure == "介宾" and head.word.text == "在" and _is_place(phrase.parts[-1]):
        yield _relation("object", head, phrase.parts[-1])
    for kind in tree[phrase.structure].attributes.get("关系", ()):
        for other in phrase.parts:
            if other is head or (not other.parts and other.sign.has("实义", "否")):
                continue
            if phrase.structure == "状中" and other.structure == "介宾" and other.sign.has("施事"):
                yield _relation("subject", head, other)
            elif phrase.structure == "同位" and other is phrase.parts[0]:
                yield _relation(kind, other, head)
            elif kind == "subject" and head.structure == "主谓":
                yield _relation("modifier", head, other)
            elif kind not in ("subject", "object") or (_is_nominal(other) and other.sign.major != "m"):
                yield _relation(kind, head, other)


def _relation(kind: str, head: Phrase, dependent: Phrase) -> Relation:
    above, below = _content_word(head), _content_word(dependent)
    return Relation(kind, (above.start, above.end), (below.start, below.end))


def _content_word(phrase: Phrase) -> Word:
    """The word that stands for the phrase: not its copula, preposition or localiser, the last of serial verbs,
    and the first of two in apposition."""
    while phrase.parts:
        if _is_copular(phrase) or phrase.structure in ("介宾", "连谓"):
            phrase = phrase.parts[-1]
        else:
            clitic = phrase.structure == "方位" and len(phrase.word.text) == 1
            phrase = phrase.parts[0 if clitic or phrase.structure == "同位" else phrase.head]
    return phrase.word


def _is_copular(phrase: Phrase) -> bool:
    """是 before a noun or an adjective with 的. Before a verb or a clause it is a verb of its own."""
    if phrase.structure != "述宾" or "vx" not in phrase.sign.lineage:
        return False
    predicate = phrase.parts[-1]
    return predicate.sign.has("功用", "体") or (predicate.structure == "的字" and predicate.sign.major != "v")


def _is_nominal(phrase: Phrase) -> bool:
    return phrase.sign.has("功用", "体") and phrase.structure not in ("主谓", "片段")


def _leads_on(predicate: Phrase) -> bool:
    """A description, a report or a cause keeps its subject: what follows may be about something else."""
    return predicate.sign.major == "v" and not any(predicate.sign.has("句式", kind) for kind in ("小句", "致使"))


def _is_place(phrase: Phrase) -> bool:
    return phrase.sign.major == "n" and not phrase.sign.has("类型", "时间")


def _is_setting(phrase: Phrase) -> bool:
    """Whether it only says when or where."""
    nominal = _is_nominal(phrase) and (phrase.sign.has("类型", "时间") or phrase.structure == "方位")
    return nominal or phrase.sign.has("功用", "副")


def _unwrapped(clause: Phrase) -> Phrase:
    while clause.structure in ("状中", "附加"):
        clause = clause.parts[clause.head]
    return clause


def _lacks_subject(clause: Phrase) -> bool:
    clause = _unwrapped(clause)
    return clause.sign.has("功用", "谓") and clause.structure not in ("主谓", "片段")
