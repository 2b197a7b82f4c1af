"""Who is given a gloss, and where a citation ends."""

import pytest

from zhushu.annotation.speakers import year_of

WORDS = "主忠信，無友不如己者，過則勿憚改。"


def voices(glosses):
    return [(gloss.headword, gloss.speaker) for gloss in glosses]


@pytest.mark.parametrize("name", ["包", "苞氏", "包氏", "包咸"])
@pytest.mark.parametrize("note", ["{}曰：“主，親也。”", "{}曰主親也"])
def test_a_person_has_one_name(name, note, glosses_of):
    assert voices(glosses_of(WORDS, note.format(name))) == [("主", "包咸")]


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        ("鄭曰：“主，親也。”憚，難也。", [("主", "鄭玄"), ("憚", None)]),
        ("郑曰：主，亲也。惮，难也。", [("主", "鄭玄"), ("惮", "鄭玄")]),
        ("鄭曰主親也馬融曰憚難也", [("主", "鄭玄"), ("憚", "馬融")]),
        ("鄭曰主親也○憚難也", [("主", "鄭玄"), ("憚", None)]),
        ("程子曰：主，親也。愚按：憚，難也。", [("主", "程子"), ("憚", None)]),
        ("程子曰：“主，親也。”又曰：“憚，難也。”", [("主", "程子"), ("憚", "程子")]),
        ("鄭云：主，親也。憚，難也。", [("主", "鄭玄"), ("憚", None)]),
        ("鄭玄注《周禮》云：“主，親也。”", [("主", "鄭玄")]),
        ("馬融曰：“《釋詁》云：‘主，親也。’憚，難也。”", [("主", "《爾雅》"), ("憚", "馬融")]),
        ("《埤蒼》云：“憚，難也。”", [("憚", "《埤蒼》")]),
        ("憚，徒旦反，鄭音但。", [("憚", None), ("憚", "鄭玄")]),
        ("鄭曰主親也憚徒旦反", [("主", "鄭玄"), ("憚", None)]),
        ("箋云：憚，難也。", [("憚", None)]),
        ("孔子曰：“主忠信。”憚，難也。", [("憚", None)]),
    ],
)
def test_a_citation_ends_where_its_speaker_does(note, expected, glosses_of):
    assert voices(glosses_of(WORDS, note)) == expected


@pytest.mark.parametrize(
    ("title", "name", "speaker"),
    [
        ("論語集解", "孔", "孔安國"),
        ("詩集傳", "孔氏", "孔氏"),
        ("論語集說", "王氏", "王氏"),
        ("春秋經傳集解", "王", None),
        ("論語集說", "鄭氏", "鄭氏"),
        ("毛詩正義", "鄭司農", "鄭眾"),
        ("論語集注", "程子", "程子"),
        ("論語集注", "伊川", "程頤"),
        ("論語集說", "刘氏", "劉氏"),
    ],
)
def test_a_surname_goes_to_a_person_only_where_it_can_mean_no_other(title, name, speaker, glosses_of):
    assert voices(glosses_of(WORDS, f"{name}曰：“主，親也。”", title=title)) == [("主", speaker)]


@pytest.mark.parametrize("opening", ["一說，", "或曰：", "一曰："])
def test_another_view_is_marked_as_an_alternative(opening, glosses_of):
    found = glosses_of(WORDS, f"主，親也。{opening}主，守也。憚，難也。")
    assert [gloss.alternative for gloss in found] == [False, True, False]


def test_a_source_that_is_named_after_its_words_gets_the_credit(glosses_of):
    found = glosses_of(WORDS, "主猶親也（晦菴朱氏）憚猶難也（南軒張氏）勿者禁止之辭")
    assert voices(found) == [("主", "朱熹"), ("憚", "張栻"), ("勿", None)]


@pytest.mark.parametrize(("times", "speaker"), [(5, "宋咸"), (2, None)])
def test_an_unknown_name_that_often_opens_a_section_is_a_speaker(times, speaker, glosses_of):
    note = "○宋咸曰：此言君子之道也。" * (times - 1) + "○宋咸曰：憚，難也。"
    assert voices(glosses_of(WORDS, note)) == [("憚", speaker)]


def test_a_speakers_year_is_known_by_name_in_either_script():
    assert year_of("孔安國") < 0 < year_of("包咸") < year_of("郑玄")
    assert year_of("王氏") is None
