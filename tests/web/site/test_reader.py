from urllib.parse import unquote

import pytest

from tests.books import made_up_book
from zhushu.text.document import Span
from zhushu.web.site.passages import break_pages

CHAPTER = "/classics/論語-樣本/chapters/1"
PASSAGE = "/classics/論語-樣本/1.2"


def choose(show, path, name, words):
    page = show(path)
    link = next(e for e in page.all(name) if page.text(e if name == "word" else e.getparent()).startswith(words))
    return show(path + link.get("href").partition("#")[0])


def test_a_chapter_shows_its_text_unchanged_with_the_glossed_words_marked(sample_library, show):
    page = show(CHAPTER)
    texts = [page.texts("text", passage)[0] for passage in page.all("passage")]
    assert texts == list(
        sample_library.passages.filter(chapter__number=1).order_by("start").values_list("text", flat=True)
    )
    assert {"鮮", "有子", "慍"} <= set(page.texts("word"))
    assert "矣" not in page.texts("word")


@pytest.mark.parametrize("path", [CHAPTER, PASSAGE])
def test_choosing_a_word_shows_the_glosses_on_it_by_commentator(sample_library, show, path):
    page = choose(show, path, "word", "鮮")
    (glossed,) = page.all("glossed")
    assert [page.text(name) for name in glossed.iter("dt")] == ["何晏 242", "朱熹 1177"]
    assert "鮮，少也 論語集解 注 and 1 more edition" in page.text(glossed)
    assert "孝" not in page.text(glossed)
    assert page.tree.xpath("//div[@class='classic-text']//mark/text()") == ["鮮"]


def test_choosing_a_sentence_keeps_notes_on_other_sentences_out(sample_library, show):
    page = choose(show, CHAPTER, "handle", "有朋自遠方來")
    panel = page.all("panel-body")[0]
    exact = " ".join(page.text(work) for work in panel.xpath("./section"))
    assert "同門曰朋" in exact
    assert "朋，同類也" in exact
    assert "此章勸人學" not in exact
    assert "慍，怒也" not in page.text(panel)
    assert "/classics/論語-樣本/1.1/sentences/2" in map(unquote, page.links("panel"))


def test_the_panel_alone_is_what_the_page_holds(sample_library, show):
    page = choose(show, CHAPTER, "word", "鮮")
    panel = show(f"{page.all('panel')[0].get('data-source')}?{page.response.request['QUERY_STRING']}")
    assert panel.text() == page.texts("panel-body")[0]


@pytest.mark.parametrize("at", ["", "x", "9-3", "999999999-9999999999", "99999-100000", "-1-4", "１-２"])
def test_a_choice_that_is_no_span_of_the_text_chooses_nothing(sample_library, show, at):
    assert not show(f"{CHAPTER}?at={at}").all("chosen-sentence")


def test_a_passage_shows_each_commentarys_notes_oldest_first_with_their_layers(sample_library, show):
    page = show(PASSAGE)
    assert [page.text(work.find(".//h3")) for work in page.all("work")] == ["何晏", "邢昺", "朱熹"]
    assert set(page.texts("layer", page.all("work")[1])) == {"注 何晏", "疏"}
    assert "《論語·學而第一》1.2, 樣本 http://testserver/classics/論語-樣本/1.2" in page.text()


def test_a_long_note_is_folded_without_losing_a_character(lunyu, show):
    note = "鮮，少也。" + "此言孝弟之人必恭順。" * 60
    lunyu("長注", note)
    page = show("/classics/論語/1.1")
    opening, rest = page.texts("text", page.all("note")[0])[-2:]
    assert len(opening) < 300
    assert opening + rest == note


def test_only_a_modern_note_links_to_its_analysis(lunyu, show):
    lunyu("今注", "鮮：很少的意思。", "巧，好也。")
    assert [link for link in show("/classics/論語/1.1").links("note") if link.endswith("/analysis")]
    assert not [link for link in show("/classics/論語/1.2").links("note") if link.endswith("/analysis")]


def test_a_long_chapter_is_paged_and_a_choice_finds_its_page(shelve_text, show):
    classic = shelve_text(made_up_book(400)[0], "長經")
    pages = [show(f"/classics/長經/chapters/1?page={page}").texts("passage-number") for page in (1, 2, 3)]
    assert [number for page in pages for number in page] == [p.number for p in classic.passages.order_by("start")]
    last = classic.passages.latest("start")
    for query in (f"at={last.start}-{last.end}", f"from={last.start}", "page=99"):
        assert show(f"/classics/長經/chapters/1?{query}").texts("passage-number") == pages[-1]


def test_a_short_remainder_joins_the_page_before():
    assert break_pages([(0, 60), (60, 120), (120, 230), (230, 240)], 100) == [Span(0, 120), Span(120, 240)]


def test_commentaries_stand_side_by_side_in_step_by_sentence(sample_library, show):
    page = show(f"{CHAPTER}/parallel?with=論語集注-樣本&with=論語集解-樣本")
    row = next(body for body in page.tree.iter("tbody") if "有朋自遠方來" in page.text(body.find(".//th")))
    assert [page.text(cell) for cell in row.iter("td")] == [
        "注 包曰：同門曰朋。",
        "注 樂，音洛。朋，同類也。自遠方來，則近者可知。",
    ]


@pytest.mark.parametrize(("asked", "shown"), [(0, 2), (1, 2), (3, 3), (5, 4)])
def test_there_are_two_to_four_columns(lunyu, show, asked, shown):
    slugs = [lunyu(f"注{n}", "鮮，少也。" + "此章" * n).slug for n in range(5)]
    page = show("/classics/論語/chapters/1/parallel", data={"with": slugs[:asked]})
    assert len(page.tree.xpath("//thead//th")) == shown
    assert bool(page.all("warning")) == (asked in (1, 5))


def test_variant_readings_and_omitted_sentences_are_shown(sample_library, shelve_text, show):
    text = "有子曰：「其為人也孝悌，而好犯上者，鮮矣。不好犯上，而好作亂者，未之有也。（鮮，少也。）\n"
    shelve_text(text, "節本", base=sample_library, year=1)
    page = show(f"{CHAPTER}/parallel?with=節本&with=論語集解-樣本")
    cells = {page.text(body.find(".//th")): page.text(body.find(".//td")) for body in page.tree.xpath("//tbody[tr/td]")}
    assert next(cell for sentence, cell in cells.items() if "其為人也" in sentence) == "弟 reads 悌"
    assert next(cell for sentence, cell in cells.items() if "君子務本" in sentence) == "Not quoted"
    assert show(PASSAGE).texts("apparatus") == ["弟 reads 悌 節本"]
