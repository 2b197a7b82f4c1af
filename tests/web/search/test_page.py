import html
import re
import socket

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from lxml.html import fromstring

from tests.search.shelves import add_classic, add_commentary


@pytest.fixture
def classic(db):
    classic = add_classic("子曰：學而時習之，不亦說乎？", "巧言令色，鮮矣仁。")
    add_commentary(classic, "集解", ["少能有仁也。", ("疏", "此章論仁。")], [("鮮", "少", 20)], author="何晏", year=242)
    add_commentary(classic, "集注", ["言仁之难。"], [("鮮", "少", 20), ("鮮", "罕", 20)], author="朱熹", year=1177)
    return classic


@pytest.fixture
def visit(client):
    def visit(query, status=200):
        response = client.get(f"/search{query}")
        assert response.status_code == status
        return fromstring(response.content.decode())

    return visit


def words(page, path):
    return [" ".join(node.text_content().split()) for node in page.xpath(path)]


def link(page, label):
    return page.xpath("//main//a[starts-with(normalize-space(), $label)]/@href", label=label)[0].partition("#")[0]


def test_the_empty_page_explains_the_query_language_with_examples_that_run(visit, classic):
    examples = visit("").xpath("//details[@open]//a/@href")
    assert len(examples) == 6
    assert [words(visit(example), "//h2[@id='found']") for example in examples][-1] == ["1 result"]


def test_a_hit_is_marked_in_the_editions_own_characters_and_opens_at_the_match(visit, classic):
    page = visit("?q=学而时习")
    assert words(page, "//mark") == ["學而時習"]
    assert link(page, "論語 1.1").endswith("/1.1?at=3-7")


def test_scopes_and_facets_narrow_and_widen_by_their_links(visit, classic):
    page = visit("?q=仁&page=1")
    assert words(page, "//nav[@class='tabs']/a") == ["All 4", "Classics 1", "Notes 3", "Glosses 0"]
    totals = []
    for label in ("Notes", "何晏 2", "朱熹 1", "何晏 2", "Clear the filters"):
        page = visit(link(page, label))
        totals += words(page, "//h2[@id='found']")
    assert totals == ["3 results", "2 results", "3 results", "1 result", "3 results"]


def test_the_form_keeps_the_choices_for_the_next_query(visit, classic):
    form = visit("?q=仁&scope=notes&exact=1&view=kwic&layer=注&page=2").xpath("//main//form")[0]
    assert dict(form.form_values()) == {"q": "仁", "exact": "1", "scope": "notes", "view": "kwic", "layer": "注"}


def test_a_long_facet_shows_its_largest_values_until_all_are_asked_for(visit, classic):
    for number in range(17):
        add_commentary(classic, f"書{number}", ["禮"] * (1 + number // 16))
    works = "//h2[.='Work']/following-sibling::ul[1]/li"
    page = visit("?q=禮")
    assert (len(words(page, works)), "書16 2" in words(page, works)) == (16, True)
    assert len(words(visit(link(page, "Show all")), works)) == 17


def test_the_concordance_has_a_line_for_each_match(visit, db):
    add_classic("學而時習之(馬融曰誦習)不亦說乎，習之不已")
    rows = visit("?q=之不&view=kwic").xpath("//table[@class='search-concordance']/tbody/tr")
    assert [words(row, "td")[:3] for row in rows] == [
        ["學而時習", "之(馬融曰誦習)不", "亦說乎，習之不已"],
        ["時習之(馬融曰誦習)不亦說乎，習", "之不", "已"],
    ]


@pytest.mark.parametrize("view", ["", "kwic"])
def test_a_long_note_is_cut_around_its_matches_and_says_how_many_are_left(visit, classic, view):
    add_commentary(classic, "正義", ["甲" * 500 + ("禮" + "乙" * 100) * 30])
    page = visit(f"?q=禮&view={view}")
    (left,) = re.findall(r"(\d+) more matches", page.text_content())
    assert len(page.xpath("//mark")) + int(left) == 30
    assert page.text_content().count("甲") < 50


def test_a_headword_links_to_its_entry_and_lists_its_glosses_by_place(visit, classic):
    page = visit("?q=鲜")
    assert link(page, "What the commentators say").startswith("/terms/")
    places = visit(link(page, "Glosses by place"))
    assert words(places, "//dl[@class='search-opinions']/*") == ["少", "集解、集注", "罕", "集注"]
    assert (words(places, "//p[@class='search-excerpt']"), words(places, "//mark")) == (["巧言令色，鮮矣仁。"], ["鮮"])
    assert words(visit("?q=巧言&view=places"), "//mark") == ["巧言"]


def test_pages_follow_one_another_and_one_past_the_end_is_the_last(visit, classic):
    add_commentary(classic, "正義", [f"禮{number}" for number in range(45)])
    hits = "//p[@class='search-excerpt']"
    assert words(visit(link(visit("?q=禮"), "Next")), hits) == [f"禮{number}" for number in range(20, 40)]
    assert words(visit(f"?q=禮&page={'9' * 5000}"), hits) == [f"禮{number}" for number in range(40, 45)]
    assert words(visit("?q=禮&page=-1"), hits)[0] == "禮0"


@pytest.mark.parametrize("query", ["?q=学而&exact=1", "?q=學而&period=清", "?q=不亦？乎"])
def test_no_result_offers_a_wider_search_that_finds_one(visit, classic, query):
    assert words(visit(link(visit(query), "Search again")), "//h2[@id='found']") == ["1 result"]


def test_the_download_links_carry_the_whole_search(visit, client, classic):
    links = visit("?q=鮮&scope=glosses&commentator=何晏").xpath("//dl[@class='search-downloads']//a/@href")
    assert len(links) == 6
    for address in links:
        content = client.get(address).getvalue().decode()
        assert ("集解" in content, "罕" in content) == (True, False)


def test_the_number_of_queries_does_not_grow_with_the_results(visit, classic):
    for number in range(8):
        add_commentary(classic, f"書{number}", ["禮也"] * 3, author=f"某{number}")
    counts = []
    for query in ("?q=巧", "?q=也"):
        with CaptureQueriesContext(connection) as queries:
            visit(query)
        counts.append(len(queries))
    assert counts[0] == counts[1]


@pytest.mark.parametrize("view", ["", "kwic", "places"])
def test_markup_in_a_text_a_title_or_a_query_stays_text(client, classic, view):
    markup = '<i id="x">'
    add_commentary(classic, markup, [(markup, f"{markup}鮮{markup}")], [("鮮", markup)], author=markup, dynasty=markup)
    for query in ({"q": "鮮"}, {"q": markup}, {"q": "鮮", "work": markup}):
        content = client.get("/search", query | {"view": view}).content.decode()
        assert html.escape(markup) in content
        assert not fromstring(content).xpath("//i")


def test_an_overlong_query_is_refused_with_its_limit_in_the_readers_language(visit, client, db):
    assert words(visit(f"?q={'之' * 201}", 400), "//*[@role='alert']") == ["A query may have at most 200 characters."]
    assert "至多 200 字" in client.get("/search", {"q": "之" * 201}, headers={"accept-language": "zh-TW"}).text


@settings(max_examples=30, suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow])
@given(
    st.text(st.sampled_from('仁鮮 ?()"-|\0') | st.characters(codec="utf-8")),
    st.dictionaries(st.sampled_from(["scope", "view", "page", "work", "more", "exact"]), st.text(max_size=5)),
)
def test_no_request_gives_a_server_error(client, classic, query, others):
    assert client.get("/search", {"q": query, **others}).status_code in (200, 400)


def test_without_its_server_search_says_so_and_headwords_are_still_offered(visit, client, classic, settings):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        settings.ZHUSHU_SEARCH_URL = f"http://127.0.0.1:{deaf.getsockname()[1]}"
        page = visit("?q=鲜", 503)
    assert words(page, "//*[@role='alert']")[0].startswith("Search is unavailable")
    assert "127.0.0.1" not in page.text_content()
    assert link(page, "What the commentators say")
    assert client.get("/suggest?q=鲜").json() == {
        "suggestions": [{"term": "鮮", "glosses": 3, "url": "/terms/%E9%AE%AE"}]
    }
