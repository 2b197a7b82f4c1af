"""In an unpunctuated book with few glosses, judgements are dropped and bare statements are less sure."""

import pytest

ARGUMENT = "○" + "天下之事未有不由此而能成者故學者不可以不勉焉" * 400


def confidences(glosses):
    return {(gloss.headword, gloss.definition): gloss.confidence for gloss in glosses}


@pytest.mark.parametrize(
    ("words", "note", "judgement"),
    [
        ("禹稷躬稼而有天下。", "躬稼德也", ("躬稼", "德")),
        ("勿欺也，而犯之。", "勿欺忠也", ("勿欺", "忠")),
        ("未若富而好禮。", "好禮者文也", ("好禮", "文")),
    ],
)
def test_filing_a_word_under_a_virtue_is_no_gloss_in_an_essay(words, note, judgement, glosses_of):
    assert judgement in confidences(glosses_of(words, note))
    assert judgement not in confidences(glosses_of(words, note + ARGUMENT))


def test_an_essay_keeps_its_glosses_and_is_less_sure_of_the_bare_ones(glosses_of):
    words, note = "巧言令色，鮮矣仁。君子務本。", "鮮少也本猶根也"
    usual, essay = (confidences(glosses_of(words, each)) for each in (note, note + ARGUMENT))
    assert essay["鮮", "少"] < 0.8 < usual["鮮", "少"]
    assert essay["本", "根"] > 0.9


def test_the_source_of_a_definition_is_no_part_of_it(glosses_of):
    assert list(confidences(glosses_of("人能弘道。", "中庸曰率性之謂道"))) == [("道", "率性")]
