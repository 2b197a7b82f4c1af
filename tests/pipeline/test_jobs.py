from datetime import timedelta

import pytest
from django.utils import timezone

from tests.books import made_up_book
from zhushu.library.models import Edition, Gloss
from zhushu.library.shelving import Description, Upload
from zhushu.pipeline import analysing, intake, jobs, running
from zhushu.pipeline.models import Job
from zhushu.pipeline.running import run_job
from zhushu.pipeline.worker import run_due_jobs
from zhushu.text.document import SourceFile

CLASSIC, COMMENTARY = made_up_book(12)
pytestmark = pytest.mark.django_db


def upload(text):
    return Upload([SourceFile("book.txt", text.encode())])


def fresh(job):
    return Job.objects.get(pk=job.pk)


def skip_the_pause():
    Job.objects.update(not_before=timezone.now())


def fall_silent():
    Job.objects.update(heartbeat=timezone.now() - timedelta(hours=1))


@pytest.fixture
def classic(shelve_text):
    return shelve_text(CLASSIC, "經")


@pytest.fixture
def job(classic):
    return intake.add_edition(upload(COMMENTARY), Description("注"), base=classic, publish=True)[0]


def test_a_job_goes_through_every_stage_and_times_each(job):
    assert run_job(job.pk)
    assert (fresh(job).state, fresh(job).progress) == ("done", 1)
    assert set(fresh(job).timings) == {"read", "align", "extract", "store", "index"}
    assert Gloss.objects.public().count() == 24


def test_a_job_is_claimed_once(job):
    assert jobs.claim(job.pk)
    assert jobs.claim(job.pk) is None
    assert not run_job(job.pk)


def test_an_edition_is_hidden_until_its_analysis_is_stored(job):
    assert job.edition not in Edition.objects.public()
    run_job(job.pk)
    assert job.edition in Edition.objects.public()


def test_a_commentary_waits_for_its_classic_and_fails_with_it():
    first, _ = intake.add_edition(upload(CLASSIC), Description("經"))
    second, _ = intake.add_edition(upload(COMMENTARY), Description("注"), base=first.edition)
    assert list(jobs.due()) == [first]
    jobs.cancel(first)
    assert fresh(second).state == "failed"
    assert "Its classic has not been analysed" in fresh(second).error
    assert jobs.retry(first)
    assert jobs.retry(second)
    run_due_jobs(parse=False)
    assert fresh(second).state == "done"


def test_parsing_gives_way_to_an_import(job):
    assert Job.objects.filter(kind="parse", state="queued", pk__lt=job.pk).exists()
    assert list(jobs.due()) == [job]
    run_job(job.pk)
    assert [due.kind for due in jobs.due()] == ["parse"]


def test_a_silent_worker_loses_its_job_and_can_no_longer_write_to_it(job):
    held = jobs.claim(job.pk)
    jobs.sweep()
    assert fresh(job).state == "running"
    fall_silent()
    jobs.sweep()
    assert not jobs.report(held)
    jobs.finish(held)
    assert fresh(job).state == "queued"


def test_a_job_that_kills_its_workers_stops_after_three(job):
    for _ in range(jobs.MOST_ATTEMPTS):
        skip_the_pause()
        assert jobs.claim(job.pk)
        fall_silent()
        jobs.sweep()
    assert fresh(job).state == "failed"
    assert "killed" in fresh(job).error


def test_bad_input_fails_at_once_with_its_cause(classic):
    other = "關關雎鳩，在河之洲。（關關，和聲也。）窈窕淑女，君子好逑。（逑，匹也。）"
    job, _ = intake.add_edition(upload(other), Description("別"), base=classic)
    run_job(job.pk)
    assert (fresh(job).state, fresh(job).attempts) == ("failed", 1)
    assert "classic" in fresh(job).error


def test_a_crash_while_storing_leaves_the_old_analysis_whole(job, monkeypatch):
    run_job(job.pk)
    before = list(Gloss.objects.values())
    store = analysing.store_commentary

    def crash(*arguments):
        store(*arguments)
        raise RuntimeError("disk on fire")

    monkeypatch.setattr(analysing, "store_commentary", crash)
    again = intake.reanalyze(Edition.objects.get(pk=job.edition_id))
    for _ in range(jobs.MOST_ATTEMPTS):
        skip_the_pause()
        run_job(again.pk)
    assert fresh(again).state == "failed"
    assert fresh(again).error.startswith("RuntimeError at the store stage: disk on fire (If trying again")
    assert list(Gloss.objects.values()) == before


def test_a_job_cancelled_while_it_runs_stores_nothing(job, monkeypatch):
    align = analysing.align
    monkeypatch.setattr(analysing, "align", lambda *texts: jobs.cancel(job) and align(*texts))
    run_job(job.pk)
    assert fresh(job).state == "cancelled"
    assert not Gloss.objects.exists()


def test_an_interrupted_job_goes_back_to_the_queue_and_resumes_at_indexing(job, monkeypatch):
    def interrupt(*arguments, **options):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(running, "index_edition", interrupt)
        run_job(job.pk)
    assert (fresh(job).state, fresh(job).attempts) == ("queued", 0)
    assert not jobs.cancel(job)
    run_job(job.pk)
    assert (fresh(job).state, fresh(job).edition.revision) == ("done", 1)


def test_a_replaced_classic_takes_its_commentaries_along(classic, job):
    run_job(job.pk)
    intake.replace_source(classic, upload("賢者避世，其次避地。\n\n" + CLASSIC))
    run_due_jobs(parse=False)
    text = Edition.objects.get(pk=classic.pk).text.content
    assert text.startswith("賢者避世")
    assert Gloss.objects.count() == 24
    for gloss in Gloss.objects.select_related("passage"):
        assert text[gloss.classic_start : gloss.classic_end] == gloss.headword
        assert gloss.passage.start <= gloss.classic_start < gloss.passage.end


def test_reanalysing_an_unchanged_classic_keeps_its_rows(classic):
    before = list(classic.passages.values())
    Edition.objects.update(analyser=0)
    assert list(intake.outdated()) == [classic]
    intake.reanalyze(classic)
    run_due_jobs(parse=False)
    assert list(classic.passages.values()) == before
    assert not intake.outdated()


def test_a_late_retry_does_not_bring_back_replaced_files(job):
    jobs.cancel(job)
    intake.replace_source(job.edition, upload("新本\n\n" + COMMENTARY))
    run_due_jobs(parse=False)
    jobs.retry(job)
    run_due_jobs(parse=False)
    assert fresh(job).edition.text.content.startswith("新本")
