"""Every rule's own example and counter-example, and the working of patterns and packages."""

from itertools import pairwise

import pytest

from zhushu.grammar.classical import derivation, parse
from zhushu.grammar.classical.clauses import split_clauses
from zhushu.grammar.classical.lexicon import word_classes
from zhushu.grammar.classical.lookup import look_up
from zhushu.grammar.classical.ranking import EVIDENCE
from zhushu.grammar.classical.rules import Node, apply, first_match, rules

each_rule = pytest.mark.parametrize("rule", rules(), ids=lambda rule: rule.name)


def node(word_class):
    return Node(0, "", word_classes()[word_class], frozenset(word_classes()[word_class].cat))


def best_path(sentence):
    return derivation.derive(*look_up(sentence, next(split_clauses(sentence)), {}), 0)


@each_rule
def test_a_rule_links_the_words_of_its_example(rule):
    sentence, *words = rule.example.split()
    steps = [step for step in parse(sentence).steps if step.rule == rule.name]
    touched = [{step.next_word, *(proplet.text for proplet in step.proplets)} for step in steps]
    absorbed = {word.text for word in parse(sentence).words if word.absorbed_by}
    assert any(set(words) - {"-"} <= seen | absorbed for seen in touched), parse(sentence).describe(derivation=True)


@each_rule
def test_a_rule_leaves_its_counter_example_alone(rule):
    assert rule.name not in [step.rule for step in parse(rule.counter).steps]


@each_rule
def test_a_rule_names_only_what_exists(rule):
    groups = {group for word_class in word_classes().values() for group in word_class.groups}
    assert set(rule.evidence) <= {*EVIDENCE, "pause", "quotation"}
    for pattern in (rule.ss, rule.nw):
        assert pattern.classes <= groups
        assert pattern.has | pattern.has_any | pattern.lacks <= groups | {"s'", "d'", "p'", "subject", "object"}


def test_a_cancelled_valency_takes_no_second_argument():
    rule = first_match("join", "object", node("verb"), node("thing"))
    filled, _ = apply(rule, node("verb"), node("thing"))
    assert rule.name == "V+O"
    assert first_match("join", "object", filled, node("thing")) is None


def test_a_rule_outside_the_package_does_not_apply():
    assert first_match("join", "object", node("verb"), node("thing"), frozenset({"S+V"})) is None


@each_rule
def test_each_rule_of_a_derivation_is_in_the_package_of_the_one_before(rule):
    applied = [application.rule for application in best_path(rule.example.split()[0]).applications()]
    assert all(after.name in before.package for before, after in pairwise(applied))


def test_paths_kept_in_parallel_find_better_analyses_than_one_path(monkeypatch):
    sentences = ["齊人將築薛而不得其地也", "使其弟將兵擊楚之大軍", "古之善用兵者不以其所短攻人之所長", "民之所好好之"]
    wide = [best_path(sentence).frontier for sentence in sentences]
    monkeypatch.setattr(derivation, "BEAM", 1)
    assert wide != [best_path(sentence).frontier for sentence in sentences]


def test_garbled_text_does_not_multiply_the_paths_that_are_weighed(monkeypatch):
    weighed, continuations = [], derivation._continue
    monkeypatch.setattr(derivation, "_continue", lambda *given: (weighed.append(p) or p for p in continuations(*given)))
    parse("𠀀" * 40)
    assert 40 <= len(weighed) < 40 * 2 * derivation.MOST_CONTINUATIONS
