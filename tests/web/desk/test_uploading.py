import io
import os
import time
import zipfile

import pytest

from tests.books import made_up_book
from tests.web.desk.books import CLASSIC, NOTES
from zhushu.library.models import Edition
from zhushu.pipeline import analysing
from zhushu.pipeline.models import Job
from zhushu.pipeline.worker import run_due_jobs
from zhushu.text import limits
from zhushu.text.errors import InputError
from zhushu.web.desk import holding


def test_the_classic_is_suggested_and_the_file_need_not_be_sent_again(desk, shelve_text, classic, shown):
    shelve_text(made_up_book(8)[0], "千字")
    asked = desk.submit(desk.open("upload"), files=desk.file(NOTES.encode("big5")), author="某氏")
    assert "looks like a commentary on 論語" in desk.text(asked)
    assert not Edition.objects.commentaries().exists()
    job_page = desk.submit(asked)
    assert "Waiting its turn" in desk.text(job_page)
    assert b'http-equiv="refresh"' in job_page.content
    run_due_jobs(parse=False)
    edition = Edition.objects.commentaries().get()
    assert (edition.base, edition.work.title, edition.work.author, edition.state) == (classic, "新注", "某氏", "draft")
    assert shown("鮮") == []
    desk.act("publish-edition", edition.slug)
    assert shown("鮮") == ["少"]


def test_a_new_classic_and_its_commentary_are_taken_and_published_together(desk, shown):
    first, rest = NOTES.split("有子曰")
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("卷10.txt", "有子曰" + rest)
        archive.writestr("卷2.txt", first)
    files = {"files": desk.file(packed.getvalue(), "集注.zip"), "classic_files": desk.file(CLASSIC, "論語.txt")}
    assert "Its classic is analysed first" in desk.text(desk.submit(desk.open("upload"), **files))
    run_due_jobs(parse=False)
    commentary = Edition.objects.commentaries().get()
    assert commentary.text.content.startswith(first.strip())
    assert "Publish, with its classic" in desk.text(desk.open("edition", commentary.slug))
    desk.act("publish-edition", commentary.slug)
    assert shown("鮮") == ["少"]


def test_the_sample_is_suggested_with_a_warning_and_gives_way_to_a_whole_classic(desk, sample_library):
    asked = desk.submit(desk.open("upload"), files=desk.file(NOTES))
    assert "only a sample of this classic" in desk.text(asked)
    desk.submit(asked, classic_files=desk.file(CLASSIC, "論語.txt"))
    assert Edition.objects.get(slug="新注").base == Edition.objects.classics().get(sample=False)


def test_a_classic_alone_in_several_files_can_be_read_as_a_draft(desk):
    first, rest = CLASSIC.split("有子曰")
    files = [desk.file("有子曰" + rest, "論語2.txt"), desk.file(first, "論語1.txt")]
    desk.submit(desk.open("upload"), classic_files=files, classic_title="論語")
    run_due_jobs(parse=False)
    text = desk.text(desk.open("edition-text", "論語"))
    assert 0 < text.index("學而時習之") < text.index("巧言令色")


def test_a_doubtful_encoding_is_shown_both_ways_and_the_choice_is_kept(desk):
    content = "鄭".encode("big5")
    asked = desk.submit(desk.open("upload"), classic_files=desk.file(content, "a.txt"), classic_title="短經")
    assert all(words in desk.text(asked) for words in ("Big5", "鄭", "GB18030", content.decode("gb18030")))
    assert "more than one way" in desk.text(desk.submit(asked))
    desk.submit(asked, classic_encoding="cp950")
    run_due_jobs(parse=False)
    assert (Edition.objects.get().text.content, Edition.objects.get().work.title) == ("鄭", "短經")


def test_rare_characters_are_counted_and_a_table_fills_them_in(desk, classic):
    text = NOTES.replace("鳥數飛", "\ue000數〓").replace("喜意", "\ue001意")
    table = desk.file("U+E000\t鳥\n", "table.txt")
    desk.submit(desk.open("upload"), files=desk.file(text), table=table, base=classic.slug)
    run_due_jobs(parse=False)
    report = desk.text(desk.open("edition", "新注"))
    assert "Private-use characters1 U+E001 ×1" in report
    assert "Unencoded characters1 〓 ×1" in report
    edition = Edition.objects.commentaries().get()
    desk.submit(desk.open("replace-edition", "新注"), table=desk.file("U+E000\t鳥\nU+E001\t喜\n", "table.txt"))
    run_due_jobs(parse=False)
    assert edition.glosses.get(term="說").definition == "喜意"
    desk.replace(edition, "序。\n" + text)
    assert "Private-use characters0" in desk.text(desk.open("edition", "新注"))


@pytest.mark.parametrize(
    ("content", "name", "cause"),
    [
        (b"", "a.txt", "empty"),
        (b"%PDF-1.7 ...", "a.pdf", "PDF"),
        (made_up_book(30)[1], "a.txt", "does not seem to be a commentary"),
    ],
    ids=["empty", "PDF", "another book"],
)
def test_a_refusal_names_its_cause_and_keeps_the_form(desk, classic, content, name, cause):
    refused = desk.submit(
        desk.open("upload"), files=desk.file(content, name), base=classic.slug, author="某氏", year=900
    )
    assert cause in desk.text(refused)
    assert Edition.objects.count() == 1
    desk.submit(refused, files=desk.file(NOTES))
    assert Edition.objects.commentaries().values_list("work__author", "work__year").get() == ("某氏", 900)


def test_files_are_held_through_a_mistake_and_a_missing_classic_and_then_let_go(desk, settings, tmp_path):
    settings.ZHUSHU_HOME = tmp_path
    page = desk.submit(desk.open("upload"), files=desk.file(NOTES), year="long ago")
    page = desk.submit(page, year="")
    assert "quotes no classic in the library" in desk.text(page)
    desk.submit(page, classic_files=desk.file(CLASSIC, "論語.txt"))
    assert Edition.objects.count() == 2
    assert not list((tmp_path / "incoming").iterdir())


def test_abandoned_files_go_after_a_day_and_the_form_says_so(desk, settings, tmp_path):
    settings.ZHUSHU_HOME = tmp_path
    page = desk.submit(desk.open("upload"), files=desk.file(NOTES))
    (folder,) = (tmp_path / "incoming").iterdir()
    os.utime(folder, (0, time.time() - holding.HELD_SECONDS - 1))
    holding.hold([])
    assert "no longer held" in desk.text(desk.submit(page))
    assert holding.held("../incoming") == []


def test_each_limit_is_named_when_it_is_passed(desk, settings, monkeypatch):
    form = desk.open("upload")
    settings.DATA_UPLOAD_MAX_NUMBER_FILES = 2
    too_many = desk.submit(form, files=[desk.file(NOTES) for _ in range(3)])
    too_long = desk.client.post("/desk/upload", {}, CONTENT_LENGTH=str(3 * limits.MAX_UNPACKED_BYTES))
    for response in (too_many, too_long):
        assert (response.status_code, "A file may have 64 MB" in desk.text(response)) == (413, True)
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 10)
    assert "新注.txt is larger than" in desk.text(desk.submit(form, files=desk.file(NOTES)))


def test_the_same_file_again_adds_nothing(desk, commentary):
    response = desk.submit(desk.open("upload"), files=desk.file(NOTES), base=commentary.base.slug)
    assert "has these files already, as 試注" in desk.text(response)
    assert Edition.objects.count() == 2


def test_a_job_shows_its_stage_and_cause_and_can_be_cancelled_and_retried(desk, classic, monkeypatch):
    page = desk.submit(desk.open("upload"), files=desk.file(NOTES), base=classic.slug)
    job = Job.objects.latest("id")
    cancelled = desk.submit(page)
    assert "Cancelled" in desk.text(cancelled)
    desk.submit(cancelled)
    seen = []

    def refuse(*texts):
        seen.append(desk.text(desk.open("job", job.pk)))
        raise InputError("It is on another book.")

    with monkeypatch.context() as patch:
        patch.setattr(analysing, "align", refuse)
        run_due_jobs(parse=False)
    assert "Under way · Finding the quotations" in seen[0]
    failed = desk.open("job", job.pk)
    assert "Finding the quotations Failed" in desk.text(failed)
    assert "The cause: It is on another book." in desk.text(failed)
    assert "once it has been analysed" in desk.text(desk.act("publish-edition", "新注"))
    desk.submit(failed)
    run_due_jobs(parse=False)
    assert "See the report" in desk.text(desk.open("job", job.pk))
    assert "too late" in desk.text(desk.act("cancel-job", job.pk))
