from datetime import timedelta

from django.utils import timezone

from zhushu.library.models import Edition, Note
from zhushu.pipeline import intake, jobs
from zhushu.pipeline.models import Job
from zhushu.pipeline.upkeep import queue_unindexed
from zhushu.pipeline.worker import run_due_jobs
from zhushu.platform.cli import main
from zhushu.search.indexing import drop_edition


def complaints(capsys):
    status = main(["doctor"])
    found = [line for line in capsys.readouterr().out.splitlines() if line.startswith("FAIL")]
    assert status == bool(found)
    return "\n".join(found)


def test_a_sound_library_gets_no_complaint(sample_library, capsys):
    assert complaints(capsys) == ""


def test_a_job_whose_worker_is_gone_is_reported(sample_library, capsys):
    jobs.claim(intake.reanalyze(sample_library).pk)
    Job.objects.update(heartbeat=timezone.now() - timedelta(minutes=5))
    assert "gone silent" in complaints(capsys)


def test_a_job_that_nobody_takes_is_reported(sample_library, capsys):
    intake.reanalyze(sample_library)
    Job.objects.update(not_before=timezone.now() - timedelta(minutes=5))
    assert "no worker has taken it" in complaints(capsys)


def test_an_index_that_differs_from_the_rows_is_reported_until_it_is_rebuilt(sample_library, capsys):
    Note.objects.filter(pk=Note.objects.first().pk).update(text="改")
    assert "reads differently" in complaints(capsys)
    assert main(["reindex"]) == 0
    assert complaints(capsys) == ""


def test_workers_index_an_edition_that_the_index_lacks(sample_library, capsys):
    drop_edition(sample_library.pk)
    assert "is not in the index" in complaints(capsys)
    queue_unindexed()
    queue_unindexed()
    assert Job.objects.filter(kind="index").count() == 1
    run_due_jobs(parse=False)
    assert complaints(capsys) == ""


def test_an_older_analysis_is_reported(sample_library, capsys):
    Edition.objects.update(analyser=0)
    assert "zhushu reanalyze" in complaints(capsys)
