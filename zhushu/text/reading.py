"""Turns the files of an edition into one Document, whatever their format and encoding."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import PurePosixPath

from zhushu.text.characters import HAN
from zhushu.text.document import Document, SourceFile
from zhushu.text.errors import InputError
from zhushu.text.formats.mandoku import is_mandoku, read_mandoku
from zhushu.text.outline import outline
from zhushu.text.sources import unpack
from zhushu.text.wraps import find_wraps


def read(
    files: Sequence[SourceFile], *, encoding: str | None = None, characters: Mapping[str, str] | None = None
) -> Document:
    files = unpack(files)
    text = "\n".join(file.content.decode(encoding or "utf-8-sig") for file in files)
    document = read_text(text)
    if not HAN.search(document.text):
        raise InputError(f"{files[0].name} has no Chinese text.")
    return replace(document, title=document.title or PurePosixPath(files[0].name).stem)


def read_text(text: str, title: str = "") -> Document:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    return outline(read_mandoku(text) if is_mandoku(text) else Document(text, title, wraps=find_wraps(text)))
