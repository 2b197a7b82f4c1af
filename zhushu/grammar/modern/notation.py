"""The one notation of chunk rules and phrase rules: `name = expression; attributes /*examples*/ /*note*/`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from zhushu.grammar.modern.lexicon import Sign
from zhushu.grammar.modern.tree import (
    PHRASE,
    WORD,
    Attributes,
    NotationError,
    Tree,
    node_under,
    read_attributes,
    read_weight,
    statements,
    with_semantic_class,
)
from zhushu.text.folding import to_simplified

# The shapes of reduplication that a function can name. The groups of each, joined, are the plain word.
REDUPLICATIONS = {
    "VV": re.compile(r"(.)\1"),
    "AA": re.compile(r"(.)\1"),
    "NN": re.compile(r"(.)\1"),
    "ABB": re.compile(r"(.)(.)\2"),
    "AABB": re.compile(r"(.)\1(.)\2"),
    "ABAB": re.compile(r"(..)\1"),
    "A里AB": re.compile(r"(.)里\1(.)"),
}
PHRASE_VALUES = {"自粘": "自粘", "功用": "体谓区副", "粘组": "粘组", "线层": "线层"}
# Real rules have up to five constituents and two runs; matching slows with each one more.
MOST_ITEMS = 8
MOST_RUNS = 2

_ATOM = r'(?:[a-z]+|<\w+>|"[^"]+")'
_ITEM = re.compile(rf"(?P<atoms>{_ATOM}(?:/{_ATOM})*)(?P<echo>[<>]?)\s*(?:\((?P<tests>.*)\))?(?P<run>\*?)")
_FUNCTION = re.compile(r"(?P<shape>[A-Z][A-Z里]*)\(\s*[A-Z]+:(?P<code>[a-z]+)\s*(?:,(?P<tests>.*))?\)")
_GAP = "x(cex:wc)*"
_PLAIN_MARKS = str.maketrans("“”（），：", '""(),:')


@dataclass(frozen=True)
class Condition:
    """Holds if the attribute has one of the values or, when negated, none of them."""

    name: str
    values: frozenset[str]
    negated: bool = False


@dataclass(frozen=True)
class Pattern:
    """What may fill one place in an expression."""

    classes: tuple[str, ...] = ()
    phrases: tuple[str, ...] = ()
    words: tuple[str, ...] = ()
    conditions: tuple[Condition, ...] = ()
    excluded: frozenset[str] = frozenset()

    def admits(self, sign: Sign) -> bool:
        """Whether the conditions and exclusions hold; the caller compares class, name or word."""
        return self.excluded.isdisjoint(sign.lineage) and all(
            test.values.isdisjoint(sign.attributes.get(test.name, ())) == test.negated for test in self.conditions
        )


@dataclass(frozen=True)
class Item:
    pattern: Pattern
    echo: str = ""
    """`>` on a constituent that is to be repeated, `<` on its repetition."""
    run: bool = False
    shortest: bool = False
    context: bool = False


@dataclass(frozen=True, eq=False)
class Rule:
    """One expression. A statement with alternatives gives a rule for each."""

    name: str
    expression: str
    items: tuple[Item, ...]
    attributes: Attributes
    head: int
    weight: float
    examples: tuple[str, ...]
    counterexamples: tuple[str, ...]
    note: str
    source: str
    line: int

    @property
    def structure(self) -> str:
        """Empty for a rule that only renames its one constituent."""
        return self.attributes.get("结构", ("",))[0]


def read_rules(tree: Tree, text: str, source: str, *, chunks: bool = False) -> list[Rule]:
    """Read a rule file. A line `[attributes]` sets defaults for the rules after it."""
    rules: list[Rule] = []
    defaults: Attributes = {}
    for number, statement in statements(text):
        try:
            if statement.startswith("[") and statement.endswith("]"):
                defaults = read_attributes(to_simplified(statement[1:-1]))
            else:
                rules += _rules(tree, to_simplified(statement), defaults, source, number, chunks)
        except NotationError as error:
            raise error.at(source, number) from None
    return rules


def _rules(tree: Tree, statement: str, defaults: Attributes, source: str, line: int, chunks: bool) -> Iterator[Rule]:
    formula, opened, rest = statement.partition("/*")
    comments = re.fullmatch(r"(.*?)\*/\s*(?:/\*(.*)\*/)?", rest)
    if opened and not comments:
        raise NotationError("An example or note opened with /* must be closed with */ and end the rule.")
    name, equals, body = (part.strip() for part in formula.partition("="))
    if not equals or not re.fullmatch(r"\w+", name):
        raise NotationError("A rule begins with its name and an equals sign.")
    cases = comments[1].split() if comments else []
    examples = tuple(case for case in cases if not case.startswith("*"))
    if not examples:
        raise NotationError(f"{name} needs an example, written /*三匹马*/.")
    counterexamples = tuple(case[1:] for case in cases if case.startswith("*"))
    note = (comments[2] or "").strip() if comments else ""
    expressions, *pairs = _split(body.translate(_PLAIN_MARKS), ";；")
    written = {**defaults, **read_attributes(";".join(pairs))}
    with_semantic_class(tree, written)
    for expression in _split(expressions, "|"):
        places = _split(expression, "+")
        items = tuple(_item(tree, place) for place in places)
        _check_items(items, chunks)
        attributes = _chunk_attributes(tree, written) if chunks else _phrase_attributes(tree, written, items)
        head = _head(written.get("中心", ("",))[0], items, chunks or attributes.get("结构") == ("主谓",))
        weight = read_weight(written)
        yield Rule(
            name, "+".join(places), items, attributes, head, weight, examples, counterexamples, note, source, line
        )


def _split(text: str, separators: str) -> list[str]:
    """Split at the separators that stand outside quotes and brackets."""
    parts, depth, quoted, start = [], 0, False, 0
    for at, character in enumerate(text):
        quoted ^= character == '"'
        if quoted:
            continue
        depth += (character in "({") - (character in ")}")
        if character in separators and not depth:
            parts.append(text[start:at].strip())
            start = at + 1
    if depth or quoted:
        raise NotationError(f"A bracket or quotation mark in “{text}” has no partner.")
    return [*parts, text[start:].strip()]


def _item(tree: Tree, text: str) -> Item:
    context = text.startswith("{") and text.endswith("}")
    text = text[1:-1].strip() if context else text
    if text in ("…", "……"):
        return replace(_item(tree, _GAP), shortest=True, context=context)
    if function := _FUNCTION.fullmatch(text):
        if function["shape"] not in REDUPLICATIONS:
            raise NotationError(f"{function['shape']} is no function; there are {', '.join(REDUPLICATIONS)}.")
        text = f"{function['code']}(形态={function['shape']},{function['tests'] or ''})"
    if not (parts := _ITEM.fullmatch(text)):
        raise NotationError(f'“{text}” is no constituent; write a class, a "word" or a <phrase>.')
    atoms = re.findall(_ATOM, parts["atoms"])
    conditions, excluded = [], set()
    for test in filter(None, _split(parts["tests"] or "", ",")):
        if test.startswith("cex:"):
            excluded |= {node_under(tree, WORD, code).name for code in _values(test[4:])}
        else:
            conditions.append(_condition(test))
    pattern = Pattern(
        classes=tuple(node_under(tree, WORD, atom).name for atom in atoms if atom[0].isalpha()),
        phrases=tuple(atom[1:-1] for atom in atoms if atom[0] == "<"),
        words=tuple(word for atom in atoms if atom[0] == '"' for word in atom[1:-1].split()),
        conditions=tuple(conditions),
        excluded=frozenset(excluded),
    )
    return Item(pattern, parts["echo"], run=bool(parts["run"]), context=context)


def _condition(test: str) -> Condition:
    negated = False
    while inner := re.fullmatch(r"\.NOT\.\s*\((.*)\)", test):
        test, negated = inner[1].strip(), not negated
    if test.startswith("wex:"):
        return Condition("词", _values(test[4:]), not negated)
    if parts := re.fullmatch(r"(\w+)\s*(=|<>)\s*(.+)", test):
        return Condition(parts[1], _values(parts[3]), negated != (parts[2] == "<>"))
    if parts := re.fullmatch(r"([^$]+)\$\s*(\w+)", test):
        return Condition(parts[2], _values(parts[1]), negated)
    raise NotationError(f"“{test}” is no test; write 属性=值, 属性<>值, 值$属性, .NOT.(…), cex:… or wex:….")


def _values(text: str) -> frozenset[str]:
    if not (values := frozenset(re.findall(r'[^\s"/]+', text))):
        raise NotationError("A test or exclusion lacks its value.")
    return values


def _check_items(items: tuple[Item, ...], chunks: bool) -> None:
    echoes = "".join(item.echo for item in items)
    if echoes not in ("", "><") or (echoes and chunks):
        raise NotationError("Reduplication is one > and a later <, in a phrase rule.")
    if len(items) > MOST_ITEMS or sum(item.run for item in items) > MOST_RUNS:
        raise NotationError(f"A rule may have {MOST_ITEMS} constituents, of which {MOST_RUNS} may be * or ….")
    if not chunks and any(item.run or item.context for item in items):
        raise NotationError("*, … and {} belong to chunk rules; a phrase rule repeats by recursion.")
    if not re.fullmatch("c*f+c*", "".join("c" if item.context else "f" for item in items)):
        raise NotationError("Context in {} stands before or after what the rule folds.")


def _chunk_attributes(tree: Tree, written: Attributes) -> Attributes:
    for code in written.get("类别", ()):
        node_under(tree, WORD, code)
    return {name: values for name, values in written.items() if name != "权"}


def _phrase_attributes(tree: Tree, written: Attributes, items: tuple[Item, ...]) -> Attributes:
    for name, allowed in PHRASE_VALUES.items():
        if not set(written.get(name, ())) <= set(allowed):
            raise NotationError(f"{name} must be one of {', '.join(allowed)}.")
    attributes = {name: values for name, values in written.items() if name != "权"}
    if "结构" in attributes:
        least = int(node_under(tree, PHRASE, attributes["结构"][0]).attributes["至少"][0])
        if len(items) < least:
            raise NotationError(f"结构={attributes['结构'][0]} needs at least {least} constituents.")
        attributes.setdefault("线层", ("层" if any(item.pattern.phrases for item in items) else "线",))
    elif len(items) > 1:
        raise NotationError("A rule of several constituents needs 结构.")
    return attributes


def _head(written: str, items: tuple[Item, ...], last_by_default: bool) -> int:
    """中心 is a constituent's class or name, or its number, or 前 or 后, alone or before one that is there twice."""
    places = [at for at, item in enumerate(items) if not item.context]
    if not written:
        written = "后" if last_by_default else "前"
    side, name = (written[0], written[1:]) if written[0] in "前后" else ("", written)
    if name.isdecimal():
        places = [at for at in places if str(at + 1) == name]
    elif name:
        places = [at for at in places if name.strip("<>") in items[at].pattern.classes + items[at].pattern.phrases]
    if not places:
        raise NotationError(f"中心={written} names no constituent of the rule.")
    return places[0 if side == "前" else -1]
