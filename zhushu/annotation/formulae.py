"""The library of formulae, read from data/formulae.toml, and the patterns that editors add to it."""

import re
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from zhushu.annotation.model import Kind
from zhushu.annotation.templates import Shape, expand
from zhushu.text.errors import InputError

MAX_ADDED = 50  # patterns for one commentary
ADDED_WEIGHT = 3.0  # an editor's pattern is trusted like the clearest built-in formula

_KINDS: dict[str, Kind] = {"meaning": "meaning", "sound": "sound", "form": "form"}
_KINDS |= {"義": "meaning", "义": "meaning", "音": "sound", "形": "form"}
_KIND_LABEL = re.compile(rf"\s*({'|'.join(_KINDS)})\s*[:：]", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Formula:
    """A set way of stating a gloss. data/formulae.toml explains the fields."""

    name: str
    kind: Kind
    patterns: tuple[str, ...]
    weight: float
    subtype: str = "general"
    unpaused: float = -0.5
    whole: bool = False
    part: str = ""
    classic: str = ""
    example: str = ""
    headword: str = ""
    definition: str = ""
    counter: str = ""


@cache
def list_formulae() -> tuple[Formula, ...]:
    """The built-in formulae. Any of their names may be passed to `extract_glosses` as disabled."""
    table = tomllib.loads((Path(__file__).parent / "data" / "formulae.toml").read_text(encoding="utf-8"))
    return tuple(Formula(**row | {"name": name, "patterns": tuple(row["patterns"])}) for name, row in table.items())


def parse_pattern(pattern: str) -> Formula:
    """The formula for a pattern that an editor typed, such as `X，訓Y也` or `sound: X，聲近Y`; or InputError."""
    label = _KIND_LABEL.match(pattern)
    template = pattern[label.end() if label else 0 :].strip()
    expand(template)
    kind = _KINDS[label[1].lower()] if label else "meaning"
    return Formula(f"added: {pattern.strip()}", kind, (template,), ADDED_WEIGHT, part="added")


def parse_patterns(patterns: Iterable[str]) -> list[Formula]:
    """The formulae for an editor's list of patterns, in which blank lines and repeats are ignored; or InputError."""
    typed = list(dict.fromkeys(pattern.strip() for pattern in patterns if pattern.strip()))
    if len(typed) > MAX_ADDED:
        raise InputError(
            "A commentary may have {most} added patterns at most; this one has {count}.",
            most=MAX_ADDED,
            count=len(typed),
        )
    return [parse_pattern(pattern) for pattern in typed]


def shapes_of(formulae: Iterable[Formula]) -> list[tuple[Shape, Formula]]:
    """Every wording of these formulae, the most specific first."""
    pairs = [(shape, formula) for formula in formulae for pattern in formula.patterns for shape in expand(pattern)]
    return sorted(pairs, key=lambda pair: (-len(pair[0].link), -len(pair[0].before + pair[0].after)))
