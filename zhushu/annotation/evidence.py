"""How likely a statement that has the shape of a gloss of meaning is to be one, and not a step in an argument.

Every figure is in log-odds and is added to the formula's own weight. Raising one finds more glosses of that sort and
lets in more of the argument that looks like them.
"""

from typing import NamedTuple

from zhushu.annotation.definitions import Match
from zhushu.annotation.headwords import FUNCTION_WORDS, PLACED, Headword, Scope
from zhushu.annotation.wording import MARKS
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
ONE_WHO = -1.5  # the classic has the word with 者, which is then no formula: 仁者愛人
ENDS_IN_ZHE = -1.0  # 者 belongs to the formula more often than to the word

# Its definition.
ENDS_IN_YE = 1.0
TERSE = 0.7  # up to three characters
CRISP = 0.8  # one short clause and a full stop
NOMINAL = 0.6  # and that clause ends in 者
WORDY = -0.12  # for each character of the first clause past six
ARGUES = -2.2  # opens with a conjunction or a modal word
LISTED = -1.5  # one character and a comma, as in a list of words
NARRATES = -1.5  # has neither formula nor 也, and words that tell rather than define
NEGATES = -0.9  # opens with a negative or a pronoun
LINKED_SHARE = 0.3  # of those two, where 謂 or the like has already announced a definition
UNPAUSED_AND_ARGUES = -4.0  # the link reads as an ordinary verb: 君子猶不能, 故曰朋
VERDICT = -2.5  # 是也 and 非也 mostly approve or reject a view
POINTS = -4.0  # 傳駉駉至曰坰 and …也者 only point at words that a subcommentary is about to discuss
EXCLAIMS = -2.0  # ends in 矣 or 乎, or is a question
REPEATS_CLASSIC = -5.0  # the "gloss" is the classic's own sentence
RELATES = -2.5  # before 為, words that make it an ordinary verb: 以和為貴
PARALLEL = 1.2  # a neighbouring clause has the same formula: 精曰絺，麤曰綌
HEADLESS = 1.8  # in place of a formula's weight, where the headword is unsaid; less for each character

_ARGUING = tuple(
    fold(
        "則 而 故 必 乃 豈 雖 若 以 且 然 又 苟 但 可 何 安 將 既 言 或 是以 是故 "
        "莫 此 於 亦 皆 當 欲 得 已 未嘗 所謂 蓋 固 惟 唯 吾"
    ).split()
)
_NEGATING = tuple(fold("不未無非其我如自"))
_EXCLAIMING = tuple(fold("矣乎哉耳焉邪歟"))
_NARRATING = frozenset(fold("得則必故皆乃"))
_VERDICTS = frozenset(fold("是非同故"))
_DEMONSTRATIVES = frozenset(fold("此 是 斯 其此 其斯 其是").split())
_OF_A_GRAPH = tuple(fold("從亦又或林書本"))  # after 字, these speak of a character and not of a style name
_IDIOMS = frozenset(fold("所謂 可謂 吾謂 何謂 此謂 子謂 或謂 而猶").split())
_POINTING = frozenset(fold("注至云"))
_WHO_SAYS = frozenset(fold("子書詩易傳記禮語"))
_RELATING = frozenset(fold("以故則可乃皆是此必豈非何亦又得足能"))
_BEFORE_A_VERB = frozenset(fold("故又亦則乃皆是或對問而即其但不可得足能所以最尤更方猶且自相必同欲"))
_RUNNING_ON = FUNCTION_WORDS | frozenset(fold("言自何"))
_DEFINING, _ALL, _OF = fold("謂 之為言 指 斥").split(), fold("皆 並").split(), fold("之")
_YE, _ZHE, _WEI, _YI, _AT, _UP_TO, _SAYS, _READS = map(fold, "也者為以於至曰讀")
_NO_MARKS = str.maketrans("", "", MARKS)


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


def of_match(text: str, match: Match, headwords: tuple[Headword, ...], lead: str, scope: Scope) -> float:
    """The evidence in a statement that opens with its headwords, or with the words `lead` and then them."""
    last, word_class = headwords[-1], match.word_class
    joint = last.start + last.size
    word, link, body = text[last.start : joint], match.shape.link.strip(","), text[slice(*match.body)]
    score = match.formula.weight - ENDS_IN_YE * (match.shape.after == _YE)
    if word_class:
        score = max(score, (score + word_class.weight + 1) / 2) if link else word_class.weight
    score += min(_of_headword(each, name=bool(word_class and word_class.subtype == "name")) for each in headwords)
    if last.size > 1:
        score += ENDS_IN_ZHE * word.endswith(_ZHE)
        score += RAGGED * (word[-1] in (_YE, _SAYS) or (last.size > 2 and word[-1] in FUNCTION_WORDS))
    if lead and not match.shape.before:
        score += LEAD_IN if lead in PLACED or _ZHE in link or len(lead) > 2 else LOOSE_LEAD_IN
    if text[joint + link.startswith(_ZHE)] != ",":
        score += match.formula.unpaused
        score += _of_running_on(word, link, body, match, scope) + RUNS_ON * (link in _ALL and len(headwords) == 1)
    if link == _ZHE and text[joint + 1] != "," and not body.endswith(_YE):
        score += ONE_WHO * (word + _ZHE in scope.words)
    score += _of_repetition(text, headwords[0].start, match.body[1], scope)
    if body[0] == _UP_TO and len(body) > 2 and body[1:3] in scope.words:
        score += POINTS
    return score + _of_definition(body, text[match.body[1]], link)


def _of_headword(headword: Headword, *, name: bool = False) -> float:
    return (0 if name and headword.size <= 4 else BY_SIZE[headword.size]) + ELSEWHERE_IN_PASSAGE * (not headword.near)


def _of_running_on(word: str, link: str, body: str, match: Match, scope: Scope) -> float:
    """The evidence where no printed comma sets the headword off, so that the link may be an ordinary verb."""
    score = 0.0
    if body.startswith((*_ARGUING, *_NEGATING[:3], _OF)) and len(body.removesuffix(_YE)) > 1:
        score += ARGUES if link in _DEFINING and body[0] != _OF else UNPAUSED_AND_ARGUES
    score += RUNS_ON * (match.formula.subtype == "name" and len(body.partition(",")[0]) > 3)
    score += UNPAUSED_AND_ARGUES * (match.formula.subtype == "name" and body.startswith(_OF_A_GRAPH))
    score += RUNS_ON * (word in _RUNNING_ON and not link.startswith(_ZHE))
    score += 2 * UNPAUSED_AND_ARGUES * (word + link in _IDIOMS)
    return score + RUNS_ON * (link != _ZHE and word + link in scope.words)


def _of_repetition(text: str, start: int, end: int, scope: Scope) -> float:
    """The evidence that a statement is only the classic's own words, or carries on from them."""
    words = text[start:end].translate(_NO_MARKS).removesuffix(_ZHE)
    if len(words) > 2 and words[:5] in scope.words:
        return REPEATS_CLASSIC if len(words) > 3 else REPEATS_CLASSIC / 3
    carries_on = text[start - 1] == "," and text[max(0, start - 3) : start - 1] + text[start] in scope.words
    return REPEATS_CLASSIC / 2 * carries_on


def _of_definition(body: str, closing: str, link: str) -> float:
    clause = body.partition(",")[0]
    core = clause.removesuffix(_YE)
    linked = link not in ("", _ZHE)
    score = ENDS_IN_YE * body.endswith(_YE) + TERSE * (len(core) <= 3) + WORDY * max(0, len(core) - 6)
    if len(core) > 2 or (core == clause and len(core) > 1):
        opening = ARGUES * core.startswith(_ARGUING) + NEGATES * core.startswith(_NEGATING)
        score += opening * (LINKED_SHARE if linked else 1)
    if not link and closing in ".|" and clause == body:
        score += CRISP * (len(core) <= 2 if core != clause else len(core) <= 6) + NOMINAL * core.endswith(_ZHE)
    score += NARRATES * (not link and len(core) > 4 and body[-1] != _YE and not _NARRATING.isdisjoint(core[1:]))
    score += VERDICT * (core in _VERDICTS)
    score += LISTED * (not link and len(clause) == 1 and (closing == "," or len(body[2:].partition(",")[0]) == 1))
    if closing == "?" or (len(core) > 1 and body.endswith(_EXCLAIMING)):
        score += EXCLAIMS / 2 if linked and closing != "?" else EXCLAIMS
    return score + POINTS * clause.endswith(_YE + _ZHE)


def of_leading_definition(text: str, start: int, end: int, link: str, headword: Headword, scope: Scope) -> float:
    """The evidence in a clause that ends in a link such as 曰 or 謂之, and its headword."""
    body, word = text[start : headword.start - len(link)], text[headword.start : headword.start + headword.size]
    score = _of_headword(headword) + 2 * WORDY * max(0, len(body) - 6) + EXCLAIMS * (text[end] == "?")
    if body[-1] in _BEFORE_A_VERB or (body[-1] in _WHO_SAYS and link == _SAYS):
        score += UNPAUSED_AND_ARGUES
    elif body.startswith(_ARGUING):
        score += NEGATES if len(link) > 1 or body[0] == _AT else UNPAUSED_AND_ARGUES
    if link == _WEI and not _RELATING.isdisjoint(body):
        score += RELATES if _YI in body[:-1] else RELATES / 3
    if link + word in scope.words:
        score += REPEATS_CLASSIC if body[-2:] + link + word in scope.words else RELATES / 2
    score += POINTS * (_UP_TO in body[2:] or body[0] in _POINTING or _READS in body) + RUNS_ON * (word in _RUNNING_ON)
    score += UNPAUSED_AND_ARGUES * (word in (_YE, _ZHE) or body in _DEMONSTRATIVES)
    following = text[end + 1 : end + 8].partition(".")[0].partition(",")[0]
    parallel = link in text[max(0, start - 4) : start - 1] or link in following[-3:]
    return score + PARALLEL * (parallel and len(body) <= 6)


def of_headless(definition: str, *, lemma: bool, announced: bool) -> float:
    arguing = len(definition) > 2 and definition.startswith(_ARGUING)
    return HEADLESS - len(definition) * (0.2 if lemma else 0.3 if announced else 0.65) + ARGUES * arguing
