"""A note's words with every accident of typesetting removed, and the way back to the commentary's own offsets.

In a wording the characters are folded and each gap between them holds at most one mark:

    /  between the items of a list     ,  between clauses     :  after 曰 or 云
    .  at the end of a sentence        ?  at the end of a question or exclamation
    |  at the end of a section: a paragraph, ○ or a bracket

Quotation marks, title marks, spaces and wrapped lines leave no mark, so their style cannot change a gloss.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from zhushu.text.characters import HAN
from zhushu.text.document import Document
from zhushu.text.folding import fold

MARKS = "/,:.?|"  # weakest first
STOPS = ":.?|"
SAYS = fold("曰云")

_MARK_OF = {
    character: mark
    for mark, characters in zip(
        MARKS, ("、､", "，,﹐", "：:︰", "。.｡．；;﹔", "？?！!", "\n○◎●()（）[]［］【】〔〕"), strict=True
    )
    for character in characters
}
_QUOTES = frozenset("“”「」\"‘’『』'")
_RUN = re.compile(f"(?:{HAN.pattern})+")
_PRINTED = str.maketrans("/,:.?|", "、，：。？。")


@dataclass(frozen=True, slots=True)
class Wording:
    """`text` opens and closes with `|`. A run is a stretch of it that is also unbroken in the commentary."""

    text: str
    indexes: list[int]  # where each run starts in `text`
    offsets: list[int]  # and in the commentary
    doubts: Mapping[int, float]  # for each mark that was inferred, by index, the chance that there is no break

    def offset(self, index: int) -> int:
        """The commentary's offset for the character at `index`."""
        run = bisect_right(self.indexes, index) - 1
        return self.offsets[run] + index - self.indexes[run]

    def index(self, offset: int) -> int:
        """The index of the commentary's character at `offset`."""
        run = bisect_right(self.offsets, offset) - 1
        return self.indexes[run] + offset - self.offsets[run]

    def span(self, start: int, end: int) -> tuple[int, int]:
        return self.offset(start), self.offset(end - 1) + 1

    def printed(self, source: str, start: int, end: int) -> str:
        """A stretch in the commentary's own characters, with its own marks in full width and no inferred ones."""
        return "".join(
            character.translate(_PRINTED) if character in MARKS else source[self.offset(index)]
            for index, character in enumerate(self.text[start:end], start)
            if index not in self.doubts
        )

    def with_marks(self, marks: Mapping[int, tuple[str, float]]) -> "Wording":
        """This wording with a mark, and the doubt about it, before each character whose index is given."""
        pieces: list[str] = []
        indexes: list[int] = []
        offsets: list[int] = []
        doubts: dict[int, float] = {}
        done = added = 0
        for index in sorted({*marks, *self.indexes}):
            if index in marks:
                mark, doubt = marks[index]
                printed = self.text[index - 1] in MARKS
                pieces += self.text[done : index - printed], mark
                done = index
                if not printed:
                    doubts[index + added] = doubt
                    added += 1
            indexes.append(index + added)
            offsets.append(self.offset(index))
        return Wording("".join(pieces) + self.text[done:], indexes, offsets, doubts)


class Typescript:
    """A commentary prepared once, from which the wording of any stretch can be taken."""

    def __init__(self, commentary: Document) -> None:
        pieces, done = [], 0
        for start, end in commentary.wraps:
            pieces += commentary.text[done:start], " " * (end - start)
            done = end
        # 〇 is a numeral among other numerals; elsewhere editions print it for the section mark ○.
        self.source = re.sub("〇(?<![一二三四五六七八九〇]〇)", "○", "".join(pieces) + commentary.text[done:])
        self.folded = fold(self.source)
        self._edges = sorted({edge for note in commentary.marked_notes for edge in (note.start, note.end)})

    def wording(self, start: int, end: int) -> Wording:
        pieces = ["|"]
        indexes: list[int] = []
        offsets: list[int] = []
        length = 1
        edges = self._edges[bisect_right(self._edges, start) : bisect_left(self._edges, end)]
        for first, last in zip([start, *edges], [*edges, end], strict=True):
            done = -1
            for run in _RUN.finditer(self.folded, first, last):
                at = run.start()
                if offsets:
                    mark = "|" if done < 0 else _mark(self.source[done:at], self.folded[done - 1] in SAYS)
                    pieces.append(mark)
                    length += len(mark)
                done = run.end()
                pieces.append(run[0])
                indexes.append(length)
                offsets.append(at)
                length += done - at
        return Wording("".join(pieces) + "|", indexes, offsets, {})


@lru_cache(maxsize=4096)
def _mark(gap: str, after_says: bool) -> str:
    mark = max((_MARK_OF.get(character, "") for character in gap), key=lambda each: MARKS.find(each) if each else -1)
    if after_says and (mark in (",", ":") or (not mark and not _QUOTES.isdisjoint(gap))):
        return ":"
    return "," if mark == ":" else mark
