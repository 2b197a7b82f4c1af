"""Extracts the glosses from a commentary's notes."""

from bisect import bisect_right
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from math import exp

from zhushu.alignment.model import Quotation
from zhushu.annotation import modern, phonology
from zhushu.annotation.formulae import list_formulae, parse_patterns
from zhushu.annotation.headwords import BareClassic, Headword, Scope
from zhushu.annotation.model import Gloss, Note, Reading
from zhushu.annotation.remarks import RemarkFormulae, RemarkReader
from zhushu.annotation.senses import SenseFormulae, SenseReader
from zhushu.annotation.speakers import citation_at, find_citations, names_in
from zhushu.annotation.statements import Statement
from zhushu.annotation.wording import Typescript, Wording
from zhushu.text.characters import HAN
from zhushu.text.classic import Classic
from zhushu.text.document import Document
from zhushu.text.folding import fold

WITHOUT_GLOSSES = ("譯", "校", "評")  # the layers of a modern editor's translation, collation and appraisal
LONGEST_LEMMA = 12  # characters before a note among which it may leave its headword unsaid
TERSE_SHARE = 0.3  # of notes that open with a reading, from which a book is taken for a list of lemmas


def extract_glosses(
    classic: Classic,
    commentary: Document,
    quotations: Sequence[Quotation],
    notes: Sequence[Note],
    *,
    disabled: Collection[str] = (),
    added: Sequence[str] = (),
) -> tuple[Gloss, ...]:
    """The glosses in these notes, in the commentary's order.

    `disabled` names formulae whose glosses are left out. `added` holds an editor's patterns, which come before the
    built-in formulae; a faulty one raises InputError.
    """
    book = _Book(classic, commentary, quotations, added)
    placed = [note for note in notes if note.classic_start is not None and note.layer not in WITHOUT_GLOSSES]
    glosses = [gloss for gloss in book.read(placed) if gloss.formula not in disabled]
    return tuple(sorted(glosses, key=lambda gloss: (gloss.start, gloss.end)))


class _Book:
    """What is prepared once for all the notes of a commentary."""

    def __init__(
        self, classic: Classic, commentary: Document, quotations: Sequence[Quotation], added: Sequence[str]
    ) -> None:
        built_in = list_formulae()
        self.senses = SenseFormulae([*parse_patterns(added), *(each for each in built_in if each.kind == "meaning")])
        self.remarks = RemarkFormulae(each for each in built_in if each.kind != "meaning")
        self.bare = BareClassic(classic, quotations)
        self.typescript = Typescript(commentary)
        self.source = self.typescript.source
        self.names = names_in(fold(classic.document.title + commentary.title) + self.typescript.folded)
        self.quotations = quotations
        self._quotation_ends = [quotation.end for quotation in quotations]
        self._anchors = {note.start: note.anchor for note in commentary.marked_notes}
        self._marked = sorted(self._anchors)

    def read(self, notes: Sequence[Note]) -> Iterator[Gloss]:
        wordings = []
        for note in notes:
            entries = self._entries(note)
            yield from (gloss for entry in entries for gloss in self._read_entry(note, entry))
            wordings.append(self.typescript.wording(note.start, entries[0].start if entries else note.end))
        terse = sum(map(self._opens_with_reading, wordings)) > TERSE_SHARE * len(wordings)
        for note, wording in zip(notes, wordings, strict=True):
            if wording.indexes:
                yield from self._read_note(note, wording, terse)

    def _entries(self, note: Note) -> list[modern.Entry]:
        numbered = note.start in self._anchors or modern.follows_number(self.source, note.start)
        return list(modern.find_entries(self.source, note.start, note.end, numbered=numbered))

    def _read_entry(self, note: Note, entry: modern.Entry) -> Iterator[Gloss]:
        """A call in the main text follows the word that its note explains, and so tells which occurrence is meant."""
        anchor = (
            self._anchors.get(self._marked[bisect_right(self._marked, entry.start) - 1], -1) if self._marked else -1
        )
        index = bisect_right(self.quotations, anchor - 1, key=lambda quotation: quotation.start) - 1
        called = None
        if index >= 0:
            quotation = self.quotations[index]
            note = replace(note, classic_start=quotation.classic_start, classic_end=quotation.classic_end)
            called = self.bare.place(quotation.classic_start) + len(
                HAN.findall(self.source, quotation.start, min(anchor, quotation.end))
            )
        headword = Scope(self.bare, note).find(fold(entry.word), 0, len(entry.word))
        if headword is None:
            return
        places = headword.places
        place = places[0] if called is None else min(places, key=lambda at: (at >= called, abs(called - at)))
        for part in entry.parts:
            formula = next(each for each in list_formulae() if each.name == part.formula)
            yield Gloss(
                entry.word[part.first : part.first + part.size],
                part.kind,
                modern.printed(self.source[slice(*part.definition)]),
                entry.start,
                entry.end,
                self.bare.offsets[place + part.first],
                self.bare.offsets[place + part.first + part.size - 1] + 1,
                layer=note.layer,
                formula=formula.name,
                subtype=formula.subtype,
                confidence=round(1 / (1 + exp(-formula.weight)), 2),
                reading=Reading() if part.kind == "sound" else None,
            )

    def _opens_with_reading(self, wording: Wording) -> bool:
        return any(cue.start == 1 and cue.formula.kind == "sound" for cue in self.remarks.cues(wording.text[:6] + "|"))

    def _lemma(self, note: Note, wording: Wording) -> tuple[Quotation | None, range]:
        """The quotation that a note follows directly, and the places in the classic of its last few characters."""
        index = bisect_right(self._quotation_ends, note.start) - 1
        if index < 0 or HAN.search(self.source, self.quotations[index].end, wording.offsets[0]):
            return None, range(0)
        quotation = self.quotations[index]
        end = self.bare.place(quotation.classic_end)
        return quotation, range(max(self.bare.place(quotation.classic_start), end - LONGEST_LEMMA), end)

    def _read_note(self, note: Note, wording: Wording, terse: bool) -> Iterator[Gloss]:
        scope = Scope(self.bare, note)
        quotation, lemma = self._lemma(note, wording)
        marked = any(mark in wording.text for mark in ",.:?")
        remarks = RemarkReader(wording.text, scope, self.names, lemma, marked=marked, terse=terse).read(self.remarks)
        citations = find_citations(wording, self.source, self.names, brief=note.layer in ("疏", "音義"))
        unsaid = Headword(-1, len(lemma), (lemma.start,), True) if terse and 0 < len(lemma) <= 4 else None
        senses = SenseReader(wording, scope, self.senses, remarks, citations, unsaid).read()
        for statements in (remarks, senses):
            after = scope.start
            for statement in statements:
                citation = citation_at(citations, statement.start)
                for headword in statement.headwords:
                    place = scope.choose(headword, after, particle=statement.subtype == "particle")
                    after = place + 1 if headword.near else after
                    word = self._written(headword, place, wording, quotation)
                    yield Gloss(
                        word,
                        statement.formula.kind,
                        wording.printed(self.source, *statement.definition),
                        *wording.span(statement.start, statement.end),
                        self.bare.offsets[place],
                        self.bare.offsets[place + headword.size - 1] + 1,
                        layer=note.layer,
                        speaker=statement.speaker or (citation.speaker if citation else None),
                        formula=statement.formula.name,
                        subtype=statement.subtype,
                        confidence=round(1 / (1 + exp(-statement.score)), 2),
                        alternative=statement.alternative or bool(citation and citation.alternative),
                        reading=self._reading(statement, wording, place, headword.size),
                    )

    def _written(self, headword: Headword, place: int, wording: Wording, quotation: Quotation | None) -> str:
        """The headword as the commentary writes it, in the note or else in the quotation before it."""
        if headword.start >= 0:
            return wording.printed(self.source, headword.start, headword.start + headword.size)
        quoted = (
            "".join(HAN.findall(self.source, max(quotation.start, quotation.end - 60), quotation.end))
            if quotation
            else ""
        )
        at = fold(quoted).rfind(self.bare.as_quoted[place : place + headword.size])
        return quoted[at : at + headword.size] if at >= 0 else self._classic_word(place, headword.size)

    def _classic_word(self, place: int, size: int) -> str:
        return "".join(self.bare.classic.text[offset] for offset in self.bare.offsets[place : place + size])

    def _reading(self, statement: Statement, wording: Wording, place: int, size: int) -> Reading | None:
        formula = statement.formula
        if formula.kind != "sound":
            return None
        word = self._classic_word(place, size)
        value = wording.printed(self.source, *statement.spelling)
        if formula.part == "tone":
            return phonology.read(word, tone=fold(value))
        if formula.part in ("fanqie", "rhyme") and len(value) == 2:
            return phonology.read(word, fanqie=value)
        return phonology.read(word, homophone=value if len(value) == 1 else "")
