import json
from urllib.parse import urlsplit

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.lexicon.reading_back import citations, csv_rows
from zhushu.library.models import Edition, Gloss, Note

CLASSIC, JIZHU = "/classics/論語-樣本", "/commentaries/論語集注-樣本"


def twin(url):
    return urlsplit(url).path


def test_works_come_oldest_first_in_pages_that_link_to_each_other(sample, api):
    first = api("/works", {"size": 3})
    second = api(first["next"])
    assert [work["title"] for work in first["results"] + second["results"]] == [
        "論語",
        "論語集解",
        "論語注疏",
        "論語集注",
    ]
    assert (first["total"], first["previous"], second["next"]) == (4, None, None)
    assert api(second["previous"])["results"] == first["results"]
    assert api("/works", {"page": 1_000_000})["results"] == []


def test_a_classic_leads_to_its_chapters_passages_notes_and_glosses(sample, api):
    classic = api(CLASSIC)
    assert [chapter["passages"] for chapter in classic["chapters"]] == [3, 2]
    passage = api(twin(api(twin(classic["chapters"][0]["url"]))["results"][1]["url"]))
    assert passage["ref"] == "論語 1.2"
    assert [remarks["author"] for remarks in passage["commentaries"]] == ["何晏", "邢昺", "朱熹"]
    note = passage["commentaries"][1]["notes"][0]
    [gloss] = note["glosses"]
    assert (note["text"][:5], gloss["headword"], gloss["definition"], gloss["commentator"]) == (
        "鮮，少也。",
        "鮮",
        "少",
        "何晏",
    )
    assert (api(twin(note["url"])), api(twin(gloss["url"]))) == (note, gloss)
    assert len(api(f"{CLASSIC}/1.2", {"commentary": "论语集注"})["commentaries"]) == 1


def test_a_commentarys_notes_hold_all_its_glosses_and_their_offsets_count_in_its_text(sample, api, client):
    commentary = api(JIZHU)
    text = client.get(commentary["text_url"]).getvalue().decode()
    notes = api(f"{JIZHU}/notes", {"size": 200})["results"]
    glosses = [gloss for note in notes for gloss in note["glosses"]]
    assert (len(text), len(notes), len(glosses)) == (commentary["length"], commentary["notes"], commentary["glosses"])
    assert all(text[item["start"] : item["end"]] == item.get("statement", item.get("text")) for item in notes + glosses)


def test_a_note_that_could_not_be_placed_has_no_passage(sample, api):
    Note.objects.update(passage=None, classic_start=None, classic_end=None)
    assert api(f"{JIZHU}/notes/0")["ref"] is None


@pytest.mark.parametrize(
    ("few", "many"),
    [
        (f"{JIZHU}/notes?size=1", f"{JIZHU}/notes"),
        (f"{CLASSIC}/1.2?commentary=論語集解", f"{CLASSIC}/1.2"),
        (f"{CLASSIC}/chapters/1?size=1", f"{CLASSIC}/chapters/1"),
        ("/export?term=本", "/export"),
    ],
)
def test_more_results_take_no_more_queries(sample, api, few, many):
    counts = []
    for path in (few, many):
        with CaptureQueriesContext(connection) as queries:
            api(path)
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_a_term_is_found_in_either_script_and_takes_the_pages_filters(sample, api):
    assert api("/terms/鲜")["entries"] == api("/terms/鮮")["entries"] != []
    filtered = api("/terms/鮮", {"kind": "meaning", "period": ["", "魏"], "confidence": "", "sense": "少"})
    assert [(c["author"], c["ref"]) for c in citations(filtered)] == [("何晏", "論語 1.2")]
    assert api("/terms/龘")["entries"] == []


def test_terms_and_word_lists_add_up(sample, api):
    entries = api("/export", {"term": "愠", "words": ["鲜，龘", "本"]})["entries"]
    assert {entry["headword"] for entry in entries} == {"慍", "鮮", "本"}


def test_headwords_are_listed_in_the_order_of_an_export(sample, api):
    listed = api("/terms", {"size": 200})["results"]
    assert [word["headword"] for word in listed] == [entry["headword"] for entry in api("/export")["entries"]]
    assert sum(word["citations"] for word in listed) == Gloss.objects.count()
    assert [word["headword"] for word in api("/terms", {"prefix": "鲜"})["results"]] == ["鮮"]
    assert api("/terms", {"prefix": "%"})["total"] == 0


def test_permanent_urls_follow_the_setting_or_else_the_request(sample, api, client, settings):
    url = citations(api("/terms/鮮"))[0]["url"]
    assert url.startswith("http://testserver/commentaries/")
    assert "少也" in client.get(url, follow=True).text
    settings.ZHUSHU_SITE_URL = "https://zhushu.example"
    assert citations(api("/terms/鮮"))[0]["url"] == url.replace("http://testserver", "https://zhushu.example")


def test_search_gives_passages_with_their_matches_and_facets(sample, api):
    found = api("/search", {"q": "鲜矣", "scope": "classic"})
    assert (found["total"], [hit["ref"] for hit in found["results"]]) == (2, ["論語 1.2", "論語 1.3"])
    hit = found["results"][1]
    assert hit["text"][slice(*hit["marks"][0])] == "鮮矣"
    assert found["facets"]["work"] == [{"value": "論語", "hits": 2, "chosen": False}]
    assert api("/search", {"q": "鲜矣", "scope": "classic", "exact": "1"})["total"] == 0
    assert {hit["author"] for hit in api("/search", {"q": "少", "commentator": "朱熹"})["results"]} == {"朱熹"}


def test_a_search_downloads_as_all_its_hits(sample, api, client):
    hits = api("/search", {"q": "也", "size": 200})["results"]
    lines = client.get("/api/v1/search/export", {"q": "也", "format": "jsonl", "page": 2}).getvalue().splitlines()
    assert [json.loads(line) for line in lines] == hits
    rows = csv_rows(client.get("/api/v1/search/export", {"q": "也"}).getvalue())
    assert [row["text"] for row in rows] == [hit["text"] for hit in hits]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ({"q": "基也", "scope": "glosses"}, Gloss.objects.filter(definition="基")),
        ({"q": "基立而後", "scope": "notes"}, Gloss.objects.filter(definition="基", edition__work__author="何晏")),
        ({"q": "北辰", "scope": "classic"}, Gloss.objects.filter(passage__number="2.1")),
    ],
)
def test_a_search_downloads_as_a_lexicon_of_the_glosses_in_its_hits(sample, api, query, expected):
    document = api("/search/lexicon", query)
    found = {citation["id"] for citation in citations(document)}
    assert found == {f"{gloss.edition.slug}/{gloss.key}" for gloss in expected.all()} != set()
    assert document["selection"]["q"] == [query["q"]]
    assert {e["id"] for e in document["editions"]} == {"論語-樣本", *(name.partition("/")[0] for name in found)}


@pytest.mark.parametrize(
    ("path", "media_type", "name"),
    [
        ("/export?format=csv", "text/csv", '"zhushu-lexicon.csv"'),
        ("/export?format=tei&term=a%22%0D%0Ab/..", "application/tei+xml", '"zhushu-a---b.xml"'),
        ("/export?format=dmlex&term=鮮", "application/json", "zhushu-%E9%AE%AE.dmlex.json"),
        (f"{JIZHU}/annotations", "application/ld+json", ".jsonld"),
        (f"{JIZHU}/pairs", "text/tab-separated-values", ".tsv"),
    ],
)
def test_a_download_streams_with_its_type_and_a_safe_name(sample, client, path, media_type, name):
    response = client.get(f"/api/v1{path}")
    assert response.streaming and response.getvalue()
    assert response["Content-Type"].startswith(media_type)
    assert response["Content-Disposition"].startswith("attachment") and response["Content-Disposition"].endswith(name)


@pytest.mark.parametrize("state", ["draft", "withdrawn"])
def test_nothing_of_an_unpublished_edition_leaves_the_system(sample, api, client, state):
    key = Gloss.objects.filter(edition__work__author="朱熹").first().key
    Edition.objects.filter(work__author="朱熹").update(state=state)
    for tail in ("", "/notes", "/notes/0", f"/glosses/{key}", "/text", "/pairs", "/annotations"):
        api(JIZHU + tail, status=404)
    for path in ("/works", CLASSIC, f"{CLASSIC}/1.2", "/terms/鮮", "/export", "/search?q=少", "/search/lexicon?q=少"):
        assert "朱熹" not in str(api(path))
    assert "朱熹" not in client.get("/export").text


def test_a_rejected_gloss_is_gone_from_every_route(sample, api):
    url = citations(api("/terms/鮮"))[0]["url"]
    Gloss.objects.filter(term="鮮").update(review="rejected")
    api(twin(url), status=404)
    for path in (f"{CLASSIC}/1.2", f"{JIZHU}/notes", "/terms", "/export"):
        assert "'headword': '鮮'" not in str(api(path))
