"""A classic divided into chapters, citable passages and sentences."""

from dataclasses import dataclass

from zhushu.text.document import Document, Span


@dataclass(frozen=True, slots=True)
class Chapter:
    number: int  # from 1, in the order of the book
    title: str
    start: int
    end: int


@dataclass(frozen=True, slots=True)
class Passage:
    number: str  # unique in the classic and safe in a URL: the edition's own, or else chapter and paragraph (`1.2`)
    chapter: int
    start: int
    end: int
    title: str = ""  # of the section within the chapter, such as an ode or a year


@dataclass(frozen=True, slots=True, weakref_slot=True)
class Classic:
    """Passages and sentences are in text order and never overlap; every sentence lies within one passage."""

    document: Document
    chapters: tuple[Chapter, ...]
    passages: tuple[Passage, ...]
    sentences: tuple[Span, ...]

    @property
    def text(self) -> str:
        return self.document.text
