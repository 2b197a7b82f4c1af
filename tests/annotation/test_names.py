"""A name in an unpunctuated note is not cut into a gloss, and the words that open names can still be glossed."""

import pytest


def senses(glosses):
    return [(gloss.headword, gloss.definition) for gloss in glosses]


@pytest.mark.parametrize(
    ("words", "note", "cut"),
    [
        ("子曰：由，誨女知之乎。", "弟子姓仲名由字子路也", "子"),
        ("葉公問孔子於子路。", "葉公楚葉縣尹沈諸梁字子高僭稱公也", "子"),
        ("子貢問：師與商也孰賢？子曰：師也過。", "子張才高意廣而好為苟難", "子"),
        ("孔文子何以謂之文也？", "孔文子衛大夫孔叔圉也文謚也", "孔"),
        ("子謂冉有曰：女弗能救與？", "冉有弟子冉求也時仕於季氏", "冉"),
        ("伯牛有疾，子問之。", "馬融曰伯牛弟子冉耕也", "伯"),
        ("子謂公冶長，可妻也。", "孔安國曰公冶長弟子魯人也", "公"),
        ("季康子問：仲由可使從政也與？", "康子魯卿季孫肥也", "季"),
        ("樊遲御，子告之。", "孔子弟子樊須也字子遲", "樊"),
        ("顏淵問為邦。", "顏子王佐之才故問治天下之道", "顏"),
        ("未之思也，夫何遠之有？", "夫音扶夫子借其言而反之", "夫"),
    ],
)
def test_the_first_character_of_a_name_is_no_headword(words, note, cut, glosses_of):
    assert cut not in [gloss.headword for gloss in glosses_of(words, note) if gloss.kind == "meaning"]


@pytest.mark.parametrize(
    ("words", "note", "expected"),
    [
        ("微子去之，箕子為之奴。", "微箕二國名子爵也", ("子", "爵")),
        ("子曰：學而時習之。", "子者男子之通稱也", ("子", "男子之通稱")),
        ("父母孔邇。", "孔甚也邇近也", ("孔", "甚")),
        ("父母孔邇。", "孔甚邇近也", ("孔", "甚")),
        ("夙夜在公。", "公事也", ("公", "事")),
        ("柴也愚，參也魯。", "魯鈍也", ("魯", "鈍")),
        ("子曰：學而時習之。", "子，有德者之美稱也。", ("子", "有德者之美稱")),
    ],
)
def test_a_word_that_opens_names_keeps_its_own_senses(words, note, expected, glosses_of):
    assert expected in senses(glosses_of(words, note))
