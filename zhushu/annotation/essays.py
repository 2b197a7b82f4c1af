"""Weighs the statements of an unpunctuated essay, which judges and classifies in the very shapes that glosses have.

Figures are in log-odds. They apply in full to a book with very few glosses, and not at all to one that glosses freely.
"""

from math import exp, log

from zhushu.annotation.headwords import FUNCTION_WORDS
from zhushu.annotation.model import Gloss
from zhushu.text.folding import fold

# An essay has few glosses, so there a stretch that looks like one is more often chance.
USUAL_DENSITY = 0.012  # statements of meaning for each character of the notes, in a commentary that glosses
SPARSE = 0.9  # for each factor of e by which a book falls short of that
ENOUGH = 3000  # characters of usual text that are reckoned in, so that a short file is not judged sparse

# Signs of argument. A greater cost drops more judgements, and more of the few true glosses that look like them.
CLASSIFIES = -3.0  # it files its subject under a virtue or a like heading: 躬稼德也
APPROVES = -3.0  # it approves or rejects a view: …非也
NO_TERM = -2.0  # its headword is or ends in a function word
OF_A_PHRASE = -1.0  # a phrase with neither 者 nor a link after it is the subject of a sentence
UNCLOSED = -1.0  # nothing but a guess ends it
CITES = -1.5  # 曰 more often brings in a quotation than a term: 伊尹曰
LONGEST_HEADING = 4  # characters of a definition that may be no more than a heading

# The formulae that any sentence fits. Those with a word of their own, such as 謂 or 貌, are seldom chance.
_BARE = frozenset(("plain", "chain", "verb"))
_LOOSE = _BARE | {"zhe", "ze", "yue", "wei-last", "jie"}
_HEADINGS = frozenset(fold("德仁義禮智知忠恕道性本末質文體"))
_VERDICTS = tuple(fold("是非此"))
_NO_TERMS = FUNCTION_WORDS | frozenset(fold("焉毋無已為言甚"))
_OF = fold("之")


def sparseness(statements: int, characters: int) -> float:
    """What each statement with guessed marks loses, in a book that has so many in so much unpunctuated text."""
    density = (statements + USUAL_DENSITY * ENOUGH) / (characters + ENOUGH)
    return max(0.0, SPARSE * log(USUAL_DENSITY / density))


def weigh(gloss: Gloss, score: float, sparse: float) -> float:
    """The score of a gloss with guessed marks, in a book of this sparseness."""
    score -= sparse
    if gloss.formula not in _LOOSE:
        return score
    score += min(1.0, 2 * sparse) * _of_argument(fold(gloss.headword), fold(gloss.definition), gloss.formula)
    return score * exp(-sparse)  # a judgement that shows no sign fits as well as a gloss does, so neither is sure


def _of_argument(word: str, definition: str, formula: str) -> float:
    if formula in ("yue", "wei-last"):
        return CITES
    score = CLASSIFIES * (len(definition) <= LONGEST_HEADING and definition[-1:] in _HEADINGS)
    score += APPROVES * definition.endswith(_VERDICTS) + UNCLOSED * (formula == "chain")
    score += NO_TERM * (word[-1] in _NO_TERMS and (len(word) == 1 or word[-1] != _OF))
    return score + OF_A_PHRASE * (formula in _BARE and len(set(word)) > 1)
