"""Notes without punctuation, or with one mark for every break, give the glosses of punctuated ones."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from zhushu.annotation import book, network
from zhushu.annotation.signs import Subject, signs_of

# Typed for these tests; no citable edition.
WORDS = "而好犯上者鮮矣"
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


def test_the_source_of_a_definition_is_no_part_of_it(glosses_of):
    assert [gloss.definition for gloss in glosses_of("人能弘道。", "中庸曰率性之謂道")] == ["率性"]


@pytest.mark.parametrize(
    ("words", "note"),
    [
        ("禹稷躬稼而有天下。", "聖人不以成敗論人羿奡之所恃者力也禹稷之所修者德也恃力者亡修德者昌理之常也"),
        (
            "三人行，必有我師焉。擇其善者而從之。",
            "天下之事未有不由己而能成者故見人之善則思與之齊見人之不善則反求諸身是善惡皆吾師也",
        ),
        ("黃鳥于飛，集于灌木。", "黃鳥飛集叢木之上其鳴遠聞興女有嫁於君子之道"),
    ],
)
def test_argument_and_paraphrase_in_the_words_of_the_classic_are_no_glosses(words, note, glosses_of):
    assert glosses_of(words, note) == ()


def opinions(*texts):
    subject = Subject(WORDS, WORDS, f",{WORDS},", subcommentary=False)
    return network.read(texts, [sign for text in texts for sign in signs_of(text, subject)])


def chances(opinion):
    return {(each.head, each.size): each.chance for each in opinion.candidates if each.chance > 0.5}


def test_a_note_is_read_alike_whatever_is_read_with_it(monkeypatch):
    note, others = "|鮮少也上謂凡在己上者言孝弟之人必恭順|", ["|好喜也|", "|" + "言其人恭順" * 90 + "|"]
    monkeypatch.setattr(network, "WINDOWS_AT_ONCE", 2)
    [alone], among = opinions(note), opinions(others[0], note, others[1])[1]
    assert among.marks == alone.marks
    assert chances(among) == pytest.approx(chances(alone), abs=1e-3)
    assert (1, 1) in chances(alone)


def test_a_gloss_is_found_wherever_the_windows_of_a_long_note_meet(glosses_of):
    prose = "言孝弟之人必恭順而不敢陵其長者也"
    for before in range(4, 16):
        glosses = glosses_of(WORDS, prose * before + "鮮猶少也" + prose * (19 - before))
        assert [(gloss.headword, gloss.definition) for gloss in glosses] == [("鮮", "少")]


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.text(f"{WORDS}也者謂之為曰猶貌音反姓名字皆孔子云○。", max_size=60), st.sampled_from(["注", "疏"]))
def test_any_bare_note_gives_well_formed_glosses(glosses_of, note, layer):
    text = WORDS + note
    for gloss in glosses_of(WORDS, note, layer=layer):
        assert len(WORDS) <= gloss.start < gloss.end <= len(text)
        assert 0 <= gloss.classic_start < gloss.classic_end <= len(WORDS)
        assert gloss.definition
        assert gloss.definition[0] in text[gloss.start : gloss.end]


def test_a_note_longer_than_the_network_takes_at_once_keeps_its_glosses(glosses_of, monkeypatch):
    monkeypatch.setattr(book, "LONGEST_NOTE", 40)
    note = "鮮猶少也言孝弟之人必恭順而不敢陵其長者也"
    assert [gloss.start for gloss in glosses_of(WORDS, note * 6)] == [len(WORDS) + len(note) * at for at in range(6)]
