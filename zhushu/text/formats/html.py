"""Reads a web page, above all as Wikisource saves it: the text, its small-type notes and its footnotes."""

import re

from zhushu.text.annotated import MARK
from zhushu.text.document import Document
from zhushu.text.formats.builder import Builder, unbracket
from zhushu.text.formats.trees import Element, flow, local_name, parse_html
from zhushu.text.numerals import NUMERAL, value_of

_BLOCK = re.compile(r"p|div|br|hr|li|d[dtl]|[ou]l|tr|table|blockquote|pre|section|article|center|h[1-6]")
_SKIPPED_TAGS = {"head", "script", "style", "noscript", "template", "nav", "footer", "rt", "rp", "button", "select"}
# MediaWiki's furniture: edit links, contents, the header and licence boxes, variant tooltips, the footnote list.
_FURNITURE = re.compile(
    r"(?i)(?:^| )(?:toc|mw-editsection|mw-jump-link|mw-cite-backlink|noprint|ws-noexport|ws-header|header(?:Container|"
    r"template|_notes)|licen[cs]e(?:Container|tpl|Banner)?|navbox|catlinks|printfooter|references|variant-tooltip|"
    r"sisitem|sistersitebox)(?: |$)"
)
_HIDDEN = re.compile(r"display: *none|visibility: *hidden|font-size: *0(?:px|pt|em)? *(?:;|$)")
_SMALL = re.compile(r"font-size: *(?:(?:x+-)?small|0?\.[1-8][0-9]*r?em|[1-8][0-9]%)")
_NOTE_CLASSES = {"note", "annotation", "inlinecomment", "small", "zhu"}
_SITE = re.compile(r" [-–—|] (?:[維维]基文[庫库]|Wikisource).*")
_PASSAGE_NUMBER = re.compile(f"({NUMERAL})[之.·]({NUMERAL})")


def read_html(text: str, name: str) -> Document:
    root = parse_html(text, name)
    by_id = {element.get("id", ""): element for element in root.iter() if element.get("id")}
    heading = by_id.get("firstHeading", root.find(".//title"))
    title, _, subpage = _SITE.sub("", _words(heading) if heading is not None else "").partition("/")
    content = by_id.get("mw-content-text", root)
    reader = _Reader(by_id)
    if subpage:  # a wiki names the chapter in the page's title, as in 論語/學而第一
        reader.builder.write(subpage)
        reader.builder.end_paragraph(heading=1)
    reader.content(content, preformatted=False)
    return reader.builder.document(title.strip(), "html")


class _Reader:
    def __init__(self, by_id: dict[str, Element]) -> None:
        self.builder = Builder()
        self._footnotes = {key: element for key, element in by_id.items() if key.startswith("cite_note")}

    def content(self, element: Element, *, preformatted: bool) -> None:
        self._text(element.text, preformatted)
        for child in element:
            self._element(child, preformatted)
            self._text(child.tail, preformatted)

    def _text(self, text: str | None, preformatted: bool) -> None:
        first, *others = (text or "").split("\n") if preformatted else [flow(text)]
        self.builder.write(first)
        for line in others:
            self.builder.end_paragraph()
            self.builder.write(line)

    def _element(self, element: Element, preformatted: bool) -> None:
        name, classes = local_name(element), element.get("class", "").split()
        if "pagenum" in classes:
            self.builder.page("", element.get("data-page-number") or element.get("id") or "")
        elif "reference" in classes:
            self._footnote(element)
        elif _is_furniture(element):
            return
        elif name == "img":
            # Wikisource shows a character that Unicode lacks as a picture, and gives the nearest one as its text.
            self.builder.write(alt if len(alt := element.get("alt", "")) == 1 else "")
        elif _BLOCK.fullmatch(name):
            self.builder.end_paragraph()
            self._inside(element, preformatted or name == "pre", small=not _NOTE_CLASSES.isdisjoint(classes))
            self.builder.end_paragraph(heading=int(name[1]) if name[-1].isdigit() else 0)
        else:
            small = name in ("small", "sub") or not _NOTE_CLASSES.isdisjoint(classes)
            self._inside(element, preformatted, small=small or _SMALL.search(element.get("style", "")) is not None)

    def _inside(self, element: Element, preformatted: bool, *, small: bool) -> None:
        if not small or self.builder.in_note or MARK.fullmatch(words := _words(element)):
            self.content(element, preformatted=preformatted)
        elif number := _PASSAGE_NUMBER.fullmatch(words):
            self.builder.number(f"{value_of(number[1])}.{value_of(number[2])}")
        else:
            self.builder.open_note()
            if len(element):
                self.content(element, preformatted=preformatted)
            else:
                self.builder.write(unbracket(words))
            self.builder.close_note()

    def _footnote(self, call: Element) -> None:
        for link in call.iter("a"):
            # Popped, so that a note which is called many times cannot multiply the text.
            note = self._footnotes.pop(link.get("href", "").rpartition("#")[2], None)
            if note is not None:
                self.builder.footnote(_words(note))


def _is_furniture(element: Element) -> bool:
    return (
        local_name(element) in _SKIPPED_TAGS
        or element.get("hidden") is not None
        or _FURNITURE.search(f"{element.get('id', '')} {element.get('class', '')}") is not None
        or _HIDDEN.search(element.get("style", "")) is not None
    )


def _words(element: Element) -> str:
    inner = (("" if _is_furniture(child) else _words(child)) + flow(child.tail) for child in element)
    return (flow(element.text) + "".join(inner)).strip()
