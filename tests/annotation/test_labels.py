"""The stand-off labels are well formed, and no stretch serves both to train and to score."""

import pytest

from benchmarks.labels import KEYS, Label, Stretch, read_labels
from tools.gloss_training.composed import composed_notes
from tools.gloss_training.editions import LABELS


def test_a_row_gives_its_breaks_and_glosses_by_their_positions_in_the_edition(tmp_path):
    (tmp_path / "labels.tsv").write_text("# heading\n10\t8\t1,2.\tm0-3:0-1 s3-5?\n20\t4\n", encoding="utf-8")
    glosses = [Label("meaning", range(10, 13), range(10, 11), False), Label("sound", range(13, 15), None, True)]
    assert read_labels(tmp_path / "labels.tsv") == [
        Stretch(range(10, 18), {11: ",", 13: "."}, glosses),
        Stretch(range(20, 24), {}, []),
    ]


@pytest.mark.parametrize("path", sorted(LABELS.glob("*.tsv")), ids=lambda path: path.stem)
def test_no_stretch_of_a_key_is_trained_on(path):
    trained, scored = ({at for each in read_labels(file) for at in each.positions} for file in (path, KEYS / path.name))
    assert trained and scored
    assert trained.isdisjoint(scored)


def test_the_headword_of_a_composed_gloss_stands_in_its_passage():
    note = next(each for each in composed_notes() if each.targets)
    source, words = note.draft.wording.source, note.draft.scope.bare.classic.text
    assert all(source[each.head : each.head + each.size] in words for each in note.targets)
