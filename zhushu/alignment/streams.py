"""A text reduced to what alignment compares: its folded characters, and what stands between them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from zhushu.text.characters import HAN
from zhushu.text.classic import Classic
from zhushu.text.derived import once_per_text
from zhushu.text.document import Document
from zhushu.text.folding import fold

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

# What can stand between two characters. In a classic, PARAGRAPH is the edge of a passage and STOP of a sentence.
PAUSE, STOP, PARAGRAPH, ASIDE, SPACE, CIRCLE, QUOTE = 1, 2, 4, 8, 16, 32, 64
BREAK_KINDS = 128
# This many letters between two characters are a note in another script. Fewer may be a page mark or a call.
FOREIGN_NOTE = 4

# Straight quotation marks do not show which way they face, so none is read as opening or closing.
_SIGNS = {
    **dict.fromkeys("，、：；,:;､﹐﹑﹔﹕", PAUSE),
    **dict.fromkeys("。？！.?!．｡﹒﹖﹗", STOP),
    **dict.fromkeys("\n\u2029", PARAGRAPH),
    **dict.fromkeys("○〇◯●◎", CIRCLE),
    **dict.fromkeys(" \t\u3000\xa0【】〖〗[]［］〔〕", SPACE),
    **dict.fromkeys("“”‘’「」『』\"'＂＇｢｣", QUOTE),
}
_CHARACTER = 128


@dataclass(frozen=True)
class Stream:
    """`codes[k]` stands at `offsets[k]` in the text. `breaks[k]` is what stands before it; the last is the end."""

    codes: Ints
    offsets: Ints
    breaks: NDArray[np.uint8]

    def __len__(self) -> int:
        return len(self.codes)

    def where(self, words: str) -> Mask:
        """The places, up to the end, at which one of the words begins. They are given with spaces between them."""
        wanted = fold(words).split()
        openings = np.flatnonzero(among(self.codes, "".join(word[0] for word in wanted)))
        firsts = self.codes[openings]
        found = np.zeros(len(self) + 1, dtype=bool)
        for word in wanted:
            places = openings[(firsts == ord(word[0])) & (openings <= len(self) - len(word))]
            for step, character in enumerate(word[1:], 1):
                places = places[self.codes[places + step] == ord(character)]
            found[places] = True
        return found

    def places(self, spans: Sequence[tuple[Any, ...]]) -> Ints:
        """For each span of the text, a row with the span of the stream."""
        return np.searchsorted(self.offsets, span_array(spans))

    def offset_list(self) -> Sequence[int]:
        """The offsets, quick to read one at a time and with no copy made."""
        return np.ascontiguousarray(self.offsets).data

    def text(self) -> str:
        return self._text

    @cached_property
    def _text(self) -> str:
        return self.codes.astype("<u4").tobytes().decode("utf-32-le")


def span_array(spans: Sequence[Sequence[Any]]) -> Ints:
    """A row for each span, with its start and its end."""
    return np.array([[span[0] for span in spans], [span[1] for span in spans]], dtype=np.int64).T


def among(codes: NDArray[np.integer], characters: str) -> Mask:
    """Which of the codes are one of the characters."""
    points = [ord(character) for character in characters]
    table = np.zeros(max(points) + 2, dtype=bool)
    table[points] = True
    return table.take(codes, mode="clip")


def cover(size: int, spans: Sequence[Sequence[int]] | Ints) -> Mask:
    """Which of `size` places lie in one of the spans."""
    edges = spans.reshape(-1, 2) if isinstance(spans, np.ndarray) else span_array(spans)
    if not len(edges):
        return np.zeros(size, dtype=bool)
    steps = np.zeros(size + 1, dtype=np.int32)
    np.add.at(steps, edges[:, 0], 1)
    np.add.at(steps, edges[:, 1], -1)
    return np.cumsum(steps[:-1], dtype=np.int32) > 0


def expand(starts: Ints, counts: Ints) -> tuple[Ints, Ints]:
    """Every number of the ranges that begin at `starts`, as (which range, the number)."""
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) + np.repeat(starts - (np.cumsum(counts) - counts), counts)


@once_per_text
def read_stream(document: Document) -> Stream:
    """Every character of the document."""
    points = _points(document.text)
    size = int(points.max(initial=0)) + 1
    present = np.zeros(size, dtype=bool)
    present[points] = True
    distinct = np.flatnonzero(present)
    alphabet = "".join(map(chr, distinct.tolist()))
    folded = np.zeros(size, dtype=np.int64)
    folded[distinct] = _points(fold(alphabet))
    kinds = np.zeros(size, dtype=np.uint8)
    kinds[distinct] = _CHARACTER
    others = HAN.sub("", alphabet) + "〇" * ("〇" in alphabet)
    kinds[_points(others)] = [_SIGNS.get(character, 0) for character in others]

    signs = kinds.take(points)
    offsets = np.flatnonzero(signs == _CHARACTER)
    if document.wraps:
        signs = signs[~cover(len(signs), document.wraps) | (signs == _CHARACTER)]
    firsts = np.concatenate(([0], (np.flatnonzero(signs == _CHARACTER) if document.wraps else offsets) + 1))
    signs = np.append(signs & (_CHARACTER - 1), np.uint8(PARAGRAPH))
    # A quotation mark tells most where it touches the character before it: 云“…”者 is a citation, 。”子曰 is not.
    breaks = np.bitwise_or.reduceat(signs & (QUOTE - 1), firsts) | (signs[firsts] & QUOTE)
    breaks[0] |= PARAGRAPH
    if letters := "".join(character for character in others if character.isalpha() and character < "\u2e80"):
        places, counts = np.unique(np.searchsorted(offsets, np.flatnonzero(among(points, letters))), return_counts=True)
        breaks[places[counts >= FOREIGN_NOTE]] |= ASIDE
    # Spaces that follow punctuation or indent a paragraph are a typist's habit.
    spaced = np.flatnonzero(breaks & SPACE > 0)
    breaks[spaced[breaks[spaced] & (PAUSE | STOP | PARAGRAPH | CIRCLE) > 0]] &= ~np.uint8(SPACE)
    return Stream(folded.take(points.take(offsets)), offsets, breaks)


def _points(text: str) -> NDArray[np.uint32]:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), dtype="<u4")


def inside(stream: Stream, spans: Sequence[tuple[Any, ...]]) -> Mask:
    """Which characters of the stream lie in one of the spans of its text."""
    return cover(len(stream), stream.places(spans))


def without(stream: Stream, unwanted: Mask) -> Stream:
    """The stream less some characters, with the break ASIDE where they stood."""
    if not unwanted.any():
        return stream
    kept = np.append(np.flatnonzero(~unwanted), len(stream))
    resumed = np.concatenate(([0], kept[:-1] + 1))
    breaks = stream.breaks[kept]
    gaps = resumed != kept
    breaks[gaps] = (breaks[gaps] & PARAGRAPH) | ASIDE
    return Stream(stream.codes[kept[:-1]], stream.offsets[kept[:-1]], breaks)


@once_per_text
def read_classic(classic: Classic) -> Stream:
    """The characters of the classic's passages, so not its headings."""
    whole = read_stream(classic.document)
    passages = [(passage.start, passage.end) for passage in classic.passages]
    stream = without(whole, ~inside(whole, passages))
    breaks = np.where(stream.breaks & (QUOTE - 1), PAUSE, 0).astype(np.uint8)
    breaks[np.searchsorted(stream.offsets, [sentence.start for sentence in classic.sentences])] = STOP
    breaks[np.searchsorted(stream.offsets, [start for start, _ in passages])] = PARAGRAPH
    breaks[-1] = PARAGRAPH
    return replace(stream, breaks=breaks)
