import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.books import made_up_book
from tests.lexicon.reading_back import citations
from zhushu.library.models import Edition
from zhushu.pipeline.worker import run_due_jobs
from zhushu.text import limits
from zhushu.web.api.limits import LARGEST_UPLOAD

NOTES = "有子曰：「其為人也孝弟，而好犯上者，鮮矣。（鮮，寡也。）不好犯上，而好作亂者，未之有也。」\n"


@pytest.fixture
def upload(api, editor_token):
    def send(content=NOTES, *, status=202, **fields):
        content = content.encode() if isinstance(content, str) else content
        fields = {"files": SimpleUploadedFile("新注.txt", content), "classic": "论语"} | fields
        return api("/uploads", fields, method="post", status=status, token=editor_token)

    return send


def test_an_upload_is_a_job_whose_glosses_appear_when_it_is_done(sample_library, api, upload, editor_token):
    job = upload(NOTES.encode("big5"), author="某氏", year=1800, terms_of_use="CC0", publish=True)
    assert (job["state"], job["new"], job["edition"]) == ("queued", True, "新注")
    run_due_jobs(parse=False)
    assert api(job["url"], token=editor_token)["state"] == "done"
    document = api("/terms/鮮", {"commentary": "新注"})
    assert [(c["author"], c["year"], c["wording"]) for c in citations(document)] == [("某氏", 1800, "寡")]
    assert document["editions"][-1]["terms_of_use"] == "CC0"
    again = upload(NOTES.encode("big5"))
    assert (again["id"], again["new"]) == (job["id"], False)


def test_an_upload_is_a_draft_unless_it_asks_to_be_published(sample_library, api, upload):
    assert upload()["edition_state"] == "draft"
    run_due_jobs(parse=False)
    api("/commentaries/新注", status=404)


def test_a_classic_in_several_files_is_read_in_order_and_must_be_analysed_before_its_commentary(api, upload):
    classic, commentary = made_up_book(6)
    first, _, rest = classic.partition("\n\n")
    files = [SimpleUploadedFile("卷10.txt", rest.encode()), SimpleUploadedFile("卷2.txt", first.encode())]
    upload(files=files, classic="", title="千字", publish=True)
    upload(commentary, classic="千字", status=409)
    run_due_jobs(parse=False)
    assert Edition.objects.get().text.content.startswith(first)
    upload(commentary, classic="千字")


@pytest.mark.parametrize(
    ("content", "fields", "status"),
    [
        (b"", {}, 422),
        (bytes(range(256)) * 4, {}, 422),
        (made_up_book(30)[1], {}, 422),
        (NOTES, {"encoding": "klingon"}, 422),
        (NOTES, {"classic": "孟子"}, 404),
        (NOTES, {"year": 9999}, 400),
        (NOTES, {"terms_of_use": "\0"}, 400),
        (NOTES, {"files": []}, 400),
    ],
    ids=["empty", "binary", "another book", "encoding", "classic", "year", "NUL", "no file"],
)
def test_a_bad_upload_leaves_the_library_as_it_was(sample_library, upload, content, fields, status):
    upload(content, status=status, **fields)
    assert Edition.objects.count() == 4


def test_an_upload_past_a_limit_is_refused_before_it_is_read(client, upload, editor_token, monkeypatch):
    headers = {"Authorization": f"Bearer {editor_token}"}
    response = client.post("/api/v1/uploads", headers=headers, CONTENT_LENGTH=str(LARGEST_UPLOAD + 1))
    assert response.json()["error"] == "too_large"
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 10)
    upload(status=413)


def test_a_job_can_be_cancelled_and_retried_but_only_in_turn(sample_library, api, upload, editor_token):
    url = upload()["url"]

    def act(action, status=200):
        return api(f"{url}/{action}", method="post", token=editor_token, status=status)

    act("retry", 409)
    assert act("cancel")["state"] == "cancelled"
    assert [job["url"] for job in api("/jobs", {"state": "cancelled"}, token=editor_token)["results"]] == [url]
    act("cancel", 409)
    assert act("retry")["state"] == "queued"
    api("/jobs/999999", token=editor_token, status=404)
