"""New examples from old: a note keeps its prose, and takes some of its glosses from other notes and from the 廣韻."""

import random
import re
from collections.abc import Iterator
from typing import NamedTuple

from tshet_uinh import 資料

from tools.gloss_training.examples import Example
from tools.gloss_training.labelled import Target
from tools.gloss_training.scored import Scored
from zhushu.annotation.headwords import FUNCTION_WORDS
from zhushu.text.folding import fold

REPLACED, ADDED = 0.5, 0.3  # chances that a gloss gives way to another, and that one more follows it
FROM_RHYME_BOOK = 0.15  # share of the borrowed glosses
REWORDED = 0.35  # share of those in the form X，Y也 that take one of the wordings below
WORDINGS = fold(
    "X,Y X,Y X,Y X,Y X者,Y X者,Y也 X,猶Y也 X,謂Y X,則Y也 X,亦Y也 X,即Y也 X之為言Y也 X之言Y也 Y之謂X Y謂之X Y曰X"
).split()
KEEPS_HEADWORD = 0.3  # share that explain the note's own word, and so make sense only as a shape

_FIRST_SENSE = re.compile("(?:說文[曰云]?|爾雅[曰云]?)?([^又亦曰云姓上同也文]{1,5}[也皃])")
_PLAIN = re.compile(fold("([^,.X]{1,2}),(?![謂猶即亦言皆則])([^,.X者]{1,5})也"))


class Borrowed(NamedTuple):
    """A statement with its marks, and where in it the headword stands among the characters."""

    marked: str
    head: int
    word: str


def statements_in(examples: list[Example]) -> list[Borrowed]:
    found = []
    for example in examples:
        for each in _alone(example):
            text, breaks = example.text[each.start : each.end], example.breaks[each.start + 1 : each.end]
            if ":" not in text and "*" not in breaks:
                marked = "".join(mark.strip() + character for mark, character in zip(" " + breaks, text, strict=True))
                found.append(Borrowed(marked, each.head - each.start, example.text[each.head : each.head + each.size]))
    return list(dict.fromkeys(found))


def rhyme_book_statements(scored: Scored) -> list[Borrowed]:
    """The first sense of each entry of the 廣韻, where that is short and in common characters."""
    found = []
    for position in 資料.iter音韻地位():
        for entry in 資料.query音韻地位(position):
            sense = _FIRST_SENSE.match(entry.釋義 or "")
            if sense and len(entry.字頭) == 1 and max(entry.字頭 + sense[1]) < "\u9fff" and min(entry.字頭) >= "一":
                marked = fold(f"{entry.字頭},{sense[1]}".replace("皃", "貌"))
                found += [] if scored.has(marked) else [Borrowed(marked, 0, marked[0])]
    return found


def _alone(example: Example) -> list[Target]:
    """The sure glosses that share no character with another."""
    targets = sorted(example.targets)
    return [
        each
        for at, each in enumerate(targets)
        if not each.optional
        and all(
            other.end <= each.start or each.end <= other.start
            for other in targets[max(0, at - 2) : at] + targets[at + 1 : at + 3]
        )
    ]


def recombined(
    hosts: list[Example], statements: list[Borrowed], rhymes: list[Borrowed], chance: random.Random
) -> Iterator[Example]:
    for host in hosts:
        if host.targets and len(_alone(host)) == len(host.targets):
            yield _recombine(host, statements, rhymes, chance)


def _borrow(statements: list[Borrowed], rhymes: list[Borrowed], chance: random.Random) -> Borrowed:
    borrowed = chance.choice(rhymes if chance.random() < FROM_RHYME_BOOK else statements)
    plain = _PLAIN.fullmatch(borrowed.marked)
    if plain and plain[1] == borrowed.word and chance.random() < REWORDED:
        wording = chance.choice(WORDINGS).replace("Y", plain[2])
        return Borrowed(wording.replace("X", plain[1]), wording.index("X"), plain[1])
    return borrowed


def _recombine(host: Example, statements: list[Borrowed], rhymes: list[Borrowed], chance: random.Random) -> Example:
    text = breaks = ""
    subject, targets, done = host.subject, [], 0
    for each in sorted(host.targets):
        text, breaks = text + host.text[done : each.start], breaks + host.breaks[done : each.start]
        word, done = host.text[each.head : each.head + each.size], each.end
        replaced = chance.random() < REPLACED
        if not replaced:
            shift = len(text) - each.start
            targets.append(each._replace(start=len(text), end=each.end + shift, head=each.head + shift))
            text, breaks = text + host.text[each.start : each.end], breaks + host.breaks[each.start : each.end]
        for number in range(replaced + (host.breaks[each.end] == "." and chance.random() < ADDED)):
            marked, head, new = _borrow(statements, rhymes, chance)
            if replaced and number == 0 and chance.random() < KEEPS_HEADWORD and len(new) == len(word):
                marked, new = marked.replace(new, word), word
            else:
                # The new word joins the classic beside the old one, and at times so does a word of its definition.
                echo = chance.choice(marked.replace(",", "").replace(".", ""))
                extra = new + echo * (echo in FUNCTION_WORDS or chance.random() < 0.3)
                subject = subject._replace(
                    **{
                        name: getattr(subject, name).replace(word, word + extra, 1)
                        for name in ("own", "words", "clauses")
                    }
                )
            marks, characters = zip(*re.findall("([,.]?)(.)", "." + marked), strict=True)
            targets.append(Target(len(text), len(text) + len(characters), len(text) + head, len(new), False))
            text, breaks = text + "".join(characters), breaks + "".join(mark or " " for mark in marks)
    return Example(text + host.text[done:], breaks + host.breaks[done:], targets, subject)
