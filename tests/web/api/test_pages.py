import json
import re
import shlex
from pathlib import Path

import pytest
from lxml import html

from tests.lexicon.reading_back import csv_rows
from tests.web.api.conftest import description
from zhushu.library.models import Gloss
from zhushu.platform.cli import main
from zhushu.web.api.errors import CODES


def form_of(response):
    [form] = html.fromstring(response.content).xpath("//main//form")
    fields = {}
    for name, value in form.form_values():
        fields.setdefault(name, []).append(value)
    return fields


def test_a_link_fills_the_form_whose_download_link_and_command_give_the_same(sample, client, capsys, settings):
    settings.ZHUSHU_SITE_URL = "http://testserver"
    query = (
        "term=鲜&term=本&commentary=論語集注-樣本&commentary=论语集解&period=魏&period=1000..&kind=meaning&format=csv"
    )
    page = client.get(f"/export?{query}&confidence=0.5")
    assert "Entries: 2. Citations: 4." in page.text
    download = client.post("/export", form_of(page) | {"download": "1"}).getvalue()
    assert sorted((row["headword"], row["author"]) for row in csv_rows(download)) == [
        (word, author) for word in "本鮮" for author in ("何晏", "朱熹")
    ]
    tree = html.fromstring(page.content)
    assert client.get(tree.xpath("//form//a/@href")[0]).getvalue() == download
    assert main(shlex.split(tree.find(".//pre").text_content())[1:]) == 0
    assert capsys.readouterr().out.encode() == download


def test_a_word_list_too_long_for_a_url_can_be_pasted(sample, client):
    words = "\r\n".join(["鮮", *(f"詞{number}" for number in range(9000))])
    assert "--words=words.txt" in client.post("/export", {"words": words}).text
    document = json.loads(client.post("/export", {"words": words, "download": "1"}).getvalue())
    assert [entry["headword"] for entry in document["entries"]] == ["鮮"]


@pytest.mark.parametrize("wrong", [{"period": "<b>元"}, {"confidence": "7"}, {"format": "pdf"}])
def test_a_wrong_choice_is_explained_and_what_was_typed_is_kept_as_text(sample, client, wrong):
    response = client.post("/export", {"words": "</textarea><b>鮮", "download": "1"} | wrong)
    assert response.status_code == 400
    tree = html.fromstring(response.content)
    assert tree.xpath("//*[@role='alert']") and not tree.xpath("//b")
    assert form_of(response)["words"] == ["</textarea><b>鮮"]


def test_every_link_on_the_export_page_works(sample, client):
    links = html.fromstring(client.get("/export").content).xpath("//main//a/@href")
    assert len(links) == 12
    for link in links:
        response = client.get(link)
        assert response.status_code == 200 and response.getvalue(), link


def test_the_reference_shows_every_route_and_every_object_that_it_links_to(db, client):
    tree = html.fromstring(client.get("/api/v1/", follow=True).content)
    assert set(tree.xpath("//summary/code/text()")) == set(description()["paths"])
    ids = tree.xpath("//@id")
    assert len(set(ids)) == len(ids)
    assert {link[1:] for link in tree.xpath("//main//a/@href") if link.startswith("#")} <= set(ids)
    assert not [address for address in tree.xpath("//@src | //link/@href") if not address.startswith("/")]


def test_each_page_of_the_site_links_to_a_twin_that_answers_in_json(sample, client):
    key = Gloss.objects.filter(edition__work__author="朱熹").first().key
    classic, commentary = "/classics/論語-樣本", "/commentaries/論語集注-樣本"
    pages = [
        *("/", "/headwords", "/terms/鮮", "/terms/鮮?kind=sound&period=宋&layer=", "/export"),
        *("/search?q=鮮&scope=notes", classic, f"{classic}/chapters/1", f"{classic}/1.2"),
        *(commentary, f"{commentary}/notes/0", f"{commentary}/glosses/{key}"),
    ]
    for page in pages:
        tree = html.fromstring(client.get(page, follow=True).content)
        links = tree.xpath("//link[@rel='alternate'][@type='application/json']/@href")
        assert len(links) == 1, page
        response = client.get(links[0])
        assert response.status_code == 200 and json.loads(response.getvalue()), page


def test_the_manual_lists_every_route_and_every_error():
    manual = (Path(__file__).resolve().parents[3] / "docs" / "api.md").read_text("utf-8")
    routes = {f"{method.upper()} {path}" for path, methods in description()["paths"].items() for method in methods}
    assert {f"{method} /api/v1{path}" for method, path in re.findall(r"`(GET|POST) (\S+)`", manual)} == routes
    assert {int(status): code for status, code in re.findall(r"\| (\d{3}) \| `(\w+)`", manual)} == CODES
