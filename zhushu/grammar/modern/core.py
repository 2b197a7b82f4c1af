"""Finds the core of a modern definition: 场所 in 古代祭祀土地神的场所."""

from collections.abc import Sequence

from zhushu.grammar.modern.chart import FRAGMENTS, Chart, Phrase
from zhushu.grammar.modern.clauses import split_clauses
from zhushu.grammar.modern.knowledge import Knowledge, standard_knowledge
from zhushu.grammar.modern.segmentation import is_two_words
from zhushu.grammar.modern.words import Word, read_words

# A definition states its core at the start; reading further only costs time.
CHARACTERS_READ = 200
# 祭祀土地神的场所 may name a place or an act. The first reading gains these weights when the definition ends in a
# general or concrete noun, and when it ends in any other.
NAMES_THING = 8.0
MAY_NAME_THING = 2.5
# A clause this short is a word already, however the segmenter cuts it.
SHORTEST_DIVIDED = 3


def core_of(definition: str, *, knowledge: Knowledge | None = None) -> str:
    """The head word of the definition's first defining clause, in the definition's own characters.

    A definition in which no word is found is its own core.
    """
    knowledge = knowledge or standard_knowledge()
    clauses, asides = split_clauses(read_words(definition[:CHARACTERS_READ], knowledge))
    clauses = clauses or asides
    if not clauses:
        return definition.strip()
    words = _defining_clause(clauses)
    start, end = words[0].start, words[-1].end
    if end - start >= SHORTEST_DIVIDED or _is(words[0], "da"):
        start, end = _core(_parse(words, knowledge))
    return definition[start:end]


def _parse(words: Sequence[Word], knowledge: Knowledge) -> Phrase:
    """A definition with 的 is a noun phrase, unless its last noun is plainly the object of its verb."""
    chart = Chart(words, knowledge)
    plain = chart.cover(0, len(words))[1]
    marks = [at for at, word in enumerate(words[:-1]) if word.text in ("的", "之")]
    if not marks:
        return plain
    last = chart.cover(marks[-1] + 1, len(words), NAMES_THING)[1]
    general = last.sign.has("属概念")
    if not general and not _is(words[0], "t") and _governs(plain, last, words[marks[-1] - 1]):
        return plain
    concrete = general or (bool(last.sign.value("类型")) and not last.sign.has("类型", "抽象"))
    nominal = chart.cover(0, len(words), NAMES_THING if concrete else MAY_NAME_THING)[1]
    return last if nominal.structure == FRAGMENTS and not last.sign.has("标志", "虚义") else nominal


def _governs(clause: Phrase, noun: Phrase, owner: Word) -> bool:
    """Whether the clause's verb asks for such a noun as its object, or the noun belongs to a pronoun or a place."""
    while clause.structure in ("状中", "连谓", "主谓"):
        clause = clause.parts[-1]
    wanted = clause.sign.attributes.get("客体", ())
    if clause.structure != "述宾" or clause.sign.has("待宾") or clause.word.end >= owner.end:
        return False
    if _is(owner, "rr") or _is(owner, "s") or _is(owner, "f"):
        return True
    return any(noun.sign.has("类型", kind) for kind in wanted)


def _signals(word: Word, *signals: str) -> bool:
    return any(sign.has("标志", signal) for sign in word.readings for signal in signals)


def _is(word: Word, code: str) -> bool:
    return code in word.sign.lineage


def _defining_clause(clauses: Sequence[Sequence[Word]]) -> Sequence[Word]:
    """The first clause that gives a meaning, without the words that introduce it."""
    for at, clause in enumerate(clauses):
        if _is_preamble(clause):
            continue
        following = clauses[at + 1] if at + 1 < len(clauses) else ()
        if len(clause) == 1 and _signals(clause[0], "类名") and not (following and _introduction(following)):
            return clause
        if not _signals(clause[-1], "类名") or not (following and _introduction(following)):
            return clause[_introduction(clause) :]
    return clauses[0]


def _introduction(clause: Sequence[Word]) -> int:
    """How many words, such as 这里 and 泛指, stand before the definition itself."""
    for at, word in enumerate(clause[:-1]):
        if _signals(word, "释义"):
            return at + 1 + _introduction(clause[at + 1 : at + 6])
        if not (_signals(word, "范围") or _is(word, "t")):
            break
    return 0


def _is_preamble(clause: Sequence[Word]) -> bool:
    """Whether the clause gives only a reading, another written form, a personal name, a time or a condition."""
    first, last = clause[0], clause[-1]
    length = last.end - first.start
    if all(_signals(word, "范围") or _is(word, "t") or word.text.isascii() for word in clause):
        return True
    if _signals(first, "别名") or (_signals(last, "释义") and _introduction([*clause, last]) == len(clause)):
        return True
    if _signals(first, "读音", "字形") and len(clause) > 1:
        return last.end - last.start == 1 or last.text.isascii() or _is(last, "nz")
    if first.text[0] in "姓名字" and length <= 4:
        return _signals(first, "姓名") or _is(first, "nr") or (first.text[0] == "姓" and first.text != "姓氏")
    return _is(last, "f") and (last.sign.has("类型", "时间") or last.text[-1] in "前后") and length > 2


def _core(phrase: Phrase) -> tuple[int, int]:
    parts = phrase.parts
    if not parts and phrase.sign.lineage[0] == "n" and is_two_words(phrase.word.text):
        return phrase.end - 2, phrase.end
    if not parts or phrase.structure in ("合成", "重叠"):
        return phrase.start, phrase.end
    head = parts[phrase.head]
    if phrase.structure == "状中" and _is(parts[0].word, "dn") and not parts[0].parts:
        start, end = _core(head)
        return (phrase.start if start == head.start else start), end
    if phrase.structure == "定中":
        if not head.parts and (head.sign.has("标志", "虚义") or _is(head.word, "q")):
            return _core(parts[0])
        if head.structure == "数量" and not head.sign.has("类型", "时间"):
            return _core(parts[0]) if head.word.text in ("种", "类", "个") else (head.word.start, head.word.end)
        if phrase.sign.has("粘组", "粘") and head.end - head.start == 1:
            return _compound_start(parts[0], head), head.end
    if phrase.structure in ("述宾", "兼语") and (
        head.sign.has("轻") or _is(head.word, "vx") or head.sign.has("句式", "致使")
    ):
        return _core(parts[-1])
    if phrase.structure == "述补" and parts[1].word.text == "得" and len(parts) > 2:
        return _core(parts[-1])
    if phrase.structure == "连谓":
        paired = parts[1].word.text == "而" or (phrase.size == 2 and parts[0].sign.lineage[0] != "vq")
        return _core(parts[0] if paired else parts[-1])
    if phrase.structure == "联合" and _has_attribute(parts[-1]) and not _has_attribute(parts[0]):
        return _core(parts[-1])
    if parts[-1].word.text == "给" or phrase.sign.has("待宾"):
        bound = phrase.structure in ("附加", "述补") and phrase.size == 2 and head.end - head.start == 1
        return (phrase.start, phrase.end) if bound else _core(head)
    if phrase.structure in ("述补", "方位", "数量") and phrase.end - phrase.start <= SHORTEST_DIVIDED:
        return phrase.start, phrase.end
    return _core(head)


def _has_attribute(phrase: Phrase) -> bool:
    return phrase.structure == "的字" or any(map(_has_attribute, phrase.parts))


def _compound_start(modifier: Phrase, head: Phrase) -> int:
    """A head of one character keeps the word before it, with which it forms a compound: 竹器, not 器."""
    while modifier.parts:
        modifier = modifier.parts[-1]
    return modifier.start if modifier.end == head.start and modifier.sign.major != "t" else head.start
