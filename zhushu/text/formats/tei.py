"""Reads TEI XML: divisions and heads, numbered paragraphs, page breaks, and notes inline or pointed to."""

import re

from zhushu.text.characters import HAN, encode_entities
from zhushu.text.document import Document
from zhushu.text.errors import InputError
from zhushu.text.formats.builder import Builder
from zhushu.text.formats.trees import Element, flow, local_name, parse_xml

_ID = "{http://www.w3.org/XML/1998/namespace}id"
_BLOCKS = {"p", "ab", "lg", "item", "row", "byline", "trailer", "opener", "closer", "sp", "list", "table", "body"}
_DIVISION = re.compile(r"div[0-9]?")
_SKIPPED = {"teiHeader", "fw", "del", "rdg", "rdgGrp", "figDesc", "facsimile", "mulu", "rt", "index", "standOff"}
# Of the alternatives in <choice>, the one that the edition prints.
_AS_PRINTED = ("orig", "sic", "abbr")
_LAYERS = {
    "commentary": "注",
    "subcommentary": "疏",
    "translation": "譯",
    **dict.fromkeys(["editorial", "critical", "textual", "collation", "orig", "mod"], "校"),
}


def read_tei(text: str, name: str) -> Document:
    root = parse_xml(text, name)
    if local_name(root) not in ("TEI", "TEI.2", "teiCorpus", "text", "body", "div"):
        raise InputError(
            "{name} is XML but not TEI: its root is <{root}>. Give TEI, or plain text.",
            name=name,
            root=local_name(root),
        )
    titles = [flow("".join(map(str, title.itertext()))).strip() for title in root.iterfind(".//{*}titleStmt/{*}title")]
    reader = _Reader(root)
    reader.element(root, ())
    return reader.builder.document(next(filter(HAN.search, titles), "") or next(iter(titles), ""), "tei")


class _Reader:
    def __init__(self, root: Element) -> None:
        self.builder = Builder()
        self._juan = ""
        self._front_matter = False
        # A note that stands apart is read at the element that points to it, or at which it points.
        notes = list(root.iter("{*}note"))
        by_id = {note.get(_ID): note for note in notes if note.get(_ID)}
        targets = {element.get(_ID): element for element in root.iter() if element.get(_ID)}
        self._called_at: dict[Element, list[Element]] = {}
        self._moved: set[Element] = set()
        calls = [(call, by_id.get(_target(call))) for call in root.iter("{*}ref", "{*}ptr")]
        for place, note in [*calls, *((targets.get(_target(note)), note) for note in notes)]:
            if place is not None and note is not None and note not in self._moved and _is_running_text(place):
                self._called_at.setdefault(place, []).append(note)
                self._moved.add(note)

    def element(self, element: Element, numbers: tuple[str, ...]) -> None:
        """`numbers` has the `n` of each division round the element, outermost first."""
        name = local_name(element)
        if name in _SKIPPED or element in self._moved:
            return
        is_division = _DIVISION.fullmatch(name) is not None
        if name == "note":
            self._note(element, called=element.get("place") in ("foot", "bottom", "end"))
        elif is_division or name in _BLOCKS or name in ("head", "titlePage"):
            self._block(element, name, (*numbers, element.get("n", "")) if is_division else numbers)
            return
        elif name == "choice" and len(element):
            self.element(next((child for child in element if local_name(child) in _AS_PRINTED), element[0]), numbers)
        elif name == "pb":
            self.builder.page(self._juan, element.get("n", "").rpartition("_")[2])
        elif name == "milestone" and element.get("unit") == "juan":
            self._juan = element.get("n", "")
        elif name == "gap" or (name == "g" and not element.text):
            known = re.search(r"KR[0-9]{4}", element.get("ref", ""))
            self.builder.write(encode_entities(f"&{known[0]};") if known else "〓")
        elif not (name == "ref" and element in self._called_at and not HAN.search(element.text or "")):
            self._content(element, numbers)
        self._called_notes(element)

    def _block(self, element: Element, name: str, numbers: tuple[str, ...]) -> None:
        outside = self._front_matter
        self.builder.end_paragraph(front_matter=outside)
        self._front_matter |= name == "titlePage" or element.get("type") in ("contents", "toc")
        if element.get("type") in ("juan", "卷"):
            self._juan = element.get("n", self._juan)
        own = element.get("n", "")
        is_passage = name in ("p", "ab", "lg") or (_DIVISION.fullmatch(name) and "." in own)
        if own and is_passage and not self.builder.in_note:
            self.builder.number(own if "." in own else ".".join([*filter(None, numbers[-1:]), own]))
        self._content(element, numbers)
        self._called_notes(element)
        level = max(1, len(numbers)) if name == "head" else 0
        self.builder.end_paragraph(heading=level, front_matter=self._front_matter)
        self._front_matter = outside

    def _content(self, element: Element, numbers: tuple[str, ...]) -> None:
        self.builder.write(flow(element.text))
        for child in element:
            self.element(child, numbers)
            self.builder.write(flow(child.tail))

    def _note(self, note: Element, *, called: bool) -> None:
        kind = note.get("type", "")
        layer = kind if 0 < len(kind) <= 2 and all(map(HAN.match, kind)) else _LAYERS.get(kind, "")
        if called and self.builder.in_note:
            self.builder.footnote(flow("".join(map(str, note.itertext()))), layer)
            return
        self.builder.open_note(layer, called=called)
        self._content(note, ())
        self.builder.close_note()

    def _called_notes(self, element: Element) -> None:
        for note in self._called_at.get(element, ()):
            self._note(note, called=True)


def _target(element: Element) -> str:
    return (element.get("targetEnd") or element.get("target") or "").rpartition("#")[2]


def _is_running_text(element: Element) -> bool:
    """Whether the element is sure to be read in its place. Notes that pointed into each other would never be."""
    names = {local_name(element), *map(local_name, element.iterancestors())}
    return not names & {"note", "choice", *_SKIPPED}
