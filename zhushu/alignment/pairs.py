"""The alignment seen by sentences: how those of the two texts pair, and which the commentary omits."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from zhushu.alignment.model import Quotation
from zhushu.alignment.streams import inside, read_classic, read_stream, span_array
from zhushu.text.classic import Classic
from zhushu.text.division import split_sentences
from zhushu.text.document import Document, Span


@dataclass(frozen=True, slots=True)
class SentencePair:
    """Sentences of the classic and the commentary's sentences that quote them. An omitted sentence has none."""

    classic: tuple[Span, ...]
    commentary: tuple[Span, ...]

    @property
    def kind(self) -> str:
        """Such as `1:1`, `1:2` or `1:0`: the classic's count, then the commentary's."""
        return f"{len(self.classic)}:{len(self.commentary)}"


def coverage(classic: Classic, quotations: Sequence[Quotation]) -> float:
    """The share of the characters in the classic's passages that the commentary quotes."""
    quoted = inside(read_classic(classic), [(found.classic_start, found.classic_end) for found in quotations])
    return int(np.count_nonzero(quoted)) / max(1, len(quoted))


def omitted_sentences(classic: Classic, quotations: Sequence[Quotation]) -> tuple[Span, ...]:
    """The sentences of which the commentary quotes nothing."""
    stream = read_classic(classic)
    quoted = stream.offsets[inside(stream, [(found.classic_start, found.classic_end) for found in quotations])]
    edges = np.searchsorted(quoted, span_array(classic.sentences)).tolist()
    return tuple(sentence for sentence, (first, last) in zip(classic.sentences, edges, strict=True) if first == last)


def _sources(
    theirs: Sequence[int], own: Sequence[int], commentary: str, quotation: Quotation
) -> Iterator[tuple[Span, int, int]]:
    """Each sentence of a quotation, with the stretch of the classic that it repeats, given both texts' offsets."""
    theirs = theirs[bisect_left(theirs, quotation.classic_start) : bisect_left(theirs, quotation.classic_end)]
    sentences = split_sentences(commentary, quotation.start, quotation.end)
    variants = list(reversed(quotation.variants))
    done = 0
    for sentence in sentences if theirs else ():
        count = bisect_left(own, sentence.end) - bisect_left(own, sentence.start)
        while variants and variants[-1].start < sentence.end:
            variant = variants.pop()
            count += len(variant.classic_reading) - len(variant.reading)
        first = min(done, len(theirs) - 1)
        done = len(theirs) if sentence is sentences[-1] else min(done + max(count, 0), len(theirs))
        yield sentence, theirs[first], theirs[max(first, done - 1)] + 1


def sentence_pairs(classic: Classic, commentary: Document, quotations: Sequence[Quotation]) -> tuple[SentencePair, ...]:
    """Every sentence of the classic, in order, in the smallest groups that the two texts' sentence ends allow.

    A commentary's sentence ends at its stop or at a note. Its notes, which the paper counts as 0:1, are left out.
    """
    starts, ends = [start for start, _ in classic.sentences], [end for _, end in classic.sentences]
    quoting: list[list[Span]] = [[] for _ in starts]
    reach = list(range(1, len(starts) + 1))
    theirs, own = read_stream(classic.document).offset_list(), read_stream(commentary).offset_list()
    for quotation in quotations:
        for sentence, start, end in _sources(theirs, own, commentary.text, quotation):
            first, last = bisect_right(ends, start), bisect_left(starts, end)
            if first < last:
                quoting[first].append(sentence)
                reach[first] = max(reach[first], last)
    pairs = []
    first = last = 0
    for number in range(len(starts)):
        last = max(last, reach[number])
        if last == number + 1:
            quoted = sorted(chain.from_iterable(quoting[first:last]))
            pairs.append(SentencePair(classic.sentences[first:last], tuple(quoted)))
            first = last
    return tuple(pairs)
