"""Prepares the notes of a commentary for reading: each one's wording, scope, citations, readings and variants."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from zhushu.alignment.model import Quotation
from zhushu.annotation import modern
from zhushu.annotation.cues import CueFinder
from zhushu.annotation.definitions import SenseFormulae
from zhushu.annotation.formulae import list_formulae
from zhushu.annotation.headwords import FUNCTION_WORDS, BareClassic, Headword, Scope
from zhushu.annotation.model import Note
from zhushu.annotation.remarks import RemarkReader
from zhushu.annotation.speakers import find_citations, habitual_names, names_in
from zhushu.annotation.statements import Draft
from zhushu.annotation.wording import Typescript, Wording
from zhushu.text.characters import HAN
from zhushu.text.classic import Classic
from zhushu.text.derived import once_per_text
from zhushu.text.document import Document
from zhushu.text.folding import fold

LONGEST_LEMMA = 12  # characters before a note among which it may leave its headword unsaid
TERSE_SHARE = 0.3  # of notes that open with a reading, from which a book is taken for a list of lemmas
HABIT_SAMPLE = 250  # notes that are looked at to tell that
UNPUNCTUATED_RUN = 40  # characters to a mark, from which a book or a note is taken to lack punctuation
POINTED = 20  # stops to a comma, from which an edition is taken to mark every break alike
BATCH = 10_000  # characters that a process, and the network, take together; more is quicker and shares out worse
LONGEST_NOTE = 30_000  # characters read as one. No real note is so long, and the network's memory grows with it.
BRIEF_LAYERS = ("疏", "音義")  # they cite many authorities, each for a sentence

_ALL = slice(None)
_LONG_RUN = re.compile(rf"[^/:.?|]{{{UNPUNCTUATED_RUN}}}")


@cache
def _cue_finder() -> CueFinder:
    return CueFinder(each for each in list_formulae() if each.kind != "meaning")


@once_per_text
def _typescript(commentary: Document) -> Typescript:
    return Typescript(commentary)


def prepare_book(commentary: Document) -> None:
    _typescript(commentary)
    _cue_finder()


def _batches(stretches: Sequence[tuple[Note, int]]) -> list[list[tuple[Note, int, int]]]:
    """Runs of notes, each with the start and the end of the part to be read."""
    batches: list[list[tuple[Note, int, int]]] = []
    length = BATCH
    for note, end in stretches:
        for start in range(note.start, end, LONGEST_NOTE):
            if length >= BATCH:
                batches.append([])
                length = 0
            batches[-1].append((note, start, min(end, start + LONGEST_NOTE)))
            length += end - start
    return batches


class Book:
    """A commentary beside its classic."""

    def __init__(self, classic: Classic, commentary: Document, quotations: Sequence[Quotation]) -> None:
        self.bare = BareClassic(classic, quotations)
        self._typescript = _typescript(commentary)
        self.source = self._typescript.source
        self._names = habitual_names(self._typescript, self.bare.text)
        self._names |= names_in(fold(classic.document.title + commentary.title) + self._typescript.folded)
        self._cues = _cue_finder()
        self._quotations = quotations
        self._quotation_ends = [quotation.end for quotation in quotations]
        self._marked = commentary.marked_notes
        self._marked_starts = [note.start for note in commentary.marked_notes]
        # A note speaks of all that was quoted since the last note, even where the classic begins a new passage.
        self._run_starts: list[int] = []
        for index, quotation in enumerate(quotations):
            before = quotations[index - 1]
            joined = (
                index and before.classic_end <= quotation.classic_start and self._adjoin(before.end, quotation.start)
            )
            self._run_starts.append(self._run_starts[-1] if joined else quotation.classic_start)

    def drafts(
        self, stretches: Sequence[tuple[Note, int]], formulae: SenseFormulae | None = None, share: slice = _ALL
    ) -> Iterator[Draft]:
        """A draft of each placed note, up to the offset given with it. Given `formulae`, bare notes are punctuated.

        `share` picks the notes to draft; the book's habits are still judged from the whole of it.
        """
        sample = stretches[:: len(stretches) // HABIT_SAMPLE + 1]
        terse = sum(self._opens_with_reading(note.start, end) for note, end in sample) > TERSE_SHARE * len(sample)
        printed = "".join(self.source[note.start : end] for note, end in stretches)
        commas, stops = (sum(map(printed.count, marks)) for marks in ("，,", "。.｡．、"))
        punctuated = (commas + stops) * UNPUNCTUATED_RUN > len(printed) and stops < POINTED * (commas + 1)
        # Shared out as wholes, since the network's outputs vary slightly with a note's place in its batch.
        for batch in _batches(stretches)[share]:
            bare: list[Draft] = []
            for note, start, end in batch:
                wording = self._typescript.wording(start, end)
                if not wording.indexes:
                    continue
                if "," in wording.text or (punctuated and not _LONG_RUN.search(wording.text)):
                    yield self._draft(note, wording, terse=terse, bare=False)
                else:
                    bare.append(self._draft(note, wording, terse=terse, bare=True))
            yield from self._punctuated(bare, formulae)

    def _punctuated(self, drafts: list[Draft], formulae: SenseFormulae | None) -> Iterable[Draft]:
        if not (drafts and formulae):
            return drafts
        from zhushu.annotation.punctuation import punctuate  # only a book that needs the network loads it

        return punctuate(drafts, self._names, formulae)

    def may_have_entries(self) -> bool:
        """Whether any note could be a modern editor's numbered one."""
        return bool(self._marked) or modern.has_numbers(self.source)

    def is_numbered(self, note: Note) -> bool:
        index = bisect_left(self._marked_starts, note.start)
        return self._marked_starts[index : index + 1] == [note.start] or modern.follows_number(self.source, note.start)

    def call_of(self, note: Note, offset: int) -> tuple[Scope, int | None]:
        """The scope of the numbered note at an offset, and the place in the classic where it is called, if it is."""
        index = bisect_right(self._marked_starts, offset) - 1
        anchor = self._marked[index].anchor if index >= 0 and offset < self._marked[index].end else -1
        index = bisect_left(self._quotations, anchor, key=lambda quotation: quotation.start) - 1
        if index < 0:
            return self._scope(note), None
        quotation = self._quotations[index]
        called = len(HAN.findall(self.source, quotation.start, min(anchor, quotation.end)))
        scope = Scope(self.bare, quotation.classic_start, quotation.classic_end)
        return scope, self.bare.place(quotation.classic_start) + called

    def quoted_before(self, note: Note) -> str:
        """The last characters of the quotation before a note, as the commentary writes them."""
        index = bisect_right(self._quotation_ends, note.start) - 1
        if index < 0:
            return ""
        quotation = self._quotations[index]
        return "".join(HAN.findall(self.source, max(quotation.start, quotation.end - 5 * LONGEST_LEMMA), quotation.end))

    def _adjoin(self, end: int, start: int) -> bool:
        return HAN.search(self.source, end, start) is None

    def _opens_with_reading(self, start: int, end: int) -> bool:
        wording = self._typescript.wording(start, end)
        return any(cue.start == 1 and cue.formula.kind == "sound" for cue in self._cues.find(wording.text[:6] + "|"))

    def _scope(self, note: Note) -> Scope:
        start, end = note.classic_start or 0, note.classic_end or 0
        index = bisect_right(self._quotation_ends, note.start) - 1
        if index >= 0 and (self._quotations[index].classic_start, self._quotations[index].classic_end) == (start, end):
            start = self._run_starts[index]
        return Scope(self.bare, start, end)

    def _lemma(self, wording: Wording) -> range:
        """The places in the classic of the last few characters of the quotation that a note follows directly."""
        index = bisect_right(self._quotation_ends, wording.offsets[0]) - 1
        if index < 0 or not self._adjoin(self._quotation_ends[index], wording.offsets[0]):
            return range(0)
        quotation = self._quotations[index]
        end = self.bare.place(quotation.classic_end)
        return range(max(self.bare.place(quotation.classic_start), end - LONGEST_LEMMA), end)

    def _draft(self, note: Note, wording: Wording, *, terse: bool, bare: bool) -> Draft:
        scope, lemma = self._scope(note), self._lemma(wording)
        if terse and self._opens_with_another_lemma(wording):
            lemma = range(0)
        brief = terse or note.layer in BRIEF_LAYERS
        pointed = bare and "." in wording.text
        marked = pointed or not bare
        text = wording.text.replace(".", ",") if pointed else wording.text
        remarks = RemarkReader(text, scope, self._names, lemma, marked=marked, terse=terse).read(self._cues)
        citations = find_citations(wording, self._names, brief=brief)
        unsaid = self._unsaid(lemma) if terse else None
        return Draft(note, wording, scope, remarks, citations, unsaid, terse, brief, bare)

    def _opens_with_another_lemma(self, wording: Wording) -> bool:
        """A list of lemmas also glosses words of the classic's 注. Those stand outside the brackets, like any lemma."""
        return self.source.startswith(("(", "（"), wording.span(1, wording.text.index("|", 1))[1])

    def _unsaid(self, lemma: range) -> Headword | None:
        """The word that a short lemma is there for, without the particles that only help to find it."""
        places = [place for place in lemma if self.bare.text[place] not in FUNCTION_WORDS] or list(lemma)
        size = places[-1] + 1 - places[0] if places else 0
        return Headword(-1, size, (places[0],), True) if 0 < size <= 4 else None
