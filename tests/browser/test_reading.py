"""A researcher's journeys through the library, an entry, the reader and a commentary."""

import re
from urllib.parse import unquote

import pytest
from playwright.sync_api import expect

CHAPTER = "/classics/論語-樣本/chapters/1"

pytestmark = pytest.mark.usefixtures("live_server", "sample_library")
expect.set_options(timeout=15_000)


def look_up(page, query):
    page.locator("#lookup").fill(query)
    with page.expect_navigation():
        page.keyboard.press("Enter")


@pytest.mark.parametrize("scripts", [True, False])
def test_from_a_word_to_its_passage_and_a_citation(open_page, scripts):
    page = open_page(java_script_enabled=scripts)
    page.goto("/")
    look_up(page, "鲜")
    sense = page.locator(".sense", has=page.get_by_role("heading", name="少"))
    expect(sense.locator(".who")).to_have_text(["何晏 242", "朱熹 1177"])

    page.get_by_label("Commentary").select_option("論語集注")
    page.get_by_role("button", name="Filter").click()
    expect(sense.locator(".who")).to_have_text(["朱熹 1177"])

    sense.get_by_role("link", name="論語 1.2").click()
    expect(page.locator(".classic-text mark")).to_have_text("鮮")
    page.locator(".word", has_text="務").click()
    expect(page.locator("#panel .glossed")).to_contain_text("務，專力也")
    page.locator("#panel .glossed").get_by_role("link", name="論語集注").click()
    expect(page.locator("#reference")).to_contain_text("朱熹《論語集注》, 樣本, on 論語 1.2: “務，專力也”")


def test_a_citation_is_copied_with_an_address_that_opens(open_page):
    page = open_page(permissions=["clipboard-read", "clipboard-write"])
    page.goto("/")
    look_up(page, "论语1.2")
    page.get_by_role("button", name="Copy the citation").click()
    expect(page.get_by_role("status")).to_have_text("Copied")
    text, _, address = page.evaluate("navigator.clipboard.readText()").rpartition(" ")
    assert text == "《論語·學而第一》1.2, 樣本"
    assert page.goto(address).ok


def test_the_reader_works_from_the_keyboard_without_reloading(page):
    page.goto("/")
    page.keyboard.press("/")
    expect(page.locator("#lookup")).to_be_focused()
    look_up(page, "学而")
    page.evaluate("window.sameDocument = true")
    page.get_by_role("link", name="1.1", exact=True).focus()
    for key in ("Tab", "ArrowDown", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    panel = page.locator("#panel")
    expect(panel).to_be_focused()
    expect(panel).to_contain_text("同門曰朋")
    assert page.evaluate("window.sameDocument")
    address = page.url

    page.keyboard.press("Escape")
    expect(panel).to_be_hidden()
    expect(page.locator(".word:focus")).to_have_text("朋")
    page.goto(address)
    expect(page.locator(".classic-text mark")).to_have_text("朋")


def test_on_a_phone_the_notes_rise_below_the_chosen_word(open_page, check_accessibility):
    page = open_page(phone=True, locale="zh-CN", color_scheme="dark")
    page.goto(CHAPTER)
    word = page.locator(".word", has_text="務")
    word.click()
    expect(page.locator("#panel")).to_contain_text("務，專力也")
    box = word.bounding_box()
    assert 0 < box["y"] < page.locator("#panel").bounding_box()["y"] - box["height"]
    page.get_by_role("link", name="全句的注文").click()
    expect(page.locator(".sentence.chosen")).to_have_text("君子務本，本立而道生。")
    check_accessibility(page)


def test_commentaries_are_set_side_by_side_and_read_on_their_own(page):
    page.goto(CHAPTER)
    page.get_by_role("link", name="Side by side").click()
    page.get_by_label("論語集注").check()
    page.get_by_role("button", name="Compare").click()
    expect(page.locator(".parallel thead a")).to_have_text(["論語集解", "論語注疏", "論語集注"])
    page.get_by_role("link", name="為政第二").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("為政第二")
    page.get_by_role("link", name="論語集注").click()
    page.get_by_role("link", name="子曰：「巧言令色，鮮矣仁。」").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("論語 1.3")


def test_the_language_is_switched_in_place_and_remembered(open_page):
    page = open_page(java_script_enabled=False)
    page.goto("/terms/鮮?kind=meaning")
    page.get_by_role("button", name="繁體中文").click()
    expect(page.locator("#senses")).to_have_text("義項")
    assert unquote(page.url).endswith("/terms/鮮?kind=meaning")
    page.goto("/")
    expect(page.locator("html")).to_have_attribute("lang", "zh-Hant")


def test_headwords_are_suggested_as_one_types(page):
    page.goto("/")
    page.locator("#lookup").fill("鲜")
    expect(page.locator(".lookup option")).to_have_attribute("value", "鮮")


def test_print_drops_the_controls_and_unfolds_long_notes(page, shelve_text, sample_library):
    note = "此言孝弟之人必恭順。" * 50 + "注文之末。"
    shelve_text(f"子曰：「巧言令色，鮮矣仁。」（{note}）\n", "長注", base=sample_library)
    page.goto("/classics/論語-樣本/1.3")
    assert "注文之末" not in page.locator("main").inner_text()
    page.emulate_media(media="print")
    expect(page.locator(".masthead")).to_be_hidden()
    assert "注文之末" in page.locator("main").inner_text()


@pytest.mark.parametrize(
    "look", [{}, {"phone": True, "color_scheme": "dark", "locale": "zh-TW"}], ids=["desk", "phone"]
)
def test_every_kind_of_page_is_accessible(open_page, check_accessibility, look):
    page = open_page(**look)
    for path in (
        *("/", "/headwords?radical=心", "/terms/共", "/terms/務本", "/classics/論語-樣本", "/classics/論語-樣本/1.2"),
        *(f"{CHAPTER}?at=6-7", f"{CHAPTER}/parallel", "/commentaries/論語注疏-樣本", "/nowhere"),
        "/commentaries/論語集注-樣本/notes/30",
    ):
        page.goto(path)
        check_accessibility(page)
    page.locator("td a").first.click()
    expect(page).to_have_url(re.compile("/glosses/"))
    check_accessibility(page)
