"""From glosses to hints."""

import pytest

from zhushu.grammar.classical import Hint, WordGloss, hints_from, parse


@pytest.mark.parametrize(
    ("word", "gloss", "word_class"),
    [
        ("有子", ("meaning", "name", "孔子弟子，名若"), "name"),
        ("臧文仲", ("meaning", "name", "鲁大夫"), "name"),
        ("儀", ("meaning", "name", "卫邑"), "place"),
        ("杞", ("meaning", "name", "國名"), "state"),
        ("宰", ("meaning", "name", "官名"), "title"),
        ("旅", ("meaning", "name", "祭名"), "thing"),
        ("夭夭", ("meaning", "adjective", "少壯貌"), "adjective"),
        ("思", ("meaning", "particle", "辭"), "final"),
        ("好", ("sound", "general", "去聲", "去"), "verb"),
        ("恶", ("sound", "general", "去声", "去"), "verb"),
        ("與", ("sound", "general", "音餘", "平", "餘"), "final"),
        ("乐", ("sound", "general", "音岳", "", "岳"), "thing"),
        ("好", ("sound", "general", "上聲", "上"), None),
        ("樂", ("sound", "general", "如字"), None),
        ("鮮", ("meaning", "general", "少"), None),
        ("曰", ("meaning", "particle", "辭"), None),
        ("何謂", ("meaning", "name", "孔子弟子"), None),
        ("甲，乙", ("meaning", "name", "人名"), None),
    ],
)
def test_a_gloss_gives_the_class_that_it_implies(word, gloss, word_class):
    hints = hints_from(word, [WordGloss(0, len(word), *gloss)])
    assert [hint.classes[0] for hint in hints] == ([word_class] if word_class else [])


def test_the_commoner_view_holds_where_glosses_overlap():
    place, person = WordGloss(0, 2, "meaning", "name", "邑名"), WordGloss(1, 3, "meaning", "name", "人名")
    assert hints_from("甲乙丙", [place, person, person]) == (Hint(1, 3, ("name",)),)


def test_a_gloss_that_runs_past_the_sentence_is_left_out():
    assert hints_from("有子", [WordGloss(1, 3, "meaning", "name", "人名")]) == ()


def test_a_departing_tone_makes_好_a_verb():
    sentence = "其人甚好"
    hints = hints_from(sentence, [WordGloss(3, 4, "sound", tone="去")])
    assert parse(sentence, hints).proplets[-1].core == "verb"
