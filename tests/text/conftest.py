"""Builders of sample files, and the checks that every Document and Classic must pass."""

import io
import re
import zipfile
from itertools import pairwise

import pytest

from zhushu.text.document import SourceFile
from zhushu.text.reading import read

WORD = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'


def _zip(members, compression=zipfile.ZIP_DEFLATED):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, member in members.items():
            archive.writestr(zipfile.ZipInfo(name), member, compression)
    return content.getvalue()


@pytest.fixture(scope="session")
def zip_of():
    return _zip


@pytest.fixture(scope="session")
def docx_of():
    def build(body, **parts):
        members = {f"word/{name}.xml": f"<w:{name} {WORD}>{xml}</w:{name}>" for name, xml in parts.items()}
        return _zip({"word/document.xml": f"<w:document {WORD}><w:body>{body}</w:body></w:document>", **members})

    return build


@pytest.fixture(scope="session")
def check_document():
    def check(document):
        text = document.text
        assert not re.search("[\0\r]", text + document.title)
        for marks in (document.marked_notes, document.headings, document.front_matter, document.wraps):
            assert all(0 <= mark.start < mark.end <= len(text) for mark in marks)
            assert all(left.end <= right.start for left, right in pairwise(marks))
        for marks in (document.pages, document.numbers):
            starts = [mark.start for mark in marks]
            assert starts == sorted(starts)
            assert all(0 <= start < len(text) for start in starts)
        assert all(text[start:end].isspace() for start, end in document.wraps)
        assert all(-1 <= note.anchor < note.start for note in document.marked_notes)

    return check


@pytest.fixture(scope="session")
def check_classic():
    def check(classic):
        numbers = [passage.number for passage in classic.passages]
        assert len(set(numbers)) == len(numbers)
        assert all(re.fullmatch(r"[\w.-]+", number) for number in numbers)
        assert [chapter.number for chapter in classic.chapters] == list(range(1, len(classic.chapters) + 1))
        for spans in (classic.chapters, classic.passages, classic.sentences):
            assert all(span.start < span.end for span in spans)
            assert all(left.end <= right.start for left, right in pairwise(spans))
        for passage in classic.passages:
            chapter = classic.chapters[passage.chapter - 1]
            assert chapter.start <= passage.start < passage.end <= chapter.end
        passages = iter(classic.passages)
        passage = next(passages)
        for sentence in classic.sentences:
            while passage.end <= sentence.start:
                passage = next(passages)
            assert passage.start <= sentence.start < sentence.end <= passage.end

    return check


@pytest.fixture(scope="session")
def read_file(check_document):
    def read_one(name, content, **options):
        document = read([SourceFile(name, content.encode() if isinstance(content, str) else content)], **options)
        check_document(document)
        return document

    return read_one


@pytest.fixture(scope="session")
def words():
    """The text under each of a document's marks."""
    return lambda document, marks: [document.text[mark.start : mark.end] for mark in marks]
