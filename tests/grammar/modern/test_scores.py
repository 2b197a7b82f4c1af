"""The analyser keeps its scores. docs/modern-grammar.md says which of these sets it was tuned on."""

import pytest

from benchmarks.modern_grammar import f_score, labelled, score_half, score_phrases, wrong_cores, wrong_phrases
from zhushu.grammar.modern import core_of


@pytest.mark.parametrize(
    ("name", "least"),
    [("definitions.tsv", 98), ("definitions-2.tsv", 92), ("definitions-3.tsv", 93), ("definitions-4.tsv", 92)],
)
def test_the_cores_of_labelled_definitions_are_found(name, least):
    wrong = wrong_cores(name)
    assert len(labelled(name)) - len(wrong) >= least, wrong


@pytest.mark.parametrize(("name", "most_wrong"), [("verb-phrases.tsv", 0), ("verb-phrases-unlisted.tsv", 3)])
def test_labelled_verb_phrases_are_divided(name, most_wrong):
    wrong = wrong_phrases(name)
    assert len(wrong) <= most_wrong, wrong


@pytest.mark.parametrize(
    ("definition", "core"),
    [("古代祭祀土地神的場所", "場所"), ("古代祭祀\n土地神的场所。", "场所"), ("少", "少"), ("……", "……"), ("指", "指")],
)
def test_a_core_keeps_its_definitions_own_characters(definition, core):
    assert core_of(definition) == core


@pytest.mark.corpus
def test_the_phrase_list_scores_95(shared):
    assert f_score(score_phrases(shared)) >= 95


@pytest.mark.corpus
@pytest.mark.parametrize(("half", "least"), [(0, 58.5), (1, 55.5)], ids=["tuning", "held-out"])
def test_arguments_in_the_treebank_keep_their_score(shared, half, least):
    assert f_score(score_half(shared, half)) >= least
