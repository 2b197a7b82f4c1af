from hypothesis import given
from hypothesis import strategies as st

from tests.books import made_up_book
from zhushu.library.anchors import Anchor, Locator, bare

BOOK = made_up_book(12)[1]


def found(old, start, end, new):
    return Locator(new).find(Anchor(*Locator(old).anchor(start, end)))


@given(st.data(), st.text("序文甲乙，。\n𠀀a", max_size=40), st.integers(0, len(BOOK)))
def test_a_span_is_found_again_wherever_text_is_inserted_outside_it(data, inserted, at):
    start = data.draw(st.sampled_from([index for index, each in enumerate(BOOK) if bare(each)]))
    end = min(len(BOOK), start + data.draw(st.integers(1, 12)))
    at = start if start < at < end else at
    span = found(BOOK, start, end, BOOK[:at] + inserted + BOOK[at:])
    near_an_edge = min(len(bare(BOOK[:start])), len(bare(BOOK[end:]))) < 10
    assert (span is None and near_an_edge) or span.start == start + len(inserted) * (at <= start)


def test_punctuation_and_script_may_differ():
    old, new = "犯上，謂干犯在上之人。鮮，少也。作亂", "序犯上谓干犯在上之人鲜少也作乱"
    assert new[slice(*found(old, old.index("鮮"), old.index("作"), new))] == "鲜少也"


def test_a_repeated_passage_does_not_stand_in_for_one_that_is_gone():
    first, second = (
        "學而第一。巧言令色，鮮矣仁。鮮，少也。曾子曰。",
        "陽貨第十七。巧言令色，鮮矣仁。鮮，少也。惡紫之奪朱。",
    )
    start = first.index("鮮，少")
    assert found(first + second, start, start + 4, second) is None
    assert found(first + second, start, start + 4, second + first).start == len(second) + start


def test_places_that_are_alike_in_all_their_context_are_told_apart_by_their_order():
    verse = BOOK[:120]
    start = len(verse) + 60
    assert found(verse * 3, start, start + 4, "序" * 500 + verse * 3).start == start + 500
    assert found(verse * 3, start, start + 4, "序" + verse * 2) is None
