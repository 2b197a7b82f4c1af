import random

import pytest

from zhushu.text.decoding import decode
from zhushu.text.document import SourceFile
from zhushu.text.errors import DoubtfulEncodingError, InputError
from zhushu.text.folding import to_simplified
from zhushu.text.reading import read

TEXT = (
    "學而第一\n子曰：「學而時習之，不亦說乎？」說，喜意也。\n有子曰：「其為人也孝弟，而好犯上者，鮮矣。」鮮，少也。\n"
)
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "gb18030", "gbk", "big5", "cp950"]


def text_of(content, encoding=None):
    return decode(SourceFile("a.txt", content), encoding).text


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_every_encoding_and_line_end_gives_the_same_text(encoding, line_end):
    assert text_of(TEXT.replace("\n", line_end).encode(encoding)) == TEXT


@pytest.mark.parametrize(("text", "encoding"), [(TEXT, "big5"), (TEXT, "gbk"), (to_simplified(TEXT), "gbk")])
def test_no_excerpt_is_silently_misread(text, encoding):
    for length in (1, 2, 3, 5, 8, 13):
        for start in range(len(text) - length):
            excerpt = text[start : start + length]
            try:
                assert text_of(excerpt.encode(encoding)) == excerpt
            except DoubtfulEncodingError as doubt:
                assert length < 13
                assert " ".join(excerpt.split()) in doubt.readings.values()


def test_a_doubtful_file_shows_both_readings_and_can_be_settled():
    content = "鄭".encode("big5")
    with pytest.raises(DoubtfulEncodingError, match="--encoding") as doubt:
        text_of(content)
    assert doubt.value.readings["cp950"] == "鄭"
    assert doubt.value.readings["gb18030"] == content.decode("gb18030")
    assert text_of(content, "Big5") == "鄭"


def test_a_short_file_takes_the_encoding_of_its_set():
    files = [SourceFile("1.txt", "鄭".encode("big5")), SourceFile("2.txt", TEXT.encode("big5"))]
    assert read(files).text == "鄭\n" + TEXT


def test_damaged_big5_is_refused_though_gb18030_could_read_it():
    content = TEXT.encode("big5") + b"\xb0\x90"
    content.decode("gb18030")
    with pytest.raises(InputError, match="not valid cp950 at line 4"):
        text_of(content)


def test_truncated_utf8_names_the_line():
    with pytest.raises(InputError, match="not valid utf-8 at line 3"):
        text_of(TEXT.encode()[:-3])


def test_user_defined_big5_characters_become_private_use():
    assert text_of(TEXT.encode("big5") + b"\xfa\x40\x8e\x40") == TEXT + "\ue000\ue311"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_proof_in_the_bytes_overrules_the_named_encoding(encoding):
    assert text_of(TEXT.encode(encoding), "gbk") == TEXT


def test_another_encoding_is_read_only_when_named_or_declared():
    text = "子曰、學而時習之、不亦說乎。有朋自遠方來、不亦樂乎。".replace("說", "悦")
    with pytest.raises(DoubtfulEncodingError):
        text_of(text.encode("shift_jis"))
    assert text_of(text.encode("shift_jis"), "shift_jis") == text
    page = f'<meta charset="Shift_JIS">{text}'
    assert text_of(page.encode("shift_jis")) == page


@pytest.mark.parametrize("name", ["klingon", "base64", "rot13", "a\0"])
def test_an_unknown_encoding_is_refused(name):
    with pytest.raises(InputError, match="not an encoding"):
        text_of(TEXT.encode(), name)


@pytest.mark.parametrize(
    ("content", "advice"),
    [
        (b"", "is empty"),
        (b"\xef\xbb\xbf \r\n", "is empty"),
        (b"%PDF-1.7\n", "a PDF"),
        (b"\x89PNG\r\n\x1a\n", "OCR"),
        (b"\xff\xd8\xff\xe0", "OCR"),
        (b"II*\0", "OCR"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "save it as .docx"),
        (b"{\\rtf1\\ansi", "save it as .docx"),
        (b"Rar!\x1a\x07", "not a zip"),
        (random.Random(1).randbytes(4000), "binary"),
        (bytes(4000), "empty|binary"),
        (b"\x7fELF\x02\x01\x01" + bytes(9) + b"\x03\0>\0\x01", "binary"),
        (b"The Master said", "no Chinese text"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_text_is_refused_with_advice(read_file, content, advice):
    with pytest.raises(InputError, match=advice):
        read_file("a.txt", content)
