"""Reads a Word .docx: small type, two-lines-in-one, footnotes and endnotes become notes; brackets stay as typed."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from zhushu.text.annotated import MARK, NOTE, label_of
from zhushu.text.archives import Archive
from zhushu.text.characters import HAN
from zhushu.text.decoding import decode
from zhushu.text.document import Document, SourceFile
from zhushu.text.errors import InputError
from zhushu.text.formats.builder import Builder, unbracket
from zhushu.text.formats.trees import Element, local_name, parse_xml

_UNSEEN = {"del", "moveFrom", "rt", "Fallback", "pPr", "rPr", "txbxContent"}
_DEFAULT_SIZE = 20  # in half-points, as Word counts
_SMALL_RATIO = 0.9  # of the main size; 10.5 pt beside 12 pt is small type, and 11 pt is not
_MAIN_SHARE = 0.05  # of the characters; a larger size with less is for display, such as a motto
_LONGEST_TITLE = 30
_LONGEST_STYLE_CHAIN = 20
_Properties = dict[str, str]


class _Run(NamedTuple):
    text: str
    size: int = 0
    set_apart: bool = False  # as a note, by other means than its size
    is_footnote: bool = False


class _Paragraph(NamedTuple):
    runs: list[_Run]
    properties: _Properties

    @property
    def text(self) -> str:
        return "".join(run.text for run in self.runs if not run.is_footnote).strip()

    @property
    def level(self) -> int:
        named = re.fullmatch(r"heading ([1-9])", self.properties.get("name", ""))
        outline = _integer(self.properties.get("outlineLvl", ""), 9)
        return int(named[1]) if named else outline + 1 if outline < 9 else 0


def read_word(file: SourceFile) -> Document:
    parts = _Parts(file)
    paragraphs = [paragraph for element in _paragraphs(parts.body) for paragraph in parts.paragraph(element)]
    largest_small = _main_size(paragraphs) * _SMALL_RATIO
    labels = [label_of(paragraph.text, 0, len(paragraph.text))[0] for paragraph in paragraphs]
    labelled = any(labels)
    builder = Builder()
    title, section, item = "", "", 0
    for paragraph, label in zip(paragraphs, labels, strict=True):
        section, item = (label, 0) if label else (section, item)
        style = paragraph.properties.get("name", "")
        if section == NOTE and paragraph.properties.get("numId", "0") != "0":
            item += 1
            builder.write(f"[{item}]")  # Word numbers a list as it shows it; the file has no numbers
        front_matter = style in ("title", "subtitle") or style.startswith("toc")
        # Under 【注释】 or 【译文】, or after a note's number, the words say more than the size of the type.
        keeps_size = paragraph.level or front_matter or labelled or MARK.match(paragraph.text)
        _write(builder, paragraph.runs, 0 if keeps_size else largest_small)
        builder.end_paragraph(heading=paragraph.level, front_matter=front_matter)
        title = title or (paragraph.text if style == "title" else "")
    return builder.document(title, "docx")


def _write(builder: Builder, runs: list[_Run], largest_small: float) -> None:
    in_note = False
    kinds = []
    for run in runs:
        if not run.is_footnote and (HAN.search(run.text) or not in_note or run.size > largest_small):
            in_note = run.set_apart or run.size <= largest_small
        kinds.append(in_note)
    for small, group in groupby(zip(kinds, runs, strict=True), key=lambda pair: pair[0]):
        stretch = [run for _, run in group]
        words = "".join(run.text for run in stretch if not run.is_footnote)
        if small and HAN.search(words) and not MARK.fullmatch(words):
            builder.open_note()
            builder.write(unbracket(words))
            builder.close_note()
            stretch = [run for run in stretch if run.is_footnote]
        for run in stretch:
            (builder.footnote if run.is_footnote else builder.write)(run.text)


def _main_size(paragraphs: list[_Paragraph]) -> int:
    """The size of the classic's text. The notes may well be longer, so it need not be the commonest."""
    beside_smaller: Counter[int] = Counter()
    characters: Counter[int] = Counter()
    for paragraph in paragraphs:
        runs = [run for run in paragraph.runs if not run.is_footnote and HAN.search(run.text)]
        sizes = {run.size for run in runs}
        text = paragraph.text
        looks_like_title = len(sizes) == 1 and len(text) <= _LONGEST_TITLE and not re.search("[，。？！,.曰也]", text)
        if runs and not paragraph.level and not looks_like_title:
            beside_smaller[max(sizes)] += len(sizes) > 1
            for run in runs:
                characters[run.size] += len(run.text)
    if beside_smaller.total() * 4 > len(paragraphs):
        return beside_smaller.most_common(1)[0][0]
    return max((size for size, count in characters.items() if count >= _MAIN_SHARE * characters.total()), default=0)


class _Parts:
    """The XML parts of the file: its body, styles and notes."""

    def __init__(self, file: SourceFile) -> None:
        self._name = file.name
        self._archive = Archive(file)
        main = next((name for name in self._archive.members if re.fullmatch(r"word/document\d*\.xml", name)), None)
        if main is None:
            raise InputError("{name} is not a Word document. Save its text as .docx or as plain text.", name=file.name)
        self.body = self._part(main)[0]
        self._styles: dict[str, _Properties] = {}
        self._defaults: _Properties = {}
        self._default_style = ""
        for root in self._part("word/styles.xml"):
            self._defaults = _properties(root.find("{*}docDefaults"))
            for style in root.iterfind("{*}style"):
                self._styles[_attribute(style, "styleId")] = _properties(style)
                if _attribute(style, "default") in ("1", "true") and _attribute(style, "type") == "paragraph":
                    self._default_style = _attribute(style, "styleId")
        self._notes = {
            (f"{kind}Reference", _attribute(note, "id")): note
            for kind in ("footnote", "endnote")
            for root in self._part(f"word/{kind}s.xml")
            for note in root
        }

    def paragraph(self, element: Element) -> Iterator[_Paragraph]:
        """A paragraph of the file, as one for each of its manual line breaks."""
        own = _properties(element.find("{*}pPr"), ignoring="rPr")  # that rPr formats only the paragraph mark
        inherited = self._defaults | self._style(own.get("pStyle", self._default_style)) | own
        runs: list[_Run] = []
        for run in _visible(element, "r"):
            direct = _properties(run.find("{*}rPr"))
            properties = inherited | self._style(direct.get("rStyle", "")) | direct
            if properties.get("vanish", "0") not in ("0", "false", "off"):
                continue
            size = _integer(properties.get("sz", ""), _DEFAULT_SIZE)
            set_apart = properties.get("combine") in ("1", "true", "on") or properties.get("vertAlign") == "subscript"
            for child in run:
                name = local_name(child)
                if name in ("br", "cr"):
                    yield _Paragraph(runs, inherited)
                    runs = []
                elif (note := self._notes.pop((name, _attribute(child, "id")), None)) is not None:
                    words = "".join(part.text or "" for p in _paragraphs(note) for part in _visible(p, "t"))
                    runs.append(_Run(words, is_footnote=True))
                elif text := _text(child, name):
                    is_call = properties.get("vertAlign") == "superscript" and text.isdecimal()
                    runs.append(_Run(f"[{text}]" if is_call else text, size, set_apart))
        yield _Paragraph(runs, inherited)

    def _part(self, name: str) -> list[Element]:
        if name not in self._archive.members:
            return []
        return [parse_xml(decode(SourceFile(self._name, self._archive.read(name))).text, self._name)]

    def _style(self, key: str) -> _Properties:
        properties: _Properties = {}
        for _ in range(_LONGEST_STYLE_CHAIN):
            if key not in self._styles:
                break
            properties = self._styles[key] | properties
            key = self._styles[key].get("basedOn", "")
        return properties


def _paragraphs(element: Element) -> Iterator[Element]:
    """Those of the body and its tables in order, each followed by those of its text boxes."""
    for paragraph in _visible(element, "p"):
        yield paragraph
        for box in _visible(paragraph, "txbxContent"):
            yield from _paragraphs(box)


def _visible(element: Element, name: str) -> Iterator[Element]:
    for child in element:
        if local_name(child) == name:
            yield child
        elif local_name(child) not in _UNSEEN:
            yield from _visible(child, name)


def _text(element: Element, name: str) -> str:
    if name == "ruby":
        return "".join(part.text or "" for part in _visible(element, "t"))
    if name == "sym":
        return "〓"  # a glyph of a symbol font, which says nothing without that font
    return (element.text or "").replace("\n", "") if name == "t" else " " if name == "tab" else ""


_READ = {"pStyle", "rStyle", "basedOn", "name", "sz", "vanish", "vertAlign", "outlineLvl", "numId"}


def _properties(element: Element | None, ignoring: str = "") -> _Properties:
    properties: _Properties = {}
    for child in () if element is None else element:
        name = local_name(child)
        if name == "eastAsianLayout":
            properties["combine"] = _attribute(child, "combine")
        elif name in _READ:
            properties[name] = _attribute(child, "val").lower() if name == "name" else _attribute(child, "val")
        elif name != ignoring and not name.endswith("Change"):
            properties |= _properties(child)
    return properties


def _attribute(element: Element, name: str) -> str:
    """By its local name, since Word's strict and transitional formats differ in namespace."""
    return next((value for key, value in element.items() if key.rpartition("}")[2] == name), "")


def _integer(value: str, default: int) -> int:
    return int(value) if re.fullmatch(r"[0-9]{1,4}", value) else default
