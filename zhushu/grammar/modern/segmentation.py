"""Cuts a sentence into tagged words with rjieba, and mends its cuts by the lexicon."""

import re
from collections.abc import Iterator
from functools import cache
from types import ModuleType

from zhushu.grammar.modern.lexicon import Lexicon, Sign
from zhushu.grammar.modern.notation import REDUPLICATIONS

Token = tuple[str, str]
"""A word and its tag in rjieba's set, to which this module adds `title` and `cited`."""

# Words of the lexicon longer than this many of the segmenter's pieces are not looked for.
MOST_PIECES = 4
# Longer runs of name-like pieces are more often two names than one.
LONGEST_NAME = 6

_NUMERAL = "[〇零一二两三四五六七八九十百千万亿几半]"
_WHOLE = re.compile(
    r"(?P<title>《[^《》]{1,30}》)"
    r"|(?P<cited>(?<=[“‘「『\"])\w{1,4}(?=[”’」』\"]))"
    r"|(?P<m>[$￥第]?\d+(?:[.,:．]\d+)*)"
    r"|(?P<eng>[A-Za-zÀ-ɏ](?:[-.' ]?[A-Za-zÀ-ɏ\d])*)"
    r"|(?P<x>——|……|-{2,4})"
)
_COUNTED = re.compile(rf"(第?{_NUMERAL}+[多余]?|数[十百千万]?|[这那每各该某哪首多])(.*)")
_QUESTION = re.compile(r"(.+)([不没])\1")
# Classes whose words the segmenter wrongly takes into the unknown words that it invents.
_UNBOUND = frozenset({"rr", "ua", "u", "y", "vx", "p", "cc", "c", "d", "dn", "da", "f"})


@cache
def _rjieba() -> ModuleType:
    # Importing it loads a dictionary of 350,000 words, which only an analysis should pay for.
    import rjieba

    return rjieba


def tag_of(word: str) -> str:
    tagged = _rjieba().tag(word, False)
    return tagged[0][1] if len(tagged) == 1 else "n"


def is_two_words(word: str) -> bool:
    """Whether it is a compound such as 行政事务, of two words of two characters."""
    return len(word) == 4 and _rjieba().has_word(word[:2]) and _rjieba().has_word(word[2:])


def segment(text: str, lexicon: Lexicon) -> list[Token]:
    """The words of simplified `text`, which join to give it back."""
    tokens: list[Token] = []
    done = 0
    for whole in _WHOLE.finditer(text):
        tokens += _rjieba().tag(text[done : whole.start()])
        tokens.append((whole[0], whole.lastgroup or "x"))
        done = whole.end()
    tokens += _rjieba().tag(text[done:])
    pieces: list[Token] = []
    for word, tag in tokens:
        counting = bool(pieces) and (pieces[-1][1] == "m" or pieces[-1][0] in ("这", "那"))
        if (
            counting
            and (word not in lexicon or word[0] == "个")
            and _is(word[0], lexicon, "qa")
            and word[1:] in lexicon
        ):
            pieces += [(word[0], "q"), (word[1:], tag_of(word[1:]))]
        elif pieces and word in ("不" + pieces[-1][0], "没" + pieces[-1][0]):
            pieces += [(word[0], "d"), pieces[-1]]
        else:
            pieces += _divided(word, tag, lexicon)
    return _joined(pieces, lexicon)


def reduplicated(word: str) -> Iterator[tuple[str, str]]:
    """Each shape of reduplication that `word` has, with the plain word."""
    for shape, pattern in REDUPLICATIONS.items():
        if parts := pattern.fullmatch(word):
            yield shape, "".join(parts.groups())


def _is(word: str, lexicon: Lexicon, *codes: str) -> bool:
    return any(code in sign.lineage and sign.weight > -1 for sign in lexicon.get(word, ()) for code in codes)


def _is_word(word: str, lexicon: Lexicon) -> bool:
    return len(word) == 1 or word in lexicon or _rjieba().has_word(word)


def _divided(word: str, tag: str, lexicon: Lexicon) -> list[Token]:
    if len(word) == 1 or word in lexicon or tag in ("title", "cited", "eng") or any(map(str.isdigit, word)):
        return [(word, tag)]
    if word[0] in "姓名字叫称" and tag.startswith("n") and not _rjieba().has_word(word):
        return [(word[0], "v"), (word[1:], "nr")]
    if question := _QUESTION.fullmatch(word):
        return [(piece, tag_of(piece)) for piece in (question[1], question[2], question[1])]
    if counted := _counted(word, tag, lexicon):
        return counted
    if len(word) == 4 and tag in ("l", "i") and all(_is(character, lexicon, "a") for character in word[:3]):
        return [(character, "a") for character in word]
    for cut in range(1, len(word)):
        left, right = word[:cut], word[cut:]
        if _is_seam(left, right, tag, lexicon):
            return [piece for part in (left, right) for piece in _divided(part, tag_of(part), lexicon)]
    return [(word, tag)]


def _counted(word: str, tag: str, lexicon: Lexicon) -> list[Token]:
    """两间房 as numeral, classifier and noun."""
    if not (parts := _COUNTED.fullmatch(word)):
        return []
    number, rest = parts.groups()
    if not rest:
        return [(word, "m")]
    if number[-1] == "两" and len(number) > 1 and not _is(rest[0], lexicon, "q"):
        return [(number[:-1], "m"), ("两", "q"), *_divided(rest, tag_of(rest), lexicon)]
    if tag[0] in "cvzi" and _rjieba().has_word(word):
        return []
    for cut in range(min(len(rest), 4), 0, -1):
        classifier, noun = rest[:cut], rest[cut:]
        if _is(classifier, lexicon, "q") and (not noun or _is_word(noun, lexicon)):
            if len(noun) == 1 and tag not in ("m", "mq") and not _is(noun, lexicon, "n") and tag_of(noun) != "n":
                continue
            return [(number, "m"), (classifier, "q"), *([(noun, tag_of(noun))] if noun else [])]
    return []


def _is_seam(left: str, right: str, tag: str, lexicon: Lexicon) -> bool:
    """Whether the segmenter's word is two words that the grammar must see apart."""
    if not _rjieba().has_word(left + right):
        if len(left) > 1 and _is_word(left, lexicon) and _is(right, lexicon, "v"):
            return True
        if tag in ("nr", "nrt", "ns", "nz") and len(left + right) > 2:
            return _is(left, lexicon, "rr") or _is(right, lexicon, "rr", "ua")
        unbound = any(_UNBOUND.intersection(s.lineage[:1]) and s.weight > -1 for s in _signs(lexicon, left, right))
        governs = any("句式" in sign.attributes for sign in lexicon.get(left, ()))
        return unbound or governs
    if not (_is_word(left, lexicon) and _is_word(right, lexicon)):
        return False
    verb = _is(left, lexicon, "v") or tag_of(left) == "v"
    if verb and (right in ("给", "了") or _is(right, lexicon, "rr")):
        return True
    if len(left) == 2 and right in ("来", "去") and tag_of(left) in ("n", "s", "ns", "f"):
        return True
    if tag in ("nr", "ns", "nt", "nz", "i"):
        return _is(left, lexicon, "nr") and _is(right, lexicon, "v")
    if _is(left, lexicon, "rr") and tag != "r" and (_is(right, lexicon, "v", "d") or len(right) > 1):
        return True
    if left in ("这", "那") and right == "是":
        return True
    if _is(left, lexicon, "da", "dn") and (_is(right, lexicon, "a") or len(right) > 1):
        return left != "太"
    if _is(left, lexicon, "d", "vu") and len(left) == 1 and _is(right, lexicon, "va", "vd", "vx"):
        return tag not in ("n", "d", "c")
    if len(left) == 2 and len(right) >= 2:
        if any(s.has("有生") for s in _signs(lexicon, left)) or any(s.has("属概念") for s in _signs(lexicon, right)):
            return True
        return tag == "l" or (verb and (tag != "n" or _is(left, lexicon, "v"))) or _is(right, lexicon, "va", "vd")
    return False


def _signs(lexicon: Lexicon, *words: str) -> Iterator[Sign]:
    for word in words:
        yield from lexicon.get(word, ())


def _joined(tokens: list[Token], lexicon: Lexicon) -> list[Token]:
    """Join pieces that make a word of the lexicon, a reduplicated word, or a name."""
    joined: list[Token] = []
    at = 0
    while at < len(tokens):
        word, tag = tokens[at]
        length = 1
        for count in range(min(MOST_PIECES, len(tokens) - at), 1, -1):
            pieces = [piece for piece, _ in tokens[at : at + count]]
            asks = joined and _QUESTION.fullmatch("".join([joined[-1][0], *pieces]))
            if not asks and _belongs_together(pieces, lexicon):
                word, length = "".join(pieces), count
                tag = tag_of(word) if _rjieba().has_word(word) else ""
                break
        if len(joined) > 1 and joined[-1][0] in "·•・" and word.isalpha() and joined[-2][0][-1].isalpha():
            joined[-2:] = [(joined[-2][0] + joined[-1][0] + word, "nr")]
        elif joined and _continues_name(joined[-1], (word, tag), lexicon):
            joined[-1] = (joined[-1][0] + word, "nr")
        else:
            joined.append((word, tag))
        at += length
    return joined


def _continues_name(name: Token, following: Token, lexicon: Lexicon) -> bool:
    """The segmenter cuts a name that it does not know into short pieces."""
    word, tag = following
    if name[1] not in ("nr", "nrt") or name[0] in lexicon or word in lexicon or len(name[0] + word) > LONGEST_NAME:
        return False
    return tag in ("nr", "nrt") or (len(word) == 1 and word.isalpha() and tag in ("x", "zg", "g", "ng", "j"))


def _belongs_together(pieces: list[str], lexicon: Lexicon) -> bool:
    word = "".join(pieces)
    if word in lexicon:
        return True
    return any(
        sign.has(shape, shape)
        for shape, plain in reduplicated(word)
        if shape != "ABAB"
        for sign in lexicon.get(plain, ())
    )
