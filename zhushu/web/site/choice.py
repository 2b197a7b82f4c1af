"""What the commentators say about exactly the word or sentence that a reader has chosen."""

from collections import defaultdict
from dataclasses import dataclass

from django.utils.safestring import SafeString

from zhushu.lexicon.attribution import Attribution, Commentator
from zhushu.lexicon.books import UNDATED, Book, Books
from zhushu.library.links import gloss_path, passage_path, term_path
from zhushu.library.models import Gloss, Passage
from zhushu.text.document import Span
from zhushu.web.site.addresses import commentaries_on
from zhushu.web.site.notes import NoteSetter, WorkNotes, notes_on
from zhushu.web.site.passages import glosses_at, words_at
from zhushu.web.site.typesetting import highlighted, language_of


@dataclass(frozen=True, slots=True)
class Saying:
    """A gloss as the earliest book gives it. Its reprints are counted, not repeated."""

    gloss: Gloss
    book: Book
    path: str
    reprints: list[Book]


@dataclass(frozen=True, slots=True)
class GlossedWord:
    words: str
    path: str
    commentators: list[tuple[Commentator, list[Saying]]]


@dataclass(frozen=True, slots=True)
class Choice:
    passage: Passage
    path: str
    is_sentence: bool
    sentence_number: int
    sentence_span: Span
    sentence: SafeString  # with the chosen words marked
    language: str
    words: list[GlossedWord]
    exact: list[WorkNotes]  # the notes that stay within the choice
    wider: list[WorkNotes]  # those that take it in with other words
    wider_count: int


def choose(span: Span, classic: Book, books: Books) -> Choice | None:
    """None if the span is in no passage. One that runs past the end of its first passage is cut there."""
    passages = Passage.objects.filter(edition_id=classic.id, start__lt=span.end, end__gt=span.start)
    passage = passages.order_by("start").first()
    if not passage:
        return None
    span = Span(max(span.start, passage.start), min(span.end, passage.end))
    sentences = [Span(*sentence) for sentence in passage.sentences] or [Span(passage.start, passage.end)]
    index = next((i for i, sentence in enumerate(sentences) if span.start < sentence.end), len(sentences) - 1)
    sentence = Span(min(span.start, sentences[index].start), max(span.end, sentences[index].end))
    is_sentence = span == sentence

    commentaries = commentaries_on(classic, books)
    notes = notes_on(span, commentaries)
    exact = [note for note in notes if _within(note.classic_start or 0, note.classic_end or 0, span, passage)]
    wider = [note for note in notes if note not in exact]
    glosses = glosses_at([passage], commentaries)
    setter = NoteSetter(books, notes, glosses)
    return Choice(
        passage=passage,
        path=passage_path(classic.slug, passage.number),
        is_sentence=is_sentence,
        sentence_number=index + 1,
        sentence_span=sentence,
        sentence=highlighted(words_at(passage, *sentence), [] if is_sentence else [span], sentence.start),
        language=language_of(passage.text),
        words=[]
        if is_sentence
        else _glossed_words(
            list(glosses.filter(classic_start__lt=span.end, classic_end__gt=span.start)), span, passage, books
        ),
        exact=setter.by_work(exact, passage, span),
        wider=setter.by_work(wider, passage),
        wider_count=len(wider),
    )


def _within(start: int, end: int, span: Span, passage: Passage) -> bool:
    """Punctuation beyond the choice does not count, as a quotation takes its closing marks with it."""
    beyond = words_at(passage, start, span.start) + words_at(passage, span.end, end)
    return passage.start <= start and end <= passage.end and not any(map(str.isalnum, beyond))


def _glossed_words(glosses: list[Gloss], chosen: Span, passage: Passage, books: Books) -> list[GlossedWord]:
    """The chosen word first, then the longer and shorter ones that overlap it."""
    rank, attribution = {pk: rank for rank, pk in enumerate(books)}, Attribution(books)
    of_word = defaultdict(list)
    for gloss in sorted(glosses, key=lambda gloss: (rank[gloss.edition_id], gloss.start)):
        of_word[Span(gloss.classic_start, gloss.classic_end)].append(gloss)
    return [
        GlossedWord(
            words_at(passage, *span), term_path(of_word[span][0].term), _sayings(of_word[span], books, attribution)
        )
        for span in sorted(of_word, key=lambda span: (span != chosen, span.end - span.start, span))
    ]


def _sayings(glosses: list[Gloss], books: Books, attribution: Attribution) -> list[tuple[Commentator, list[Saying]]]:
    said: dict[Commentator, dict[tuple[str, str], Saying]] = defaultdict(dict)
    for gloss in glosses:
        book = books[gloss.edition_id]
        sayings = said[attribution.of(book.id, gloss.layer, gloss.speaker)[0]]
        if first := sayings.get((gloss.kind, gloss.sense_key)):
            if book != first.book and book not in first.reprints:
                first.reprints.append(book)
        else:
            sayings[gloss.kind, gloss.sense_key] = Saying(gloss, book, gloss_path(book.slug, gloss.key), [])
    oldest_first = sorted(said, key=lambda commentator: UNDATED if commentator.year is None else commentator.year)
    return [(commentator, list(said[commentator].values())) for commentator in oldest_first]
