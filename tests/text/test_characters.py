import pytest
from hypothesis import given
from hypothesis import strategies as st

from zhushu.text.character_table import read_character_table
from zhushu.text.characters import count_special, encode_entities, is_han, name_entities
from zhushu.text.errors import InputError

WOODBLOCK = "#+TITLE: 論語\n邢\ue1e6曰&KR0003;(音悅/&KR0003;[孑*(焉-正)]〓)¶\n"


def test_text_characters_include_extensions_and_placeholders():
    assert all(map(is_han, "學㐀𠀀\U00031350\uf900\ue1e6\U00100001〓□〇䷀"))
    assert not any(map(is_han, ["a", "，", "○", " ", "", "學而"]))


@given(st.integers(0, 9999))
def test_an_entity_is_one_code_point_that_can_be_named_again(number):
    entity = f"&KR{number:04};"
    assert is_han(encode_entities(entity))
    assert name_entities(encode_entities(entity)) == entity


def test_special_characters_are_kept_and_counted(read_file):
    counts = count_special(read_file("a.txt", WOODBLOCK).text)
    assert counts.private_use == {"U+E1E6": 1}
    assert counts.unencoded == {"&KR0003;": 2, "[孑*(焉-正)]": 1, "〓": 1}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "gb18030"])
def test_a_table_replaces_characters_without_moving_offsets(read_file, encoding):
    rows = "#+STARTUP: x\r\nKR0003\t00039566\t\t說\t[[file:a.png]]\r\nKR0004\t1\t\t\t\r\nU+E1E6,昺\r\n"
    table = read_character_table(rows.encode(encoding))
    document = read_file("a.txt", WOODBLOCK, characters=table)
    assert document.text.startswith("邢昺曰說(音悅說")
    assert document.marked_notes == read_file("a.txt", WOODBLOCK).marked_notes


def test_the_exact_form_is_preferred_to_the_standard_one():
    assert read_character_table("KR0001\t40\t𫠦\t所".encode()) == {encode_entities("&KR0001;"): "𫠦"}


def test_a_table_that_cannot_be_used_is_refused(read_file):
    with pytest.raises(InputError, match="no usable row"):
        read_character_table(b"name,value\n")
    with pytest.raises(InputError, match="one Chinese character for another"):
        read_file("a.txt", WOODBLOCK, characters={"KR0003": "說文"})
