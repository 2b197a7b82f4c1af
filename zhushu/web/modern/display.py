"""Shapes a modern analysis and the grammar's rules for their templates."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _

from zhushu.grammar.modern import ModernAnalysis
from zhushu.grammar.modern.chart import Phrase
from zhushu.grammar.modern.knowledge import shared_expressions, standard_knowledge
from zhushu.grammar.modern.lexicon import Sign
from zhushu.grammar.modern.notation import PHRASE_VALUES, Rule

CONSTRUCTIONS = {
    "double-object": (_("Double-object phrase"), _("Indirect object"), _("Direct object")),
    "pivot": (_("Pivot phrase"), _("Pivot"), _("What the pivot does")),
    "single-object": (_("Single-object phrase"), _("Sole object")),
}
DIRECTIONS = {
    "giving": _("from the subject to the indirect object"),
    "taking": _("from the indirect object to the subject"),
    "unclear": _("either way, or no transfer"),
}


@dataclass(frozen=True)
class Unit:
    """A chunk, or a node of the phrase tree."""

    text: str
    label: str
    anchor: str = ""
    """Of its rule on the page of rules."""
    rule: str = ""
    is_head: bool = False
    parts: tuple["Unit", ...] = ()


@dataclass(frozen=True)
class ListedRule:
    rule: Rule
    anchor: str
    attributes: str
    twins: list[tuple[str, str]]
    """The name and anchor of each other rule with the same expression."""


def shown(analysis: ModernAnalysis) -> dict[str, object]:
    """The context of modern/analysis.html."""
    text = analysis.sentence
    chunks = [Unit(text[chunk.start : chunk.end], _label(chunk.sign)) for chunk in analysis.chunks]
    context: dict[str, object] = {"sentence": text, "chunks": chunks, "complete": analysis.complete}
    if analysis.tree:
        context |= {"tree": _node(analysis.tree, text, is_head=False), "concept": str(analysis.concept)}
    if found := analysis.construction:
        name, *roles = CONSTRUCTIONS[found.type]
        spans = [span for span in (found.verb, found.first, found.second) if span]
        parts = [(role, text[slice(*span)]) for role, span in zip((_("Verb"), *roles), spans, strict=False)]
        context["construction"] = {"name": name, "parts": parts, "direction": DIRECTIONS.get(found.direction or "")}
    return context


def listed_rules(rules: Iterable[Rule], prefix: str = "rule") -> Iterator[ListedRule]:
    rules = list(rules)
    groups = {rule: group for group in shared_expressions(rules) for rule in group}
    lines = set()
    for rule in rules:
        names = ("结构", *PHRASE_VALUES, *rule.attributes)
        written = {name: "/".join(rule.attributes[name]) for name in names if name in rule.attributes}
        if rule.weight:
            written["权"] = f"{rule.weight:g}"
        twins = {other.name: _anchor(other, prefix) for other in groups.get(rule, ()) if other.name != rule.name}
        anchor = "" if rule.line in lines else _anchor(rule, prefix)
        lines.add(rule.line)
        attributes = "; ".join(f"{name}={value}" for name, value in written.items())
        yield ListedRule(rule, anchor, attributes, list(twins.items()))


def _anchor(rule: Rule, prefix: str = "rule") -> str:
    return f"{prefix}-{rule.line}"


def _label(sign: Sign) -> str:
    if sign.major == "w":
        return ""
    tree = standard_knowledge().tree
    kind = sign.value("类型")
    labels = [tree[sign.major].label, *([tree[kind].label] if kind else [])]
    return " · ".join(labels + [f"{signal}标志" for signal in sign.attributes.get("标志", ()) if signal == "释义"])


def _node(phrase: Phrase, text: str, *, is_head: bool) -> Unit:
    words = text[phrase.start : phrase.end]
    if not phrase.parts:
        return Unit(words, _label(phrase.sign), is_head=is_head)
    rule = phrase.rule
    parts = tuple(_node(part, text, is_head=bool(rule) and at == phrase.head) for at, part in enumerate(phrase.parts))
    return Unit(words, phrase.structure, _anchor(rule) if rule else "", rule.name if rule else "", is_head, parts)
