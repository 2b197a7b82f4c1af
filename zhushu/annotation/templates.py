"""The template language in which formulae are written, such as `X，猶Y[也]`.

A template is expanded into a bounded list of shapes, and a shape is matched by comparing strings. A template has no
way to say "repeat", so none can make matching slow.
"""

import re
import unicodedata
from itertools import product
from math import prod
from typing import NamedTuple

from zhushu.text.characters import is_han
from zhushu.text.errors import InputError
from zhushu.text.folding import fold

MAX_LENGTH = 120  # characters in one template
MAX_SHAPES = 400  # wordings that one template may stand for; each is tried wherever its first word occurs

_PART = re.compile(r"\(([^()\[\]]*)\)|\[([^()\[\]]*)\]|([^()\[\]|])")
_SLOTS = re.compile(r"(X|Y|Z+)")
_TYPED = str.maketrans("xyz、:【】", "XYZ,,[]", " ")


class Shape(NamedTuple):
    """One wording of a template: its two slots with the folded words before, between and after them."""

    before: str
    link: str
    after: str
    headword_first: bool
    width: int | None  # characters in the definition; None for any number, 0 where the words themselves define
    paused: bool  # no comma of the template is left out


def expand(template: str) -> list[Shape]:
    """Every wording that a template stands for. Raises InputError, saying what to mend, for a faulty one."""
    if len(template) > MAX_LENGTH:
        raise InputError(
            "A pattern may have {most} characters at most; this one has {count}.", most=MAX_LENGTH, count=len(template)
        )
    typed = unicodedata.normalize("NFKC", template).strip().rstrip("。.").translate(_TYPED)
    parts = _parts(typed, template)
    if prod(map(len, parts)) > MAX_SHAPES:
        raise InputError(
            "The pattern “{template}” has too many choices. Split it into several patterns.", template=template
        )
    shapes = (shape for wording in product(*parts) for shape in _shapes(fold("".join(wording)), template))
    return list(dict.fromkeys(shapes))


def _parts(typed: str, template: str) -> list[list[str]]:
    for character in typed:
        if character not in "XYZ,()[]|" and not is_han(character):
            raise InputError(
                "The pattern “{template}” has “{character}”, which a pattern cannot use. Write Chinese characters, "
                "commas, X for the headword and Y for the definition, as in X，猶Y也.",
                template=template,
                character=character,
            )
    found = list(_PART.finditer(typed))
    if sum(len(part[0]) for part in found) != len(typed):
        raise InputError(
            "The brackets of the pattern “{template}” do not pair up. Write choices as (曰|為) and an optional word as "
            "[也], with no bracket inside another.",
            template=template,
        )
    return [
        [*part[2].split("|"), ""] if part[2] is not None else (part[1] or part[3] or "").split("|") for part in found
    ]


def _shapes(wording: str, template: str) -> list[Shape]:
    pieces = _SLOTS.split(wording)
    words, slots = pieces[::2], pieces[1::2]
    if slots.count("X") != 1:
        raise InputError(
            "The pattern “{template}” needs X, the headword, exactly once, as in X，猶Y也.", template=template
        )
    if len(slots) > 2:
        raise InputError("The pattern “{template}” may have Y, the definition, only once.", template=template)
    if len(slots) == 1:
        words, slots = [*words, ""], ["X", ""]
    before, link, after = words[0].lstrip(","), words[1], words[2].rstrip(",")
    definition = slots[slots[0] == "X"]
    if not (link if definition else link.strip(",")):
        raise InputError(
            "The pattern “{template}” needs a word or a comma between headword and definition.", template=template
        )
    if link == "," and slots[0] != "X":
        raise InputError("The pattern “{template}” needs a word before X, as in Y曰X.", template=template)
    width = None if definition == "Y" else len(definition)
    links = [link] if link == "," else [link, link.lstrip(","), link.replace(",", "")]
    return [Shape(before, each, after, slots[0] == "X", width, each == link) for each in links]
