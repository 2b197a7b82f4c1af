import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from zhushu.text.folding import LONG_TEXT, fold, fold_graphic, to_simplified, to_traditional

EVERY_CHARACTER = "".join(map(chr, range(0x2E80, 0x32400)))


@pytest.mark.parametrize("forms", ["說説说", "為爲为", "德徳", "遠逺远", "曾曽", "鮮鲜", "會㑹", "傳𫝊", "樂\uf914"])
def test_graphic_variants_take_the_standard_traditional_form(forms):
    assert fold_graphic(forms) == forms[0] * len(forms)


@pytest.mark.parametrize("forms", ["後后", "雲云", "乾幹干", "發髮发", "於于", "餘余", "鬥斗"])
def test_forms_merged_by_simplification_match_but_stay_apart(forms):
    assert len(set(fold(forms))) == 1
    assert fold_graphic(forms) == forms


@pytest.mark.parametrize(
    "pair", ["說悅", "余予", "弟悌", "女汝", "知智", "大太", "己已", "辟避", "呆待", "關寡", "險鹼"]
)
def test_loans_and_lookalikes_are_not_folded(pair):
    assert len(set(fold(pair))) == 2


def test_folding_is_stable_for_every_character():
    graphic, folded = fold_graphic(EVERY_CHARACTER), fold(EVERY_CHARACTER)
    assert fold_graphic(graphic) == graphic
    assert fold(graphic) == folded == fold(folded)


def test_converting_script_does_not_change_what_matches():
    assert fold(to_traditional(EVERY_CHARACTER)) == fold(EVERY_CHARACTER)
    assert fold(to_simplified(EVERY_CHARACTER)) == fold(EVERY_CHARACTER)


def test_script_is_converted_by_character():
    assert to_simplified("學而時習之，不亦説乎") == "学而时习之，不亦说乎"
    assert to_simplified("看着乾隆，於後") == "看着乾隆，于后"
    assert to_traditional("诗云：发乎情") == "詩云：發乎情"


@given(st.text(st.characters(max_codepoint=sys.maxunicode)))
def test_offsets_hold(text):
    assert {len(convert(text)) for convert in (fold, fold_graphic, to_simplified, to_traditional)} == {len(text)}


def test_a_long_text_folds_as_its_parts_do():
    part = "説爲德后發a，\ud800\U00020000\U0010fffd"
    for convert in (fold, fold_graphic):
        assert convert(part * LONG_TEXT) == convert(part) * LONG_TEXT
