import pytest
from django.urls import reverse

from tests.books import made_up_book
from tests.web.desk.books import NOTES
from zhushu.pipeline import analysing, jobs
from zhushu.pipeline.models import Job
from zhushu.pipeline.worker import run_due_jobs
from zhushu.text.errors import InputError, Wording

MARKUP = "<i>{name}%s"


@pytest.fixture(autouse=True)
def traditional(client, settings):
    client.cookies[settings.LANGUAGE_COOKIE_NAME] = "zh-hant"


@pytest.fixture
def says(desk):
    def check(response, words):
        assert words in desk.text(response)
        assert b"<i>{name}" not in response.content

    return check


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"%PDF-1.7 ...", f"「甲{MARKUP}.txt」是 PDF 檔。請將"),
        (b"", f"「甲{MARKUP}.txt」是空的"),
        (made_up_book(30)[1], f"「甲{MARKUP}」似乎不是"),
        (b"\xef\xbb\xbfa\n\xff", "無法以 utf-8 編碼讀取（第 2 行）"),
    ],
    ids=["PDF", "empty", "another book", "damaged"],
)
def test_a_file_is_refused_in_the_language_of_the_page(desk, classic, says, content, cause):
    refused = desk.submit(desk.open("upload"), files=desk.file(content, f"甲{MARKUP}.txt"), base=classic.slug)
    says(refused, cause)
    assert "--encoding" not in desk.text(refused)


@pytest.mark.parametrize("language", ["en", "zh-hant"])
def test_a_doubtful_character_table_names_no_option_of_the_command_line(desk, settings, says, language):
    desk.client.cookies[settings.LANGUAGE_COOKIE_NAME] = language
    refused = desk.submit(desk.open("upload"), files=desk.file(NOTES), table=desk.file("鄭".encode("big5")))
    says(refused, "The character table is in a doubtful" if language == "en" else "無法確定「缺字對照表」的編碼：以")
    assert "--encoding" not in desk.text(refused)


def test_a_bad_pattern_is_refused_in_chinese(desk, commentary, says):
    says(desk.submit(desk.open("formulae", "試注"), added=MARKUP), f"格式「{MARKUP}」含有不能使用的「<」")


@pytest.mark.parametrize("path", ["/export", "/terms/鮮"])
def test_a_bad_filter_is_refused_in_chinese(client, commentary, says, path):
    says(client.get(path, {"kind": MARKUP}), f"訓釋沒有「{MARKUP}」這個類別")
    says(client.get(path, {"classic": MARKUP}), f"書庫中沒有名為「{MARKUP}」的經典")


def test_simplified_chinese_has_its_own_wording_and_the_api_stays_english(client, settings, commentary, says):
    client.cookies[settings.LANGUAGE_COOKIE_NAME] = "zh-hans"
    says(client.get("/export", {"confidence": "2"}), "可信度须是 0 到 1 之间的数字")
    assert "The library has no classic" in client.get("/api/v1/export", {"classic": "x"}).json()["detail"]


def fail_with(error, edition, monkeypatch):
    def refuse(*texts):
        raise error

    monkeypatch.setattr(analysing, "align", refuse)
    job = jobs.enqueue(edition)
    run_due_jobs(parse=False)
    return Job.objects.get(pk=job.pk)


def test_a_failed_job_is_explained_in_chinese_and_stored_in_english(desk, commentary, says, monkeypatch):
    error = InputError(
        "{name} is {advice}", name=MARKUP, advice=Wording("an RTF file. Open it in Word and save it as .docx.")
    )
    job = fail_with(error, commentary, monkeypatch)
    assert job.error == f"{MARKUP} is an RTF file. Open it in Word and save it as .docx."
    for page in (desk.open("job", job.pk), desk.open("edition", "試注")):
        says(page, f"「{MARKUP}」是 RTF 檔")
    desk.client.post(reverse("retry-job", args=[job.pk]))
    assert "RTF" not in desk.text(desk.open("edition", "試注"))


def test_an_unforeseen_failure_names_its_stage_in_chinese(desk, commentary, says, monkeypatch):
    job = fail_with(RuntimeError(MARKUP), commentary, monkeypatch)
    says(desk.open("job", job.pk), "程式在對齊引文階段發生意外錯誤")


def test_a_cause_without_a_template_is_shown_as_it_is(desk, commentary, says, monkeypatch):
    job = fail_with(InputError(MARKUP), commentary, monkeypatch)
    says(desk.open("job", job.pk), MARKUP)
    Job.objects.filter(pk=job.pk).update(cause=None)
    says(desk.open("job", job.pk), MARKUP)
