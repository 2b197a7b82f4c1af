"""Lays an entry's senses out as 《故訓匯纂》 does, in pages of bounded length however common the word."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from urllib.parse import urlencode

from django.utils.safestring import SafeString

from zhushu.lexicon.books import Book, Books
from zhushu.lexicon.entries import Attestation, Citation, Sense, cite
from zhushu.library.links import gloss_path, note_path, passage_path
from zhushu.library.models import Passage
from zhushu.web.site.typesetting import highlighted, tagged

# Citations to a page. More would save paging through 之, at about a third of a millisecond each.
LINES_A_PAGE = 40
# In an entry too long for one page a commentator is quoted once for a sense, and his other passages are only named.
MOST_COMMENTATORS = 20
MOST_REFS = 5
MOST_REPRINTS = 4

# By passage id, the titles of those that have one: a scholar knows 關雎, not ode 1.
Titles = dict[int, str]


@dataclass(frozen=True, slots=True)
class Line:
    """An attestation in full. `also` are the same commentator's others for the sense."""

    attestation: Attestation
    opens: bool  # it is the commentator's first
    also: Sequence[Attestation] = ()


@dataclass(frozen=True, slots=True)
class Heading:
    sense: Sense
    number: int
    anchor: str
    path: str  # of the page with all its citations


@dataclass(frozen=True, slots=True)
class SetLine:
    commentator: str
    year: int | None
    opens: bool
    citation: Citation
    path: str
    ref: str
    title: str
    passage_path: str
    quotation: SafeString
    reprints: list[tuple[str, Book, str]]  # each under its title, or its label if it is the same work
    more_reprints: int
    also: list[tuple[str, str]]
    more: int


def sense_name(sense: Sense) -> str:
    return f"{sense.kind}-{sense.key}"


def headings(senses: Iterable[Sense], query: str) -> list[Heading]:
    """Numbered within each kind, oldest first, whichever way the page sorts them."""
    counts: dict[str, int] = {}
    result = []
    for sense in senses:
        number = counts[sense.kind] = counts.get(sense.kind, 0) + 1
        path = f"?{query}{'&' * bool(query)}{urlencode({'sense': sense_name(sense)})}"
        result.append(Heading(sense, number, f"{sense.kind}-{number}", path))
    return result


def break_senses(listed: Sequence[Heading]) -> list[list[Heading]]:
    pages: list[list[Heading]] = [[]]
    lines = 0
    for heading in listed:
        if lines >= LINES_A_PAGE:
            pages.append([])
            lines = 0
        pages[-1].append(heading)
        lines += min(len(heading.sense.commentators), MOST_COMMENTATORS)
    return pages


def full_lines(attestations: Iterable[Attestation]) -> list[Line]:
    return [
        Line(attestation, opens=not index)
        for group in _by_commentator(attestations)
        for index, attestation in enumerate(group)
    ]


def brief_lines(sense: Sense) -> list[Line]:
    return [Line(group[0], True, group[1:]) for group in _by_commentator(sense.attestations)[:MOST_COMMENTATORS]]


def load(attestations: Sequence[Attestation], books: Books) -> Titles:
    """Cites the attestations that a page quotes, and fetches the titles of their passages."""
    cite(attestations, books, most=1)
    passages = Passage.objects.filter(pk__in={attestation.passage_id for attestation in attestations})
    return dict(passages.values_list("id", "title"))


def set_lines(lines: Iterable[Line], books: Books, titles: Titles) -> Iterator[SetLine]:
    """Each line's attestation must have been loaded."""
    for line in lines:
        attestation = line.attestation
        citation = attestation.citations[0]
        gloss, book = citation.gloss, citation.book
        reprints: dict[int, tuple[Book, int]] = {}
        for row in attestation.rows:
            if row.edition_id != book.id:
                reprints.setdefault(books[row.edition_id].work_id, (books[row.edition_id], row.start))
        yield SetLine(
            commentator=attestation.commentator,
            year=attestation.year,
            opens=line.opens,
            citation=citation,
            path=gloss_path(book.slug, gloss.key),
            ref=attestation.ref,
            title=titles.get(attestation.passage_id, ""),
            passage_path=place_path(citation),
            quotation=quotation_of(citation),
            reprints=[
                (
                    other.label if other.work_id == book.work_id and other.label else other.title,
                    other,
                    note_path(other.slug, start),
                )
                for other, start in list(reprints.values())[:MOST_REPRINTS]
            ],
            more_reprints=max(len(reprints) - MOST_REPRINTS, 0),
            also=[(other.ref, passage_path(other.classic.slug, other.number)) for other in line.also[:MOST_REFS]],
            more=max(len(line.also) - MOST_REFS, 0),
        )


def place_path(citation: Citation) -> str:
    gloss = citation.gloss
    return f"{passage_path(citation.classic.slug, gloss.number)}?at={gloss.classic_start}-{gloss.classic_end}"


def quotation_of(citation: Citation) -> SafeString:
    """The classic's words around the headword, which is marked."""
    gloss = citation.gloss
    html = highlighted(gloss.quotation, [(gloss.classic_start, gloss.classic_end)], gloss.quotation_start)
    return tagged(html, gloss.quotation)


def _by_commentator(attestations: Iterable[Attestation]) -> list[list[Attestation]]:
    groups: dict[str, list[Attestation]] = {}
    for attestation in attestations:
        groups.setdefault(attestation.commentator, []).append(attestation)
    return list(groups.values())
