"""Proposes readings for a word from its tag, its characters and its ending, where the lexicon has none."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from zhushu.grammar.modern.knowledge import DATA, Knowledge
from zhushu.grammar.modern.lexicon import Sign, reading
from zhushu.grammar.modern.segmentation import tag_of
from zhushu.grammar.modern.tree import Attributes

# The tagger gives a word one tag whatever its context, and often a wrong one. So a tag stands for several classes,
# and these weights trade trust in the tagger against the parser's freedom to overrule it.
TAGS: dict[str, dict[str, float]] = {
    "n": {"n": 0, "v": -3.5, "a": -4.5},
    "v": {"v": 0, "n": -3.5, "a": -4},
    "vn": {"v": 0, "n": -0.2},
    "an": {"a": 0, "n": -0.5},
    "b": {"b": 0, "a": -1, "v": -3},
    "d": {"d": 0, "a": -2.5, "v": -2.5, "n": -3},
    "j": {"n": 0, "v": -3},
    "ng": {"n": 0, "v": -3},
    "mq": {"mc": 0, "n": -1},
    "q": {"q": 0, "n": -1},
    "tg": {"t": 0},
    "c": {"c": 0, "v": -3.5},
    **{tag: {"nr": 0, "v": -5.5, "a": -4.5} for tag in ("nr", "nrt", "nrfg")},
    **{tag: {tag: 0, "v": -4.5} for tag in ("ns", "nz", "s", "t", "f")},
    **{tag: {tag: 0} for tag in ("nt", "m", "r", "z", "p", "u", "y", "e", "k")},
    **{tag: {"nz": 0} for tag in ("eng", "title", "cited")},
    **{tag: {"vi": -0.5, "z": -0.5, "n": -1} for tag in ("i", "l")},
    **{tag: {"v": 0} for tag in ("vg", "vd", "vi", "vq")},
    **{tag: {"a": 0, "v": -3.5, "n": -3.5} for tag in ("a", "ag", "ad")},
}
UNTAGGED_CHARACTER = {"n": -0.5, "v": -1.5}
# How far a word's characters move its second readings, and the best that they can make of one. Trusting them more
# mends more of the tagger's mistakes, and spoils more of the words that it has right.
CHARACTER_TRUST = 1.0
BEST_SECOND_READING = 0.3
# Most single characters that the tagger calls verbs also end nouns (站, 署) or belong to names.
BOUND_NOUN = -1.0
# The tagger calls 修路 and 讲故事 nouns; the weight of reading such a word as a verb with its object inside.
VERB_AND_OBJECT = -0.3
LONGEST_SUFFIX = 3


def guess_readings(word: str, tag: str, knowledge: Knowledge) -> list[Sign]:
    """The tagger's own reading comes first."""
    first, *others = (_guess(word, tag, *pair, knowledge) for pair in TAGS.get(tag, UNTAGGED_CHARACTER).items())
    if len(word) == 2 and tag != "vn":
        odds = _odds(word)
        leanings = (odds.get(sign.major, 0.0) - odds.get(first.major, 0.0) for sign in others)
        others = [
            replace(sign, weight=min(BEST_SECOND_READING, sign.weight + CHARACTER_TRUST * leaning))
            for sign, leaning in zip(others, leanings, strict=True)
        ]
    elif len(word) > 2 and first.major == "n":
        others = []
    elif len(word) == 1 and tag == "v":
        others = [_guess(word, tag, "n", BOUND_NOUN, knowledge)]
    if tag == "n" and len(word) in (2, 3) and _holds_its_object(word, knowledge):
        others.append(reading(knowledge.tree, word, "vi", weight=VERB_AND_OBJECT))
    return [first, *others]


@cache
def _characters() -> Mapping[str, list[float]]:
    lines = (DATA / "characters.tsv").read_text(encoding="utf-8").splitlines()
    return {line[0]: [float(value) for value in line.split()[1:]] for line in lines if line[0] != "#"}


def _odds(word: str) -> dict[str, float]:
    """The log odds that a word of two characters is a verb, or an adjective, and not a noun."""
    first, last = (_characters().get(character, [0.0] * 4) for character in word)
    return {"v": first[0] + last[2], "a": first[1] + last[3]}


def _holds_its_object(word: str, knowledge: Knowledge) -> bool:
    listed = knowledge.lexicon.get(word[0], ())
    if not (any(sign.major == "v" and sign.weight == 0 for sign in listed) or tag_of(word[0]) == "v"):
        return False
    return not any(sign.has("有生") for sign in knowledge.lexicon.get(word[-1], ()))


def _guess(word: str, tag: str, code: str, weight: float, knowledge: Knowledge) -> Sign:
    """A word's ending may tell a noun's semantic class or a verb's valency."""
    attributes: Attributes = {"状": ("可",)} if tag == "ad" else {}
    if code == "v" and len(word) > 1 and any(sign.has("动尾") for sign in knowledge.lexicon.get(word[-1], ())):
        attributes = {"待宾": ("是",)}
    if code in ("n", "nz"):
        endings = (word[-length:] for length in range(min(LONGEST_SUFFIX, len(word) - 1), 0, -1))
        suffixes = (s for ending in endings for s in knowledge.lexicon.get(ending, ()) if s.has("后缀"))
        if suffix := next(suffixes, None):
            attributes = {"类型": suffix.attributes.get("成类") or suffix.attributes.get("类型", ())}
            attributes = {**attributes, "属概念": suffix.attributes.get("属概念", ())}
    return reading(knowledge.tree, word, code, attributes, weight)
