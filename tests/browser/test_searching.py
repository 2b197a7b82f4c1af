"""A researcher searches, narrows the results, reads them as a concordance and follows one to its passage."""

import pytest
from playwright.sync_api import expect


@pytest.mark.parametrize("scripts", [True, False])
def test_from_a_simplified_query_to_the_passage(open_page, sample_library, scripts):
    page = open_page(java_script_enabled=scripts)
    page.goto("/search")
    page.locator("#query").fill("学而时习")
    page.keyboard.press("Enter")
    page.get_by_role("navigation", name="Scope").get_by_role("link", name="Classics").click()
    expect(page.locator("main mark")).to_have_text(["學而時習"])
    page.get_by_role("link", name="Keyword in context").click()
    expect(page.get_by_role("cell", name="學而時習")).to_be_visible()
    page.get_by_label("Exact forms only").check()
    page.locator("#query").press("Enter")
    page.get_by_role("link", name="Search again in all forms").click()
    page.get_by_role("link", name="論語 1.1").click()
    assert "/1.1?at=" in page.url


def test_headwords_are_suggested_as_one_types(page, sample_library):
    page.goto("/search")
    page.locator("#query").fill("鲜")
    expect(page.locator(".search-form datalist option").first).to_have_attribute("value", "鮮")


@pytest.mark.parametrize("options", [{}, {"phone": True, "color_scheme": "dark", "locale": "zh-TW"}])
def test_every_view_is_accessible(open_page, sample_library, check_accessibility, options):
    page = open_page(**options)
    for query in ("?q=鮮&layer=注", "?q=鮮&view=kwic", "?q=鮮&view=places", "?q=NOT 鮮", ""):
        page.goto(f"/search{query}")
        check_accessibility(page)
