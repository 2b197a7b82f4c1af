"""Turns the files of an edition into one Document, whatever their format and encoding."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import PurePosixPath

from zhushu.text.annotated import mark_annotations
from zhushu.text.character_table import apply_character_table
from zhushu.text.characters import HAN
from zhushu.text.decoding import decode, normalize_lines
from zhushu.text.document import Document, SourceFile
from zhushu.text.errors import InputError
from zhushu.text.joining import join
from zhushu.text.outline import outline
from zhushu.text.signatures import refuse_other_kinds
from zhushu.text.sources import unpack
from zhushu.text.wraps import find_wraps

_MANDOKU = re.compile(r"(?m)mode: *mandoku|^#\+(?:TITLE|PROPERTY):|<pb:[^<>\n]{1,80}>|¶ *\n+[^\n]{0,200}¶ *$")
_HTML = re.compile(r"(?i)<!doctype html|<html[\s>]")
_XML = re.compile(r"\s*(?:<\?xml|<!DOCTYPE|<(?:\w+:)?(?:TEI|teiCorpus)[\s>.])")
_HTML_FRAGMENT = re.compile(r"(?i)\s*<(?:head|body|div|p|h[1-6]|meta|section|article)[\s>]")


def read(
    files: Sequence[SourceFile], *, encoding: str | None = None, characters: Mapping[str, str] | None = None
) -> Document:
    """`encoding` names that of the text files; `characters` is a table from `read_character_table`."""
    if not files:
        raise InputError("No file was given. Choose a file, a folder or a zip.")
    members = unpack(files)
    filled = [member for member in members if member.content] or members[:1]
    parts: dict[int, Document] = {}
    likely = ""
    # The longest file comes first, because it shows the encoding of any that is too short to judge.
    for index in sorted(range(len(filled)), key=lambda index: -len(filled[index].content)):
        parts[index] = _read_file(filled[index], encoding, likely)
        likely = likely or parts[index].encoding
    document = join([parts[index] for index in sorted(parts)])
    if characters:
        document = replace(document, text=apply_character_table(document.text, characters))
    name = _name(filled)
    # A name in Chinese is the user's own title. Any other, such as `classic`, yields to a title on the first line.
    title = document.title or (name if HAN.search(name) else "")
    document = _finish(replace(document, title=title), filled[0].name if len(filled) == 1 else name)
    return replace(document, title=document.title or name)


def read_text(text: str, title: str = "") -> Document:
    """Text that is already decoded: plain, Mandoku, TEI or HTML."""
    text = re.sub("[\ud800-\udfff]", "\ufffd", normalize_lines(text.removeprefix("\ufeff")))
    document = _parse(text, title or "The text")
    return _finish(replace(document, title=title or document.title), title or "The text")


def _read_file(file: SourceFile, encoding: str | None, likely: str) -> Document:
    refuse_other_kinds(file)
    if file.content.startswith(b"PK\x03\x04"):
        from zhushu.text.formats.word import read_word

        return read_word(file)
    decoded = decode(file, encoding, likely=likely)
    return replace(_parse(decoded.text, file.name), encoding=decoded.encoding)


def _parse(text: str, name: str) -> Document:
    """The content decides, since files are often misnamed. The readers load late: lxml is slow to import."""
    suffix = PurePosixPath(name).suffix.lower()
    is_mandoku = _MANDOKU.search(text, 0, 4000) is not None
    if suffix in (".md", ".markdown") and not is_mandoku:
        from zhushu.text.formats.markdown import read_markdown

        return read_markdown(text)
    if text[:2000].lstrip().startswith("<"):
        is_xml = _XML.match(text) is not None or suffix in (".xml", ".tei")
        if _HTML.search(text, 0, 2000) or (_HTML_FRAGMENT.match(text) and not is_xml) or suffix in (".html", ".htm"):
            from zhushu.text.formats.html import read_html

            return read_html(text, name)
        if is_xml:
            from zhushu.text.formats.tei import read_tei

            return read_tei(text, name)
    if is_mandoku:
        from zhushu.text.formats.mandoku import read_mandoku

        return read_mandoku(text)
    return Document(text, wraps=find_wraps(text))


def _finish(document: Document, name: str) -> Document:
    if not document.text.strip():
        raise InputError("{name} is empty: it holds no text. If it is a scan, run OCR on it first.", name=name)
    if not HAN.search(document.text):
        raise InputError("{name} has no Chinese text. Check that it is the right file, and its encoding.", name=name)
    document = outline(document)
    return document if document.format == "mandoku" else mark_annotations(document)


def _name(files: Sequence[SourceFile]) -> str:
    """One file's name, or for several their folder's, or what their names share before a number."""
    paths = [PurePosixPath(file.name) for file in files]
    if len(paths) == 1:
        return paths[0].stem
    if paths[0].parent.name:
        return paths[0].parts[0]
    stems = Counter(re.sub(r"[\s_-]*[卷第]?[0-9一二三四五六七八九十百上中下]+卷?$", "", path.stem) for path in paths)
    return stems.most_common(1)[0][0] or paths[0].stem
