"""The score on the treebank's held-out documents."""

import re
import sys

import pytest

from benchmarks.classical_grammar import score, write_part

# Half a point under the figures in docs/classical-grammar.md, since processors round the ranking differently.
FLOORS = {"arguments": 80.8, "coordination": 66.3}


@pytest.mark.corpus
def test_the_held_out_score_has_not_dropped(shared, tmp_path):
    treebank = write_part(shared, "held-out", tmp_path)
    report = score(shared, treebank, [sys.executable, "-m", "zhushu", "parse", "--json"])
    scores = {task: float(f) for task, f in re.findall(r"(arguments|coordination) .* F +([\d.]+)", report)}
    assert all(scores[task] >= floor for task, floor in FLOORS.items()), report
