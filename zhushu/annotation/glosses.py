"""Extracts the glosses from a commentary's notes."""

from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from math import exp

from zhushu.alignment.model import Quotation
from zhushu.annotation import modern, phonology, weighing
from zhushu.annotation.book import Book, prepare_book
from zhushu.annotation.definitions import SenseFormulae
from zhushu.annotation.formulae import list_formulae, parse_patterns
from zhushu.annotation.headwords import Headword
from zhushu.annotation.model import Gloss, Note, Reading
from zhushu.annotation.senses import SenseReader
from zhushu.annotation.speakers import citation_at
from zhushu.annotation.statements import Draft, Statement
from zhushu.text.classic import Classic
from zhushu.text.document import Document
from zhushu.text.folding import fold

WITHOUT_GLOSSES = ("譯", "校", "評")  # the layers of a modern editor's translation, collation and appraisal
CHARACTERS_A_PROCESS = 40_000  # with fewer, starting a process costs more than it saves

_FINAL_READINGS = fold("與平 邪平").split()  # in these tones the word is a particle that ends a sentence


def extract_glosses(
    classic: Classic,
    commentary: Document,
    quotations: Sequence[Quotation],
    notes: Sequence[Note],
    *,
    disabled: Collection[str] = (),
    added: Sequence[str] = (),
    processes: int = 1,
) -> tuple[Gloss, ...]:
    """The glosses in these notes, in the commentary's order.

    `disabled` names formulae whose glosses are left out. `added` holds an editor's patterns, which come before the
    built-in formulae; a faulty one raises InputError. Several `processes` share a long book, with the same result.
    """
    formulae = _sense_formulae(tuple(added))
    book = Book(classic, commentary, quotations)
    glosses: list[Gloss] = []
    stretches, has_entries = [], book.may_have_entries()
    for note in notes:
        if note.classic_start is not None and note.layer not in WITHOUT_GLOSSES:
            entries = []
            if has_entries:
                entries = list(modern.find_entries(book.source, note.start, note.end, numbered=book.is_numbered(note)))
            glosses += (gloss for entry in entries for gloss in _modern_glosses(book, note, entry))
            stretches.append((note, entries[0].start if entries else note.end))
    parts = max(1, min(processes, len(commentary.text) // CHARACTERS_A_PROCESS))

    def read(part: int) -> list[Gloss]:
        found: list[Gloss] = []
        for draft in book.drafts(stretches, formulae, slice(part, None, parts)):
            found += _glosses(book, draft, draft.remarks)
            found += _glosses(book, draft, SenseReader(draft, formulae).read())
        return found

    if parts > 1:
        from zhushu.annotation.forking import in_parts

        glosses += (gloss for found in in_parts(read, parts) for gloss in found)
    else:
        glosses += read(0)
    return tuple(sorted((each for each in glosses if each.formula not in disabled), key=lambda each: each.start))


def prepare_glosses(commentary: Document) -> None:
    """Loads and keeps what `extract_glosses` needs besides the quotations, for a caller with time to spare."""
    prepare_book(commentary)
    _sense_formulae(())
    weighing.load()
    phonology.readings_of("之")


@lru_cache(maxsize=8)
def _sense_formulae(added: tuple[str, ...]) -> SenseFormulae:
    return SenseFormulae([*parse_patterns(added), *(each for each in list_formulae() if each.kind == "meaning")])


def _confidence(score: float) -> float:
    return round(1 / (1 + exp(-score)), 2)


def _glosses(book: Book, draft: Draft, statements: list[Statement]) -> Iterator[Gloss]:
    """A gloss for each headword of each statement."""
    wording, scope = draft.wording, draft.scope
    after = scope.start
    for statement in statements:
        citation = citation_at(draft.citations, statement.start)
        if citation and statement.formula.kind == "sound" and not citation.quoted and statement.start > citation.body:
            citation = None  # readings run on after a note, and name their own authorities
        for headword in statement.headwords:
            word = book.bare.word(headword.places[0], headword.size)
            reading = _reading(draft, statement, word)
            final = statement.subtype == "particle" or bool(reading and fold(word) + reading.tone in _FINAL_READINGS)
            place = scope.choose(headword, after, final=final)
            after = place + 1 if headword.near else after
            yield Gloss(
                _written(book, draft, headword, place),
                statement.formula.kind,
                wording.printed(*statement.definition),
                *wording.span(statement.start, statement.end),
                *book.bare.span(place, headword.size + headword.omitted),
                layer=draft.note.layer,
                speaker=statement.speaker or (citation.speaker if citation else None),
                formula=statement.formula.name,
                subtype=statement.subtype,
                confidence=_confidence(statement.score),
                alternative=statement.alternative or bool(citation and citation.alternative),
                reading=reading,
            )


def _written(book: Book, draft: Draft, headword: Headword, place: int) -> str:
    """The headword as the commentary writes it, in the note or else in the quotation before it."""
    if headword.start >= 0:
        return draft.wording.printed(headword.start, headword.start + headword.size)
    quoted = book.quoted_before(draft.note)
    at = fold(quoted).rfind(book.bare.as_quoted[place : place + headword.size])
    return quoted[at : at + headword.size] if at >= 0 else book.bare.word(place, headword.size)


def _reading(draft: Draft, statement: Statement, word: str) -> Reading | None:
    part = statement.formula.part
    if statement.formula.kind != "sound":
        return None
    value = draft.wording.printed(*statement.spelling)
    if part == "tone":
        return phonology.read(word, tone=fold(value))
    if part in ("fanqie", "rhyme") and len(value) == 2:
        return phonology.read(word, fanqie=value)
    return phonology.read(word, homophone=value if len(value) == 1 else "")


def _modern_glosses(book: Book, note: Note, entry: modern.Entry) -> Iterator[Gloss]:
    """A call in the main text follows the word that its note explains, and so tells which occurrence is meant."""
    scope, called = book.call_of(note, entry.start)
    headword = scope.find(fold(entry.word), 0, len(entry.word))
    if headword is None:
        return
    places = headword.places
    place = places[0] if called is None else min(places, key=lambda at: (at >= called, abs(called - at)))
    for part in entry.parts:
        formula = next(each for each in list_formulae() if each.name == part.formula)
        yield Gloss(
            entry.word[part.first : part.first + part.size],
            formula.kind,
            modern.printed(book.source[slice(*part.definition)]),
            entry.start,
            entry.end,
            *book.bare.span(place + part.first, part.size),
            layer=note.layer,
            formula=formula.name,
            subtype=formula.subtype,
            confidence=_confidence(formula.weight),
            reading=Reading() if formula.kind == "sound" else None,
        )
