"""Folds a sentence into a few typed chunks by a cascade of chunk rules."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from zhushu.grammar.modern.knowledge import Knowledge
from zhushu.grammar.modern.lexicon import Sign, reading
from zhushu.grammar.modern.notation import Item, Pattern, Rule
from zhushu.grammar.modern.tree import with_semantic_class
from zhushu.grammar.modern.words import Word

# The most chunks that one * or … takes. A longer run finds longer frames, at a cost at every word.
LONGEST_RUN = 24
# A later pass lets an early rule fold what a late one made (专家 + 给出的信息); a third rarely finds anything.
PASSES = 3


@dataclass(frozen=True, slots=True)
class Chunk:
    """A stretch that behaves as one word. A word that no rule folded is a chunk without parts."""

    start: int
    end: int
    sign: Sign
    parts: tuple["Chunk", ...] = ()
    rule: Rule | None = None


def fold_chunks(words: Sequence[Word], knowledge: Knowledge) -> list[Chunk]:
    edge = Chunk(0, 0, reading(knowledge.tree, "。", "wc"))
    chunks = [edge, *(Chunk(word.start, word.end, word.sign) for word in words), edge]
    for _ in range(PASSES):
        before = len(chunks)
        for rule in knowledge.chunk_rules:
            _apply(rule, chunks, knowledge)
        if len(chunks) == before:
            break
    return chunks[1:-1]


def binding_spans(chunks: Sequence[Chunk]) -> list[tuple[int, int]]:
    """The chunks, at any depth, that the parser must keep whole."""
    spans, left = [], list(chunks)
    while left:
        chunk = left.pop()
        left += chunk.parts
        if chunk.rule and chunk.rule.attributes.get("定界") == ("是",):
            spans.append((chunk.start, chunk.end))
    return spans


def _apply(rule: Rule, chunks: list[Chunk], knowledge: Knowledge) -> None:
    """Fold every match, from left to right. The first and last chunks stand for the sentence's edges."""
    folded = [place for place, item in enumerate(rule.items) if not item.context]
    opening = rule.items[0].pattern
    at = 0
    while at < len(chunks):
        cuts = next(_matches(rule.items, chunks, at), None) if _fits(opening, chunks[at].sign) else None
        if cuts:
            first, last = cuts[folded[0]], cuts[folded[-1] + 1]
            if first > 0 and last < len(chunks) and (last - first > 1 or chunks[first].sign.name != rule.name):
                parts = tuple(chunks[first:last])
                sign = _sign(rule, parts, chunks[cuts[rule.head + 1] - 1].sign, knowledge)
                chunks[first:last] = [Chunk(parts[0].start, parts[-1].end, sign, parts, rule)]
                continue
        at += 1


def _fits(pattern: Pattern, sign: Sign) -> bool:
    named = sign.name in pattern.phrases if sign.name else sign.value("词") in pattern.words
    return (named or any(code in sign.lineage for code in pattern.classes)) and pattern.admits(sign)


def _matches(items: Sequence[Item], chunks: list[Chunk], at: int) -> Iterator[tuple[int, ...]]:
    """Where each item begins and the last ends, for every match at `at`, the preferred one first."""
    if not items:
        yield (at,)
        return
    item, end = items[0], at
    limit = min(len(chunks), at + (LONGEST_RUN if item.run else 1))
    while end < limit and _fits(item.pattern, chunks[end].sign):
        end += 1
    for stop in range(at + 1, end + 1) if item.shortest else range(end, at, -1):
        for rest in _matches(items[1:], chunks, stop):
            yield (at, *rest)


def _sign(rule: Rule, parts: Sequence[Chunk], head: Sign, knowledge: Knowledge) -> Sign:
    """A chunk is of its head's class and semantic class, unless the rule or a domain word in it says otherwise."""
    lineage, attributes = head.lineage, dict(head.attributes)
    if "类别" in rule.attributes and rule.attributes["类别"][0] not in lineage:
        node = knowledge.tree[rule.attributes["类别"][0]]
        lineage, attributes = node.lineage, {**node.attributes, "词": attributes["词"]}
    lender = next((part.sign for part in parts if part.sign.has("传递") and part.sign is not head), None)
    if "成类" in attributes:
        attributes["类型"] = attributes["成类"]
    elif lender and "n" in lineage and attributes.get("类型", ("抽象",))[0] == "抽象":
        attributes["类型"] = lender.attributes["类型"]
    attributes.pop("后缀", None)
    attributes.update(
        (name, values) for name, values in rule.attributes.items() if name not in ("类别", "中心", "定界")
    )
    return Sign(lineage, with_semantic_class(knowledge.tree, attributes), rule.name)
