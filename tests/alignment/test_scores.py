"""The aligner on real editions. A floor is the present score, rounded down: raise it when the score rises."""

import json
import runpy
from dataclasses import asdict

import pytest

from zhushu.alignment.affinity import LEAST_AFFINITY, affinity
from zhushu.alignment.aligner import align
from zhushu.alignment.pairs import coverage
from zhushu.text.catalog import read_catalog
from zhushu.text.division import divide
from zhushu.text.reading import read, read_text
from zhushu.text.sources import collect

pytestmark = pytest.mark.corpus

FLOORS = {
    "lunyu-jizhu": 99.95,
    "lunyu-zhushu": 99.95,
    "lunyu-zhushu-flat": 99.85,
    "lunyu-jijie-flat": 99.75,
    "maoshi-flat": 99.85,
    "zuozhuan-flat": 99.84,
}
# Editions that are selective, or whose files lack pages.
PARTIAL = {"KR1g0003": 0.11, "KR1h0008": 0.11, "KR1c0002": 0.97, "KR1e0002": 0.965}


@pytest.mark.parametrize(("case", "floor"), FLOORS.items())
def test_the_alignment_score_has_not_dropped(shared, case, floor):
    score = runpy.run_path(str(shared / "eval" / "score.py"))["score_alignment"]
    folder = shared / "eval" / "cases" / case
    classic, commentary = ((folder / name).read_text(encoding="utf-8") for name in ("classic.txt", "commentary.txt"))
    quotations = [asdict(found) for found in align(divide(read_text(classic)), read_text(commentary))]
    assert score(classic, commentary, json.loads((folder / "gold.json").read_bytes()), quotations).f >= floor


def test_every_edition_covers_its_own_classic_and_is_refused_by_the_others(shared):
    rows = read_catalog(shared / "corpus" / "catalog.tsv")
    classics = {row.title: divide(read(collect(row.path))) for row in rows if not row.classic}
    for row in (row for row in rows if row.classic):
        commentary, own = read(collect(row.path)), classics[row.classic]
        assert coverage(own, align(own, commentary)) >= PARTIAL.get(row.path.name, 0.99), row.path.name
        others = (classic for classic in classics.values() if classic is not own)
        assert max(affinity(classic, commentary) for classic in others) < LEAST_AFFINITY, row.path.name
