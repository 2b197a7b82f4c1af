"""Reads the query language into the query model."""

import re
from collections import deque
from collections.abc import Iterator
from itertools import pairwise

from django.utils.translation import gettext as _

from zhushu.search.errors import QueryError
from zhushu.search.query import ANY, Condition, Either, Every, Near, Phrase, Query
from zhushu.search.tokens import tokens_of
from zhushu.text.folding import fold

# Room for a pasted passage, yet within what Elasticsearch allows of clauses and FTS5 of nesting.
LONGEST_QUERY = 200
MOST_PHRASES = 16
DEEPEST_NESTING = 5
FARTHEST_NEAR = 50
DEFAULT_NEAR = 10  # about two clauses

_WORD = r"(?<![A-Za-z])(?ai:AND|OR|NOT|NEAR(?:/[0-9]+)?)(?![A-Za-z])"
_CALL = r"[(（]\d{1,4}[)）]"
_LEXEME = re.compile(
    rf"""(?P<operator>{_WORD}|[|｜]|(?<![^\s(（])-(?=[^\s-])|(?!{_CALL})[()（）])
       | (?P<phrase>(?:"[^"]*"|“[^”]*”|{_CALL}|(?!{_WORD})[^\s()（）|｜])+)""",
    re.VERBOSE,
)
_SYNONYMS = {"|": "OR", "｜": "OR", "-": "NOT", "（": "(", "）": ")"}

_Lexemes = deque[str | Phrase]


def parse(text: str, *, exact: bool = False) -> Query:
    """Raises `QueryError`, and nothing else, for text that is not a query."""
    if len(text) > LONGEST_QUERY:
        raise QueryError(_("A query may have at most %(limit)d characters.") % {"limit": LONGEST_QUERY})
    lexemes: _Lexemes = deque(_balanced(_lexemes(text, exact)))
    phrases = sum(isinstance(lexeme, Phrase) for lexeme in lexemes)
    if not phrases:
        raise QueryError(_("Type at least one character to search for. Punctuation is not searched."))
    if phrases > MOST_PHRASES:
        raise QueryError(_("A query may have at most %(limit)d words or phrases.") % {"limit": MOST_PHRASES})
    return Query(_either(lexemes), exact)


def _lexemes(text: str, exact: bool) -> Iterator[str | Phrase]:
    for match in _LEXEME.finditer(text):
        if operator := match["operator"]:
            yield _SYNONYMS.get(operator, operator.upper())
        elif tokens := ANY.join(map(tokens_of, match["phrase"].split(ANY))).strip(ANY):
            yield Phrase(tokens if exact else fold(tokens))


def _balanced(lexemes: Iterator[str | Phrase]) -> list[str | Phrase]:
    """Pasted text often has half a pair of brackets, or a pair with only punctuation in it. Both are forgiven."""
    kept: list[str | Phrase] = []
    depth = 0

    def close() -> None:
        if kept[-1] == "(":
            kept.pop()
        else:
            kept.append(")")

    for lexeme in lexemes:
        if lexeme != ")":
            kept.append(lexeme)
            depth += lexeme == "("
        elif depth:
            close()
            depth -= 1
        if depth > DEEPEST_NESTING:
            raise QueryError(_("Brackets may be nested at most %(limit)d deep.") % {"limit": DEEPEST_NESTING})
    for _unclosed in range(depth):
        close()
    return kept


def _take(lexemes: _Lexemes, operator: str) -> bool:
    if lexemes and lexemes[0] == operator:
        lexemes.popleft()
        return True
    return False


def _either(lexemes: _Lexemes) -> Condition:
    options = [_every(lexemes)]
    while _take(lexemes, "OR"):
        options.append(_every(lexemes))
    return options[0] if len(options) == 1 else Either(tuple(options))


def _every(lexemes: _Lexemes) -> Condition:
    wanted: list[Condition] = []
    unwanted: list[Condition] = []
    while True:
        (unwanted if _take(lexemes, "NOT") else wanted).append(_near(lexemes))
        if not _take(lexemes, "AND") and (not lexemes or lexemes[0] in ("OR", ")")):
            break
    if not wanted:
        raise QueryError(_("NOT only narrows a search. Add something to search for, as in 仁 NOT 義."))
    return wanted[0] if len(wanted) == 1 and not unwanted else Every(tuple(wanted), tuple(unwanted))


def _near(lexemes: _Lexemes) -> Condition:
    operands, distances = [_operand(lexemes)], []
    while lexemes and isinstance(operator := lexemes[0], str) and operator.startswith("NEAR"):
        lexemes.popleft()
        distances.append(int(operator.partition("/")[2] or DEFAULT_NEAR))
        operands.append(_operand(lexemes))
    if not distances:
        return operands[0]
    if max(distances) > FARTHEST_NEAR:
        raise QueryError(_("NEAR reaches at most %(limit)d characters.") % {"limit": FARTHEST_NEAR})
    phrases = [operand for operand in operands if isinstance(operand, Phrase)]
    if len(phrases) < len(operands):
        raise QueryError(_("NEAR joins words or phrases, not groups in brackets."))
    pairs = tuple(Near(*pair, distance) for pair, distance in zip(pairwise(phrases), distances, strict=True))
    return pairs[0] if len(pairs) == 1 else Every(pairs)


def _operand(lexemes: _Lexemes) -> Condition:
    if _take(lexemes, "("):
        group = _either(lexemes)
        lexemes.popleft()
        return group
    if lexemes and isinstance(phrase := lexemes.popleft(), Phrase):
        return phrase
    raise QueryError(_("A word or phrase is missing beside AND, OR, NOT or NEAR."))
