"""Finding the lemmas of a list that has no brackets, by where they stand or by the readings that follow them."""

import re
from collections.abc import Iterator

import numpy as np

from zhushu.alignment.runs import GramIndex
from zhushu.alignment.streams import PARAGRAPH, PAUSE, SPACE, STOP, Stream, among, cover, without
from zhushu.text.folding import fold

# With no brackets, fewer lemmas than this are no list.
FEWEST_HEADS = 3
# In a list of readings, at least this share of the characters are 音, 反 or 切. Lower tries books that only carry 音義.
READING_SHARE = 0.05
# Words between two readings are all lemma up to this length; of more, the first are the end of a remark.
LONGEST_LEMMA, USUAL_LEMMA = 3, 2

_SOUNDS = "[並上]?(?:音?..[反切翻]|音.|如字)|[平上去入]聲|絕句"
_FORMS = "[本字][又亦或今]作.|[一或]本|本或無|[俗舊]作.|魯讀"
_READING = f"(?:{_SOUNDS}|{_FORMS})"
_FURTHER = f"(?:[又或一徐李劉鄭舊亦下]{{1,2}}{_READING}|本[又亦或今]作.|[下注及後皆並篇內]+(?:同|放此))"
_READINGS = fold(f"{_READING}{_FURTHER}*")
_REMARK_ENDS = fold("也同非古字名貌")


def line_heads(commentary: Stream) -> Stream:
    """The first clause of each paragraph, which is the lemma where a list reads 不慍：慍，怒也。"""
    places = np.flatnonzero(commentary.breaks & (PAUSE | STOP | PARAGRAPH | SPACE))
    heads = (commentary.breaks[places[:-1]] & PARAGRAPH > 0) & (commentary.breaks[places[1:]] & (PAUSE | SPACE) > 0)
    heads &= np.count_nonzero(heads) >= FEWEST_HEADS
    return without(commentary, ~cover(len(commentary), np.column_stack((places[:-1][heads], places[1:][heads]))))


def reading_heads(commentary: Stream, classic: Stream) -> Stream:
    """The words before each reading, which are the lemmas where a list reads 亦說音悅不慍紆問反."""
    heads = []
    if np.count_nonzero(among(commentary.codes, "音反切")) >= max(FEWEST_HEADS, READING_SHARE * len(commentary)):
        index = GramIndex(classic, LONGEST_LEMMA)
        # A longer lemma shows by being the classic's, though not across the 也 that ends a remark.
        known = index.count(index.keys(commentary)) > 0
        known = (known & ~commentary.where("也")[: len(known)]).tolist()
        for floor, start, end in before_readings(commentary.text(), 0, len(commentary)):
            while start > floor and start + LONGEST_LEMMA - 1 <= end and known[start - 1]:
                start -= 1
            heads.append((start, end))
    return without(commentary, ~cover(len(commentary), heads))


def before_readings(words: str, start: int, end: int) -> Iterator[tuple[int, int, int]]:
    """For each run of readings in folded words: where the last run ended, and the likely start and end of its lemma."""
    for found in re.compile(_READINGS).finditer(words, start, end):
        place = found.start()
        if place > start:
            closed = max(start, *(words.rfind(word, start, place - 1) + 1 for word in _REMARK_ENDS))
            yield start, closed if place - closed <= LONGEST_LEMMA else place - USUAL_LEMMA, place
        start = found.end()
