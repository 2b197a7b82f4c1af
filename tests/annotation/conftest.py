"""Builds a one-note commentary, so that tests of glosses do not depend on alignment."""

import pytest

from zhushu.alignment.model import Quotation
from zhushu.annotation.glosses import extract_glosses
from zhushu.annotation.model import Note
from zhushu.text.classic import Classic, Passage
from zhushu.text.document import Document, Span


@pytest.fixture(scope="session")
def glosses_of():
    def extract(words, note, *, layer="注", title="", wraps=(), marked_notes=(), **options):
        classic = Classic(Document(words), (), (Passage("1.1", 1, 0, len(words)),), (Span(0, len(words)),))
        commentary = Document(words + note, title=title, wraps=wraps, marked_notes=marked_notes)
        quotation = Quotation(0, len(words), 0, len(words))
        notes = [Note(len(words), len(commentary.text), 0, len(words), layer)]
        return extract_glosses(classic, commentary, [quotation], notes, **options)

    return extract
