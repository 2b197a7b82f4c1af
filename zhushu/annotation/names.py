"""Tells when a guessed break would cut a person's name in two, and so make a gloss of it: 字子路也."""

import re

from zhushu.text.folding import fold

# These open names far more often than they are glossed at length: titles, ranks of birth, and little but surnames.
_OPENERS = frozenset(fold("子公孔王孟季叔伯仲冉顏閔"))
# These open names too, but are states or common words as well.
_SURNAMES = _OPENERS | frozenset(fold("曾樊原宰申臧管晏魯衛齊晉楚宋陳鄭蔡秦"))
_PAIR = re.compile(f"(?=([{''.join(sorted(_SURNAMES))}].))")
_ANNOUNCING = tuple(fold("字 姓 弟子 門人 大夫 卿").split())
_BEFORE_ZI = tuple(fold("孔弟公夫君孟程朱老莊太世字"))
_OF_A_NAME = tuple(fold("字名姓氏諡謚爵稱號"))  # a definition that ends so says what part of a name its headword is
_ZI, _YE, _MASTER = fold("子 也 夫子").split()
_LONGEST_SENSE = 2  # characters, as in 孔甚也; more finds longer senses of these words, and cuts more names


def pairs_in(classic: str) -> frozenset[str]:
    """The first two characters of whatever may be a name in a folded classic."""
    return frozenset(_PAIR.findall(classic))


def opens_name(before: str, pair: str, pairs: frozenset[str]) -> bool:
    """Whether two characters belong to a name, since the words before them announce one or the classic has it."""
    if pair[0] not in _SURNAMES or pair[1] == pair[0] or pair[1] in _OF_A_NAME:
        return False
    return pair in pairs or before.endswith(_ANNOUNCING) or (pair[0] == _ZI and before.endswith(_BEFORE_ZI))


def cuts_name(before: str, word: str, clause: str, pairs: frozenset[str]) -> bool:
    """Whether a word and the clause that would define it are a name, and what is told of its bearer."""
    if word not in _SURNAMES:
        return word + clause[0] == _MASTER
    core = clause.removesuffix(_YE)
    if word in core[:2] or (core.endswith(_OF_A_NAME) and len(core) <= _LONGEST_SENSE):
        return word == _ZI and before.endswith(_BEFORE_ZI)
    terse = len(core) <= (_LONGEST_SENSE if core != clause else 1) and core != _ZI
    return opens_name(before, word + clause[0], pairs) or (word in _OPENERS and not terse)
