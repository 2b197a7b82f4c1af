"""Whole sentences, from the paper's two to those that cannot be finished."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from zhushu.grammar.classical import Hint, parse
from zhushu.grammar.classical.model import Construction
from zhushu.grammar.classical.parser import LONGEST_SENTENCE
from zhushu.text.characters import is_han
from zhushu.text.errors import InputError
from zhushu.text.folding import to_simplified

TEXTS = st.text("王民齊伐有大不之者所於而也曰以為三𠀀，、。：「」《\n a1", max_size=24)


def links(sentence, hints=()):
    return {(sentence[slice(*r.dependent)], r.type, sentence[slice(*r.head)]) for r in parse(sentence, hints).relations}


def proplets(sentence):
    return [to_simplified(str(proplet)) for proplet in parse(sentence).proplets]


@pytest.mark.parametrize("sentence", ["晋侯梦大厉", "晉侯夢大厲", "晉侯夢大厲。"])
def test_the_papers_functor_argument_sentence_gives_its_final_proplets(sentence):
    assert proplets(sentence) == [
        "[noun: 晋] [cat: pn] [sem: nms] [mdd: 侯]",
        "[noun: 侯] [cat: nr] [sem: nmt] [mdr: 晋] [fnc: 梦]",
        "[verb: 梦] [cat: v mark] [sem: +nr] [arg: 侯 厉]",
        "[adj: 大] [cat: adj] [mdd: 厉]",
        "[noun: 厉] [cat: cn] [sem: object] [mdr: 大] [fnc: 梦]",
    ]
    assert [step.rule for step in parse(sentence).steps] == ["X+WORD", "AN+N", "S+V", "V+ADJ", "ADJ+N", "V+O", "S+IP"]


@pytest.mark.parametrize("sentence", ["弃甲而复", "棄甲而復", "棄甲而復。"])
def test_the_papers_coordination_sentence_gives_its_final_proplets(sentence):
    assert proplets(sentence) == [
        "[verb: 弃] [cat: v mark] [sem: +nr] [arg: # 甲] [nc: 复]",
        "[noun: 甲] [cat: cn] [sem: object] [fnc: 弃]",
        "[verb: 复] [cat: v] [arg: #] [ic: 弃]",
    ]


def test_a_conjunction_leaves_a_placeholder_and_no_proplet():
    step = next(step for step in parse("棄甲而復").steps if step.next_word == "而")
    assert [str(p) for p in step.proplets] == ["[verb: 棄] [cat: v] [sem: +nr] [arg: # 甲] [nc: #]"]


@pytest.mark.parametrize(
    ("sentence", "construction"),
    [
        ("賜之酒", Construction("double-object", "賜", "之", "酒")),
        ("謂之孝", Construction("double-object", "謂", "之", "孝")),
        ("使人問之", Construction("pivot", "使", "人", "問之")),
        ("聞先王之道", Construction("single-object", "聞", "先王之道")),
        ("王怒", None),
    ],
)
def test_the_construction_names_the_verb_and_its_whole_objects(sentence, construction):
    assert parse(sentence).construction == construction


def test_a_pivot_is_object_of_one_verb_and_subject_of_the_next():
    assert {("人", "object", "使"), ("人", "subject", "問")} <= links("使人問之")


@pytest.mark.parametrize(
    "sentence",
    ["王曰：「民歸之。齊必懼。」", '王曰:"民歸之.齊必懼."', "王曰“民歸之，齊必懼”", "王曰，民歸\n之，齊必懼"],
)
def test_reported_speech_is_the_object_of_its_verb_however_it_is_punctuated(sentence):
    assert {("歸", "object", "曰"), ("懼", "coordination", "歸"), ("之", "object", "歸")} <= links(sentence)
    assert not parse(sentence).partial


def test_the_narrative_goes_on_after_a_quotation_closes():
    assert ("伐", "coordination", "曰") in links("王曰：「民歸之」，遂伐齊。")


def test_a_full_stop_ends_all_links():
    assert links("王怒。民懼。") == {("王", "subject", "怒"), ("民", "subject", "懼")}


def test_conjuncts_form_a_chain_from_the_first():
    first, second, third = (dict(p.attributes) for p in parse("齊、楚、燕伐魯").proplets[:3])
    assert (first["nc"], second["nc"], second["ic"], third["ic"]) == (("楚",), ("燕",), ("齊",), ("齊",))


@pytest.mark.parametrize("sentence", ["王伐齊之", "先王之道", "王伐齊 abc"])
def test_a_sentence_that_cannot_be_finished_keeps_what_was_found(sentence):
    result = parse(sentence, [Hint(3, 4, ("genitive",))] * sentence.endswith("之"))
    assert result.partial
    assert result.relations
    assert "partial" in result.describe()


def test_a_hint_makes_one_name_of_words_that_would_be_a_clause():
    assert ("若", "object", "有") not in (found := links("有若問政", [Hint(0, 2, ("name",))]))
    assert ("有若", "subject", "問") in found
    assert ("有酒", "subject", "問") in links("有酒問政", [Hint(0, 2, ("name",))]) - links("有酒問政")


def test_a_hint_settles_a_words_class_and_so_its_relations():
    assert ("色", "object", "好") in links("好色", [Hint(0, 1, ("verb",))])
    assert parse("好色", [Hint(0, 1, ("adjective",))]).proplets[0].core == "adj"


@pytest.mark.parametrize("hint", [Hint(0, 9, ("verb",)), Hint(1, 1, ("verb",)), Hint(0, 1, ()), Hint(0, 1, ("x",))])
def test_a_malformed_hint_is_refused(hint):
    with pytest.raises(InputError):
        parse("王怒", [hint])


def test_a_sentence_past_the_limit_is_refused():
    with pytest.raises(InputError, match="5,000"):
        parse("之" * (LONGEST_SENTENCE + 1))


def test_a_long_unpunctuated_run_is_read_to_its_end():
    result = parse("齊人伐魯而取其地也" * 12)
    assert sum(r.type == "object" for r in result.relations) >= 20
    assert result.words[-1].span[1] == 108


@given(TEXTS)
def test_any_text_is_read_whole_and_from_left_to_right(text):
    result = parse(text)
    assert "".join(word.text for word in result.words) == "".join(filter(is_han, text))
    assert [step.read for step in result.steps] == sorted(step.read for step in result.steps)
    spans = {proplet.span for proplet in result.proplets}
    assert all({r.head, r.dependent} <= spans and r.head != r.dependent for r in result.relations)
    assert json.loads(json.dumps(result.to_json()))["sentence"] == text


@given(TEXTS)
def test_both_scripts_give_one_analysis(text):
    assert parse(text).relations == parse(to_simplified(text)).relations
