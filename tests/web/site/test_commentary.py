from urllib.parse import unquote

from tests.books import made_up_book
from zhushu.library.links import gloss_path, note_path
from zhushu.library.models import Gloss
from zhushu.pipeline.intake import reanalyze
from zhushu.pipeline.worker import run_due_jobs

WOODBLOCK = """# -*- mode: mandoku-view -*-
#+TITLE: 論語集解
<pb:KR1h0005_SBCK_003-7b>¶
有子曰其為人也孝弟而好犯上者鮮矣(鮮仙善反/&KR0001;下同)不好犯上而好作亂者未之有也¶
"""


def test_a_commentary_reads_in_its_own_order_with_quotations_linked_to_the_classic(sample_library, show):
    page = show("/commentaries/論語集解-樣本")
    blocks = [(bool(page.all("quotation", block)), page.texts("text", block)[-1]) for block in page.all("block")]
    at = blocks.index((True, "有朋自遠方來，不亦樂乎？"))
    assert blocks[at + 1] == (False, "包曰：同門曰朋。")
    chosen = show(page.all("block")[at].find(".//a").get("href"))
    assert chosen.texts("chosen-sentence") == ["有朋自遠方來，不亦樂乎？"]
    assert page.texts("coverage") == ["學而第一 100% 為政第二 100%"]


def test_a_chapters_coverage_counts_the_characters_quoted(lunyu, shelve_text, show):
    classic = lunyu("全本", "鮮，少也。").base
    part = shelve_text("有子曰：「其為人也孝弟，而好犯上者，鮮矣。（鮮，少也。）\n", "節本", base=classic)
    assert part.coverage == 16 / 38
    assert show("/commentaries/節本").texts("coverage") == ["學而第一 42%"]


def test_its_pages_hold_every_note_once_and_open_with_a_quotation(shelve_text, show):
    classic, commentary = made_up_book(260)
    edition = shelve_text(commentary, "長注", base=shelve_text(classic, "長經"))
    pages = [show(f"/commentaries/長注?page={page}") for page in (1, 2, 3)]
    starts = list(edition.notes.order_by("start").values_list("start", flat=True))
    assert [link for page in pages for link in page.links("layer")] == [note_path("長注", start) for start in starts]
    assert all(page.all("quotation", page.all("block")[0]) for page in pages)
    assert show(f"/commentaries/長注?from={starts[-1]}").tree.get_element_by_id(f"q{starts[-1]}") is not None


def test_the_pages_of_a_note_and_a_gloss_survive_a_new_analysis(sample_library, show):
    gloss = Gloss.objects.get(edition__slug="論語集注-樣本", term="鮮", kind="meaning")
    reanalyze(gloss.edition)
    run_due_jobs(parse=False)
    page = show(gloss_path(gloss.edition.slug, gloss.key))
    assert page.text(page.tree.find(".//h1")) == "鮮，少也"
    assert [page.text(mark) for mark in page.tree.iter("mark")] == ["鮮", "鮮，少也"]
    assert "鮮，少也" in show(note_path(gloss.edition.slug, gloss.start)).texts("whole-note")[0]


def test_a_link_follows_a_gloss_that_has_moved(sample_library, client):
    gloss = Gloss.objects.get(edition__slug="論語集注-樣本", term="鮮", kind="meaning")
    response = client.get(gloss_path(gloss.edition.slug, f"{gloss.start - 2}m{gloss.classic_start}"))
    assert (response.status_code, response.url) == (302, gloss_path(gloss.edition.slug, gloss.key))


def test_a_citation_gives_juan_and_page_in_the_readers_language(sample_library, shelve_text, show, settings):
    settings.ZHUSHU_SITE_URL = "https://example.org"
    edition = shelve_text(WOODBLOCK, "集解", base=sample_library, author="何晏", label="四部叢刊")
    path = note_path(edition.slug, edition.notes.exclude(passage=None).get().start)
    english, chinese = (show(path, headers={"accept-language": code}) for code in ("en", "zh-TW"))
    address = f"https://example.org{unquote(path)}"
    assert f"何晏《集解》, 四部叢刊, juan 3, p. 7b, on 論語 1.2 {address}" in english.text()
    assert f"何晏《集解》，四部叢刊，卷3，頁7b，釋論語 1.2 {address}" in chinese.text()
    assert [(e.text, e.get("title")) for e in english.all("unencoded")] == [("〓", "&KR0001;")]


def test_a_note_that_could_not_be_placed_stays_readable(sample_library, shelve_text, show):
    preface = "序曰：昔者聖人既沒，門人相與輯而論纂，故謂之論語。漢興，有齊魯之說。"
    text = f"{preface}\n\n有子曰：「其為人也孝弟，而好犯上者，鮮矣。不好犯上，而好作亂者，未之有也。（鮮，少也。）\n"
    edition = shelve_text(text, "有序本", base=sample_library)
    assert preface in show("/commentaries/有序本").texts("unplaced")[0]
    assert "belongs to no passage" in show(note_path(edition.slug, 0)).text()
