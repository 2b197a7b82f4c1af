"""Every formula finds its example and passes over its counter-example; editors can switch them off and add more."""

from pathlib import Path

import pytest

from zhushu.annotation.formulae import MAX_ADDED, list_formulae, parse_pattern, parse_patterns
from zhushu.text.errors import InputError

each_formula = pytest.mark.parametrize("formula", list_formulae(), ids=lambda formula: formula.name)


@each_formula
def test_a_formula_finds_its_example(formula, glosses_of):
    found = [
        (g.headword, g.kind, g.definition, g.subtype, g.formula) for g in glosses_of(formula.classic, formula.example)
    ]
    assert (formula.headword, formula.kind, formula.definition, formula.subtype, formula.name) in found


@each_formula
def test_a_formula_passes_over_its_counter_example(formula, glosses_of):
    assert formula.counter
    assert formula.name not in [gloss.formula for gloss in glosses_of(formula.classic, formula.counter)]


@each_formula
def test_a_disabled_formula_gives_nothing_and_no_other_takes_its_statement(formula, glosses_of):
    others = tuple(gloss for gloss in glosses_of(formula.classic, formula.example) if gloss.formula != formula.name)
    assert glosses_of(formula.classic, formula.example, disabled=[formula.name]) == others


def test_every_category_of_the_paper_has_a_formula():
    categories = {"name", "verb", "adjective", "pronoun", "particle", "interjection", "sound word", "general"}
    assert {formula.subtype for formula in list_formulae() if formula.kind == "meaning"} == categories


@pytest.mark.parametrize(
    ("pattern", "note", "kind", "definition"),
    [
        ("X，解作Y", "本，解作根。", "meaning", "根"),
        ("X，解作Y", "本解作根也。", "meaning", "根"),
        ("ｘ,解作ｙ。", "本，解作根。", "meaning", "根"),
        ("X，解作Y", "凡人皆有所先。本，解作根。", "meaning", "根"),
        ("X(取|有)Y之[大]義", "本取根柢之大義。", "meaning", "根柢"),
        ("Y呼作X", "木下呼作本。", "meaning", "木下"),
        ("古人以Y為X", "古人以根為本。", "meaning", "根"),
        ("所云X，Y是也", "所云本，根是也。", "meaning", "根"),
        ("sound: X，聲近Z", "本，声近畚。", "sound", "畚"),
        ("形：X，別寫Y", "本，別寫夲。", "form", "夲"),
    ],
)
def test_an_added_pattern_finds_its_glosses(pattern, note, kind, definition, glosses_of):
    [gloss] = glosses_of("君子務本", note, added=[pattern])
    assert (gloss.headword, gloss.kind, gloss.definition, gloss.formula) == (
        "本",
        kind,
        definition,
        f"added: {pattern}",
    )


def test_an_added_pattern_works_without_punctuation(glosses_of):
    [gloss] = glosses_of("君子務本", "本解作根也言君子凡事用力於此", added=["X，解作Y也"])
    assert (gloss.headword, gloss.definition) == ("本", "根")


def test_an_added_pattern_comes_before_a_disabled_formula(glosses_of):
    [gloss] = glosses_of("君子務本", "本，猶根也。", added=["X，Y也"], disabled=["you"])
    assert gloss.definition == "猶根"


@pytest.mark.parametrize(
    ("pattern", "complaint"),
    [
        ("猶Y也", "needs X"),
        ("X，X也", "exactly once"),
        ("X，Y猶Y", "only once"),
        ("XY", "between headword and definition"),
        ("X", "between headword and definition"),
        ("Y，X", "word before X"),
        ("X(猶Y", "do not pair up"),
        ("X((猶|謂)|即)Y", "do not pair up"),
        ("X猶|謂Y", "do not pair up"),
        ("(.+)+X猶Y", "cannot use"),
        ("colour: X猶Y", "cannot use"),
        ("X" + "[也]" * 20 + "猶Y", "too many choices"),
        ("X猶Y" + "也" * 200, "120 characters"),
    ],
)
def test_a_faulty_pattern_is_refused_with_what_to_mend(pattern, complaint):
    with pytest.raises(InputError, match=complaint):
        parse_pattern(pattern)


def test_blank_and_repeated_patterns_are_ignored():
    assert len(parse_patterns(["X猶Y", "", " X猶Y "])) == 1


def test_too_many_patterns_are_refused():
    with pytest.raises(InputError, match=str(MAX_ADDED)):
        parse_patterns([f"X{chr(0x4E00 + number)}Y" for number in range(MAX_ADDED + 1)])


@each_formula
def test_the_manual_lists_every_formula_with_its_example(formula):
    manual = (Path(__file__).parents[2] / "docs" / "formulae.md").read_text(encoding="utf-8")
    assert any(f"`{formula.name}`" in line and formula.example in line for line in manual.splitlines())
