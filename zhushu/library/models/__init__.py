"""The library's tables."""

from zhushu.library.models.commentary import Gloss, Note, Quotation
from zhushu.library.models.corrections import Change, Correction
from zhushu.library.models.editions import Edition, Source, SourceFile, Text, Work
from zhushu.library.models.passages import Chapter, Passage
from zhushu.library.models.relations import ParsedPassage, Relation

__all__ = [
    "Change",
    "Chapter",
    "Correction",
    "Edition",
    "Gloss",
    "Note",
    "ParsedPassage",
    "Passage",
    "Quotation",
    "Relation",
    "Source",
    "SourceFile",
    "Text",
    "Work",
]
