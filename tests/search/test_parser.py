import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.search.scanning import conditions, write
from zhushu.search.errors import QueryError
from zhushu.search.parser import parse
from zhushu.search.query import Either, Every, Near, Phrase

A, B, C = map(Phrase, "仁義禮")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("仁", A),
        ("学而时习", Phrase("學而時習")),
        ("子曰：「學而時習之，不亦說乎？」", Phrase("子曰學而時習之不亦說乎")),
        ('"仁 義"', Phrase("仁義")),
        ("“仁　義”", Phrase("仁義")),
        ('"仁 OR 義"', Phrase("仁or義")),
        ('"仁', A),
        ("仁[1]義(2)禮①", Phrase("仁義禮")),
        ("&KR0001;", Phrase("\U00100001")),
        ("Ｏrder", Phrase("order")),
        ("不亦?乎", Phrase("不亦?乎")),
        ("?仁??", A),
        ("仁 義", Every((A, B))),
        ("仁　AND　義", Every((A, B))),
        ("仁AND義", Every((A, B))),
        ("仁 ， 義", Every((A, B))),
        ("仁 or 義", Either((A, B))),
        ("仁|義", Either((A, B))),
        ("仁 義 OR 禮", Either((Every((A, B)), C))),
        ("仁（義 OR 禮）", Every((A, Either((B, C))))),
        ("仁 (義 OR 禮", Every((A, Either((B, C))))),
        ("仁) () 義", Every((A, B))),
        ("仁 NOT 義", Every((A,), (B,))),
        ("仁 AND NOT 義", Every((A,), (B,))),
        ("-義 仁", Every((A,), (B,))),
        ("仁-義", Phrase("仁義")),
        ("仁 NEAR 義", Near(A, B, 10)),
        ("仁NEAR/0義", Near(A, B, 0)),
        ("仁 NEAR/2 義 NEAR/3 禮", Every((Near(A, B, 2), Near(B, C, 3)))),
        ("禮 NOT 仁 NEAR/2 義", Every((C,), (Near(A, B, 2),))),
    ],
)
def test_a_query_is_read_as_the_manual_says(text, expected):
    assert parse(text).condition == expected


def test_exact_forms_are_not_folded():
    assert parse("学而时习", exact=True).condition == Phrase("学而时习")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "at least one character"),
        ("，？ ? * \0 \ud800", "at least one character"),
        ("之" * 201, "at most 200 characters"),
        ("之 " * 17, "at most 16 words"),
        ("(" * 6 + "之", "at most 5 deep"),
        ("仁 NEAR/51 義", "at most 50 characters"),
        ("仁 NEAR (義 OR 禮)", "not groups"),
        ("NOT 仁", "only narrows"),
        ("仁 OR NOT 義", "only narrows"),
        ("仁 AND", "missing"),
        ("OR 仁", "missing"),
        ("(仁 OR) 義", "missing"),
        ("仁 NOT NOT 義", "missing"),
    ],
)
def test_a_refusal_names_its_cause_or_limit(text, cause):
    with pytest.raises(QueryError, match=cause):
        parse(text)


@given(conditions)
def test_a_written_query_reads_back_as_itself(condition):
    assert parse(write(condition), exact=True).condition == condition


@settings(max_examples=300)
@given(st.lists(st.sampled_from([*'仁a1 ()（"“”?-|/', "AND", "OR", "NOT", "NEAR"]) | st.characters()).map("".join))
def test_any_text_is_parsed_or_refused(text):
    with contextlib.suppress(QueryError):
        assert isinstance(parse(text).condition, Phrase | Near | Every | Either)
