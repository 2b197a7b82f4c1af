"""The network's candidates become statements that do not overlap, on words that the classic has."""

import pytest

from zhushu.annotation.headwords import BareClassic, Scope
from zhushu.annotation.network import AFTER, BEFORE, Candidate
from zhushu.annotation.proposals import propose
from zhushu.text.division import divide
from zhushu.text.folding import fold
from zhushu.text.reading import read_text


def proposed(words, note, *offers):
    """Each offer is a headword, its chance, and the statement that it opens."""
    text, candidates = fold(f"|{note}|"), []
    for word, chance, statement in offers:
        ends = [float(at == len(statement) - len(word)) for at in range(AFTER)]
        candidates.append(Candidate(1 + note.index(statement), len(word), chance, [1.0] + [0.0] * (BEFORE - 1), ends))
    scope = Scope(BareClassic(divide(read_text(words)), []), 0, len(words))
    return [
        ([note[each.start - 1 :][: each.size] for each in found.headwords], note[found.start - 1 : found.end - 1])
        for found in propose(text, scope, candidates)
    ]


@pytest.mark.parametrize(
    ("words", "note", "offered", "headwords"),
    [
        ("微子去之，箕子為之奴。", "微箕二國名", ["微", "箕"], ["微", "箕"]),
        ("才美而驕。", "才美謂技藝之善", ["才", "美"], ["才美"]),
        ("吾黨之小子狂簡。", "吾黨小子謂鄉里之後生", ["吾黨", "小子"], ["吾黨小子"]),
        ("伯夷、叔齊不念舊惡。", "伯夷叔齊孤竹君之子", ["伯夷叔齊"], ["伯夷", "叔齊"]),
        ("女為《周南》、《召南》矣乎？", "周南召南皆篇名", ["周南召南"], ["周南", "召南"]),
    ],
)
def test_the_classic_decides_whether_neighbours_are_a_list_or_one_phrase(words, note, offered, headwords):
    offers = [(word, 0.9, note[note.index(word) :]) for word in offered]
    assert proposed(words, note, *offers) == [(headwords, note)]


def test_a_statement_ends_where_the_next_begins():
    found = proposed("巧言令色。", "巧好令善也", ("巧", 0.9, "巧好令善也"), ("令", 0.8, "令善也"))
    assert found == [(["巧"], "巧好"), (["令"], "令善也")]


@pytest.mark.parametrize(
    "offer",
    [("寡", 0.9, "寡少也"), ("鮮", 0.4, "鮮寡少也"), ("也鮮", 0.9, "也鮮寡少也")],
    ids=["foreign", "faint", "也"],
)
def test_a_headword_must_be_likely_and_a_word_of_the_classic(offer):
    assert proposed("其為仁也鮮矣。", "仁愛也鮮寡少也", offer) == []
