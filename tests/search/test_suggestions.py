import pytest

from tests.search.shelves import add_classic, add_commentary
from zhushu.search.suggestions import suggest


@pytest.fixture(autouse=True)
def library(db):
    classic = add_classic("君子")
    rejected = {"headword": "君臣", "definition": "某", "review": "rejected"}
    glosses = [
        ("君陳", "某"),
        ("君子", "某"),
        ("君子", "某"),
        ("君", "某"),
        ("君\U00020000", "某"),
        ("鮮", "某"),
        rejected,
    ]
    add_commentary(classic, "集注", glosses=glosses, index=False)
    add_commentary(classic, "草稿", glosses=[("君王", "某")], index=False, state="draft")


def test_public_headwords_come_shortest_first_and_then_most_glossed():
    assert suggest("君", limit=3) == [("君", 1), ("君子", 2), ("君陳", 1)]
    assert suggest("君")[3:] == [("君\U00020000", 1)]


def test_any_form_of_a_character_finds_its_headword():
    assert suggest(" 鲜") == [("鮮", 1)]


@pytest.mark.parametrize("prefix", ["", "%", "_", "\0", "\ud800", "君" * 5000])
def test_odd_text_suggests_nothing(prefix):
    assert suggest(prefix) == []
