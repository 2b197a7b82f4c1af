"""Writes JSON piece by piece, with each item of a long list on its own line so that diff can compare two exports."""

import json
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


def to_json(value: Any) -> str:
    """On one line, even for readers that also end a line at these three characters."""
    return _encode(value).replace("\x85", "\\u0085").replace("\u2028", "\\u2028").replace("\u2029", "\\u2029")


def json_pieces(fields: Mapping[str, Any], newline: str = "\n") -> Iterator[str]:
    """An object in which any value that is an iterator, here or in its items, is written as a list while it runs."""
    opening = "{"
    plain = {}
    for name, value in fields.items():
        if not (isinstance(value, Iterator) or _streams(value)):
            plain[name] = value
            continue
        yield opening + to_json(plain | {name: None})[1:].removesuffix("null}")
        if isinstance(value, Iterator):
            yield "["
            yield from _items(value, newline)
            yield f"{newline}]"
        else:
            yield from json_pieces(value, newline)
        opening, plain = ", ", {}
    yield opening + to_json(plain)[1:] if plain or opening == "{" else "}"


def _items(items: Iterable[Any], newline: str) -> Iterator[str]:
    separator = newline
    for item in items:
        if _streams(item):
            yield separator
            yield from json_pieces(item, newline)
        else:
            yield separator + to_json(item)
        separator = "," + newline


def _streams(value: Any) -> bool:
    """An object's iterator must be its last value; to look at every value would double the time of an export."""
    return isinstance(value, dict) and bool(value) and isinstance(next(reversed(value.values())), Iterator)
