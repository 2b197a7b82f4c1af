"""Where each layer of a commentary begins, by whatever signs its edition gives."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from zhushu.alignment.lemmas import SHORT_LEMMA
from zhushu.alignment.streams import CIRCLE, PARAGRAPH, PAUSE, QUOTE, STOP
from zhushu.annotation.layout import LONGEST_HEADING, SHU_LABELS, Layout
from zhushu.text.annotated import label_of
from zhushu.text.document import Document, Span
from zhushu.text.folding import fold

# A habit is a sign that this share of an edition's notes have. Lower takes a note's own first word for a label.
HABIT = 0.3
# Fewer sound notes than this cannot show that they always come last, as a layer of their own.
FEWEST_SOUND_NOTES = 20
# How far back the word that a reading is for may stand, and how long the remark between two readings usually is.
LONGEST_GLOSSED, LONGEST_REMARK = 800, 15
LONGEST_LABEL = 12

_NAMES = {
    "注": "注 集解",
    "傳": "傳 毛傳",
    "箋": "箋 鄭箋",
    "疏": "疏 䟽 正義 義疏",
    "音義": "音義 釋文",
    "": "經 經文",
}
_LAYERS = {fold(label): layer for layer, labels in _NAMES.items() for label in labels.split()}
_LABEL = re.compile("|".join(sorted(_LAYERS, key=len, reverse=True)))
_JIAN = re.compile(fold("箋[云曰]"))
_BARE = re.compile(fold(f"音義|釋文|[{SHU_LABELS}]"))
_SHU_LABEL = re.compile(f"[{SHU_LABELS}]")
_NOTE_LABELS = fold("注傳箋")
_SOUND = re.compile(fold("(?<=.)(?:音.|如字|本[亦又或]作|..[反切翻]|[平上去入]聲)"))
_LAST_SOUND = re.compile(fold("(?:音.|如字|[反切同]|作.|放此)$"))
_SOUND_NOTE = re.compile(fold(".{0,4}(?:音.|如字|[本字][亦又或]作|[一或]本|..[反切翻]|[平上去入]聲)"))


class Marker(NamedTuple):
    """A layer begins at `place`, after a label of `length` words that is no part of the note."""

    place: int
    length: int
    layer: str  # empty: back to the edition's usual layer
    firm: bool = True  # False for a sign that a 疏 may only be citing, such as 箋云


class Habits(NamedTuple):
    """How an edition marks its layers."""

    usual: str  # the layer of a note with no sign
    markers: list[Marker]
    trailing_sounds: bool  # whether 音義 is run on at the end of notes with no sign at all


def is_sound_note(words: str, start: int, end: int) -> bool:
    return _SOUND_NOTE.match(words, start, end) is not None


def read_habits(commentary: Document, layout: Layout, gaps: Sequence[Span], quoted: Sequence[Span]) -> Habits:
    """`gaps` are the places after each quotation that hold words, and `quoted` those of the quotations."""
    words = layout.words
    markers = [*_labels(layout), *_opening_labels(layout, gaps), *_bare_labels(layout, gaps), *_circles(layout, gaps)]
    if any(note.layer for note in commentary.marked_notes):
        markers += _modern_labels(layout)
    jian = [Marker(found.start(), 0, "箋", False) for found in _JIAN.finditer(words)]
    heading = fold(commentary.title) + words[:40]
    sounding = sum(is_sound_note(words, *gap) for gap in gaps) > (1 - HABIT) * len(gaps)
    lemmas = 2 * sum(end - start <= SHORT_LEMMA for start, end in quoted) > len(quoted)
    if lemmas and (sounding or fold("音義") in heading or fold("釋文") in heading):
        return Habits("音義", sorted(marker for marker in markers if marker.firm), False)
    with_jian = sum(_JIAN.search(words, *gap) is not None for gap in gaps) >= max(1, HABIT * len(gaps))
    labelled = sum(marker.layer == "音義" for marker in markers) >= HABIT * len(gaps)
    trailing = not labelled and _sounds_trail(words, [gap for gap in gaps if words.find(layout.shu_opening, *gap) < 0])
    if trailing:
        markers += [Marker(place, 0, "音義", False) for place in layout.breaks_of(CIRCLE)]
    return Habits("傳" if with_jian else "注", sorted([*markers, *jian] if with_jian else markers), trailing)


def _labels(layout: Layout) -> Iterator[Marker]:
    """Labels in brackets, and those that open a paragraph before a colon or fill it."""
    words, breaks = layout.words, layout.breaks
    for found in _LABEL.finditer(words):
        start, end = found.span()
        if layout.asides.get(start) == end or (
            breaks[start] & PARAGRAPH and (breaks[end] & PARAGRAPH or layout.before(end)[:1] in ("：", ":"))
        ):
            yield Marker(start, end - start, _LAYERS[found[0]])


def _modern_labels(layout: Layout) -> Iterator[Marker]:
    """【注释】, 【译文】, 【原文】 and their like. The reader has already marked the notes under them."""
    for place in sorted({*layout.paragraphs[:-1], *layout.asides}):
        offset = layout.offsets[place]
        start = offset - 1 if place in layout.asides and offset else offset
        line_end = layout.text.find("\n", offset, offset + LONGEST_LABEL)
        layer, end = label_of(layout.text, start, offset + LONGEST_LABEL if line_end < 0 else line_end)
        if layer:
            yield Marker(place, layout.place(end) - place, "")


def _opening_labels(layout: Layout, gaps: Sequence[Span]) -> Iterator[Marker]:
    """The bare 注 or 傳 that 四庫 editions set between the text and its note."""
    words = layout.words
    bare = (start for start, end in gaps if end - start > 1 and start not in layout.asides)
    openings = [start for start in bare if not layout.breaks[start + 1] & (PAUSE | QUOTE | PARAGRAPH)]
    counts = Counter(words[start] for start in openings)
    for label in fold("注傳"):
        if counts[label] and counts[label] >= HABIT * len(gaps):
            # In a few lines there is no habit to go by, and a word of the quotation is more likely a headword.
            starts = (start for start in openings if words[start] == label)
            yield from (
                Marker(start, 1, _LAYERS[label])
                for start in starts
                if counts[label] > 2 or label not in words[max(0, start - 30) : start]
            )


def _bare_labels(layout: Layout, gaps: Sequence[Span]) -> Iterator[Marker]:
    """音義 and 疏 before small type, 正義曰 or a repetition, and 音義 anywhere if the edition has it throughout."""
    words, breaks, asides = layout.words, layout.breaks, layout.asides
    edges = {*layout.aside_ends, *(start for start, _ in gaps)}
    found = list(_BARE.finditer(words))
    before_asides = Counter(label[0] for label in found if label.end() in asides)
    anywhere = Counter(label[0] for label in found)
    headed = _headed_labels(layout, gaps)
    for label in found:
        start, end = label.span()
        layer = _LAYERS[label[0]]
        if end in asides and (start in edges or before_asides[label[0]] >= max(1, HABIT / 10 * len(gaps))):
            yield Marker(start, end - start, layer)
            yield Marker(asides[end], 0, "")
        elif layer == "疏":
            opened = words.startswith(layout.shu_opening, end + (words[end : end + 1] in _NOTE_LABELS))
            if (opened and not breaks[end] & STOP) or start in headed:
                yield Marker(start, 1, layer)
        elif (
            anywhere[label[0]] >= max(3, HABIT / 30 * len(gaps))
            and not breaks[end]
            and words[end : end + 1] not in fold("云曰作")
        ):
            yield Marker(start, end - start, layer, False)


def _headed_labels(layout: Layout, gaps: Sequence[Span]) -> set[int]:
    """The first 疏 of each gap that goes on to repeat the text, as in 疏子曰至樂乎, if that is the edition's habit."""
    words, labels = layout.words, set()
    for start, end in gaps:
        for label in _SHU_LABEL.finditer(words, start, end):
            if label.start() in layout.asides or label.end() in layout.asides:
                break
            heading = words[label.end() : label.end() + LONGEST_HEADING]
            repeated = heading[heading[:1] in _NOTE_LABELS + fold("云") :][: 2 if "至" in heading[2:] else 4]
            earlier = words.find(repeated, max(0, label.start() - LONGEST_GLOSSED), label.start())
            if len(repeated) > 1 and earlier >= 0 and not layout.breaks[label.end()] & (PAUSE | STOP):
                labels.add(label.start())
                break
    return labels if len(labels) >= max(2, HABIT / 2 * len(gaps)) else set()


def _circles(layout: Layout, gaps: Sequence[Span]) -> list[Marker]:
    """The ○ that opens 音義, if sound notes are what this edition's circles usually open."""
    words = layout.words
    circles = layout.breaks_of(CIRCLE)
    quoted = {end for _, end in gaps}
    sounding = {place for place in circles if is_sound_note(words, place, place + 10)} - quoted
    others = {place for place in circles if layout.shu_opening not in words[place : place + 16]} - quoted - sounding
    return [Marker(place, 0, "音義", False) for place in sounding | others] if len(sounding) > len(others) else []


def _sounds_trail(words: str, gaps: Sequence[Span]) -> bool:
    """朱熹 gives his own readings first; an edition that carries 經典釋文 gives them after the note."""
    firsts = [(found.start() - start, end) for start, end in gaps if (found := _SOUND.search(words, start, end))]
    late = sum(first > 4 and _LAST_SOUND.search(words, end - 2, end) is not None for first, end in firsts)
    return len(firsts) >= FEWEST_SOUND_NOTES and late >= HABIT * len(gaps) / 2 and late > HABIT * len(firsts)


def first_sound(words: str, start: int, end: int, quotation: Span) -> int | None:
    """Where run-on 音義 begins: at the first reading given for a word of the quotation or of the note so far."""
    place = start + 1
    while found := _SOUND.search(words, place, end):
        head, place = found.start() - 1, found.start() + 1
        earlier = words[max(quotation.start, head - LONGEST_GLOSSED) : head]
        if words[head] == "音" or words[head] not in earlier:
            continue
        # 反 and 切 are words too, so a reading must be followed by the note's end or by more of its kind.
        if end - found.end() > LONGEST_REMARK and not _SOUND.search(
            words, found.end(), found.end() + 2 * LONGEST_REMARK
        ):
            continue
        paired = head > start and words[head - 1 : head + 1] in earlier[: max(0, len(earlier) - head + quotation.end)]
        return head - paired
    return None
