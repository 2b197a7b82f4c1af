"""A reader goes from a passage to its translation's analysis, a rule, and that rule's example."""

import pytest

from tests.web.modern.conftest import CLASSIC, EDITION
from zhushu.library.links import passage_path


@pytest.mark.parametrize("options", [{}, {"phone": True, "color_scheme": "dark"}], ids=["desktop", "phone"])
def test_a_reader_follows_a_translation_to_the_rules_behind_it(open_page, check_accessibility, shelve_text, options):
    classic = shelve_text(CLASSIC, "論語")
    shelve_text(EDITION, "论语今译", base=classic)
    page = open_page(**options)
    page.goto(passage_path(classic.slug, "1.2"))
    page.locator("a[href$='/analysis']").last.click()
    assert page.locator(".modern-original svg").count() == 2
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    check_accessibility(page)

    page.get_by_role("link", name="双宾").click()
    page.locator("tr:target").get_by_role("link", name="送他一匹马").click()
    assert "from the subject to the indirect object" in page.locator(".modern-parts").inner_text()
    check_accessibility(page)
