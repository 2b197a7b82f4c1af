import threading
from dataclasses import replace

import pytest
from django.db import connection

from tests.web.desk.books import CLASSIC, NOTES
from zhushu.library import correcting
from zhushu.library.models import Change, Correction, Gloss
from zhushu.pipeline import analysing, intake
from zhushu.pipeline.models import Job
from zhushu.pipeline.running import run_job
from zhushu.platform.cli import main
from zhushu.text.folding import to_simplified

ADDED = {"statement": "則近者可知", "word": "遠方", "definition": "遠處", "kind": "meaning"}
CORRECTED = [
    ("務", "專力", "accepted"),
    ("朋", "同類", "rejected"),
    ("遠方", "遠處", "added"),
    ("鮮", "寡少", "edited"),
]


def rows(edition):
    return [row | {"id": 0} for row in edition.glosses.order_by("key").values()]


def reviewed(edition):
    return sorted(edition.glosses.exclude(review="unreviewed").values_list("term", "definition", "review"))


@pytest.fixture
def corrected(desk, commentary):
    desk.edit(commentary.glosses.get(term="鮮"), definition="寡少")
    desk.judge(commentary.glosses.get(term="朋"), "reject")
    desk.judge(commentary.glosses.get(term="務"), "accept")
    desk.add(commentary, **ADDED)
    assert reviewed(commentary) == CORRECTED
    return commentary


def test_the_queue_begins_with_the_least_confident_and_loses_what_is_judged(desk, commentary):
    def queue(**query):
        return [card.gloss for card in desk.open("review", "試注", **query).context["cards"]]

    commentary.glosses.filter(term="本").update(confidence=0.1)
    first, *rest = queue()
    assert first.term == "本"
    assert [gloss.confidence for gloss in rest] == sorted(gloss.confidence for gloss in rest)
    desk.judge(first, "reject")
    assert queue() == rest
    assert [gloss.term for gloss in (*queue(show="rejected"), *queue(kind="sound"), *queue(word="鲜"))] == [*"本樂鮮"]


def test_corrections_show_at_once_in_pages_search_and_exports(desk, commentary, shown):
    assert "遠方" not in desk.client.get("/headwords").content.decode()
    Job.objects.filter(kind="parse").delete()
    desk.edit(commentary.glosses.get(term="習"), definition="重溫")
    desk.judge(commentary.glosses.get(term="朋"), "reject")
    desk.add(commentary, **ADDED)
    assert (shown("習"), shown("朋", "同類"), shown("遠方")) == (["重溫"], [], ["遠處"])
    assert "遠方" in desk.client.get("/headwords").content.decode()
    assert Job.objects.filter(kind="parse", edition=commentary.base).count() == 1
    for _ in range(3):
        desk.undo(commentary)
    assert (shown("習", "重溫"), shown("朋"), shown("遠方", "遠處")) == (["鳥數飛"], ["同類"], [])


def test_undoing_steps_back_through_the_history_to_the_analysers_own_rows(desk, commentary):
    before = rows(commentary)
    desk.edit(commentary.glosses.get(term="鮮"), definition="寡")
    desk.edit(commentary.glosses.get(term="鮮"), definition="仙善反", kind="sound", speaker="陸德明")
    assert commentary.glosses.values_list("fanqie", "speaker").get(term="鮮") == ("仙善", "陸德明")
    assert "Nothing was saved" in desk.text(desk.act("undo", "試注", Change.objects.earliest("id").pk))
    desk.act("reanalyze-edition", "試注")
    desk.undo(commentary)
    assert reviewed(commentary) == [("鮮", "寡", "edited")]
    history = desk.text(desk.undo(commentary))
    assert rows(commentary) == before
    assert history.count("Undone by 編者") == 2
    assert all(words in history for words in ("Was: 鮮 少", "Was: 鮮 寡", "Became: 鮮 仙善反"))


def test_corrections_survive_reanalysis_unchanged(desk, corrected):
    before = rows(corrected)
    desk.act("reanalyze-edition", "試注")
    assert rows(corrected) == before


@pytest.mark.parametrize(
    "change",
    [
        lambda text: "又一篇新加的序文。\n\n" * 3 + text.replace("說，喜意也。", ""),
        to_simplified,
        lambda text: text.replace("，", ",").replace("犯在上", "犯居上"),
    ],
    ids=["shifted", "simplified", "repunctuated and emended"],
)
def test_corrections_follow_their_words_into_a_replaced_file(desk, corrected, change, shown):
    desk.replace(corrected, change(NOTES))
    assert reviewed(corrected) == CORRECTED
    assert (shown("鮮"), shown("朋")) == (["寡少"], [])
    assert corrected.glosses.get(term="鮮").start == change(NOTES).index("少也") - 2


def test_corrections_follow_their_words_into_a_replaced_classic(desk, corrected):
    text = CLASSIC.replace("子曰：「學", "子曰：「溫故而知新，可以為師矣。」\n\n子曰：「學", 1)
    desk.replace(corrected.base, text)
    assert reviewed(corrected) == CORRECTED
    gloss = corrected.glosses.get(term="鮮")
    assert (gloss.classic_start, gloss.passage.number) == (text.index("鮮"), "1.3")
    for _ in CORRECTED:
        desk.undo(corrected)
    assert corrected.glosses.get(term="鮮", definition="少").passage.number == "1.3"


def test_a_correction_that_no_longer_fits_is_listed_and_returns_with_its_words(desk, corrected):
    desk.replace(corrected, NOTES.replace("鮮，少也。", "").replace("令，善也。", "令，善也。鮮，少也。"))
    assert list(corrected.glosses.filter(term="鮮").values_list("definition", "review")) == [("少", "unreviewed")]
    assert "1 correction no longer fits" in desk.text(desk.open("edition", "試注"))
    listed = desk.text(desk.open("history", "試注", misfits=""))
    assert "寡少" in listed
    assert "遠處 " not in listed
    desk.replace(corrected, NOTES)
    assert (reviewed(corrected), Correction.objects.misfits().count()) == (CORRECTED, 0)


def test_corrections_hold_against_an_analyser_that_finds_otherwise(desk, corrected, monkeypatch):
    annotate = analysing.annotate

    def newer(*arguments, **options):
        analysis = annotate(*arguments, **options)
        recut = [replace(each, start=each.start - 1, definition=each.definition + "也") for each in analysis.glosses]
        return replace(analysis, glosses=tuple(each for each in recut if each.headword != "務"))

    monkeypatch.setattr(analysing, "annotate", newer)
    desk.act("reanalyze-edition", "試注")
    assert reviewed(corrected) == CORRECTED
    assert not corrected.glosses.filter(term__in="鮮朋務", review="unreviewed").exists()


def test_corrections_made_while_an_analysis_runs_are_in_its_result(desk, commentary, monkeypatch):
    annotate = analysing.annotate

    def interrupted(*arguments, **options):
        monkeypatch.setattr(analysing, "annotate", annotate)
        desk.edit(commentary.glosses.get(term="鮮"), definition="寡少")
        desk.submit(desk.open("formulae", "試注"), added="以X當作Y解", save="")
        Job.objects.filter(kind="analyse", state="queued").delete()
        return annotate(*arguments, **options)

    monkeypatch.setattr(analysing, "annotate", interrupted)
    desk.replace(commentary, "新序一篇。\n\n" + NOTES)
    assert reviewed(commentary) == [("鮮", "寡少", "edited")]
    assert commentary.glosses.get(term="道").definition == "路"


@pytest.mark.django_db(transaction=True)
def test_a_correction_made_while_an_analysis_is_being_stored_waits_and_then_applies(desk, commentary, monkeypatch):
    queue, storing, correcting_now = desk.open("review", "試注", word="鮮"), threading.Event(), threading.Event()
    store, review = analysing.store_commentary, correcting.review_gloss

    def slow_store(*arguments):
        store(*arguments)
        storing.set()
        correcting_now.wait(60)

    def work(job):
        run_job(job.pk)
        connection.close()

    monkeypatch.setattr(analysing, "store_commentary", slow_store)
    monkeypatch.setattr(correcting, "review_gloss", lambda *arguments: correcting_now.set() or review(*arguments))
    worker = threading.Thread(target=work, args=[intake.reanalyze(commentary)])
    worker.start()
    assert storing.wait(60)
    desk.submit(queue, action="reject")
    worker.join()
    commentary.refresh_from_db()
    assert (commentary.revision, reviewed(commentary), Change.objects.count()) == (2, [("鮮", "少", "rejected")], 1)
    assert desk.client.get("/api/v1/search", {"q": "鮮", "scope": "glosses"}).json()["total"] == 0


def test_a_form_opened_before_a_reanalysis_still_saves(desk, commentary):
    form = desk.open("edit-gloss", "試注", commentary.glosses.get(term="鮮").key)
    desk.act("reanalyze-edition", "試注")
    desk.submit(form, definition="寡少")
    assert reviewed(commentary) == [("鮮", "寡少", "edited")]


def test_an_editor_does_not_overwrite_what_another_changed_meanwhile(desk, commentary):
    gloss = commentary.glosses.get(term="鮮")
    form, queue = desk.open("edit-gloss", "試注", gloss.key), desk.open("review", "試注", word="鮮")
    desk.edit(gloss, definition="寡少")
    assert "Nothing was saved" in desk.text(desk.submit(queue, action="reject"))
    warned = desk.submit(form, definition="稀少")
    assert "Nothing was saved" in desk.text(warned)
    assert reviewed(commentary) == [("鮮", "寡少", "edited")]
    desk.submit(warned)
    assert reviewed(commentary) == [("鮮", "稀少", "edited")]


def test_a_word_that_occurs_twice_is_asked_about_and_the_gloss_can_move_between_them(desk, commentary):
    asked = desk.add(commentary, **ADDED | {"statement": "干犯在上之人", "word": "犯上"})
    assert "more than once" in desk.text(asked)
    desk.submit(asked, word_at=CLASSIC.rindex("犯上"))
    added = commentary.glosses.get(review="added")
    assert added.classic_start == CLASSIC.rindex("犯上")
    desk.edit(added, word_at=CLASSIC.index("犯上"))
    assert commentary.glosses.values_list("key", "classic_start").get(review="added") == (
        added.key,
        CLASSIC.index("犯上"),
    )


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"statement": "則近者不在注中"}, "The note does not have these words"),
        ({"word": "龍"}, "The classic does not have this word"),
        ({"word": "，"}, "The classic does not have this word"),
        ({"definition": "\0"}, "Null characters"),
        ({"statement": "鮮，少也", "word": "鮮", "definition": "少"}, "has this gloss already"),
    ],
)
def test_a_gloss_that_cannot_be_added_is_explained(desk, commentary, values, cause):
    assert cause in desk.text(desk.add(commentary, **ADDED | values))
    assert not Change.objects.exists()


def test_an_editors_words_stay_text(desk, commentary):
    desk.edit(commentary.glosses.get(term="鮮"), definition="<i>少</i>", speaker="<i>")
    for page in (
        desk.open("review", "試注", show="all"),
        desk.open("history", "試注"),
        desk.open("edition-text", "試注"),
    ):
        assert b"&lt;i&gt;" in page.content
        assert b"<i>" not in page.content


@pytest.mark.django_db(transaction=True)
def test_corrections_survive_backup_and_restore(desk, editor, corrected, tmp_path):
    desk.undo(corrected)
    before = [list(model.objects.order_by("id").values()) for model in (Correction, Change, Gloss)]
    assert main(["backup", str(tmp_path / "library.zip")]) == 0
    desk.undo(corrected)
    assert main(["restore", "--replace", str(tmp_path / "library.zip")]) == 0
    assert [list(model.objects.order_by("id").values()) for model in (Correction, Change, Gloss)] == before
    desk.client.force_login(editor)
    desk.act("reanalyze-edition", "試注")
    assert reviewed(corrected) == [row for row in CORRECTED if "added" not in row]
