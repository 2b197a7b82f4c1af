from tests.web.desk.books import CLASSIC, NOTES
from zhushu.library.models import Edition, Work
from zhushu.pipeline.models import Job


def test_the_report_tells_what_was_found_and_what_was_not(desk, commentary):
    report = desk.text(desk.open("edition", "試注"))
    meanings = commentary.glosses.filter(kind="meaning").count()
    for words in (
        f"Text covered{commentary.coverage:.1%}",
        f"Meaning{meanings}00",
        "Sound100",
        "1 note of 14",
    ):
        assert words in report
    assert "卷首的小序" in desk.text(desk.open("unplaced", "試注"))
    omitted = desk.text(desk.open("omitted", "試注"))
    assert "吾日三省吾身" in omitted
    assert "巧言" not in omitted


def test_the_text_shows_every_quotation_and_note_once_over_its_pages(desk, commentary, monkeypatch):
    monkeypatch.setattr("zhushu.web.desk.reading.PAGE_SIZE", 2)
    pages = [desk.open("edition-text", "試注", page=number).context for number in (1, 2, 3)]
    assert not pages[-1]["page"].has_next()
    starts = [item["row"].start for page in pages for item in page["items"]]
    assert starts == sorted(row.start for row in (*commentary.notes.all(), *commentary.quotations.all()))
    assert "專力" in desk.open("edition-text", "試注", at=NOTES.index("專力")).context["here"].text


def test_withdrawing_hides_an_edition_and_publishing_brings_it_back(desk, commentary, shown):
    for slug in ("試注", "論語"):
        Job.objects.filter(kind="parse").delete()
        desk.act("withdraw-edition", slug)
        assert shown("習", "鳥數飛") == []
        desk.act("publish-edition", slug)
        assert shown("習") == ["鳥數飛"]
        assert Job.objects.filter(kind="parse", edition=commentary.base, state="queued").exists()


def test_publishing_a_real_classic_retires_the_sample(desk, sample_library, shelve_text):
    real = shelve_text(CLASSIC, "論語", publish=False)
    desk.act("publish-edition", real.slug)
    assert list(Edition.objects.all()) == [real]


def test_particulars_change_for_the_work_and_a_new_title_parts_an_edition_from_it(desk, commentary, shelve_text, fresh):
    other = shelve_text(NOTES + "別本。", "試注", base=commentary.base, label="別本")
    desk.submit(desk.open("describe-edition", "試注"), author="朱熹", terms="CC0")
    assert (fresh(other).work.author, fresh(other).terms, fresh(commentary).terms) == ("朱熹", "", "CC0")
    assert "朱熹" in desk.client.get("/terms/鮮").content.decode()
    desk.submit(desk.open("describe-edition", other.slug), title="別解", author="張氏")
    assert [(each.work.title, each.work.author) for each in map(fresh, (commentary, other))] == [
        ("試注", "朱熹"),
        ("別解", "張氏"),
    ]
    desk.submit(desk.open("describe-edition", other.slug), title="试注", author="")
    assert (fresh(other).work, Work.objects.count()) == (commentary.work, 2)
    assert "required" in desk.text(desk.submit(desk.open("describe-edition", "試注"), title=" "))


def test_only_an_unpublished_edition_without_commentaries_is_deleted(desk, commentary):
    desk.judge(commentary.glosses.first(), "accept")
    desk.act("withdraw-edition", "論語")
    for slug in ("試注", "論語"):
        assert "must be" in desk.text(desk.act("delete-edition", slug))
    desk.act("withdraw-edition", "試注")
    desk.act("delete-edition", "試注")
    assert list(Edition.objects.all()) == [commentary.base]


def test_a_replacement_on_another_book_is_refused(desk, commentary):
    refused = desk.submit(
        desk.open("replace-edition", "試注"), files=desk.file("天地玄黃，宇宙洪荒。（玄，黑也。）" * 9)
    )
    assert "does not seem to be a commentary" in desk.text(refused)
    assert commentary.sources.count() == 1
