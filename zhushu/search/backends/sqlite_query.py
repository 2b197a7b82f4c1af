"""Writes a query for SQLite: an FTS5 expression that finds candidates and, if that finds too many, a test of each."""

from typing import NamedTuple

from zhushu.search.query import ANY, Condition, Either, Every, Near, Phrase, Query
from zhushu.text.folding import fold


class Selection(NamedTuple):
    """The FROM and WHERE clauses that select a query's hits from `words`, with their parameters."""

    sql: str
    parameters: list[str]


def select(query: Query) -> Selection:
    parameters = [_candidates(query.condition, query.exact)]
    if _is_precise(query.condition, query.exact):
        return Selection("FROM words WHERE words MATCH ?", parameters)
    test = _test(query.condition, "exact" if query.exact else "folded", parameters)
    return Selection(f"FROM words CROSS JOIN tokens ON id = words.rowid WHERE words MATCH ? AND {test}", parameters)


def _is_precise(condition: Condition, exact: bool) -> bool:
    """FTS5 holds only folded tokens, has no wildcard, and lets the two sides of NEAR overlap."""
    match condition:
        case Phrase(tokens):
            return not exact and ANY not in tokens
        case Near(first, second):
            return _is_precise(first, exact) and _is_precise(second, exact) and not {*first.tokens} & {*second.tokens}
        case Every(wanted, unwanted):
            return all(_is_precise(part, exact) for part in wanted + unwanted)
        case Either(options):
            return all(_is_precise(option, exact) for option in options)


def _candidates(condition: Condition, exact: bool) -> str:
    match condition:
        case Phrase(tokens):
            return _near(_pieces(tokens, exact), len(tokens) - 2)
        case Near(first, second, distance):
            pieces = _pieces(first.tokens, exact) + _pieces(second.tokens, exact)
            return _near(pieces, distance if len(pieces) == 2 else distance + len(first.tokens + second.tokens))
        case Every(wanted, unwanted):
            expression = " AND ".join(_candidates(part, exact) for part in wanted)
            # To take away too many candidates would lose hits, so the test alone applies an imprecise NOT.
            excluded = " OR ".join(_candidates(part, exact) for part in unwanted if _is_precise(part, exact))
            return f"(({expression}) NOT ({excluded}))" if excluded else f"({expression})"
        case Either(options):
            return f"({' OR '.join(_candidates(option, exact) for option in options)})"


def _pieces(tokens: str, exact: bool) -> list[str]:
    """Tokens are letters, digits and Chinese characters, so none needs escaping, here or in a GLOB pattern."""
    return [f'"{" ".join(piece)}"' for piece in (fold(tokens) if exact else tokens).split(ANY) if piece]


def _near(pieces: list[str], distance: int) -> str:
    """A piece that comes twice would only be read twice, as one occurrence satisfies both."""
    distinct = list(dict.fromkeys(pieces))
    return distinct[0] if len(distinct) == 1 else f"NEAR({' '.join(distinct)}, {distance})"


def _test(condition: Condition, column: str, parameters: list[str]) -> str:
    def any_of(patterns: list[str]) -> str:
        parameters.extend(f"*{pattern}*" for pattern in patterns)  # ANY is also GLOB's sign for one character
        return f"({' OR '.join([f'{column} GLOB ?'] * len(patterns))})"

    match condition:
        case Phrase(tokens):
            return any_of([tokens])
        case Near(first, second, distance):
            orders = list(dict.fromkeys([(first.tokens, second.tokens), (second.tokens, first.tokens)]))
            # GLOB cannot count, so each gap is a pattern. One pass first rules out a text that lacks either side.
            both = any_of(["*".join(order) for order in orders])
            return (
                f"({both} AND {any_of([(ANY * gap).join(order) for gap in range(distance + 1) for order in orders])})"
            )
        case Every(wanted, unwanted):
            tests = [_test(part, column, parameters) for part in wanted]
            tests += [f"NOT {_test(part, column, parameters)}" for part in unwanted]
            return f"({' AND '.join(tests)})"
        case Either(options):
            return f"({' OR '.join([_test(option, column, parameters) for option in options])})"
