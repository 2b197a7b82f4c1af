"""Made-up training notes that open with a run of glosses, as the terser commentaries do and the training books seldom.

Each takes real prose with the real text that it is on, and glosses words of that text with other words' definitions.
"""

import random
import re
from collections import Counter
from collections.abc import Iterator

from break_examples import ANY_BREAK, ENDS_GLOSS, ENDS_HEADWORD, OPENS_GLOSS, PAUSE, STOP, Example, Pair

from zhushu.annotation.wording import MARKS
from zhushu.text.folding import fold

GLOSSES_IN_A_NOTE = (0, 1, 1, 2, 2, 3, 3, 4, 5, 7)
INVENTED = 0.5  # share of glosses built from a formula and any clause, as against those found in the books
OWN_HEADWORD = 0.35  # share of found glosses that keep their headword
ECHO = 0.12  # share of a definition's characters that stand in the quoted text too, as they do in real notes
BORROWS = 0.15  # share of definitions that use a word which the note may gloss later
REPEATS = 0.25  # share of notes on a short text that open like a subcommentary, with the quoted words and 者
PROSE_BEFORE, PROSE_BETWEEN, PROSE_AFTER = 0.12, 0.17, 0.75

# X is the headword, A, B and C are clauses, a and b a word or two from one, and c one character.
FORMULAE = fold("""
    X,a也 X,a也 X,a也 X,a也 X,c也 X,c也 X,A也 X,A也 X,A X,A X,a X,Xc也 X,cX也 X,Xa也 X,a之c X,a之c也 X,a,A也 X,A,B也
    X,謂A X,謂A也 X,謂A X,謂a X,謂A,B也 X,謂XA X,猶a也 X,猶c也 X,猶言a X,言A也 X,指A X,即A也 X,亦a也 X,所以A也
    X者,A也 X者,A X者,A X者,A,B也 X者,a之辭 X者,a之c X之為言c也 X之為言c也,A也 X之言c也
    X,a貌 X,a之貌 X,a之意 X,a辭 X,c名 X,c名,A X,a之稱 X,姓c,名c X,a弟子,名c X,a弟子,姓c,字a X,c大夫,名a X,c人
    X,A,B X,A,B X,A,B者也 X,謂A,B X,謂A,B,C也 X,謂A而B
    X者,A,B X者,A而B X者,A而B也 X者,a之謂 X者,A之謂 X者,A之意 X者,A之名
    X,A者 X,A者 X,A而B也 X,a,所以A者也 X,言A,B也 X,即A,B也 X,則A也 X,如A之類 X,a之a X,有a X,cc X,a,A X,c大夫,a氏,名c
    A之謂X a之謂X A為X a為X A曰X a曰X A謂之X
""").split()
_UNSEEN = "□〓"  # stands for the headword until one is chosen
_PARTICLES = frozenset(fold("之也而矣曰者其乎則於不以哉兮"))
_YE = fold("也")


class Note:
    """A note being written, with a label for each character."""

    def __init__(self) -> None:
        self.text, self.labels, self.pending = "|", [0], STOP

    def add(self, pair: Pair) -> None:
        """One more statement; one with a negative `start` is prose."""
        if not pair.text:
            return
        self.pending |= OPENS_GLOSS * (pair.start >= 0)
        for index, character in enumerate(pair.text):
            self.pending |= ENDS_HEADWORD * (pair.start == 0 and index == pair.size)
            if character in MARKS:
                self.pending |= STOP if character in ".?" else PAUSE
            else:
                self.text += character
                self.labels.append(self.pending)
                self.pending = 0
        self.pending = STOP | ENDS_GLOSS * (pair.start >= 0)


def made_examples(examples: list[Example], pairs: list[Pair], count: int, chance: random.Random) -> Iterator[Example]:
    hosts = [each for each in examples if 4 <= len(each.own) <= 90 and len(each.text) > 12]
    frequency = Counter(character for each in hosts for character in each.own)
    sample = chance.sample(hosts, min(len(hosts), 9000))
    clauses = [clause for each in sample for clause in re.split("[,.]", _marked(each))[:12] if 2 <= len(clause) <= 8]
    for _ in range(count):
        host, note = chance.choice(hosts), Note()
        own = host.own.partition("|")[0]
        prose = _prose(host, chance)
        repeats = len(own) < 20 and chance.random() < REPEATS
        if repeats:
            note.add(Pair(own + fold("者"), -1, 0))
        elif chance.random() < PROSE_BEFORE:
            note.add(next(prose))
        written = list(own)
        # Commentators gloss rare words more often than common ones.
        weights = [(0.15 if character in _PARTICLES else 1) * frequency[character] ** -0.3 for character in own]
        for place in sorted(set(chance.choices(range(len(own)), weights, k=chance.choice(GLOSSES_IN_A_NOTE)))):
            pair = _invent(clauses, chance) if chance.random() < INVENTED else chance.choice(pairs)
            word, taken = pair.text[pair.start : pair.start + pair.size], own[place : place + pair.size]
            own_headword = chance.random() < OWN_HEADWORD or len(set(word)) < len(word)
            if word[0] not in _UNSEEN and own_headword and not repeats:
                written[place] = word
            else:
                taken = taken if _PARTICLES.isdisjoint(taken[1:] and taken[0] + taken[-1]) else taken[0]
                pair = Pair(pair.text.replace(word, taken), pair.start, len(taken))
            if chance.random() < 0.1 and len(pair.text) <= 6:
                pair = pair._replace(text=pair.text.removesuffix(_YE))
            if pair.start == 0 and len(pair.text) > pair.size + 5 and chance.random() < BORROWS:
                at = chance.randrange(pair.size + 2, len(pair.text) - 1)
                borrowed = pair.text[at] if pair.text[at] in (*MARKS, *_PARTICLES) else chance.choice(own[place:])
                pair = pair._replace(text=pair.text[:at] + borrowed + pair.text[at + 1 :])
            note.add(pair)
            for character in pair.text[pair.size :]:
                if character not in MARKS and chance.random() < (0.5 if character in _PARTICLES else ECHO):
                    written[chance.choice((0, -1, place))] += character * (pair.size == 1 and not repeats)
            if chance.random() < PROSE_BETWEEN:
                note.add(next(prose))
        for _ in range(chance.choice((1, 2, 3)) * (chance.random() < PROSE_AFTER)):
            note.add(next(prose))
        own = "".join(written)
        yield Example(note.text + "|", [*note.labels, note.pending], own, own + "|" + host.words, repeats)


def _marked(example: Example) -> str:
    marks = ("." if flags & STOP else "," if flags & (PAUSE | ANY_BREAK) else "" for flags in example.labels)
    return re.sub(r"[,.]*[|:][,.]*", ".", "".join(map(str.__add__, marks, example.text[:300])))


def _invent(clauses: list[str], chance: random.Random) -> Pair:
    word = (_UNSEEN + "〇")[: chance.choice((1, 1, 1, 1, 1, 1, 2, 2, 2, 3))]

    def fill(slot: re.Match[str]) -> str:
        clause = chance.choice(clauses).removesuffix(_YE)
        content = "".join(character for character in clause if character not in _PARTICLES) or clause
        return word if slot[0] == "X" else clause if slot[0] in "ABC" else content[-1 if slot[0] == "c" else -2 :]

    text = re.sub("[XABCabc]", fill, chance.choice(FORMULAE))
    return Pair(text, text.index(word), len(word))


def _prose(host: Example, chance: random.Random) -> Iterator[Pair]:
    """A note's sentences that gloss nothing, from one of them on, and then empty ones."""
    shown = ("@" if flags & OPENS_GLOSS else each for each, flags in zip(host.text, host.labels, strict=True))
    marked = _marked(host._replace(text="".join(shown)))
    sentences = [each for each in marked.split(".")[:-1] if len(each) > 4 and "@" not in each]
    yield from (Pair(each, -1, 0) for each in sentences[chance.randrange(len(sentences) // 2 + 1) :])
    while True:
        yield Pair("", -1, 0)
