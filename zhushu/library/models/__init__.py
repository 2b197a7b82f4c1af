"""The library's tables."""

from zhushu.library.models.commentary import Gloss, Note, Quotation
from zhushu.library.models.editions import Edition, Source, SourceFile, Text, Work
from zhushu.library.models.passages import Chapter, Passage

__all__ = ["Chapter", "Edition", "Gloss", "Note", "Passage", "Quotation", "Source", "SourceFile", "Text", "Work"]
