from urllib.parse import unquote

import pytest

from zhushu.library.models import Edition
from zhushu.search.errors import SearchUnavailableError
from zhushu.web.site import comparison, senses


def citations(page, definition):
    sense = next(s for s in page.all("sense") if page.texts("text", s.find("h3"))[0] == definition)
    return [
        (page.texts("text", page.all("who", line)[0])[0], page.texts("text", page.all("what", line)[0])[0], ref)
        for line in sense.iter("li")
        for ref in page.texts("ref", line)
    ]


@pytest.mark.parametrize("term", ["鮮", "鲜"])
def test_a_sense_lists_who_said_it_earliest_first_with_passage_and_statement(sample_library, show, term):
    page = show(f"/terms/{term}")
    assert page.text(page.tree.find(".//h1")) == "鮮"
    assert citations(page, "少") == [("何晏", "鮮，少也", "論語 1.2"), ("朱熹", "鮮，少也", "論語 1.2")]


def test_wordings_of_one_sense_are_gathered_and_two_editions_count_once(lunyu, show):
    lunyu("集注", "鮮，猶少也。", author="朱熹", year=1177, label="甲")
    lunyu("集注", "鮮，猶少也。", "此章言仁也。", author="朱熹", year=1177, label="乙")
    lunyu("集解", "鮮者，少也。", author="何晏", year=242)
    page = show("/terms/鮮")
    assert [who for who, _, _ in citations(page, "少")] == ["何晏", "朱熹"]
    assert "1 sense 2 commentators 1 passage" in page.texts("entry-head")[0]


def test_a_cited_gloss_stays_its_speakers(sample_library, show):
    assert citations(show("/terms/朋"), "同門") == [("包咸", "同門曰朋", "論語 1.1")]


def test_readings_come_with_their_tone_and_middle_chinese(sample_library, show):
    page = show("/terms/慍")
    assert "紆問反 fanqie 去 影合三C文去 朱熹 論語 1.1" in page.texts("readings-table")[0]


def test_every_link_of_an_entry_leads_somewhere(sample_library, show, client):
    links = {unquote(link.partition("#")[0]) for link in show("/terms/說").links("entry")} - {""}
    assert len(links) > 10
    for link in links:
        assert client.get(f"/terms/說{link}" if link[0] == "?" else link).status_code == 200, link


def test_the_comparison_marks_whoever_departs_from_the_usual_gloss(lunyu, show):
    lunyu("甲注", "鮮，罕也。", "鮮，少也。", author="甲", year=100)
    lunyu("乙注", "鮮，少也。", "鮮，少也。", author="乙", year=200)
    lunyu("丙注", "鮮，少也。", author="丙", year=300)
    page = show("/terms/鮮")
    (disputed,) = page.all("disputed")
    assert page.texts("ref", disputed) == ["1.1"]
    assert page.texts("departs") == ["1 罕"]
    assert [page.text(cell) for cell in disputed.iter("td")] == ["1 罕", "2 少", "2 少"]


def test_commentators_beyond_the_last_column_share_one(lunyu, show, monkeypatch):
    monkeypatch.setattr(comparison, "MOST_COLUMNS", 1)
    for author, year in (("甲", 100), ("乙", 200), ("丙", 300)):
        lunyu(f"{author}注", "鮮，少也。", author=author, year=year)
    page = show("/terms/鮮")
    assert [page.text(cell) for cell in page.all("comparison")[0].iter("td")] == ["1 少", "1 少 乙 +1"]


def test_a_commentator_who_adds_a_sense_does_not_differ(lunyu, show):
    lunyu("甲注", "鮮，少也。", author="甲", year=100)
    lunyu("乙注", "鮮，少也。鮮，罕也。", author="乙", year=200)
    assert not show("/terms/鮮").all("disputed")


def test_the_timeline_places_commentators_in_proportion_to_their_years(lunyu, show):
    for author, year in (("甲", 200), ("乙", 400), ("丙", 1000)):
        lunyu(f"{author}注", "鮮，少也。", author=author, year=year)
    first, second, third = (float(dot.get("cx")[:-1]) for dot in show("/terms/鮮").all("timeline")[0].iter("circle"))
    assert (third - first) / (second - first) == pytest.approx(4, abs=0.01)


def test_undated_commentators_have_no_timeline(lunyu, show):
    lunyu("無名注", "鮮，少也。")
    page = show("/terms/鮮")
    assert citations(page, "少")
    assert not page.all("timeline")


@pytest.mark.parametrize(
    ("term", "heading", "word"),
    [("犯", "Compounds with 犯", "犯上"), ("少", "Explained as 少", "鮮"), ("悅", "Interchanged with 悅", "說")],
)
def test_related_words_are_linked(sample_library, show, term, heading, word):
    page = show(f"/terms/{term}")
    section = next(s for s in page.all("related")[0] if page.text(s.find("h3")) == heading)
    assert f"/terms/{word}" in [unquote(link.get("href")) for link in section.iter("a")]


def test_a_loan_leads_to_the_other_word(sample_library, show):
    assert "/terms/悅" in map(unquote, show("/terms/說").links("sense"))


@pytest.mark.parametrize(
    ("query", "who"),
    [
        ("commentary=論語集注", {"朱熹"}),
        ("period=魏", {"何晏"}),
        ("period=1100..&kind=meaning&layer=注&classic=論語", {"朱熹"}),
        ("classic=&commentary=&period=&layer=&kind=", {"何晏", "朱熹"}),
    ],
)
def test_filters_narrow_the_entry(sample_library, show, query, who):
    assert {name for name, _, _ in citations(show(f"/terms/鮮?{query}"), "少")} == who


def test_a_filter_that_leaves_nothing_says_so_and_can_be_changed(sample_library, show):
    page = show("/terms/鮮?kind=form")
    assert "passes these filters" in page.text()
    assert page.tree.xpath("//select[@name='kind']/option/@value") == ["", "meaning", "sound", "form"]


@pytest.mark.parametrize(("query", "status", "reason"), [("kind=x", 400, "no kind"), ("classic=孟子", 404, "孟子")])
def test_a_bad_filter_is_explained(sample_library, show, query, status, reason):
    assert reason in show(f"/terms/鮮?{query}", status).texts("error")[0]


def test_merged_characters_are_separate_entries_that_point_at_each_other(shelve_text, show):
    classic = shelve_text("皇皇后帝，皇祖后稷。\n\n歲寒，然後知松柏之後彫也。\n", "雜抄")
    shelve_text("皇皇后帝，皇祖后稷。（后，君也。）\n\n岁寒，然后知松柏之后彫也。（后，迟也。）\n", "注", base=classic)
    page = show("/terms/后")
    assert [page.texts("text", sense)[0] for sense in page.all("sense")] == ["君"]
    assert "/terms/後" in map(unquote, page.links("entry-head"))


def test_a_word_without_a_gloss_shows_occurrences_and_near_matches(sample_library, show):
    page = show("/terms/务本")
    assert page.texts("ref") == ["論語 1.2"]
    assert page.tree.xpath("//ul[@class='occurrences']//mark/text()") == ["務本"]
    assert {"務", "本"} <= set(page.texts("text", page.all("related")[0]))


def test_a_word_that_only_notes_use_shows_its_occurrences_there(lunyu, show):
    lunyu("甲注", "言孝弟之人必恭順。")
    assert show("/terms/恭顺").texts("occurrences") == ["甲注 言孝弟之人必恭順。"]


def test_a_word_that_occurs_nowhere_is_not_found_but_still_gets_near_matches(sample_library, show):
    page = show("/terms/鮮魚", 404)
    assert "鮮" in page.texts("text", page.all("related")[0])


def test_near_matches_outlast_the_search_server(sample_library, show, monkeypatch):
    def down(request):
        raise SearchUnavailableError("refused")

    monkeypatch.setattr("zhushu.web.site.term.search", down)
    page = show("/terms/務本", 503)
    assert "Search is unavailable" in page.text()
    assert page.all("related")


def test_paging_reaches_every_citation_and_every_row_of_a_long_entry(lunyu, show, monkeypatch):
    monkeypatch.setattr(senses, "LINES_A_PAGE", 2)
    monkeypatch.setattr(comparison, "ROWS_A_PAGE", 1)
    lunyu("甲注", "鮮，少也。", "鮮，少也。", author="甲", year=100)
    lunyu("乙注", "鮮，少也。", "鮮，罕也。", author="乙", year=200)
    first = show("/terms/鮮")
    assert [ref for _, _, ref in citations(first, "少")] == ["論語 1.1", "論語 1.1"]
    assert "also at 論語 1.2" in first.text()
    assert citations(show("/terms/鮮?page=2"), "罕") == [("乙", "鮮，罕也", "論語 1.2")]
    whole = first.links("all")[0]
    listed = [line for page in (1, 2) for line in citations(show(f"/terms/鮮{whole}&page={page}"), "少")]
    assert [(who, ref) for who, _, ref in listed] == [("甲", "論語 1.1"), ("甲", "論語 1.2"), ("乙", "論語 1.1")]
    tables = [show(f"/terms/鮮?rows={page}") for page in (1, 2)]
    assert [page.texts("ref", page.all("comparison")[0]) for page in tables] == [["1.2"], ["1.1"]]


def test_senses_can_be_sorted_by_how_widely_they_are_held(lunyu, show):
    for author, year, sense in (("甲", 100, "罕"), ("乙", 200, "少"), ("丙", 300, "少")):
        lunyu(f"{author}注", f"鮮，{sense}也。", author=author, year=year)
    assert show("/terms/鮮?order=attested").texts("sense-number") == ["2", "1"]


def test_a_long_entry_opens_with_its_chief_senses(lunyu, show):
    lunyu("甲注", "鮮，罕也。鮮，寡也。鮮，希也。鮮，少也。", author="甲", year=100)
    lunyu("乙注", "鮮，少也。", author="乙", year=200)
    page = show("/terms/鮮")
    assert page.texts("text", page.tree.get_element_by_id(page.links("synopsis")[0][1:]))[0] == "少"


def test_an_entry_follows_the_library_at_once(lunyu, show):
    first = lunyu("甲注", "鮮，少也。", author="甲", year=100)
    assert len(citations(show("/terms/鮮"), "少")) == 1
    lunyu("乙注", "鮮，少也。", author="乙", year=200)
    assert len(citations(show("/terms/鮮"), "少")) == 2
    Edition.objects.filter(pk=first.pk).update(state=Edition.State.WITHDRAWN)
    assert citations(show("/terms/鮮"), "少") == [("乙", "鮮，少也", "論語 1.1")]
