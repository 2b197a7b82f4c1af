"""How likely a statement that has the shape of a gloss of meaning is to be one, and not a step in an argument.

Every figure is in log-odds and is added to the formula's own weight. Raising one finds more glosses of that sort and
lets in more argument that looks like them.
"""

from typing import NamedTuple

from zhushu.annotation.headwords import Headword, Scope
from zhushu.text.folding import fold

# Where the statement stands.
OPENS_NOTE = 1.4  # first in its note or citation, or after a repeated lemma
FOLLOWS_GLOSS = 1.4  # glosses come in runs
AMID_ARGUMENT = -0.5  # after other prose
MID_SENTENCE = -1.6  # and not even at the start of a sentence
IN_CITATION = -0.3  # cited speakers argue more than they gloss

# Its headword.
BY_SIZE = (0.0, 0.0, 0.0, -0.7, -1.3, -3.0, -3.5, -4.0)  # a long headword is a clause, and its gloss a paraphrase
ELSEWHERE_IN_PASSAGE = -0.7
UNPAUSED = -0.6  # 仁者無憂 is a sentence more often than 仁者，無憂 is

# Its definition.
ENDS_IN_YE = 1.0
TERSE = 0.7  # up to three characters
WORDY = -0.12  # for each character of the first clause past six
ARGUES = -2.2  # opens with a conjunction or a modal word
NEGATES = -0.7
EXCLAIMS = -2.0  # ends in 矣 or 乎, or is a question
REPEATS_CLASSIC = -5.0  # the "gloss" is the classic's own sentence
RELATES = -2.5  # before 曰 or 為, words that make it an ordinary verb: 以和為貴, 故曰朋

_ARGUING = tuple(
    fold(
        "則 而 故 必 乃 豈 雖 若 如 以 且 然 又 苟 但 可 何 安 將 既 非 是以 是故 莫 其 此 於 亦 皆 當 欲 得 已 未嘗 猶不 自 所謂 蓋 固 惟 唯 吾 我"
    ).split()
)
_NEGATING = tuple(fold("不未無"))
_EXCLAIMING = tuple(fold("矣乎哉耳焉邪歟"))
_RELATING = frozenset(fold("以故則可乃皆是此所必豈非何亦又而得足能不"))
_SPEECH_VERBS = frozenset(fold("子故又亦則乃皆是或對問而之即其但不可得足能所以最尤更方猶且自相必"))
_YE = fold("也")


class Setting(NamedTuple):
    """What stands before a statement."""

    opens_note: bool
    follows_gloss: bool
    opens_sentence: bool
    cited: bool


def of_setting(setting: Setting) -> float:
    if setting.follows_gloss:
        return FOLLOWS_GLOSS
    if setting.opens_note:
        return OPENS_NOTE + IN_CITATION * setting.cited
    return AMID_ARGUMENT + IN_CITATION * setting.cited + MID_SENTENCE * (not setting.opens_sentence)


def of_headword(headword: Headword) -> float:
    return BY_SIZE[headword.size] + ELSEWHERE_IN_PASSAGE * (not headword.near)


def of_definition(word: str, body: str, closing: str, scope: Scope, *, linked: bool) -> float:
    """The evidence in what follows a headword. `closing` is the mark after it; `linked`, that 謂 or the like led in."""
    clause = body.split(",", 1)[0]
    core = clause.removesuffix(_YE)
    score = (
        ENDS_IN_YE * body.endswith(_YE)
        + TERSE * (len(core) <= 3 and core != body + ",")
        + WORDY * max(0, len(core) - 6)
    )
    if len(core) > 2 or (core == clause and len(core) > 1):
        score += (ARGUES * core.startswith(_ARGUING) + NEGATES * core.startswith(_NEGATING)) * (0.3 if linked else 1)
    if closing == "?" or (len(core) > 1 and body.endswith(_EXCLAIMING)):
        score += EXCLAIMS * (0.5 if linked and closing != "?" else 1)
    if len(core) > 1 and any(word + link + core[:3] in scope.words for link in ("", fold("者"))):
        score += REPEATS_CLASSIC if len(word + core) > 4 else REPEATS_CLASSIC / 5
    return score


def of_leading_definition(body: str, link: str, word: str, scope: Scope) -> float:
    """The evidence in what precedes 曰, 為 or 謂之 and the headword."""
    score = WORDY * 2 * max(0, len(body) - 6)
    if body[-1] in _SPEECH_VERBS or body.startswith(_ARGUING):
        score += RELATES * (1.6 if len(body) <= 2 or body[-1] in _SPEECH_VERBS else 0.6)
    if link == fold("為") and not _RELATING.isdisjoint(body):
        score += RELATES if fold("以") in body else RELATES / 3
    if body[-2:] + link + word in scope.words:
        score += REPEATS_CLASSIC
    return score
