"""Middle Chinese readings of sound glosses, as tshet-uinh describes a position in the 切韻 system (心開三仙上).

Importing tshet-uinh takes longer than analysing a book, so its 廣韻 readings are kept in data/middle_chinese.tsv, and
the library itself is loaded only to spell out a 反切 that gives none of the headword's known readings.
"""

from functools import cache, lru_cache
from pathlib import Path

from zhushu.annotation.model import Reading
from zhushu.text.folding import fold, fold_graphic

TONES = "平上去入"

# Initials and rhymes that commentators' spellings use for each other, though the 廣韻 keeps them apart.
_KIN = (
    ("端知", "透徹", "定澄", "泥孃", "匣云", "從邪", "常船", "精莊", "清初", "心生"),
    (
        *("支脂之微", "東冬", "魚虞", "真臻殷文", "仙先元", "宵蕭", "庚耕清青", "刪山", "佳皆夬", "祭齊廢", "尤幽侯"),
        *("鹽添嚴凡", "覃談", "咸銜", "灰咍泰", "陽唐", "魂痕"),
    ),
)
_INITIAL_KIN, _RHYME_KIN = ({member: group for group in groups for member in group} for groups in _KIN)


@cache
def _table() -> tuple[list[str], str, str]:
    lines = (Path(__file__).parent / "data" / "middle_chinese.tsv").read_text(encoding="utf-8").splitlines()
    rows = [line.split("\t") for line in lines if not line.startswith("#")]
    characters = "\n".join(row[1] for row in rows)
    return [row[0] for row in rows], fold_graphic(characters), fold(characters)


@lru_cache(maxsize=32768)
def readings_of(character: str, *, exact: bool = False) -> tuple[str, ...]:
    """A character's 廣韻 readings: unless `exact`, with those of every character that simplification merges with it."""
    positions, graphic, merged = _table()
    table, wanted = (graphic, fold_graphic(character)) if exact else (merged, fold(character))
    found, at = [], table.find(wanted)
    while at >= 0:
        found.append(positions[table.count("\n", 0, at)])
        at = table.find(wanted, at + 1)
    return tuple(dict.fromkeys(found)) or (readings_of(character) if exact else ())


def _initial(position: str) -> str:
    return _INITIAL_KIN.get(position[0], position[0])


def _rhyme(position: str) -> str:
    return _RHYME_KIN.get(position[-2], position[-2])


def _likeness(position: str, upper: str, lower: str) -> float:
    """From 0 to 1, how well a position has the initial of `upper` and the rhyme and tone of `lower`."""
    initial = 4 * (_initial(position) == _initial(upper)) + (position[0] == upper[0]) / 2
    rhyme = 3.5 * (_rhyme(position) == _rhyme(lower)) + (position[-2] == lower[-2]) / 2
    return (initial + rhyme + 1.5 * (position[-1] == lower[-1])) / 10


def fit(character: str, spelling: str) -> float | None:
    """From 0 to 1, how well two spellers or one homophone suit a character; None if the 廣韻 lacks one of them."""
    own, uppers, lowers = readings_of(character), readings_of(spelling[0]), readings_of(spelling[-1])
    pairs = [(upper, lower) for upper in uppers for lower in lowers if len(spelling) > 1 or upper == lower]
    return max((_likeness(position, *pair) for position in own for pair in pairs), default=None)


def has_tone_to_tell(character: str, tone: str) -> bool:
    """Whether a character has this tone and another reading too, so that naming the tone tells them apart."""
    own = readings_of(character)
    return len(own) > 1 and any(position[-1] == tone for position in own)


def read(headword: str, *, fanqie: str = "", homophone: str = "", tone: str = "") -> Reading:
    """The parts of a sound gloss, with its Middle Chinese where they leave exactly one reading."""
    own = readings_of(headword, exact=True) if len(set(headword)) == 1 and (headword := headword[0]) else ()
    if fanqie:
        found = _spell(own, fanqie)
    elif homophone:
        alike = readings_of(homophone, exact=True) if len(homophone) == 1 else ()
        found = [position for position in readings_of(homophone) if position in own] if alike else []
        found = found or list(alike)
    else:
        found = [position for position in own if not tone or position[-1] == tone]
    tones = {position[-1] for position in found}
    return Reading(
        fanqie, homophone, tone or (tones.pop() if len(tones) == 1 else ""), found[0] if len(found) == 1 else ""
    )


def _spell(own: tuple[str, ...], fanqie: str) -> list[str]:
    pairs = [(upper, lower) for upper in readings_of(fanqie[0]) for lower in readings_of(fanqie[1])]
    likeness = {position: max((_likeness(position, *pair) for pair in pairs), default=0) for position in own}
    best = max(likeness.values(), default=0)
    if best >= 0.9:  # initial, rhyme and tone agree, allowing for kin
        return [position for position in own if likeness[position] == best]
    uppers, lowers = (readings_of(speller, exact=True) for speller in fanqie)
    return sorted({position for upper in uppers for lower in lowers for position in _derive(upper, lower)})


@lru_cache(maxsize=32768)
def _derive(upper: str, lower: str) -> tuple[str, ...]:
    import tshet_uinh

    spellers = map(tshet_uinh.音韻地位.from描述, (upper, lower))
    return tuple(position.描述 for position in tshet_uinh.執行反切(*spellers))
