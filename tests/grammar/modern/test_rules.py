"""Every bundled rule accepts its examples and refuses its counter-examples."""

from itertools import groupby

import pytest

from zhushu.grammar.modern.chart import Chart
from zhushu.grammar.modern.chunks import fold_chunks
from zhushu.grammar.modern.knowledge import shared_expressions, standard_knowledge
from zhushu.grammar.modern.words import read_words

KNOWLEDGE = standard_knowledge()


def statements(rules):
    groups = (list(group) for _, group in groupby(rules, key=lambda rule: rule.line))
    return [pytest.param(group, id=f"{group[0].name}:{group[0].line}") for group in groups]


def parsing(rules, text):
    words = read_words(text, KNOWLEDGE)
    chart = Chart(words, KNOWLEDGE)
    return {rule for rule in rules if any(chart.divisions(rule, 0, len(words)))}


def folding(rules, text):
    used, left = set(), fold_chunks(read_words(text, KNOWLEDGE), KNOWLEDGE)
    while left:
        chunk = left.pop()
        used.add(chunk.rule)
        left += chunk.parts
    return used.intersection(rules)


def check(rules, applied):
    uses = [applied(rules, example) for example in rules[0].examples]
    assert all(uses)
    assert set().union(*uses) == set(rules)
    assert rules[0].counterexamples
    assert not [text for text in rules[0].counterexamples if applied(rules, text)]


@pytest.mark.parametrize("rules", statements(KNOWLEDGE.phrase_rules))
def test_a_phrase_rule_parses_its_examples_alone(rules):
    check(rules, parsing)


@pytest.mark.parametrize("rules", statements(KNOWLEDGE.chunk_rules))
def test_a_chunk_rule_folds_its_examples_alone(rules):
    check(rules, folding)


def test_rules_that_differ_only_in_their_tests_share_an_expression():
    groups = [{rule.name for rule in group} for group in shared_expressions(KNOWLEDGE.phrase_rules)]
    assert any(group >= {"zzaap", "zwaap"} for group in groups)
    assert not any("dzmqnp" in group for group in groups)
