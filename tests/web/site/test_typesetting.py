import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import html

from zhushu.web.site.typesetting import abridged, flowing, highlighted, inline, language_of


@pytest.mark.parametrize(
    ("text", "language"),
    [
        ("鮮，少也", "zh-Hant"),
        ("鲜，少也", "zh-Hans"),
        ("皇后云", "zh-Hant"),
        ("学之为言效於人也", "zh-Hans"),
        ("", "zh-Hant"),
    ],
)
def test_a_texts_script_gives_its_language(text, language):
    assert language_of(text) == language


def test_a_private_use_character_is_kept_and_named():
    assert inline("甲\ue1e6") == '甲<span class="unencoded" title="U+E1E6">\ue1e6</span>'


def test_a_hard_wrap_is_joined_and_a_paragraph_is_kept():
    assert flowing("學而時\n習之。\n有朋\n\n自遠方 see\nalso") == "學而時習之。<br>有朋<br>自遠方 see also"


def test_a_long_lemma_keeps_its_ends():
    assert abridged("「學而時習之，不亦說乎？」", 7) == "學而時…亦說乎"


@given(
    st.text("學𠀀<>&\"'\ue000", max_size=12), st.lists(st.tuples(st.integers(0, 20), st.integers(0, 20)), max_size=3)
)
def test_highlighting_marks_the_spans_and_leaves_the_text_as_text(text, spans):
    tree = html.fragment_fromstring(highlighted(text, sorted(spans), offset=3), create_parent=True)
    assert tree.text_content() == text
    marked = [character for at, character in enumerate(text, 3) if any(start <= at < end for start, end in spans)]
    assert "".join(mark.text_content() for mark in tree.iter("mark")) == "".join(marked)
