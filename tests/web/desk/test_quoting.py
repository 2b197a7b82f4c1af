from itertools import pairwise

from tests.web.desk.books import CLASSIC, NOTES
from zhushu.library.models import Correction
from zhushu.pipeline.worker import run_due_jobs


def quotations(edition):
    rows = list(edition.quotations.order_by("start"))
    assert all(one.end <= other.start for one, other in pairwise(rows))
    return [(row.text, CLASSIC[row.classic_start : row.classic_end]) for row in rows]


def shorten(desk):
    page = desk.open("move-quotation", "試注", NOTES.index("巧言"))
    for _ in range(3):
        page = desk.submit(page, nudge="end-")
    return desk.submit(page, action="save")


def test_a_moved_boundary_changes_quotation_note_and_search_at_once_and_can_be_undone(desk, commentary):
    def hits():
        return desk.client.get("/api/v1/search", {"q": "鮮矣仁", "scope": "notes"}).json()["total"]

    before = quotations(commentary)
    assert shorten(desk).resolver_match.url_name == "edition-text"
    assert quotations(commentary) == [*before[:-1], ("子曰：「巧言令色，",) * 2]
    assert commentary.notes.filter(text__startswith="鮮矣仁").count() == hits() == 1
    desk.undo(commentary)
    assert (quotations(commentary), hits()) == (before, 0)


def test_a_moved_boundary_survives_a_shifted_file_and_is_listed_when_its_words_are_gone(desk, commentary):
    shorten(desk)
    desk.replace(commentary, "新序一篇。\n\n" + NOTES)
    assert quotations(commentary)[-1] == ("子曰：「巧言令色，",) * 2
    desk.submit(desk.submit(desk.open("move-quotation", "試注", 9999), nudge="end+"), action="save")
    assert (quotations(commentary)[-1], Correction.objects.count()) == (("子曰：「巧言令色，鮮",) * 2, 1)
    desk.replace(commentary, NOTES.partition("子曰：「巧言")[0])
    assert "巧言令色，鮮" in desk.text(desk.open("history", "試注", misfits=""))


def test_a_neighbour_gives_way_to_a_quotation_that_grows_into_it(desk, commentary):
    page = desk.open("move-quotation", "試注", NOTES.index("學而時"))
    desk.submit(page, end=NOTES.index("自遠方來"), action="save")
    first, second, *_ = quotations(commentary)
    assert first[0].endswith("喜意也。\n有朋")
    assert second == ("自遠方來，不亦樂乎？」",) * 2
    assert commentary.quotations.earliest("start").variants


def test_a_stretch_can_be_declared_no_quotation(desk, commentary):
    before = quotations(commentary)
    desk.submit(desk.open("move-quotation", "試注", NOTES.index("巧言")), action="remove")
    assert quotations(commentary) == before[:-1]


def test_ends_that_leave_nothing_of_the_quotation_are_refused(desk, commentary):
    page = desk.open("move-quotation", "試注", NOTES.index("巧言"))
    for start, end in ((0, 5), (200, 100), (0, 10**30)):
        assert "must keep some of its words" in desk.text(desk.submit(page, start=start, end=end, action="save"))
    assert not Correction.objects.exists()


def test_a_long_book_is_left_to_a_worker_and_followed_on_the_job_page(desk, commentary, monkeypatch):
    monkeypatch.setattr("zhushu.web.desk.effects.ANALYSED_AT_ONCE", 10)
    assert shorten(desk).resolver_match.url_name == "job"
    run_due_jobs(parse=False)
    assert quotations(commentary)[-1] == ("子曰：「巧言令色，",) * 2
