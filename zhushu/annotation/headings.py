"""Finding where notes give way to a heading, a chapter's introduction or another book."""

import re
from bisect import bisect_right

from zhushu.annotation.layout import Layout
from zhushu.text.characters import HAN
from zhushu.text.classic import Classic
from zhushu.text.document import Document
from zhushu.text.folding import fold

# The longest paragraph that can be a heading. Longer takes in short notes that mention a juan.
LONGEST_HEADING = 24
# Likewise where nothing but its type and its own line show it.
LONGEST_TITLE = 6

_NUMBER = "[一二三四五六七八九十百廿卄卅]+"
_HEADING = re.compile(
    fold(f"欽定四庫全書|.{{0,10}}卷[第之]?(?:{_NUMBER}|[上中下])|.{{1,12}}第{_NUMBER}$|.{{0,10}}(?:後序|跋|考證)$")
)
_ORDINAL = re.compile(fold(f"篇?第{_NUMBER}$|篇$"))
_LABELLING = re.compile(fold("[曰云]|(?:[注疏傳箋按案也]|音義|釋文)$"))
_TITLE = re.compile("《([^《》\n]{1,12})》")


def _words(text: str) -> str:
    return fold("".join(HAN.findall(text)))


class Headings:
    """The headings of a commentary: those its format marks, and those that read like a juan's or the classic's own."""

    def __init__(self, classic: Classic, commentary: Document, layout: Layout, lemma_list: bool) -> None:
        self._layout, self._lemma_list = layout, lemma_list
        self._passage_starts = [passage.start for passage in classic.passages]
        self._marked = {layout.place(heading.start) for heading in commentary.headings}
        self._chapter_starts = [chapter.start for chapter in classic.chapters]
        self._chapters = [_ORDINAL.sub("", _words(chapter.title)) for chapter in classic.chapters]
        # A chapter's heading may open with the book's name, which also opens the file.
        self._book = f"{_words(classic.document.title)}|{layout.words[:2]}"
        own = (classic.text[heading.start : heading.end] for heading in classic.document.headings)
        self._titles = {*self._chapters, *map(_words, own), *map(_words, _TITLE.findall(classic.text))} - {""}

    def chapter(self, classic_offset: int) -> int:
        return bisect_right(self._chapter_starts, classic_offset) - 1

    def first(self, start: int, end: int, before: int, after: int | None) -> int:
        """The place of the first heading between quotations that end and begin at these offsets, else `end`."""
        words, asides = self._layout.words, self._layout.asides
        turning = after is None or self.chapter(after) != self.chapter(before)
        starts = self._layout.paragraphs_in(start, end)
        for place, stop in zip(starts, [*starts[1:], end], strict=False):
            # A heading may carry a note of its own, in small type.
            stop = next(
                (aside for aside in range(place + 1, min(stop, place + LONGEST_HEADING)) if aside in asides), stop
            )
            if place in self._marked:
                return place
            if stop - place <= LONGEST_HEADING and place not in asides:
                line = words[place:stop]
                if _HEADING.match(line) or _ORDINAL.sub("", line) in self._titles:
                    return place
                if turning and after is not None and self._names(line, self.chapter(after)):
                    return place
                if after is not None and self._stands_out(place, stop) and self._new_passage(before, after):
                    return place
        if turning and after is not None and (title := self._title(self.chapter(after))):
            run_on = fold(f"(?:{self._book})?(?:卷[第之]?{_NUMBER})?{title}(?:篇(?=.?$)|篇?第{_NUMBER})")
            if found := re.compile(run_on).search(words, start, end):
                return found.start()
        return end

    def _stands_out(self, start: int, end: int) -> bool:
        """Whether a few words in large type stand between two notes in small: a title that the classic lacks."""
        layout = self._layout
        between = start in layout.aside_ends and end in layout.asides and not self._lemma_list
        return between and 1 < end - start <= LONGEST_TITLE and not _LABELLING.search(layout.words, start, end)

    def _new_passage(self, before: int, after: int) -> bool:
        return bisect_right(self._passage_starts, before) != bisect_right(self._passage_starts, after)

    def _title(self, chapter: int) -> str:
        return self._chapters[chapter] if chapter >= 0 else ""

    def _names(self, line: str, chapter: int) -> bool:
        """Whether a line is the chapter's title, if need be in other words: 国风 召南 for 國風召南第二."""
        title, line = self._title(chapter), _ORDINAL.sub("", line)
        return len(line) > 1 and len(title) > 1 and (line.endswith(title[-2:]) or line in title) and len(line) <= 8
