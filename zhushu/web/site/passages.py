"""Sets passages of a classic for reading: numbered sentences, glossed words as links, and pages of even length."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

from django.db.models import F, QuerySet
from django.utils.safestring import SafeString
from django.utils.translation import gettext

from zhushu.lexicon.books import Book
from zhushu.library.links import passage_path
from zhushu.library.models import Gloss, Passage
from zhushu.text.document import Span
from zhushu.web.site.typesetting import highlighted, language_of

# A gloss on more characters than this explains a phrase; marking it would hide the words inside.
LONGEST_WORD = 6


@dataclass(frozen=True, slots=True)
class SetPassage:
    passage: Passage
    path: str
    html: SafeString
    language: str
    heading: str  # its title, where that differs from the last passage's


def set_passages(
    classic: Book, passages: Sequence[Passage], commentaries: Iterable[Book], chosen: Span | None
) -> list[SetPassage]:
    glossed: dict[int, Counter[Span]] = {passage.pk: Counter() for passage in passages}
    for pk, start, end in glosses_at(passages, commentaries).values_list("passage_id", "classic_start", "classic_end"):
        glossed[pk][Span(start, end)] += 1
    titles = ["", *(passage.title for passage in passages)]
    label = escape(gettext("Notes on sentence %(number)s"))
    return [
        SetPassage(
            passage,
            passage_path(classic.slug, passage.number),
            _Setter(passage, _words(glossed[passage.pk]), chosen).html(label),
            language_of(passage.text),
            passage.title if passage.title != before else "",
        )
        for passage, before in zip(passages, titles, strict=False)
    ]


def glosses_at(passages: Sequence[Passage], commentaries: Iterable[Book]) -> QuerySet[Gloss]:
    # The sum keeps SQLite from reading whole editions by their index where the passages' index is far narrower.
    glosses = Gloss.objects.standing().alias(book=F("edition_id") + 0)
    return glosses.filter(passage__in=passages, book__in=[book.id for book in commentaries])


def break_pages(spans: Iterable[tuple[int, int]], length: int) -> list[Span]:
    """Groups passages into pages of about so many characters. A short remainder joins the page before."""
    pages: list[Span] = []
    for start, end in spans:
        if pages and pages[-1].end - pages[-1].start < length:
            pages[-1] = Span(pages[-1].start, end)
        else:
            pages.append(Span(start, end))
    if len(pages) > 1 and pages[-1].end - pages[-1].start < length // 4:
        pages[-2:] = [Span(pages[-2].start, pages[-1].end)]
    return pages


def page_holding(pages: Sequence[Span], offset: int) -> int:
    return next((number for number, page in enumerate(pages, 1) if offset < page.end), len(pages) or 1)


def words_at(passage: Passage, start: int, end: int) -> str:
    """As much of a span of the classic as lies in the passage."""
    return passage.text[max(start - passage.start, 0) : max(end - passage.start, 0)]


def _words(glossed: Counter[Span]) -> dict[int, Span]:
    """The word that each glossed character leads to. Where words overlap, the one glossed most often wins."""
    owners: dict[int, Span] = {}
    for span in sorted(glossed, key=lambda s: (s.end - s.start > LONGEST_WORD, -glossed[s], s.end - s.start, s)):
        for offset in range(*span):
            owners.setdefault(offset, span)
    return owners


class _Setter:
    def __init__(self, passage: Passage, words: dict[int, Span], chosen: Span | None) -> None:
        self._passage, self._words, self._chosen = passage, words, chosen
        self._anchor = f"#p{passage.start}"

    def html(self, label: str) -> SafeString:
        pieces, done = ["<p>"], self._passage.start
        for number, (start, end) in enumerate(self._passage.sentences, 1):
            gap = words_at(self._passage, done, start)
            pieces += [self._plain(done, start), "</p><p>" if "\n" in gap and number > 1 else ""]
            pieces.append(
                f'<span class="sentence"><a class="handle" href="?at={start}-{end}{self._anchor}" '
                f'data-number="{number}" aria-label="{label % {"number": number}}"></a>'
                f"{self._linked(start, end)}</span>"
            )
            done = end
        return SafeString("".join(pieces) + self._plain(done, self._passage.end) + "</p>")

    def _linked(self, start: int, end: int) -> str:
        pieces = []
        while start < end:
            word, stop = self._words.get(start), start + 1
            while stop < end and self._words.get(stop) == word:
                stop += 1
            text = self._plain(start, stop)
            if word and any(map(str.isalnum, text)):
                text = f'<a class="word" href="?at={word.start}-{word.end}{self._anchor}">{text}</a>'
            pieces.append(text)
            start = stop
        return "".join(pieces)

    def _plain(self, start: int, end: int) -> str:
        return highlighted(words_at(self._passage, start, end), [self._chosen] if self._chosen else [], start)
