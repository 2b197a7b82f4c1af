import pytest

from tests.lexicon.reading_back import csv_rows


def test_a_reader_without_javascript_counts_and_downloads_a_word_list(sample_library, open_page):
    page = open_page(java_script_enabled=False)
    page.goto("/export")
    page.get_by_label("Terms", exact=True).fill("鲜\n本")
    page.get_by_label("論語集解").check()
    page.get_by_label("CSV").check()
    page.get_by_role("button", name="Count first").click()
    assert page.get_by_role("status").inner_text() == "Entries: 2. Citations: 2."
    with page.expect_download() as download:
        page.get_by_role("button", name="Download").click()
    assert download.value.suggested_filename == "zhushu-lexicon.csv"
    assert [row["definition"] for row in csv_rows(download.value.path().read_bytes())] == ["基", "少"]


def test_a_request_can_be_tried_from_the_reference(sample_library, page):
    page.goto("/api/v1/docs")
    operation = page.locator("#search_library")
    operation.locator("summary").click()
    operation.get_by_label("q", exact=True).fill("鲜矣仁")
    operation.get_by_label("scope").fill("classic")
    with page.expect_response("**/api/v1/search?*") as answer:
        operation.get_by_role("button", name="Send").click()
    assert [hit["ref"] for hit in answer.value.json()["results"]] == ["論語 1.3"]


@pytest.mark.parametrize("path", ["/export", "/api/v1/docs"])
def test_the_page_is_accessible_on_a_phone(sample_library, open_page, check_accessibility, path):
    page = open_page(phone=True)
    page.goto(path)
    page.evaluate("document.querySelector('main details')?.setAttribute('open', '')")
    check_accessibility(page)
