"""An editor's journeys at the desk, with a worker running beside the site."""

import io
import json
import threading

import docx
import pytest
from django.db import connection
from docx.shared import Pt
from playwright.sync_api import expect

from tests.web.desk.books import CLASSIC, NOTES
from zhushu.pipeline.worker import run_due_jobs
from zhushu.text.limits import MAX_FILE_BYTES

PATIENCE = 60_000
WORD_NOTES = [
    ("子曰：「學而時習之，不亦說乎？", "習，學也。"),
    ("有朋自遠方來，不亦樂乎？」", "同門曰朋。"),
    ("有子曰：「其為人也孝弟，而好犯上者，鮮矣。", "鮮，罕也。上，謂凡在己上者。"),
    ("不好犯上，而好作亂者，未之有也。君子務本，本立而道生。」", "本，基也。"),
]
SELECT = """(pane, words) => {
  const walker = document.createTreeWalker(pane, NodeFilter.SHOW_TEXT);
  while (walker.nextNode() && !walker.currentNode.data.includes(words));
  const node = walker.currentNode, at = node.data.lastIndexOf(words);
  getSelection().setBaseAndExtent(node, at, node, at + words.length);
}"""


def word_file():
    document, saved = docx.Document(), io.BytesIO()
    for quotation, note in WORD_NOTES:
        paragraph = document.add_paragraph()
        paragraph.add_run(quotation).font.size = Pt(14)
        paragraph.add_run(note).font.size = Pt(9)
    document.save(saved)
    return saved.getvalue()


def file(name, content):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": content}


@pytest.fixture
def worker(transactional_db):
    """Jobs run only while this event is set, so that a test can see a page before its job is done."""
    working, ended = threading.Event(), threading.Event()

    def work():
        while not ended.wait(0.2):
            run_due_jobs(parse=False, keep_going=working.is_set)
        connection.close()

    thread = threading.Thread(target=work)
    thread.start()
    yield working
    ended.set()
    thread.join()


@pytest.fixture
def sign_in(transactional_db, django_user_model):
    django_user_model.objects.create_user("editor", password="a long password", is_staff=True)

    def enter(page, path="/desk/"):
        page.goto(path)
        page.get_by_label("Username").fill("editor")
        page.get_by_label("Password").fill("a long password")
        page.get_by_role("button", name="Sign in").click()
        page.wait_for_url(lambda url: "sign-in" not in url)

    return enter


@pytest.fixture
def commentary(transactional_db, shelve_text):
    # The rare character takes two units in JavaScript and one in Python.
    return shelve_text(NOTES.replace("舊說", "𠮷。舊說"), "試注", base=shelve_text(CLASSIC, "論語"))


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow_job(page, worker, check=lambda page: None):
    expect(page.locator("#job-state")).to_have_text("Waiting its turn", timeout=PATIENCE)
    check(page)
    worker.set()
    page.get_by_role("link", name="See the report").click(timeout=PATIENCE)
    worker.clear()


def test_an_editor_uploads_corrects_publishes_and_reanalyses(open_page, sign_in, worker, check_accessibility):
    page, reader = open_page(), open_page()
    sign_in(page)
    page.get_by_role("link", name="Upload a commentary").click()
    check_accessibility(page)
    page.locator("[name=files]").set_input_files(file("集注.txt", NOTES.replace("\n", "\r\n").encode("big5")))
    page.locator("[name=author]").fill("朱熹")
    page.locator("[name=classic-files]").set_input_files(file("論語.txt", CLASSIC.encode()))
    press(page, "Upload and analyse")
    follow_job(page, worker, check_accessibility)
    expect(page.get_by_text("Plain text · Big5")).to_be_visible()
    check_accessibility(page)

    page.goto("/desk/upload")
    page.locator("[name=files]").set_input_files(file("集解.docx", word_file()))
    press(page, "Upload and analyse")
    expect(page.get_by_text("looks like a commentary on 論語")).to_be_visible(timeout=PATIENCE)
    press(page, "Yes, analyse it")
    follow_job(page, worker)
    press(page, "Publish, with its classic")
    expect(page.get_by_text("Readers can see this edition")).to_be_visible(timeout=PATIENCE)

    page.goto("/desk/editions/集注/review?word=鮮")
    check_accessibility(page)
    page.keyboard.press("e")
    page.get_by_label("Definition").fill("稀少")
    check_accessibility(page)
    page.keyboard.press("Enter")
    expect(page.get_by_text("The gloss on 鮮 is saved")).to_be_visible(timeout=PATIENCE)
    reader.goto("/terms/鮮")
    expect(reader.get_by_role("main")).to_contain_text("罕")
    expect(reader.get_by_role("main")).not_to_contain_text("稀少")

    page.get_by_role("link", name="Report").click()
    press(page, "Publish")
    press(page, "Analyse again")
    follow_job(page, worker)
    reader.reload()
    expect(reader.get_by_role("main")).to_contain_text("稀少")
    reader.goto("/export?term=鮮&format=json")
    with reader.expect_download() as download:
        press(reader, "Download")
    (entry,) = json.loads(download.value.path().read_bytes())["entries"]
    senses = {sense["definition"]: sense["citations"][0] for sense in entry["senses"]}
    assert (set(senses), senses["稀少"]["author"]) == ({"罕", "稀少"}, "朱熹")


def test_the_queue_is_worked_by_keyboard_and_glosses_are_added_by_selecting(page, sign_in, commentary):
    sign_in(page, "/desk/editions/試注/review")
    verdicts = page.locator("[data-verdict]")
    page.keyboard.type("arjau")
    for index, text in ((0, "Accepted"), (1, "Rejected"), (2, "Confidence")):
        expect(verdicts.nth(index)).to_contain_text(text, timeout=PATIENCE)
    expect(page.locator("[aria-busy]")).to_have_count(0, timeout=PATIENCE)
    expect(page.locator("[data-count=passed], [data-count=rejected]")).to_have_text(["1", "1"])
    assert sorted(commentary.glosses.exclude(review="unreviewed").values_list("review")) == [
        ("accepted",),
        ("rejected",),
    ]

    page.goto("/desk/editions/試注/review?word=本")
    page.locator("[data-pane]").evaluate(SELECT, "以道當作路解")
    page.keyboard.press("n")
    expect(page.get_by_label("The commentary’s words")).to_have_value("以道當作路解", timeout=PATIENCE)
    page.locator("[data-pane=word]").evaluate(SELECT, "道")
    expect(page.get_by_label("The word of the classic")).to_have_value("道")
    page.get_by_label("Definition").fill("路")
    press(page, "Save")
    expect(page.get_by_text("The gloss on 道 is saved")).to_be_visible(timeout=PATIENCE)
    added = commentary.glosses.get(review="added")
    assert (added.statement, added.classic_start) == ("以道當作路解", CLASSIC.index("道"))

    page.keyboard.press("b")
    quotation = page.locator("[data-pane] mark")
    expect(quotation).to_have_text("君子務本，本立而道生。」", timeout=PATIENCE)
    page.locator("[data-pane]").evaluate(SELECT, "君子務本，本立")
    page.locator("[data-pane]").dispatch_event("pointerup")
    expect(quotation).to_have_text("君子務本，本立", timeout=PATIENCE)
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowRight")
    expect(quotation).to_have_text("君子務本，本立而道", timeout=PATIENCE)
    press(page, "Save")
    expect(page.get_by_text("The quotation is corrected")).to_be_visible(timeout=PATIENCE)
    assert commentary.quotations.filter(text="君子務本，本立而道").exists()


def test_a_job_is_followed_without_javascript(open_page, sign_in, commentary, worker):
    page = open_page(java_script_enabled=False)
    sign_in(page, "/desk/editions/試注")
    press(page, "Analyse again")
    follow_job(page, worker)
    page.get_by_role("link", name="Review the glosses").click()
    page.get_by_role("button", name="Accept").first.click()
    expect(page.get_by_role("link", name="Passed")).to_contain_text("1", timeout=PATIENCE)


def test_a_file_past_the_limit_is_refused_before_it_is_sent(page, sign_in, tmp_path):
    with (tmp_path / "huge.txt").open("wb") as huge:
        huge.truncate(MAX_FILE_BYTES + 1)
    sign_in(page, "/desk/upload")
    page.locator("[name=files]").set_input_files(tmp_path / "huge.txt")
    assert "may have 64 MB" in page.locator("[name=files]").evaluate("input => input.validationMessage")


def test_the_other_pages_are_accessible_on_a_dark_phone(open_page, sign_in, commentary, check_accessibility):
    page = open_page(phone=True, color_scheme="dark")
    page.goto("/sign-in")
    check_accessibility(page)
    sign_in(page, "/desk/editions/試注/formulae")
    page.get_by_label("Your own patterns").fill("以X當作Y解")
    page.get_by_role("button", name="Preview the changes").first.click()
    page.get_by_text("Would be gained").wait_for()
    check_accessibility(page)
    press(page, "Save and analyse again")
    page.get_by_text("The formulae are saved").wait_for()
    for path in ("history", "text", "quotations/20", "replace", "describe"):
        page.goto(f"/desk/editions/試注/{path}")
        check_accessibility(page)
    for path in ("/desk/", "/password", "/desk/upload"):
        page.goto(path)
        check_accessibility(page)
    page.locator("[name=files]").set_input_files(file("a.txt", "鄭".encode("big5")))
    press(page, "Upload and analyse")
    page.get_by_role("radio", name="Big5").check()
    check_accessibility(page)
