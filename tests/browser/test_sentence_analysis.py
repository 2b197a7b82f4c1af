"""A reader goes from a passage to a sentence's graph, its derivation, a term and the search by role."""

import pytest

from zhushu.library.links import passage_path
from zhushu.pipeline.parsing import parse_some


@pytest.mark.parametrize("options", [{}, {"phone": True, "color_scheme": "dark"}], ids=["desktop", "phone"])
def test_a_reader_follows_a_word_from_its_sentence_to_its_other_objects(
    open_page, check_accessibility, shelve_text, options
):
    classic = shelve_text("學而第一\n\n1.1 樊遲問仁，子曰：「愛人而不失其親，先王之道也。」\n\n1.2 子貢問政。", "問答")
    parse_some(classic, 60)
    page = open_page(**options)
    page.goto(passage_path(classic.slug, "1.1"))
    page.locator("a[href$='/sentences/1']").first.click()
    page.get_by_role("link", name="Show it step by step").click()
    assert "S+V" in page.locator(".grammar-steps").inner_text()
    check_accessibility(page)

    page.get_by_role("region", name="Semantic relations graph").get_by_role("link", name="問").click()
    page.get_by_role("link", name="Takes as object").click()
    page.wait_for_url("**/roles?*")
    assert page.locator("mark").all_inner_texts() == ["問", "仁", "問", "政"]
    check_accessibility(page)
