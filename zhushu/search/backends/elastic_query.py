"""Writes a query in Elasticsearch's language."""

from itertools import groupby
from typing import Any

from zhushu.search.query import ANY, Condition, Either, Every, Near, Phrase, Query

Json = dict[str, Any]


def translate(query: Query) -> Json:
    return _clause(query.condition, "exact" if query.exact else "folded")


def _clause(condition: Condition, field: str) -> Json:
    match condition:
        case Phrase(tokens):
            return _span(condition, field) if ANY in tokens else {"match_phrase": {field: " ".join(tokens)}}
        case Near(first, second, distance):
            # Lucene's own unordered nearness lets the two sides overlap, so each order is asked for by itself.
            spans = [_span(first, field), _span(second, field)]
            return {"bool": {"should": [_in_order(order, distance) for order in (spans, spans[::-1])]}}
        case Every(wanted, unwanted):
            return {
                "bool": {
                    "filter": [_clause(part, field) for part in wanted],
                    "must_not": [_clause(part, field) for part in unwanted],
                }
            }
        case Either(options):
            return {"bool": {"should": [_clause(option, field) for option in options]}}


def _span(phrase: Phrase, field: str) -> Json:
    clauses: list[Json] = []
    for is_gap, tokens in groupby(phrase.tokens, ANY.__eq__):
        if is_gap:
            clauses.append({"span_gap": {field: len(list(tokens))}})
        else:
            clauses += [{"span_term": {field: token}} for token in tokens]
    return clauses[0] if len(clauses) == 1 else _in_order(clauses, 0)


def _in_order(clauses: list[Json], slop: int) -> Json:
    return {"span_near": {"clauses": clauses, "slop": slop, "in_order": True}}
