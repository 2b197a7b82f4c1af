"""Notes without punctuation, or with one mark for every break, give the glosses of punctuated ones."""

import re

import numpy as np
import pytest

from zhushu.annotation import breaks

# Typed for these tests; no citable edition.
NOTES = [
    ("與下大夫言，侃侃如也；與上大夫言，誾誾如也。", "侃侃，剛直也。誾誾，和悅而諍也。"),
    ("微子去之，箕子為之奴。", "微、箕，二國名。"),
    ("伯夷、叔齊不念舊惡。", "伯夷、叔齊，孤竹君之二子也。"),
    ("為政以德，譬如北辰。", "政之為言正也。德之為言得也。"),
    ("關關雎鳩，在河之洲。", "關關，和聲也。雎鳩，王雎也。水中可居者曰洲。"),
    ("過則勿憚改。", "勿，禁止之辭。憚，猶難也。言人有過則當速改，不可畏難也。"),
    ("人不知而不慍，不亦君子乎？", "慍，紆問反。慍，怒也。君子，成德之名。"),
    ("窈窕淑女，君子好逑。", "窈窕，幽閒也。淑，善。逑，匹也。"),
]


def said(glosses):
    return [(gloss.headword, gloss.kind, gloss.definition, gloss.classic_start) for gloss in glosses]


@pytest.mark.parametrize(("words", "note"), NOTES)
def test_a_note_without_punctuation_gives_the_same_glosses(words, note, glosses_of):
    expected = said(glosses_of(words, note))
    assert len(expected) > 1
    assert said(glosses_of(words, re.sub("[，。、]", "", note))) == expected


@pytest.mark.parametrize(("words", "note"), NOTES)
def test_an_edition_that_marks_every_break_alike_gives_the_same_glosses(words, note, glosses_of):
    prose = "此章之意。學者宜深玩之。" * 12
    assert said(glosses_of(words, note.replace("，", "。") + prose)) == said(glosses_of(words, note))


def test_a_guessed_mark_is_never_printed_in_a_definition(glosses_of):
    [gloss] = glosses_of("有子曰其為人也孝弟", "有子孔子弟子名若")
    assert gloss.definition == "孔子弟子名若"


def test_a_long_note_is_read_in_blocks_without_seams(monkeypatch):
    text = "|" + "鮮少也上謂凡在己上者言孝弟之人必恭順" * 20 + "|"
    signs = breaks.signs_of(text, "而好犯上者鮮矣", "而好犯上者鮮矣")
    whole = breaks.predict(breaks.load(), text, signs)
    monkeypatch.setattr(breaks, "BLOCK", 50)
    assert np.allclose(breaks.predict(breaks.load(), text, signs), whole, atol=1e-3)
