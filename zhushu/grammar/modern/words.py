"""Gives each word of a sentence its possible readings, from the lexicon, the tagger and its neighbours."""

import re
from dataclasses import dataclass, replace

from zhushu.grammar.modern.knowledge import Knowledge
from zhushu.grammar.modern.lexicon import Sign, reading
from zhushu.grammar.modern.segmentation import reduplicated, segment, tag_of
from zhushu.grammar.modern.tree import Attributes
from zhushu.text.characters import is_han
from zhushu.text.folding import to_simplified

# The tagger gives a word one tag whatever its context, and often a wrong one. So a tag stands for several classes,
# and these weights trade trust in the tagger against the parser's freedom to overrule it.
_NOUN = {"n": 0.0, "v": -4.0}
_NAME = -5.0
_MORPHEME = {"n": -0.5, "v": -1.5}
TAGS: dict[str, dict[str, float]] = {
    "n": _NOUN,
    **{tag: {"nr": 0, "v": _NAME} for tag in ("nr", "nrt", "nrfg")},
    **{tag: {tag: 0, "v": _NAME} for tag in ("ns", "nz", "s", "t")},
    **{tag: {tag: 0} for tag in ("nt", "f", "r", "v", "z", "p", "c", "u", "y", "e", "k")},
    **{tag: {"nz": 0} for tag in ("eng", "title", "cited")},
    **{tag: {"vi": -0.5, "z": -0.5, "n": -1} for tag in ("i", "l")},
    **{tag: {"v": 0} for tag in ("vg", "vd", "vi", "vq")},
    **{tag: {"a": 0, "v": -3} for tag in ("a", "ag", "ad")},
    "vn": {"v": 0, "n": -0.2},
    "an": {"a": 0, "n": -0.5},
    "b": {"b": 0, "a": -1, "v": -3},
    "d": {"d": 0, "a": -2.5, "v": -2.5, "n": -3},
    "j": {"n": 0, "v": -2.5},
    "ng": {"n": 0, "v": -3},
    "m": {"m": 0},
    "mq": {"mc": 0, "n": -1},
    "q": {"q": 0, "n": -1},
    "tg": {"t": 0},
}
# What a reading of the lexicon loses when the tagger disagrees, and the tagger's when the lexicon does.
UNTAGGED = -0.2
UNLISTED = -2.0
# The weight of a verb reading that only the next words suggest, as 了 or 他 does.
SUGGESTED = -0.5
# The tagger calls 修路 and 讲故事 nouns; the weight of reading such a word as a verb with its object inside.
VERB_AND_OBJECT = -0.8
# Most single characters that the tagger calls verbs also end nouns (车站, 水井) or belong to names.
BOUND_NOUN = -1.0
# After a numeral a classifier outweighs the same word as a noun, verb or preposition.
COUNTED = 1.0
LONGEST_SUFFIX = 3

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
        ranked = tuple(sorted(signs or [reading(knowledge.tree, word, "n")], key=lambda sign: -sign.weight))
        words.append(Word(word, places[at], places[at + len(word) - 1] + 1, ranked))
        at += len(word)
    return words


def _readings(word: str, tag: str, knowledge: Knowledge) -> list[Sign]:
    if tag in ("title", "cited"):
        return [reading(knowledge.tree, word, "nz", {"类型": ("书籍" if tag == "title" else "名称",)})]
    listed = knowledge.lexicon.get(word, ())
    if not listed and not any(character.isalnum() or is_han(character) for character in word):
        return [reading(knowledge.tree, word, "w")]
    tagged = [_guess(word, tag, code, weight, knowledge) for code, weight in TAGS.get(tag, _MORPHEME).items()]
    if not listed:
        if tag == "n" and len(word) in (2, 3) and _opens_with_verb(word, knowledge):
            tagged.append(reading(knowledge.tree, word, "vi", weight=VERB_AND_OBJECT))
        if tag == "v" and len(word) == 1:
            tagged.append(reading(knowledge.tree, word, "n", weight=BOUND_NOUN))
        long_noun = len(word) > 2 and tagged[0].major == "n"
        return [*_reduplications(word, knowledge), *(s for s in tagged if not (long_noun and s.lineage[0] == "v"))]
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


def _opens_with_verb(word: str, knowledge: Knowledge) -> bool:
    listed = knowledge.lexicon.get(word[0], ())
    if not (any(sign.major == "v" and sign.weight == 0 for sign in listed) or tag_of(word[0]) == "v"):
        return False
    return not any(sign.has("有生") for sign in knowledge.lexicon.get(word[-1], ()))


def _guess(word: str, tag: str, code: str, weight: float, knowledge: Knowledge) -> Sign:
    """A reading that the tagger proposes. Its ending may tell a noun's semantic class or a verb's valency."""
    attributes: Attributes = {"状": ("可",)} if tag == "ad" else {}
    if code == "v" and len(word) > 1 and any(sign.has("动尾") for sign in knowledge.lexicon.get(word[-1], ())):
        attributes = {"待宾": ("是",)}
    if code in ("n", "nz"):
        endings = (word[-length:] for length in range(min(LONGEST_SUFFIX, len(word) - 1), 0, -1))
        suffixes = (s for ending in endings for s in knowledge.lexicon.get(ending, ()) if s.has("后缀"))
        if suffix := next(suffixes, None):
            attributes = {"类型": suffix.attributes.get("成类") or suffix.attributes.get("类型", ())}
    return reading(knowledge.tree, word, code, attributes, weight)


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
        return [replace(sign, weight=sign.weight + COUNTED) if sign.major == "q" else sign for sign in signs]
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
