"""How likely a statement that has the shape of a gloss of meaning is to be one, and not a step in an argument.

Every figure is in log-odds and is added to the formula's own weight. Raising one finds more glosses of that sort and
lets in more of the argument that looks like them.
"""

from typing import NamedTuple

from zhushu.annotation.definitions import Match
from zhushu.annotation.headwords import FUNCTION_WORDS, PLACED, Headword, Scope
from zhushu.annotation.wording import Wording
from zhushu.text.folding import fold

# Where the statement stands.
OPENS_NOTE = 1.2  # first in its note or citation, or after a repeated lemma
FOLLOWS_GLOSS = 1.4  # glosses come in runs
AMID_ARGUMENT = -0.5  # after other prose
MID_SENTENCE = -1.6  # and not even at the start of a sentence
IN_CITATION = -0.3  # cited speakers argue more than they gloss
REQUOTED = -2.0  # after a bare 云, where a subcommentary repeats a gloss in order to discuss it

# Its headword.
BY_SIZE = (0.0, 0.0, 0.0, -0.6, -1.2, -3.0, -3.5, -4.0)  # a long headword is a clause, and its gloss a paraphrase
ELSEWHERE_IN_PASSAGE = -0.7
REPEATED_CLAUSE = -1.5  # a subcommentary repeats each clause with 者 and retells it
RUNS_ON = -3.0  # a function word that no comma sets off: 可謂, 而猶
LEAD_IN = -0.6  # words before the headword: 所謂X者
LOOSE_LEAD_IN = -3.0  # and no 者 after it
RAGGED = -1.5  # it ends in a function word, so is more likely a piece of a clause
ENDS_IN_ZHE = -1.0  # 者 belongs to the formula more often than to the word

# Its definition.
ENDS_IN_YE = 1.0
TERSE = 0.7  # up to three characters
CRISP = 0.8  # one or two characters, 也 and a full stop
WORDY = -0.12  # for each character of the first clause past six
ARGUES = -2.2  # opens with a conjunction or a modal word
NEGATES = -0.9
EXCLAIMS = -2.0  # ends in 矣 or 乎, or is a question
REPEATS_CLASSIC = -5.0  # the "gloss" is the classic's own sentence
RELATES = -2.5  # before 曰 or 為, words that make it an ordinary verb: 以和為貴, 故曰朋
PARALLEL = 1.2  # a neighbouring clause has the same formula: 精曰絺，麤曰綌
HEADLESS = 1.8  # in place of a formula's weight, where the headword is unsaid; less for each character

# Where the marks are guessed, the evidence above counts for less, since the guess itself made the stretch look so.
RULES = 0.5
NETWORK = 0.6  # for each unit of the proposal's score
PROPOSED = -1.5
UNPROPOSED = -1.0  # the formulae fit a stretch that was not proposed
DOUBT = -3.0  # and then, times the chance that there is no break before it

_ARGUING = tuple(
    fold(
        "則 而 故 必 乃 豈 雖 若 以 且 然 又 苟 但 可 何 安 將 既 言 或 是以 是故 莫 此 於 亦 皆 當 欲 得 已 未嘗 所謂 蓋 固 惟 唯 吾"
    ).split()
)
_NEGATING = tuple(fold("不未無非其我如自"))
_EXCLAIMING = tuple(fold("矣乎哉耳焉邪歟"))
_RELATING = frozenset(fold("以故則可乃皆是此必豈非何亦又得足能"))
_BEFORE_A_VERB = frozenset(fold("故又亦則乃皆是或對問而即其但不可得足能所以最尤更方猶且自相必"))
_RUNNING_ON = FUNCTION_WORDS | frozenset(fold("言自何"))
_DEFINING, _ALL, _OF = fold("謂 之為言 指 斥").split(), fold("皆 並").split(), fold("之")
_YE, _ZHE, _WEI, _YI, _ZI, _AT, _UP_TO, _NOTE = fold("也者為以子於至注")


class Setting(NamedTuple):
    """What stands before a statement."""

    opens_note: bool
    follows_gloss: bool
    opens_sentence: bool
    cited: bool
    quoted: bool


def of_setting(setting: Setting) -> float:
    if setting.follows_gloss:
        return FOLLOWS_GLOSS
    if setting.opens_note:
        return OPENS_NOTE + IN_CITATION * setting.cited
    sentence = MID_SENTENCE * (not setting.opens_sentence) + REQUOTED * setting.quoted
    return AMID_ARGUMENT + IN_CITATION * setting.cited + sentence


def of_match(
    text: str, match: Match, headwords: tuple[Headword, ...], lead: str, scope: Scope, *, guessed: bool
) -> float:
    """The evidence in a statement that opens with its headword."""
    shape, last = match.shape, headwords[-1]
    joint = last.start + last.size
    word, link = text[last.start : joint], shape.link.strip(",")
    score = match.formula.weight - ENDS_IN_YE * (shape.after == _YE)
    if match.word_class:
        score = max(score, (score + match.word_class.weight + 1) / 2) if link else match.word_class.weight
    score += min(map(_of_headword, headwords)) + ENDS_IN_ZHE * (word.endswith(_ZHE) and last.size > 1)
    body = text[slice(*match.body)]
    if text[joint + link.startswith(_ZHE)] != "," or (guessed and link and link != _ZHE):
        if body.startswith((*_ARGUING, *_NEGATING[:3], _OF)) and len(body) > 1 + body.endswith(_YE):
            score += ARGUES * (1 if link in _DEFINING and not body.startswith(_OF) else 1.8)
        score += RUNS_ON * (link in _ALL and len(headwords) == 1)
        score += match.formula.unpaused + RUNS_ON * (word in _RUNNING_ON and not link.startswith(_ZHE))
        score += RUNS_ON * (link != _ZHE and word + link in scope.words)
    if text[last.start - 1] == "," and text[max(0, last.start - 3) : last.start - 1] + word in scope.words:
        score += REPEATS_CLASSIC / 2
    if last.size > 1 and (word[-1] == _YE or (last.size > 2 and word[-1] in FUNCTION_WORDS)):
        score += RAGGED
    if body.startswith(_UP_TO) and (len(body) == 1 or (len(body) > 2 and body[1:3] in scope.words)):
        score += 2 * REQUOTED
    if lead:
        score += LEAD_IN if lead in PLACED or _ZHE in link or len(lead) > 2 else LOOSE_LEAD_IN
    return score + _of_definition(word, body, text[match.body[1]], scope, link)


def _of_headword(headword: Headword) -> float:
    return BY_SIZE[headword.size] + ELSEWHERE_IN_PASSAGE * (not headword.near)


def _of_definition(word: str, body: str, closing: str, scope: Scope, link: str) -> float:
    clause = body.split(",", 1)[0]
    core = clause.removesuffix(_YE)
    linked = link not in ("", _ZHE)
    score = ENDS_IN_YE * body.endswith(_YE) + TERSE * (len(core) <= 3) + WORDY * max(0, len(core) - 6)
    if len(core) > 2 or (core == clause and len(core) > 1):
        score += (ARGUES * core.startswith(_ARGUING) + NEGATES * core.startswith(_NEGATING)) * (0.3 if linked else 1)
    score += CRISP * (not link and len(core) <= 2 and core != clause and closing in ".|")
    if closing == "?" or (len(core) > 1 and body.endswith(_EXCLAIMING)):
        score += EXCLAIMS * (0.5 if linked and closing != "?" else 1)
    if clause.endswith(_YE + _ZHE):
        score += 2 * REQUOTED
    if len(core) > 1 and word + link + core[:3] in scope.words:
        score += REPEATS_CLASSIC if len(word + link + core) > 4 else REPEATS_CLASSIC / 5
    return score


def of_leading_definition(
    text: str, bounds: tuple[int, int, int], link: str, headword: Headword, scope: Scope
) -> float:
    """The evidence in a clause that ends in 曰, 為 or 謂之 and its headword; `bounds` are its start, joint and end."""
    start, joint, end = bounds
    body = text[start : joint - len(link)]
    score = _of_headword(headword) + 2 * WORDY * max(0, len(body) - 6) + EXCLAIMS * (text[end] == "?")
    if body[-1] in _BEFORE_A_VERB or (body[-1] == _ZI and len(link) == 1 and link != _WEI):
        score += 1.6 * RELATES
    elif body.startswith(_ARGUING):
        score += RELATES * (0.4 if len(link) > 1 or body[0] == _AT else 1.3)
    if link == _WEI and not _RELATING.isdisjoint(body):
        score += RELATES if _YI in body[:-1] else RELATES / 3
    if body[-2:] + link + text[joint : joint + headword.size] in scope.words:
        score += REPEATS_CLASSIC
    if (
        _UP_TO in body[2:] or body[0] == _NOTE
    ):  # 傳駉駉至曰坰 only points at the words that a subcommentary is about to discuss
        score += 2 * REQUOTED
    if headword.size == 1 and text[joint] in _RUNNING_ON:
        score += RUNS_ON
    neighbours = text[max(0, start - 4) : start - 1] + "|" + text[end + 1 : end + 8].split(".")[0].split(",")[0][-3:]
    return score + PARALLEL * (link in neighbours and len(body) <= 6)


def of_headless(definition: str, *, lemma: bool) -> float:
    arguing = len(definition) > 2 and definition.startswith(_ARGUING)
    return HEADLESS - len(definition) * (0.2 if lemma else 0.4) + ARGUES * arguing


def with_guessed_marks(score: float, wording: Wording, start: int) -> float:
    """A statement's score, weighed with the network's opinion where the marks around it are guessed."""
    guess = wording.guesses.get(start - 1)
    if guess is None:
        return score
    return RULES * score + (
        NETWORK * guess.proposal + PROPOSED if guess.proposal is not None else UNPROPOSED + DOUBT * guess.doubt
    )
