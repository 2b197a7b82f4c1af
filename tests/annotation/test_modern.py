"""The numbered notes of modern annotated editions."""

import pytest

from zhushu.text.document import MarkedNote

WORDS = "哀公问社于宰我。"


def said(glosses):
    return [(gloss.headword, gloss.kind, gloss.definition) for gloss in glosses]


@pytest.mark.parametrize("numbers", [("①", "②"), ("⑴", "⑵"), ("[1]", "[2]"), ("（1）", "\n（2）")])
def test_each_numbered_note_gives_its_full_wording(numbers, glosses_of):
    found = glosses_of(WORDS, "{}社：土地神。祭祀土神的庙也称社。{}宰我：名予，字子我。".format(*numbers))
    assert said(found) == [("社", "meaning", "土地神。祭祀土神的庙也称社"), ("宰我", "meaning", "名予，字子我")]
    assert {gloss.formula for gloss in found} == {"modern"}


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        ("①宰（zǎi）我：人名。", [("宰", "sound", "zǎi"), ("宰我", "meaning", "人名")]),
        ("①宰我(wǒ):人名,即宰予.", [("我", "sound", "wǒ"), ("宰我", "meaning", "人名，即宰予")]),
        ("①宰我（zǎi wǒ）：人名。", [("宰我", "sound", "zǎi wǒ"), ("宰我", "meaning", "人名")]),
        ("①社：音shè，土地神。", [("社", "sound", "shè"), ("社", "meaning", "土地神")]),
        ("①于：同「於」，向。", [("于", "form", "於"), ("于", "meaning", "同“於”，向")]),
        ("①问：询问。社：土地神。", [("问", "meaning", "询问"), ("社", "meaning", "土地神")]),
        ("①社：土地神。朱熹说：各树其土之所宜木。", [("社", "meaning", "土地神。朱熹说：各树其土之所宜木")]),
        ("①松：一种树。", []),
    ],
)
def test_an_entry_gives_its_reading_loan_and_meaning(note, expected, glosses_of):
    assert said(glosses_of(WORDS, note)) == expected


def test_a_call_in_the_text_says_which_occurrence_is_meant(glosses_of):
    words, note = "知之为知之，不知为不知，是知也。", "知：智慧。"
    marked = (MarkedNote(len(words), len(words + note), "注", anchor=14),)
    [gloss] = glosses_of(words, note, marked_notes=marked)
    assert gloss.classic_start == 13
