"""Loads the tree, the lexicon and the rules, and checks them against one another."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from os import PathLike
from pathlib import Path

from zhushu.grammar.modern.lexicon import Lexicon, read_lexicon
from zhushu.grammar.modern.notation import Pattern, Rule, read_rules
from zhushu.grammar.modern.tree import NotationError, Tree, read_tree
from zhushu.text.errors import InputError
from zhushu.text.folding import to_simplified

DATA = Path(__file__).with_name("data")
WORD_FILES = ("function-words.txt", "verbs.txt", "nouns.txt", "commentary.txt")
# A hundred times the largest file of our own.
LARGEST_FILE = 2_000_000

Paths = Iterable[str | PathLike[str]]


@dataclass(eq=False)
class Prefix:
    """The opening constituents that some rules share, so that the chart matches them once."""

    onward: dict[int, "Prefix"] = field(default_factory=dict)
    rules: list[Rule] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Knowledge:
    tree: Tree
    lexicon: Lexicon
    chunk_rules: tuple[Rule, ...]
    phrase_rules: tuple[Rule, ...]
    symbols: Mapping[Pattern, int]
    """A number for each distinct pattern of the phrase rules."""
    held: Mapping[str, Sequence[tuple[int, Pattern]]]
    """The patterns held on each word class, <phrase> and "word"."""
    start: Prefix


@cache
def standard_knowledge() -> Knowledge:
    tree = read_tree(_read(DATA / "tree.txt")[1], "tree.txt")
    lexicon = read_lexicon(tree, (_read(DATA / name) for name in WORD_FILES))
    chunk_rules = _rules(tree, [DATA / "chunks.rules"], chunks=True)
    return _indexed(tree, lexicon, chunk_rules, _rules(tree, [DATA / "phrases.rules"], chunks=False))


def load_knowledge(*, classes: Paths = (), words: Paths = (), chunks: Paths = (), phrases: Paths = ()) -> Knowledge:
    """The bundled knowledge with further files of classes, words, chunk rules and phrase rules.

    A word listed anew loses its bundled readings, and further chunk rules run first. A fault raises
    InputError, which names the file and line.
    """
    standard = standard_knowledge()
    tree = standard.tree
    for source, text in map(_read, classes):
        tree = read_tree(to_simplified(text), source, tree)
    lexicon = read_lexicon(tree, map(_read, words), standard.lexicon)
    chunk_rules = _rules(tree, chunks, chunks=True) + standard.chunk_rules
    return _indexed(tree, lexicon, chunk_rules, standard.phrase_rules + _rules(tree, phrases, chunks=False))


def _indexed(tree: Tree, lexicon: Lexicon, chunk_rules: tuple[Rule, ...], phrase_rules: tuple[Rule, ...]) -> Knowledge:
    _check_names(chunk_rules)
    _check_names(phrase_rules)
    _check_renamings(phrase_rules)
    symbols: dict[Pattern, int] = {}
    start = Prefix()
    for rule in phrase_rules:
        prefix = start
        for item in rule.items:
            prefix = prefix.onward.setdefault(symbols.setdefault(item.pattern, len(symbols)), Prefix())
        prefix.rules.append(rule)
    held = defaultdict(list)
    for pattern, symbol in symbols.items():
        for key in (*pattern.classes, *(f"<{name}>" for name in pattern.phrases), *(f'"{w}"' for w in pattern.words)):
            held[key].append((symbol, pattern))
    return Knowledge(tree, lexicon, chunk_rules, phrase_rules, symbols, dict(held), start)


def shared_expressions(rules: Iterable[Rule]) -> list[list[Rule]]:
    """The groups of rules that build different phrases from the same constituents: the grammar's ambiguities.

    Attribute tests are set aside and subclasses kept, so a(状=可)+a shares its expression with a+a.
    """
    groups = defaultdict(list)
    for rule in rules:
        if len(rule.items) > 1:
            patterns = (item.pattern for item in rule.items)
            groups[tuple((p.classes, p.phrases, p.words) for p in patterns)].append(rule)
    return [group for group in groups.values() if len({rule.name for rule in group}) > 1]


def _read(given: str | PathLike[str]) -> tuple[str, str]:
    path = Path(given)
    try:
        with path.open("rb") as file:
            content = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise InputError(f"{path.name} cannot be read: {error.strerror}.") from None
    if len(content) > LARGEST_FILE:
        raise InputError(f"{path.name} is larger than {LARGEST_FILE:,} bytes; divide it.")
    encoding = "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise NotationError("This is not UTF-8; save the file as UTF-8.").at(path.name, line) from None
    if "\0" in text:
        raise InputError(f"{path.name} is not UTF-8 text; save it as UTF-8.")
    return path.name, text


def _rules(tree: Tree, paths: Paths, *, chunks: bool) -> tuple[Rule, ...]:
    return tuple(rule for source, text in map(_read, paths) for rule in read_rules(tree, text, source, chunks=chunks))


def _check_names(rules: Sequence[Rule]) -> None:
    names = {rule.name for rule in rules}
    for rule in rules:
        for name in (name for item in rule.items for name in item.pattern.phrases if name not in names):
            raise NotationError(f"No rule defines <{name}>.").at(rule.source, rule.line)


def _check_renamings(rules: Sequence[Rule]) -> None:
    """Refuse a circle of rules of one constituent, round which the parser would go for ever."""
    made_from: dict[str, set[str]] = defaultdict(set)
    for rule in rules:
        if len(rule.items) > 1:
            continue
        made_from[rule.name].update(rule.items[0].pattern.phrases)
        reached, left = set(), set(made_from[rule.name])
        while left:
            reached.add(name := left.pop())
            left |= made_from[name] - reached
        if rule.name in reached:
            raise NotationError(f"<{rule.name}> is defined as itself.").at(rule.source, rule.line)
