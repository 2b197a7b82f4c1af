"""Where a headword stands in the classic: the words that a note may gloss, and which occurrence it means."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from zhushu.alignment.model import Quotation
from zhushu.annotation.wording import MARKS, RUNS, spelled_out
from zhushu.text.classic import Classic
from zhushu.text.folding import fold

LONGEST = 7  # characters in a headword; what explains more than that is a paraphrase
# How far from its own span a note may reach for a word of the same passage. Further finds more glosses that were
# set late or early, and more that are about a word of another note.
REACH_BACK = 120
REACH_AHEAD = 30
MOST_OMITTED = 3  # characters that a headword may leave out of the classic's phrase
MOST_PLACES = 64  # occurrences of one word that are told apart, which bounds the cost of a monotonous text
WIDEST = 1500  # characters of a note's own span that are searched, which keeps the cost of a clause bounded

FUNCTION_WORDS = frozenset(fold("而其者也矣所可至之此是不以則亦未曰乎有"))
PLACED = {fold("上"): 0, fold("下"): -1}  # 上X and 下X are the first X and the last

_OF = fold("之")
_SPEECH = re.compile(fold("(?!孔子|子[曰謂問])(.{2,3}?)(?:對?曰|問)"))
_SAYS = fold("曰")


class Headword(NamedTuple):
    """A word of a note that stands in the classic. Indexes are in the note's wording, places in the bare classic."""

    start: int  # negative where the note leaves the headword unsaid
    size: int
    places: tuple[int, ...]  # the occurrences that it may mean
    near: bool  # in the note's own span, and not merely in its passage
    # Characters of the classic that the note leaves out of it (默識 for 默而識); negative if the classic lacks one.
    omitted: int = 0


class BareClassic:
    """The classic's folded characters without punctuation; a place is an index in these."""

    def __init__(self, classic: Classic, quotations: Sequence[Quotation]) -> None:
        self.classic = classic
        runs = list(RUNS.finditer(spelled_out(classic.text)))
        self.text = "".join(run[0] for run in runs)
        self.offsets = [offset for run in runs for offset in range(*run.span())]
        wrapped = {wrap.start for wrap in classic.document.wraps}
        self.pauses = {
            bisect_left(self.offsets, run.end())
            for run in runs
            if run.end() not in wrapped and classic.text[run.end() : run.end() + 1] not in ("《", "》")
        }
        self._passages = [passage.start for passage in classic.passages]
        self._passage_places = [(self.place(passage.start), self.place(passage.end)) for passage in classic.passages]
        as_quoted = list(self.text)
        self.added: list[tuple[int, str]] = []  # a character that the commentary's text has and the classic's lacks
        for quotation in quotations:
            for variant in quotation.variants:
                first, last = self.place(variant.classic_start), self.place(variant.classic_end)
                if last - first == len(variant.reading):
                    as_quoted[first:last] = fold(variant.reading)
                elif first == last and len(variant.reading) == 1:
                    self.added.append((first, fold(variant.reading)))
        self.added.sort()
        self.as_quoted = "".join(as_quoted)

    def place(self, offset: int) -> int:
        return bisect_left(self.offsets, offset)

    def span(self, place: int, size: int) -> tuple[int, int]:
        return self.offsets[place], self.offsets[place + size - 1] + 1

    def word(self, place: int, size: int) -> str:
        return "".join(self.classic.text[offset] for offset in self.offsets[place : place + size])

    def passage(self, offset: int) -> tuple[int, int]:
        if not self._passages:
            return 0, len(self.text)
        return self._passage_places[max(0, bisect_right(self._passages, offset) - 1)]


class Scope:
    """The stretch of the classic whose words one note may gloss."""

    def __init__(self, bare: BareClassic, classic_start: int, classic_end: int) -> None:
        self.bare = bare
        self.end = bare.place(classic_end)
        self.start = max(bare.place(classic_start), self.end - WIDEST)
        self._first = min(self.start, max(bare.passage(classic_start)[0], self.start - REACH_BACK))
        last = max(self.end, min(bare.passage(classic_end - 1)[1], self.end + REACH_AHEAD))
        own, quoted = bare.text[self._first : last], bare.as_quoted[self._first : last]
        self._readings = [own] if own == quoted else [own, quoted]
        added = bare.added[bisect_left(bare.added, (self.start + 1, "")) : bisect_left(bare.added, (self.end + 1, ""))]
        self._completed = {bare.text[place - 1] + character: place - 1 for place, character in added[:MOST_PLACES]}
        self.words = "|".join((*self._readings, *self._completed))

    @property
    def own(self) -> str:
        """The words of the note's own span, as the classic has them and, after `|`, as the commentary does."""
        return "|".join(dict.fromkeys(text[self.start : self.end] for text in (self.bare.text, self.bare.as_quoted)))

    @property
    def clauses(self) -> str:
        """The words that the note may gloss, with a comma at each of the classic's pauses."""
        length = len(self._readings[0])
        cuts = [0, *(at for at in range(1, length) if self._first + at in self.bare.pauses), length]
        return "".join(f",{text[start:end]}" for text in self._readings for start, end in pairwise(cuts)) + ","

    def find(self, text: str, start: int, end: int, *, across: bool = False) -> Headword | None:
        """The headword that `text[start:end]` is, if it stands within a clause of the classic here, or `across` two."""
        word = text[start:end]
        if not word or word not in self.words:
            return None
        places, size = self._occurrences(word), end - start
        if 1 < size <= 4 and not across:  # a longer phrase may cross a pause of the classic
            places = [place for place in places if self.bare.pauses.isdisjoint(range(place + 1, place + size))]
        first, last = bisect_left(places, self.start), bisect_left(places, self.end)
        if first < last:
            return Headword(start, size, tuple(places[first:last]), True)
        if places:
            return Headword(start, size, (places[max(0, first - 1)],), False)
        return Headword(start, size, (self._completed[word],), True, omitted=-1) if word in self._completed else None

    def find_in_phrase(self, text: str, start: int, end: int) -> Headword | None:
        """The headword of `弟子之弟`, which names the phrase in which its word stands."""
        for length in (1, 2):
            joint = end - length - 1
            if joint - start > length and text[joint] == _OF and text[joint + 1 : end] in text[start:joint]:
                phrase, inside = text[start:joint], text[start:joint].rindex(text[joint + 1 : end])
                if places := tuple(place + inside for place in self._occurrences(phrase)):
                    return Headword(joint + 1, length, places, True)
        return None

    def find_condensed(self, text: str, start: int, end: int) -> Headword | None:
        """The headword of a phrase that the note gives in short: 默識 for 默而識, 河圖 for 河不出圖."""
        word, classic = text[start:end], self.bare.as_quoted
        if word[-1] not in self.words or not FUNCTION_WORDS.isdisjoint(word):
            return None
        for place in self._occurrences(word[0]):
            after = place + 1
            for character in word[1:]:
                after = classic.find(character, after, place + len(word) + MOST_OMITTED) + 1 or len(classic) + 1
            if after <= len(classic) and self.bare.pauses.isdisjoint(range(place + 1, after)):
                return Headword(start, len(word), (place,), self.start <= place < self.end, after - place - len(word))
        return None

    def find_written(self, text: str, start: int, end: int) -> Headword | None:
        """The headword that some characters are, though they cross a pause of the classic or leave some out."""
        return self.find(text, start, end, across=True) or self.find_condensed(text, start, end)

    def items_of(self, text: str, headword: Headword) -> tuple[Headword, ...]:
        """The two words of a headword that the classic prints as a list (伯夷、叔齊), or else the headword."""
        start, end = headword.start, headword.start + headword.size
        for cut in range(1, headword.size if headword.omitted == 0 else 1):
            if self.bare.classic.text.startswith(("、", "》、", "》《"), self.bare.span(headword.places[0], cut)[1]):
                first, second = self.find(text, start, start + cut), self.find(text, start + cut, end)
                return (first, second) if first and second and 2 * cut == headword.size else (headword,)
        return (headword,)

    def find_placed(self, text: str, start: int, end: int) -> Headword | None:
        """The headword of `上弟`, which says which of two occurrences it means."""
        headword = self.find(text, start + 1, end) if text[start] in PLACED else None
        if headword is None or len(headword.places) < 2:
            return None
        return self.placed(headword, PLACED[text[start]])

    def placed(self, headword: Headword, which: int) -> Headword:
        """A headword as the first (0) or the last (-1) of its occurrences in the note's own span."""
        word = self.bare.as_quoted[headword.places[0] : headword.places[0] + headword.size]
        own = [place for place in self._occurrences(word) if self.start <= place < self.end]
        return headword._replace(places=((own or headword.places)[which],))

    def speaker(self) -> Headword | None:
        """The name, if the note's own span opens with one and a verb of saying, and no one else speaks."""
        speech = _SPEECH.match(self.bare.text, self.start, self.end)
        alone = speech and self.bare.text.find(_SAYS, speech.end() + 1, self.end) < 0
        return Headword(-1, len(speech[1]), (self.start,), True) if speech and alone else None

    def longest_at(self, text: str, start: int) -> int:
        """How many characters from `start` stand together in the classic here."""
        words, end = self.words, start
        while end - start <= LONGEST and text[end] not in MARKS and text[start : end + 1] in words:
            end += 1
        return end - start

    def choose(self, headword: Headword, after: int, *, final: bool = False) -> int:
        """The occurrence meant. Glosses follow the text, so it is the first from the place of the gloss before."""
        length, places = headword.size, headword.places
        spoken = tuple(place for place in places if self.bare.text[place + length : place + length + 1] != _SAYS)
        closing = tuple(place for place in places if final and place + length in self.bare.pauses)
        places = closing or (spoken if length == 1 and after > self.start else ()) or places
        return next((place for place in places if place >= after), places[0])

    def _occurrences(self, word: str) -> list[int]:
        places: list[int] = []
        for reading in self._readings:
            at = reading.find(word)
            while at >= 0 and len(places) < MOST_PLACES:
                places.append(self._first + at)
                at = reading.find(word, at + 1)
        return sorted(set(places)) if len(self._readings) > 1 else places
