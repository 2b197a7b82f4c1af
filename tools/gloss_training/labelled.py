"""A note with its labels, which is what every source of training gives."""

from collections.abc import Mapping
from typing import NamedTuple

from zhushu.annotation.statements import Draft


class Target(NamedTuple):
    """A gloss of meaning: its statement, and the start and size of its headword."""

    start: int
    end: int
    head: int
    size: int
    optional: bool


class Labelled(NamedTuple):
    """`targets` and `breaks` are by offsets in the commentary. The breaks are those that it does not print."""

    draft: Draft
    targets: list[Target]
    breaks: Mapping[int, str]
    rare: bool  # in a style of which there is little, so that it is shown more often
    independent: bool = False  # on a classic that no scored commentary is on
