"""Divides a classic into chapters, citable passages and sentences."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from zhushu.text.annotated import label_of
from zhushu.text.characters import HAN
from zhushu.text.classic import Chapter, Classic, Passage
from zhushu.text.document import Document, Heading, Span
from zhushu.text.errors import InputError, Wording
from zhushu.text.numerals import NUMERAL, value_of
from zhushu.text.outline import CHAPTER, VOLUME, level_of
from zhushu.text.wraps import paragraphs

# An ASCII quotation mark closes only if an odd number came before it, which `split_sentences` counts.
_SENTENCE_END = re.compile(r"[。？！?!｡.．](?<![0-9A-Za-z][.．])(?:\s*[。？！?!.．”’」』）)》〕】])*")
_ORDINAL = re.compile(f"第({NUMERAL})")
_PAUSE = re.compile(r"[，、；：,;:。？！]")
_UNPUNCTUATED_END = re.compile(r"[也矣焉乎哉兮耳](?![者也矣焉乎哉兮耳已與与夫])|[ \u3000]+|(?=○)")
_PASSAGE_MARK = re.compile(r"[○◯]|(?<=[。？！][”」])[ \u3000]+(?=\S)")
# Without punctuation, particles cut a stretch longer than this. Shorter gives more, and less certain, sentences.
_LONGEST_UNPUNCTUATED = 40
_SHORTEST_UNPUNCTUATED = 6
# A longer paragraph is a chapter run together, and is cut at sentences into passages that can be cited and shown.
_LONGEST_PASSAGE = 3000
_CUT_PASSAGE = 200


def divide(document: Document) -> Classic:
    text = document.text
    body = _subtract(_without_labels(document), [*document.front_matter, *(h[:2] for h in document.headings)], text)
    notes = [(note.start, note.end) for note in document.marked_notes]
    note_starts = [start for start, _ in notes]

    def large_type(span: Span) -> list[Span]:
        near = notes[max(0, bisect_left(note_starts, span.start) - 1) : bisect_left(note_starts, span.end)]
        return _subtract([span], [(s - 1, e + 1) if text[s - 1 : s] == "(" else (s, e) for s, e in near], text)

    if not document.numbers:
        body = [piece for span in body for piece in _cut(text, span, note_starts)]
    pieces = {span: found for span in body if (found := large_type(span))}
    body = list(pieces)
    if not body:
        raise InputError(
            "{name} has no Chinese text apart from headings and notes.", name=document.title or Wording("The classic")
        )
    chapters = _chapters(document, body)
    passages = _passages(document, body, chapters)
    sentences = [sentence for span in body for piece in pieces[span] for sentence in split_sentences(text, *piece)]
    return Classic(document, chapters, passages, tuple(sentences))


def split_sentences(text: str, start: int, end: int) -> list[Span]:
    """The sentences of a stretch, each with its closing marks. A line end alone does not end one."""
    cuts = [start]
    quotes = 0
    for match in _SENTENCE_END.finditer(text, start, end):
        cut = match.end()
        quotes += text.count('"', cuts[-1], cut)
        while cut < end and (text[cut] == "'" or (text[cut] == '"' and quotes % 2)):
            quotes += text[cut] == '"'
            cut += 1
        cuts.append(cut)
    sentences = []
    for first, last in pairwise(cuts if cuts[-1] == end else [*cuts, end]):
        if last - first > _LONGEST_UNPUNCTUATED and not _PAUSE.search(text, first, last - 1):
            for match in _UNPUNCTUATED_END.finditer(text, first, last):
                if match.end() - first >= _SHORTEST_UNPUNCTUATED:
                    sentences.append(_trim(text, first, match.end()))
                    first = match.end()
        sentences.append(_trim(text, first, last))
    return [span for span in sentences if HAN.search(text, *span)]


def _without_labels(document: Document) -> list[Span]:
    """The paragraphs, each without the passage number or the label such as 【原文】 that opens it."""
    text = document.text
    number_starts = [number.start for number in document.numbers]
    spans = []
    for start, end in paragraphs(document):
        index = bisect_left(number_starts, start)
        if (
            index < len(number_starts)
            and number_starts[index] < end
            and not HAN.search(text, start, number_starts[index])
        ):
            start = number_starts[index]
        spans.append(Span(label_of(text, start, end)[1], end))
    return spans


def _trim(text: str, start: int, end: int) -> Span:
    if start < end and not (text[start].isspace() or text[end - 1].isspace()):
        return Span(start, end)
    piece = text[start:end]
    start += len(piece) - len(piece.lstrip())
    return Span(start, start + len(piece.strip()))


def _subtract(spans: Sequence[Span], holes: Sequence[tuple[int, int]], text: str) -> list[Span]:
    """The parts of the spans that lie outside the holes and have some text."""
    pending = sorted(holes, reverse=True)
    parts = []
    for start, end in spans:
        while pending and pending[-1][0] < end:
            hole_start, hole_end = pending[-1]
            parts.append((start, hole_start))
            start = max(start, hole_end)
            if hole_end > end:
                break
            pending.pop()
        parts.append((start, end))
    return [_trim(text, start, end) for start, end in parts if HAN.search(text, start, end)]


def _cut(text: str, span: Span, note_starts: list[int]) -> Iterator[Span]:
    """A paragraph's passages: several where the edition runs them together."""
    if bisect_left(note_starts, span.start) != bisect_left(note_starts, span.end):
        yield span  # a ○ may then be the note's own
        return
    marks = [match.span() for match in _PASSAGE_MARK.finditer(text, *span)]
    for start, end in _subtract([span], marks, text):
        if end - start > _LONGEST_PASSAGE:
            for sentence in split_sentences(text, start, end):
                if sentence.start - start >= _CUT_PASSAGE:
                    yield _trim(text, start, sentence.start)
                    start = sentence.start
        yield Span(start, end)


def _heading_title(text: str, heading: Heading) -> str:
    title = " ".join(text[heading.start : heading.end].split()).lstrip("●◎○◆■ ")
    enclosed = re.fullmatch(r"[A-Z]?[《【〈\[]([^《【〈\[]*)[》】〉\]]", title)
    return enclosed[1] if enclosed else title


def _chapter_headings(document: Document) -> list[Heading]:
    """The headings down to the highest level that divides the book. A juan is a unit of binding, so it comes last."""
    named = [heading for heading in document.headings if level_of(_heading_title(document.text, heading)) != VOLUME]
    counts = Counter(heading.level for heading in named)
    repeated = [level for level, count in counts.items() if count > 1]
    if len(named) < 3 and len(document.headings) - len(named) > len(named) + 1:
        return list(document.headings)
    # Below a single chapter, repeated headings are its sections; below a single title, they are the chapters.
    level = CHAPTER if counts[CHAPTER] and min(repeated, default=CHAPTER) >= CHAPTER else min(repeated or counts or [0])
    return [heading for heading in named if heading.level <= level]


def _chapters(document: Document, body: list[Span]) -> tuple[Chapter, ...]:
    headings = _chapter_headings(document)
    starts = [heading.start for heading in headings]
    ends = {bisect_right(starts, span.start): span.end for span in body}
    chapters = []
    for number, (index, end) in enumerate(ends.items(), 1):
        if index:
            heading = headings[index - 1]
            chapters.append(Chapter(number, _heading_title(document.text, heading), heading.start, end))
        else:
            chapters.append(Chapter(number, document.title, body[0].start, end))
    return tuple(chapters)


def _chapter_labels(document: Document, chapters: tuple[Chapter, ...]) -> list[int]:
    """The number that cites each chapter: its title's own where those rise, so that a preface or a gap shifts none."""
    own = [value_of(match[1]) if (match := _ORDINAL.search(chapter.title)) else 0 for chapter in chapters]
    stated = [number for number in own if number]
    if len(stated) * 2 >= len(own):
        labels = own[:1]
        for number in own[1:]:
            labels.append(number or (labels[-1] and labels[-1] + 1))
        if all(left < right for left, right in pairwise(filter(None, labels))):
            return labels
    has_preamble = len(chapters) > 1 and all(heading.start != chapters[0].start for heading in document.headings)
    return [chapter.number - has_preamble for chapter in chapters]


def _passages(document: Document, body: list[Span], chapters: tuple[Chapter, ...]) -> tuple[Passage, ...]:
    """A number holds until the next number or heading. Paragraphs outside any are counted within their chapter."""
    chapter_starts = [chapter.start for chapter in chapters]
    heading_starts = [heading.start for heading in document.headings]
    number_starts = [number.start for number in document.numbers]
    own = {number.number for number in document.numbers}
    labels = _chapter_labels(document, chapters)
    passages: list[Passage] = []
    counts: Counter[int] = Counter()
    used: Counter[str] = Counter()
    last_index = -1
    for start, end in body:
        chapter = bisect_right(chapter_starts, start)
        above = bisect_right(heading_starts, start)
        heading = document.headings[above - 1] if above else None
        index = bisect_left(number_starts, end) - 1
        if index >= 0 and (heading is None or number_starts[index] >= heading.start):
            if index == last_index:
                last = passages[-1]
                passages[-1] = Passage(last.number, last.chapter, last.start, end, last.title)
                continue
            last_index = index
            number = re.sub(r"[^\w.-]+", "-", document.numbers[index].number).strip(".-") or str(index + 1)
        else:
            label = labels[chapter - 1]
            counts[label] += 1
            number = f"{label}.{counts[label]}"
            number = f"{label}.0.{counts[label]}" if number in own else number
        base = number
        while used[number]:
            used[base] += 1
            number = f"{base}-{used[base]}"
        used[number] += 1
        is_section = heading is not None and heading.start > chapters[chapter - 1].start
        title = _heading_title(document.text, heading) if heading and is_section else ""
        passages.append(Passage(number, chapter, start, end, title))
    return tuple(passages)
