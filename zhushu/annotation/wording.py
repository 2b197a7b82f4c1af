"""A note's words with every accident of typesetting removed, and the way back to the commentary's own offsets.

In a wording the characters are folded and each gap between them holds at most one mark:

    /  between the items of a list     ,  between clauses     :  after 曰 or 云
    .  at the end of a sentence        ?  at the end of a question or exclamation
    |  at the end of a section: a paragraph, ○ or a bracket

Quotation marks, title marks, spaces and wrapped lines leave no mark, so their style cannot change a gloss.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Mapping
from functools import lru_cache
from itertools import accumulate, chain, pairwise
from typing import NamedTuple

from zhushu.text.characters import HAN_RANGES
from zhushu.text.document import Document
from zhushu.text.folding import fold

MARKS = "/,:.?|"  # weakest first
STOPS = ":.?|"
_SAYS, _AFTER_A_LEMMA = fold("曰云"), fold("者至疑字")

_MARK_OF = {
    character: mark
    for mark, characters in zip(
        MARKS, ("、､", "，,﹐", "：:︰", "。.｡．；;﹔", "？?！!", "\n○◎●()（）[]［］【】〔〕"), strict=True
    )
    for character in characters
}
_QUOTES = frozenset("“”「」\"‘’『』'")
RUNS = re.compile(f"([{HAN_RANGES}]+)")
_LISTED_GLOSS = re.compile(fold(r"([.|][^/,:.?|]{1,2})/(?=[^/,:.?|]{1,2}也[.|])"))  # some editions print 信、實也
_PRINTED = str.maketrans("/,:.?|", "、，：。？。")


def spelled_out(text: str) -> str:
    """Folded, and with each repetition mark as the character that it repeats. Offsets hold."""
    return fold(re.sub("(.)[々〻]", r"\1\1", text) if "々" in text or "〻" in text else text)


class Wording(NamedTuple):
    """`text` opens and closes with `|`. A run is a stretch of it that is also unbroken in the commentary."""

    text: str
    source: str  # the whole commentary
    indexes: list[int]  # where each run starts in `text`
    offsets: list[int]  # and in the commentary
    guessed: frozenset[int] = frozenset()  # the indexes of the marks that the edition does not print

    def offset(self, index: int) -> int:
        """The commentary's offset for the character at `index`."""
        run = bisect_right(self.indexes, index) - 1
        return self.offsets[run] + index - self.indexes[run]

    def span(self, start: int, end: int) -> tuple[int, int]:
        return self.offset(start), self.offset(end - 1) + 1

    def printed(self, start: int, end: int) -> str:
        """A stretch in the commentary's own characters, with its own marks in full width and no inferred ones."""
        first, last = self.span(start, end)
        if last - first == end - start and self.text[start:end].isalpha():
            return self.source[first:last]
        return "".join(
            character.translate(_PRINTED) if character in MARKS else self.source[self.offset(index)]
            for index, character in enumerate(self.text[start:end], start)
            if index not in self.guessed
        )

    def closes_quotation(self, end: int) -> bool:
        """Whether a quotation mark directly follows the character before `end`."""
        after = self.offset(end - 1) + 1
        return self.source[after : after + 12].lstrip()[:1] in _QUOTES

    def with_marks(self, guesses: Mapping[int, str]) -> tuple["Wording", Callable[[int], int]]:
        """This wording with a guessed mark before the character at each index, and where each character moves to."""
        pieces: list[str] = []
        indexes: list[int] = []
        offsets: list[int] = []
        inserted: list[int] = []
        kept = ":?|/" if "." in self.text else ":?|"  # some editions mark every break with 、
        done = 0
        for index in sorted({*guesses, *self.indexes}):
            if guess := guesses.get(index):
                before = self.text[index - 1]
                if before not in MARKS:
                    inserted.append(index)
                pieces += self.text[done : index - (before in MARKS)], before if before in kept else guess
                done = index
            indexes.append(index + len(inserted))
            offsets.append(self.offset(index))
        guessed = frozenset(index + before for before, index in enumerate(inserted))
        wording = Wording("".join(pieces) + self.text[done:], self.source, indexes, offsets, guessed)
        return wording, lambda index: index + bisect_right(inserted, index)


class Typescript:
    """A commentary prepared once, from which the wording of any stretch can be taken."""

    def __init__(self, commentary: Document) -> None:
        pieces: list[str] = []
        done = 0
        for start, end in commentary.wraps:
            pieces += commentary.text[done:start], " " * (end - start)
            done = end
        # 〇 is a numeral among other numerals; elsewhere editions print it for the section mark ○.
        self.source = re.sub("〇(?<![一二三四五六七八九〇]〇)", "○", "".join(pieces) + commentary.text[done:])
        self.folded = spelled_out(self.source)
        edges = sorted(
            {0, len(self.source), *(edge for note in commentary.marked_notes for edge in (note.start, note.end))}
        )
        self._offsets: list[int] = []
        runs: list[str] = []
        marks: list[str] = []
        for start, end in pairwise(edges):
            parts = RUNS.split(self.folded[start:end])
            self._offsets += list(accumulate(map(len, parts), initial=start))[1:-1:2]
            # 曰 is no verb in “子曰”者.
            says = [one[-1] in _SAYS and other[0] not in _AFTER_A_LEMMA for one, other in pairwise(parts[1::2])]
            marks += ["|", *map(_mark, parts[2::2], says)][: len(parts) // 2]
            runs += parts[1::2]
        pieces = list(chain.from_iterable(zip(marks, runs, strict=True)))
        places = list(accumulate(map(len, pieces)))
        self._text, self._starts, self._ends = "".join(pieces), places[::2], places[1::2]

    def wording(self, start: int, end: int) -> Wording:
        offsets, starts, ends = self._offsets, self._starts, self._ends
        first, last = max(0, bisect_right(offsets, start) - 1), bisect_left(offsets, end) - 1
        if first <= last and offsets[first] + ends[first] - starts[first] <= start:
            first += 1
        if first > last or start >= end:
            return Wording("|", self.source, [], [])
        start = max(start, offsets[first])
        shift = starts[first] + start - offsets[first] - 1
        text = f"|{self._text[shift + 1 : min(ends[last], starts[last] + end - offsets[last])]}|"
        return Wording(
            _LISTED_GLOSS.sub(r"\1,", text) if "/" in text else text,
            self.source,
            [1, *[index - shift for index in starts[first + 1 : last + 1]]],
            [start, *offsets[first + 1 : last + 1]],
        )


@lru_cache(maxsize=4096)
def _mark(gap: str, after_says: bool) -> str:
    mark = max((_MARK_OF.get(character, "") for character in gap), key=lambda each: MARKS.find(each) if each else -1)
    if after_says and (mark == ":" or (mark in "," and not _QUOTES.isdisjoint(gap))):
        return ":"
    return "," if mark == ":" else mark
