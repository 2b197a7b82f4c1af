"""Whatever the input, a reader gives a well-formed Document or an InputError, and what it gives can be divided."""

import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from zhushu.text.catalog import read_catalog
from zhushu.text.character_table import read_character_table
from zhushu.text.division import divide
from zhushu.text.errors import InputError
from zhushu.text.reading import read_text

WORDS = [
    "子曰",
    "學而時習之",
    "學而第一",
    "卷二",
    "目錄",
    "《關雎》",
    "也",
    "的",
    "，",
    "。",
    "「",
    "」",
    '"',
    "○",
    "\n",
    "\n\n",
    "　",
    " ",
]
NOTES = ["①", "②", "[1]", "1.", "1.2", "【注释】", "【译文】", "【原文】", "(", ")", "（", "）", "\0", "\x0c", "\ufeff"]
MANDOKU = ["¶\n", "/", "<pb:a_1-2b>", "** ", "* 1 ", "A1.1", "B", "&KR0001;", "# ", "#+TITLE:", "[孑*(焉-正)]"]
MARKDOWN = [
    "# ",
    "## ",
    "---\n",
    "> ",
    "**",
    "[^1]",
    "[^1]:",
    "^[",
    "]",
    "<small>",
    "</small>",
    "&#0;",
    "&#13;",
    "[a](#b)",
]
TEI = [
    "p",
    'p n="1"',
    'div n="1.2"',
    "head",
    "note",
    'note place="foot"',
    'note xml:id="a"',
    'note target="#b"',
    "choice",
]
TEI += ['ref target="#a"', 'anchor xml:id="b"', 'pb n="1"', "gap", 'div type="contents"', "titlePage"]
HTML = ["p", "h2", "small", "pre", "br", "title", 'sup class="reference"', 'a href="#cite_note1"', 'li id="cite_note1"']
HTML += ['span class="pagenum"', 'div class="note"', 'img alt="學"']
WORD = ["w:p", "w:r", "w:t", "w:rPr", "w:pPr", 'w:sz w:val="9"', 'w:sz w:val="x"', "w:br", 'w:outlineLvl w:val="0"']
WORD += ['w:footnoteReference w:id="1"', 'w:numId w:val="1"', "w:txbxContent"]


def texts(tokens, size=40):
    return st.lists(st.sampled_from(tokens), max_size=size).map("".join)


def trees(tags):
    def element(children):
        parts = st.tuples(st.sampled_from(tags), st.lists(children, max_size=4).map("".join))
        return parts.map(lambda part: f"<{part[0]}>{part[1]}</{part[0].split()[0]}>")

    return st.lists(st.recursive(texts(WORDS + NOTES[:12], 3), element, max_leaves=10), max_size=5).map("".join)


@pytest.fixture(scope="session")
def survives(read_file, check_classic):
    def attempt(name, content):
        with contextlib.suppress(InputError):
            check_classic(divide(read_file(name, content)))

    return attempt


@given(texts(WORDS + NOTES))
def test_plain_text(survives, text):
    survives("a.txt", text)


@given(texts(WORDS + NOTES[:12]))
def test_plain_text_is_kept_as_it_is(text):
    assert read_text("學" + text).text == "學" + text


@given(texts(WORDS + NOTES + MANDOKU * 2))
def test_mandoku(survives, text):
    survives("a.txt", "#+TITLE: 論語\n" + text)


@given(texts(WORDS + NOTES + MARKDOWN * 2))
def test_markdown(survives, text):
    survives("a.md", text)


@given(trees(TEI))
def test_tei(survives, xml):
    survives("a.xml", f"<TEI>{xml}</TEI>")


@given(trees(HTML))
def test_html(survives, html):
    survives("a.html", f"<html>{html}")


@given(st.lists(st.tuples(trees(WORD), texts(WORDS + NOTES[:12], 4)), max_size=4))
def test_word(survives, docx_of, runs):
    body = "".join(f"<w:p><w:r>{xml}<w:t>{text}</w:t></w:r></w:p>" for xml, text in runs)
    note = '<w:footnote w:id="1"><w:p><w:r><w:t>注</w:t></w:r></w:p></w:footnote>'
    survives("a.docx", docx_of(body, footnotes=note))


@given(st.booleans(), st.lists(st.tuples(st.integers(0, 999), st.integers(0, 255)), min_size=1, max_size=3))
def test_damaged_archives(survives, zip_of, docx_of, word, changes):
    content = bytearray(docx_of("<w:p><w:r><w:t>子曰</w:t></w:r></w:p>") if word else zip_of({"卷.txt": "子曰學"}))
    for position, byte in changes:
        content[position % len(content)] = byte
    survives("a.zip", bytes(content))


@given(st.binary(max_size=60))
def test_any_bytes(survives, content):
    survives("a.txt", content)
    with contextlib.suppress(InputError):
        assert all(len(name) == len(form) == 1 for name, form in read_character_table(b"KR0001 " + content).items())


@given(texts(["path", "year", "title", ",", "\t", ";", '"', "\n", "論語", "-4", "a.txt", "\0", "#"], 20))
def test_catalogs(tmp_path_factory, text):
    path = tmp_path_factory.getbasetemp() / "fuzzed.csv"
    path.write_text("path," + text, "utf-8")
    with contextlib.suppress(InputError):
        assert all(isinstance(row.year, int | None) for row in read_catalog(path))
