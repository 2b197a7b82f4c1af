"""Divides a modern note into sentences, and pairs a translation's sentences with the classic's."""

import re
from collections.abc import Sequence

from zhushu.library.models import Note, Passage
from zhushu.pipeline.parsing import Sentence, sentences_of
from zhushu.text.characters import HAN
from zhushu.text.division import split_sentences
from zhushu.text.folding import fold
from zhushu.web.site.typesetting import unwrap

TRANSLATION = "譯"
# The most sentences on either side that are paired by their wording. The work grows with the product of the two.
MOST_PAIRED = 200
# What a pairing loses for standing at the far end of the passage, against one for each character shared.
DISPLACEMENT = 2.0

# A note's number or the label of its layer: ①, [3], 【译文】.
_LABEL = re.compile(r"(?:\s*(?:[①-⑳⑴-⒛]|[\[（(〔]\d{1,3}[\]）)〕]|【[^】]{1,4}】))+\s*")


def note_sentences(text: str) -> list[str]:
    sentences = (unwrap(text[start:end]).strip() for start, end in split_sentences(text, 0, len(text)))
    unlabelled = (sentence[label.end() :] if (label := _LABEL.match(sentence)) else sentence for sentence in sentences)
    return [sentence for sentence in unlabelled if HAN.search(sentence)]


def translated_sentences(note: Note) -> list[tuple[Passage, Sentence]]:
    """The sentences of the classic that a translation stands under."""
    if note.layer != TRANSLATION or not note.passage or note.classic_start is None or note.classic_end is None:
        return []
    start, end = note.classic_start, note.classic_end
    passages = Passage.objects.filter(edition_id=note.passage.edition_id, start__lt=end, end__gt=start)
    return [
        (passage, sentence)
        for passage in passages.select_related("edition__work").order_by("start")[:MOST_PAIRED]
        for sentence in sentences_of(passage)
        if sentence.start < end and sentence.start + len(sentence.text) > start
    ]


def pair_sentences(modern: Sequence[str], classical: Sequence[str]) -> list[int]:
    """For each modern sentence, the classical one that it translates: in order, sharing the most characters."""
    if len(modern) == len(classical):
        return list(range(len(modern)))
    if max(len(modern), len(classical)) > MOST_PAIRED:
        return [at * len(classical) // len(modern) for at in range(len(modern))]
    originals = [set(HAN.findall(fold(sentence))) for sentence in classical]
    best: list[tuple[float, tuple[int, ...]]] = [(0.0, ())] * len(classical)
    for at, sentence in enumerate(modern):
        characters, reached = set(fold(sentence)), best[0]
        for place, original in enumerate(originals):
            reached = max(reached, best[place])
            distance = abs((at + 0.5) / len(modern) - (place + 0.5) / len(classical))
            best[place] = (reached[0] + len(characters & original) - DISPLACEMENT * distance, (*reached[1], place))
    return list(max(best)[1])
