import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.search.scanning import LETTERS, PUNCTUATION, conditions, scan, write
from zhushu.search.highlights import find_marks
from zhushu.search.parser import parse
from zhushu.search.tokens import locate, tokens_of
from zhushu.text.document import Span


@pytest.mark.parametrize(
    ("query", "text", "marks"),
    [
        ("習之不亦", "學而時習之，\n不亦說乎", [(3, 9)]),
        ("之", "\U00020000\U00031350\U00100001之", [(3, 4)]),
        ("葛之", "葛\U000e0100之覃", [(0, 3)]),
        ("&KR0001;之", "其&KR0001;之", [(1, 10)]),
        ("時習", "學而時①習", [(2, 5)]),
        ("之之", "之之之", [(0, 3)]),
        ("仁 NEAR/1 義", "仁者人也仁與義", [(4, 5), (6, 7)]),
        ("仁 OR (義 NOT 禮)", "仁義禮", [(0, 1)]),
    ],
)
def test_marks_cover_just_the_words_that_match(query, text, marks):
    assert list(find_marks(parse(query), text)) == marks


@given(conditions, st.text(LETTERS + PUNCTUATION, min_size=10), st.booleans())
def test_a_text_has_marks_exactly_when_a_scan_finds_it(condition, text, exact):
    assert bool(find_marks(parse(write(condition), exact=exact), text)) == scan(condition, text, exact)


@given(st.lists(st.characters() | st.sampled_from(["之", "&KR0012;", "[3]", "，", "Ａ"])).map("".join))
def test_every_token_is_located_where_it_stands(text):
    tokens = tokens_of(text)
    places = locate(text, (), [Span(n, n + 1) for n in range(len(tokens))])
    assert [tokens_of(text[start:end]) for start, end in places] == list(tokens)
