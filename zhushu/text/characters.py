"""What counts as a character of the text, and how those that Unicode lacks are held, named and counted."""

import re
from collections import Counter
from typing import NamedTuple

_PRIVATE = "\ue000-\uf8ff\U000f0000-\U0010fffd"
# By range, because the interpreter's own tables lag behind the CJK extensions. For use inside a regex's [].
# The hexagrams, which lie between the first two blocks, are words of the text in 周易 and 左傳.
HAN_RANGES = f"\u2e80-\u2fdf\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff{_PRIVATE}〓□〇"
HAN = re.compile(f"[{HAN_RANGES}]")

# Kanripo's &KRnnnn; is held as this code point plus nnnn, in the last private-use plane.
_KANRIPO_BASE = 0x100000
_KANRIPO_ENTITY = re.compile(r"&KR([0-9]{4});")
_KANRIPO_POINT = re.compile(f"[{chr(_KANRIPO_BASE)}-{chr(_KANRIPO_BASE + 9999)}]")
# A character that an edition describes by its parts, such as [孑*(焉-正)].
COMPOSITION = rf"\[(?=[^\]\n]{{0,30}}[*+])[{HAN_RANGES}(][{HAN_RANGES}()*+/@?-]{{2,30}}\]"


class CharacterCounts(NamedTuple):
    """How often each character without a standard code point occurs, under the name that a table would give it."""

    private_use: Counter[str]  # U+E1E6
    unencoded: Counter[str]  # &KR0001;, a description by parts, or a placeholder such as 〓


def is_han(character: str) -> bool:
    return HAN.fullmatch(character) is not None


def encode_entities(text: str) -> str:
    """Each `&KR0001;` as one private-use code point."""
    return _KANRIPO_ENTITY.sub(lambda match: chr(_KANRIPO_BASE + int(match[1])), text)


def name_entities(text: str) -> str:
    """The reverse of `encode_entities`, for display and export. It changes the length: slice first."""
    return _KANRIPO_POINT.sub(lambda match: f"&KR{ord(match[0]) - _KANRIPO_BASE:04};", text)


def count_special(text: str) -> CharacterCounts:
    counts = CharacterCounts(Counter(), Counter())
    for found in re.findall(f"{COMPOSITION}|[{_PRIVATE}〓□\ufffd]", encode_entities(text)):
        if re.fullmatch(f"[{_PRIVATE}]", found) and not _KANRIPO_POINT.match(found):
            counts.private_use[f"U+{ord(found):04X}"] += 1
        else:
            counts.unencoded[name_entities(found)] += 1
    return counts
