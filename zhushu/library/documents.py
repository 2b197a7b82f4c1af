"""Rebuilds the pure packages' `Document` and `Classic` from an edition's rows."""

from dataclasses import fields
from typing import Any, get_args, get_origin, get_type_hints

from zhushu.library.models import Edition, Source, Text
from zhushu.text import classic as pure
from zhushu.text.document import Document, SourceFile, Span
from zhushu.text.reading import read


def read_source(source: Source) -> Document:
    """Reads the stored bytes afresh, with today's readers."""
    files = [SourceFile(file.name, bytes(file.content)) for file in source.files.all()]
    return read(files, encoding=source.encoding or None, characters=source.characters or None)


def structure_of(document: Document) -> dict[str, Any]:
    return {field.name: getattr(document, field.name) for field in fields(document) if field.name != "text"}


def load_document(edition: Edition) -> Document:
    """The document that the edition's stored offsets count in."""
    stored = Text.objects.get(edition=edition)
    values: dict[str, Any] = {}
    for name, hint in get_type_hints(Document).items():
        if name in stored.structure:
            value = stored.structure[name]
            values[name] = tuple(get_args(hint)[0](*mark) for mark in value) if get_origin(hint) is tuple else value
    return Document(text=stored.content, **values)


def load_classic(edition: Edition) -> pure.Classic:
    """A classic's edition, divided as its stored rows divide it."""
    chapters = edition.chapters.order_by("number").values_list("number", "title", "start", "end")
    columns = ("number", "chapter__number", "start", "end", "title", "sentences")
    passages = list(edition.passages.order_by("start").values_list(*columns))
    return pure.Classic(
        document=load_document(edition),
        chapters=tuple(pure.Chapter(*row) for row in chapters),
        passages=tuple(pure.Passage(*row[:-1]) for row in passages),
        sentences=tuple(Span(*span) for row in passages for span in row[-1]),
    )
