"""A query as every back end sees it. Each kind needs some character to be present, so an index can always answer it."""

from dataclasses import dataclass

ANY = "?"


@dataclass(frozen=True, slots=True)
class Phrase:
    """Tokens in a row. `ANY` stands for any one token, and is never first or last."""

    tokens: str


@dataclass(frozen=True, slots=True)
class Near:
    """Two phrases that do not overlap, in either order, with at most `distance` tokens between them."""

    first: Phrase
    second: Phrase
    distance: int


@dataclass(frozen=True, slots=True)
class Every:
    """All of `wanted`, of which there is at least one, and none of `unwanted`."""

    wanted: tuple["Condition", ...]
    unwanted: tuple["Condition", ...] = ()


@dataclass(frozen=True, slots=True)
class Either:
    options: tuple["Condition", ...]


Condition = Phrase | Near | Every | Either


@dataclass(frozen=True, slots=True)
class Query:
    """With `exact`, the condition's tokens are as typed and must be so in the text. Otherwise both are folded."""

    condition: Condition
    exact: bool = False
