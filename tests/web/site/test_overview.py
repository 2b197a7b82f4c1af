import pytest

from zhushu.web.site.radicals import OTHER, RADICALS, radical_of, strokes_of


def test_the_library_lists_commentaries_by_date_with_coverage_and_words(sample_library, show):
    page = show("/")
    rows = [page.text(row) for row in page.tree.xpath("//tbody/tr")]
    assert [row.split()[:4] for row in rows] == [
        ["魏", "242", "論語集解", "何晏"],
        ["宋", "999", "論語注疏", "邢昺"],
        ["宋", "1177", "論語集注", "朱熹"],
    ]
    assert all("100%" in row for row in rows)
    assert "朋" in page.texts("favourites")[0]


def test_an_empty_library_says_how_to_fill_it(db, show):
    assert "zhushu import" in show("/").texts("empty")[0]
    assert show("/headwords").all("empty")


def test_words_are_ranked_by_passages_so_a_second_edition_adds_nothing(lunyu, show):
    lunyu("集注", "孝，順也。鮮，少也。", "鮮，少也。", label="甲")
    lunyu("集注", "孝，順也。孝，善事父母也。", label="乙")
    page = show("/headwords")
    assert [page.text(item) for item in page.all("words")[0]] == ["鮮 2", "孝 1"]


@pytest.mark.parametrize(
    ("query", "words"),
    [("radical=魚", ["鮮"]), ("kind=form", ["共", "說"]), ("containing=上", ["犯上"]), ("meaning=少", ["鮮"])],
)
def test_the_index_can_be_browsed(sample_library, show, query, words):
    page = show(f"/headwords?{query}")
    assert [word for listed in page.all("words") for word in page.texts("text", listed)] == words


def test_characters_are_filed_under_their_kangxi_radicals():
    assert list(RADICALS) == sorted(RADICALS)
    assert [radical_of(word) for word in ("一", "仁", "說", "慍", "君子", "龠", "𠀀", "a")] == [
        *"一人言心口龠",
        OTHER,
        OTHER,
    ]
    assert [strokes_of(radical) for radical in "一二口心言金魚龠"] == [1, 2, 3, 4, 7, 8, 11, 17]
