"""Corrections made on one real file, carried into others."""

import pytest

from zhushu.library import correcting
from zhushu.library.models import Correction
from zhushu.library.shelving import Upload
from zhushu.pipeline import intake
from zhushu.pipeline.worker import run_due_jobs
from zhushu.text.document import SourceFile
from zhushu.text.folding import fold
from zhushu.text.sources import collect

pytestmark = pytest.mark.corpus


def test_corrections_follow_a_commentary_and_its_classic_into_other_editions(shared, shelve_text, editor):
    corpus = shared / "corpus"
    text = (corpus / "plain" / "论语集注.txt").read_text(encoding="utf-8")
    classic = shelve_text((corpus / "plain" / "论语.txt").read_text(encoding="utf-8"), "論語")
    edition = shelve_text(text, "論語集注", base=classic)
    for gloss in edition.glosses.order_by("start")[::10]:
        correcting.review_gloss(edition, gloss, "reject", editor)

    def rejected():
        rows = {row.key: row for row in edition.glosses.filter(review="rejected").select_related("passage")}
        fitting = Correction.objects.filter(fits=True)
        assert sorted(rows) == sorted(each.key for each in fitting)
        return {each.pk: (fold(rows[each.key].term), rows[each.key].passage.chapter.number) for each in fitting}

    def share_kept(replaced, files):
        job = intake.replace_source(replaced, Upload(files))
        run_due_jobs(parse=False)
        job.refresh_from_db()
        assert job.state == "done", job.error
        after = rejected()
        assert after.items() <= before.items()
        assert len(after) + Correction.objects.misfits().count() == len(before)
        return len(after) / len(before)

    before = rejected()
    shifted = "新序。\n" * 50 + "\r\n".join(text[at : at + 30] for at in range(0, len(text), 30))
    assert share_kept(edition, [SourceFile("shifted.txt", shifted.encode("gb18030"))]) == 1
    assert share_kept(classic, collect(corpus / "kanripo" / "KR1h0004")) > 0.9
    assert share_kept(edition, collect(corpus / "kanripo" / "KR1h0015")) > 0.7
