from urllib.parse import unquote

import pytest

from zhushu.library.models import Chapter, Passage, Work


def destination(client, query):
    response = client.get("/go", {"q": query})
    assert response.status_code == 302
    return unquote(response.url)


def test_whatever_is_typed_leads_to_its_page(sample_library, client):
    classic = "/classics/論語-樣本"
    expected = {
        **dict.fromkeys(
            ("論語 1.2", "论语1.2", "《論語》１．２", "論語 1:2", "1.2", "學而 2", "論語·學而2"), f"{classic}/1.2"
        ),
        **dict.fromkeys(("学而", "學而第一", "論語 學而", "《论语·学而》", "論語 1"), f"{classic}/chapters/1"),
        "爲政": f"{classic}/chapters/2",
        " 论语 ": classic,
        "论语集注": "/commentaries/論語集注-樣本",
        "鲜": "/terms/鲜",
        "矣": "/terms/矣",
        "犯上": "/terms/犯上",
        "而好犯上": "/search?q=而好犯上",
        "論語 9.9": "/search?q=論語+9.9",
        "學而 0": "/search?q=學而+0",
        "孝 OR 弟": "/search?q=孝+OR+弟",
        "《》": "/search?q=《》",
        "": "/",
    }
    assert {query: destination(client, query) for query in expected} == expected


def test_a_commentary_and_a_reference_lead_to_its_quotation(sample_library, client, show):
    path, _, anchor = destination(client, "論語集注 1.3").partition("#")
    page = show(path)
    assert "巧言令色" in page.text(page.tree.get_element_by_id(anchor))


@pytest.mark.parametrize(
    ("classic", "chapter", "part", "query"),
    [
        ("毛詩", "國風周南第一", "關雎", "周南"),
        ("毛詩", "小雅鹿鳴之什第一", "關雎", "诗经 关雎"),
        ("論語", "學而篇第一", "", "学而第一"),
        ("春秋左傳", "隱公", "隱公元年經", "左传 隐公元年"),
    ],
)
def test_books_and_their_parts_go_by_their_usual_names(sample_library, client, classic, chapter, part, query):
    Work.objects.filter(pk=sample_library.work_id).update(title=classic)
    Chapter.objects.filter(number=1).update(title=chapter)
    Passage.objects.filter(number="1.2").update(title=part)
    assert destination(client, query).startswith("/classics/論語-樣本/chapters/1")


def test_a_title_that_is_also_a_glossed_word_leads_to_both(sample_library, client, show):
    Chapter.objects.filter(number=2).update(title="有子第二")
    page = show(destination(client, "有子"))
    assert page.text(page.tree.find(".//h1")) == "有子第二"
    assert list(map(unquote, page.links("message"))) == ["/terms/有子"]


def test_no_query_is_a_server_error(sample_library, client):
    for query in ("\0", "論語\0 1", "9" * 70, "學而" + "9" * 30, "%", "../..", "//example.org", "之" * 5000, "\n1.2"):
        response = client.get("/go", {"q": query}, follow=True)
        assert response.status_code in (200, 400), query
        assert not response.redirect_chain[0][0].startswith("//")
