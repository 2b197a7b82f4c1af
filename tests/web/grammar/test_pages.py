"""The sentence page, the search by role, the term page's panel, and their routes in the API."""

import pytest
from lxml import html

from zhushu.grammar.classical import parse
from zhushu.library.links import passage_path, term_path
from zhushu.library.models import Edition
from zhushu.web.grammar.roles import sentence_path


def page(client, path, **query):
    response = client.get(path, query)
    assert response.status_code == 200
    return html.fromstring(response.content.decode())


def refs(client, **query):
    return [hit["ref"] for hit in client.get("/api/v1/roles", query).json()["results"]]


def test_a_sentence_shows_both_graphs_with_words_linked_to_their_terms(client, classic):
    graph, signature = page(client, sentence_path(classic.slug, "1.1", 1)).xpath("//main//svg")
    assert graph.xpath(".//a/@href") == [term_path(word) for word in ("樊遲", "問", "仁")]
    assert graph.xpath(".//line/@class") == ["grammar-subject", "grammar-object"]
    assert signature.xpath(".//text/text()") == ["N", "V", "N"]


def test_the_derivation_is_shown_on_request(client, classic):
    path, rules = sentence_path(classic.slug, "1.1", 1), "//ol[@class='grammar-steps']//code/b/text()"
    assert page(client, path).xpath(rules) == []
    assert page(client, path, steps=1).xpath(rules) == ["X+WORD", "S+V", "V+O", "S+IP"]


def test_a_gloss_informs_the_sentence_at_its_passage(client, classic, commentary):
    path = sentence_path(classic.slug, "1.3", 1)
    assert (
        page(client, path).xpath("//ol[contains(@class, 'grammar-words')]/li")[0].text_content() == "有酒personal name†"
    )
    assert client.get("/api/v1" + path).json()["words"][0]["text"] == "有酒"


def test_the_reader_links_to_each_sentence(client, classic):
    links = page(client, passage_path(classic.slug, "1.2")).xpath("//a/@href")
    assert {sentence_path(classic.slug, "1.2", index) for index in (1, 2)} <= set(links)


@pytest.mark.parametrize("prefix", ["", "/api/v1"])
@pytest.mark.parametrize(("number", "index"), [("1.1", 0), ("1.1", 9), ("9.9", 1), ("\0", 1)])
def test_a_sentence_that_is_not_there_is_not_found(client, classic, prefix, number, index):
    assert client.get(prefix + sentence_path(classic.slug, number, index)).status_code == 404


def test_a_withdrawn_classic_shows_nothing(client, classic):
    Edition.objects.update(state=Edition.State.WITHDRAWN)
    assert client.get(sentence_path(classic.slug, "1.1", 1)).status_code == 404
    assert refs(client, head="問") == []
    assert client.get("/api/v1/roles/問").json()["objects"] == []


def test_search_finds_a_word_in_a_role_in_either_script(client, classic):
    assert refs(client, dependent="仁", role="object", head="问") == ["問答 1.1", "問答 1.2"]
    assert refs(client, dependent="仁", role="subject", head="問") == []
    found = page(client, "/roles", dependent="仁", role="object", head="問")
    assert found.xpath("//mark/text()") == ["問", "仁"] * 2
    assert sentence_path(classic.slug, "1.2", 2) in found.xpath("//a/@href")


def test_merged_forms_match_unless_the_search_is_exact(client, classic):
    assert refs(client, dependent="后") == ["問答 1.4", "問答 1.5"]
    assert refs(client, dependent="后", exact="true") == ["問答 1.4"]


def test_conjuncts_are_found_in_either_order(client, classic):
    assert refs(client, dependent="答", role="coordination", head="去") == ["問答 1.3"]
    assert refs(client, dependent="去", role="coordination", head="答") == ["問答 1.3"]


def test_results_come_in_pages_and_a_classic_may_be_named_by_its_title(client, classic):
    assert refs(client, dependent="仁", head="問", classic="问答", size=1, page=2) == ["問答 1.2"]


@pytest.mark.parametrize("path", ["/roles", "/api/v1/roles"])
@pytest.mark.parametrize(
    "query",
    [
        {"role": "object"},
        {"head": "問", "role": "x"},
        {"head": "問" * 99},
        {"head": "\0"},
        {"head": "問", "classic": "x"},
    ],
)
def test_a_malformed_search_is_refused(client, db, path, query):
    assert client.get(path, query).status_code in ((404,) if "classic" in query else (400, 422))


def test_the_term_page_shows_what_a_word_takes(client, classic):
    panel = page(client, term_path("問")).get_element_by_id("roles")
    objects = panel.xpath("h3[a='Takes as object']/following-sibling::ul[1]/li")
    assert objects[0].text_content().split() == ["仁", "2"]
    assert len(page(client, objects[0].xpath("a/@href")[0]).xpath("//mark")) == 4
    assert client.get("/api/v1/roles/仁").json()["object_of"] == [{"word": "問", "count": 2}]


def test_the_api_gives_what_the_command_prints(client, db):
    assert client.get("/api/v1/parse", {"sentence": "賜之酒"}).json() == parse("賜之酒").to_json()
    modern = client.get("/api/v1/parse", {"sentence": "送他一匹马", "modern": "true"}).json()
    assert modern["construction"]["first"] == "他"
    assert modern["chunks"]


@pytest.mark.parametrize("path", ["/parse", "/api/v1/parse"])
def test_a_typed_sentence_past_the_limit_is_refused(client, db, path):
    assert client.get(path, {"sentence": "之" * 401}).status_code == 400


def test_a_typed_sentence_stays_text_and_is_marked_partial(client, db):
    found = page(client, "/parse", sentence='王伐齊"><b id="x">', steps=1)
    assert not found.xpath("//*[@id='x']")
    assert "Partial analysis" in found.text_content()
