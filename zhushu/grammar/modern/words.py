"""Gives each word of a sentence its possible readings, from the lexicon, the tagger and its neighbours."""

import re
from dataclasses import dataclass, replace

from zhushu.grammar.modern.guessing import guess_readings
from zhushu.grammar.modern.knowledge import Knowledge
from zhushu.grammar.modern.lexicon import Sign, reading
from zhushu.grammar.modern.segmentation import reduplicated, segment, tag_of
from zhushu.text.characters import is_han
from zhushu.text.folding import to_simplified

# What a reading of the lexicon loses when the tagger disagrees, and the tagger's when the lexicon does.
UNTAGGED = -0.2
UNLISTED = -2.0
# The weight of a verb reading that only the next words suggest, as 了 or 他 does.
SUGGESTED = -0.5
# What a classifier gains after a numeral, and a verb before 了, over the same word in another class.
CONFIRMED = 1.0
# A word with another class this close in weight is marked 兼类, and no binding chunk rule relies on its class.
DOUBTFUL = 2.5

_OPEN = ("n", "v", "a")
_IGNORED = re.compile(r"(?<![A-Za-z]) | (?![A-Za-z])|[^\S ]|[\u200b\ufeff]")
_UNUSABLE = re.compile(r"[\ud800-\udfff]")


@dataclass(frozen=True, slots=True)
class Word:
    text: str
    """In simplified characters."""
    start: int
    end: int
    readings: tuple[Sign, ...]
    """The likeliest first."""

    @property
    def sign(self) -> Sign:
        return self.readings[0]


def read_words(sentence: str, knowledge: Knowledge) -> list[Word]:
    """The words and marks of `sentence`. Spaces and line ends belong to no word and divide none."""
    ignored = {match.start() for match in _IGNORED.finditer(sentence)}
    places = [at for at in range(len(sentence)) if at not in ignored]
    text = to_simplified(_UNUSABLE.sub("\ufffd", "".join(sentence[at] for at in places)))
    tokens = segment(text, knowledge.lexicon)
    readings = [_readings(word, tag, knowledge) for word, tag in tokens]
    words: list[Word] = []
    at = 0
    for index, (word, tag) in enumerate(tokens):
        signs = _after(readings[index], words[-1].readings if words else ())
        if tag not in ("title", "cited", "eng") and _suggests_verb(signs, readings[index + 1 : index + 3], not index):
            signs = [*signs, reading(knowledge.tree, word, "v", weight=SUGGESTED)]
        if any(
            "ua" in sign.lineage and sign.weight > UNLISTED / 2
            for following in readings[index + 1 : index + 2]
            for sign in following
        ):
            signs = [replace(sign, weight=sign.weight + CONFIRMED) if sign.major == "v" else sign for sign in signs]
        ranked = tuple(sorted(signs or [reading(knowledge.tree, word, "n")], key=lambda sign: -sign.weight))
        if any(sign.major != ranked[0].major and sign.weight > ranked[0].weight - DOUBTFUL for sign in ranked):
            ranked = (replace(ranked[0], attributes={**ranked[0].attributes, "兼类": ("是",)}), *ranked[1:])
        words.append(Word(word, places[at], places[at + len(word) - 1] + 1, ranked))
        at += len(word)
    return words


def _readings(word: str, tag: str, knowledge: Knowledge) -> list[Sign]:
    if tag in ("title", "cited"):
        return [reading(knowledge.tree, word, "nz", {"类型": ("书籍" if tag == "title" else "名称",)})]
    listed = knowledge.lexicon.get(word, ())
    if not listed and not any(character.isalnum() or is_han(character) for character in word):
        return [reading(knowledge.tree, word, "w")]
    tagged = guess_readings(word, tag, knowledge)
    if not listed:
        return [*_reduplications(word, knowledge), *tagged]
    agreed = tagged[0].major
    signs = [sign if sign.major == agreed else replace(sign, weight=sign.weight + UNTAGGED) for sign in listed]
    functional = any(sign.has("虚") and sign.weight > -1 for sign in listed)
    if functional or agreed in {sign.major for sign in listed} or not tag:
        return signs
    if len(word) == 1 and all(sign.major == "q" or sign.has("后缀") or sign.weight < 0 for sign in listed):
        return [*signs, *(sign for sign in tagged if sign.major not in {other.major for other in listed})]
    if agreed in _OPEN and "nf" not in tagged[0].lineage:
        signs.append(replace(tagged[0], weight=tagged[0].weight + UNLISTED))
    return signs


def _reduplications(word: str, knowledge: Knowledge) -> list[Sign]:
    signs = []
    for shape, plain in reduplicated(word):
        wanted = {"V": "v", "N": "n"}.get(shape[0], "a")
        plains = knowledge.lexicon.get(plain) or _readings(plain, tag_of(plain), knowledge)[:1]
        signs += [replace(s, attributes={**s.attributes, "形态": (shape,)}) for s in plains if s.major == wanted]
    return signs


def _after(signs: list[Sign], before: tuple[Sign, ...]) -> list[Sign]:
    """A word is a classifier only after a numeral or demonstrative."""
    if any(("m" in sign.lineage or "rz" in sign.lineage or sign.has("疑问")) and sign.major != "v" for sign in before):
        return [replace(sign, weight=sign.weight + CONFIRMED) if sign.major == "q" else sign for sign in signs]
    return [sign for sign in signs if sign.major != "q"]


def _suggests_verb(signs: list[Sign], following: list[list[Sign]], opening: bool) -> bool:
    """Whether a word not known as a verb stands before 了, 给, a personal pronoun, or a person and more.

    The more is a quantity or, at the opening of the sentence, a verb.
    """
    if not following or any(s.has("虚") or s.has("有生") or (s.major == "v" and s.weight >= SUGGESTED) for s in signs):
        return False
    if any(sign.major in ("t", "q") for sign in signs):
        return False
    if any(sign.value("词") in ("了", "给") or "rr" in sign.lineage for sign in following[0]):
        return True
    if len(following) < 2 or not any(sign.has("有生") for sign in following[0]):
        return False
    more = {sign.major for sign in following[1] if sign.weight > UNLISTED}
    return "m" in more or (
        opening and "v" in more and not any("nf" in sign.lineage or sign.major == "a" for sign in signs)
    )
