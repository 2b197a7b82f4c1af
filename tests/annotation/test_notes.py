from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.alignment.passages import CHAPTERS, LUNYU, MAOSHI, aligned, noted, words, written
from tests.alignment.test_properties import jumbles
from zhushu.alignment.model import Quotation
from zhushu.annotation.notes import find_notes
from zhushu.text.characters import HAN
from zhushu.text.division import divide
from zhushu.text.errors import InputError
from zhushu.text.reading import read_text


def test_a_note_is_about_the_quotation_before_it():
    assert noted(written(CHAPTERS[1])) == [
        ("注", "政之为言正也。共，向也。", "子曰為政以德譬如北辰居其所而眾星共之"),
        ("注", "温，寻绎也。", "子曰溫故而知新可以為師矣"),
        ("注", "器者，各适其用。", "子曰君子不器"),
    ]


def test_a_note_is_not_about_an_earlier_passage_that_had_none():
    assert noted("子曰溫故而知新可以為師矣子曰君子不器器者各周其用") == [("注", "器者各周其用", "子曰君子不器")]


def test_an_essay_after_several_passages_is_about_them_all():
    text = "".join(quotation for quotation, _ in CHAPTERS[0])
    ((_, _, about),) = noted(text + "此篇所記多務本之意，乃入道之門。")
    assert about == words(LUNYU.split("\n\n")[1])


def test_a_title_that_the_classic_lacks_is_known_by_its_large_type():
    commentary = "子曰溫故而知新可以為師矣（溫尋也）\n論器（此章論成德）\n子曰君子不器（器者各周其用）\n"
    assert [text for _, text, about in noted(commentary) if about is None] == ["論器（此章論成德）"]


def test_a_lemma_list_with_no_marks_is_cut_at_each_lemma():
    assert noted("亦說音悅通稱尺證反有朋蒲弘反不慍紆問反") == [
        ("音義", "音悅", "亦說"),
        ("音義", "通稱尺證反", "子曰學而時習之不亦說乎"),
        ("音義", "蒲弘反", "有朋"),
        ("音義", "紆問反", "不慍"),
    ]


def test_a_reading_in_the_line_leaves_the_whole_line_to_the_note_after_it():
    assert noted("子曰：為政以德，譬如北辰，居其所而眾星共【音拱】之。\n政之為言正也。") == [
        ("注", "音拱", "子曰為政以德譬如北辰居其所而眾星共"),
        ("注", "政之為言正也。", "子曰為政以德譬如北辰居其所而眾星共之"),
    ]


def test_prefaces_headings_and_introductions_are_unplaced_and_cut_by_paragraph():
    commentary = "是書成於眾手。\n今為之注。\n" + written(CHAPTERS[0]) + "为政第二\n凡三章。\n" + written(CHAPTERS[1])
    unplaced = [text for _, text, about in noted(commentary) if about is None]
    assert unplaced == ["是書成於眾手。", "今為之注。", "为政第二", "凡三章。"]


def test_a_heading_is_found_in_text_with_no_paragraphs():
    commentary = words("論語學而第一" + written(CHAPTERS[0]) + "論語為政第二凡三章" + written(CHAPTERS[1]))
    assert [text for _, text, about in noted(commentary) if about is None] == ["論語學而第一", "論語為政第二凡三章"]


def test_another_book_after_the_commentary_is_unplaced():
    classic = "".join(
        f"{chr(0x4E20 + 6 * line)}{''.join(map(chr, range(0x5200 + 6 * line, 0x5206 + 6 * line)))}。\n"
        for line in range(30)
    )
    commentary = classic.replace("\n", "此其義也。\n") + "孟子見梁惠王，王問利國，對以仁義而已。\n" * 200
    notes = noted(commentary, classic)
    assert all(about for _, _, about in notes[:30])
    assert not any(about for _, _, about in notes[-150:])


def test_a_lemma_from_an_older_note_stays_with_its_reading():
    assert noted("亦說（音悅）通稱（尺證反）有朋（蒲弘反）") == [
        ("音義", "音悅", "亦說"),
        ("音義", "通稱（尺證反）", "子曰學而時習之不亦說乎"),
        ("音義", "蒲弘反", "有朋"),
    ]


def test_a_modern_edition_gives_numbered_notes_to_their_words_and_a_translation_to_the_passage():
    commentary = (
        "【原文】\n子曰：“巧言令色①，鲜②矣仁。”\n【注释】\n①巧言令色：花言巧语。\n②鲜：少的意思。\n"
        "【译文】\n孔子说：“花言巧语的人，仁心就很少了。”\n"
    )
    assert noted(commentary) == [
        ("注", "巧言令色：花言巧语。", "巧言令色"),
        ("注", "鲜：少的意思。", "鮮"),
        ("譯", "孔子说：“花言巧语的人，仁心就很少了。”", "子曰巧言令色鮮矣仁"),
    ]


def test_a_note_in_another_script_is_kept():
    assert noted("學而時習之，不亦說乎？\nTo learn is a joy.\n有朋自遠方來，不亦樂乎？") == [
        ("注", "To learn is a joy.", "學而時習之不亦說乎")
    ]


def test_notes_follow_a_boundary_that_an_editor_has_moved():
    classic, document, (quotation,) = aligned("子曰：君子不器。器者，各適其用。")
    shortened = replace(quotation, end=5, classic_end=quotation.classic_start + 6)
    (note,) = find_notes(classic, document, [shortened])
    assert document.text[note.start : note.end] == "不器。器者，各適其用。"
    assert classic.text[note.classic_start : note.classic_end] == "子曰：「君子"


@pytest.mark.parametrize(
    ("commentary", "notes"),
    [
        ("關關雎鳩，在河之洲。【传】興也。【笺】摯之言至也。", [("傳", "興也。"), ("箋", "摯之言至也。")]),
        ("關關雎鳩在河之洲(興也箋云摯之言至也)", [("傳", "興也"), ("箋", "箋云摯之言至也")]),
        (
            "關關雎鳩，在河之洲。興也。箋云：摯之言至也。○雎，七胥反。\n[疏]正義曰：箋云摯者，取其意。",
            [
                ("傳", "興也。"),
                ("箋", "箋云：摯之言至也。"),
                ("音義", "雎，七胥反。"),
                ("疏", "正義曰：箋云摯者，取其意。"),
            ],
        ),
        (
            "關關雎鳩在河之洲注關關和聲也音義(雎七胥反)疏(正義曰此興后妃)",
            [("注", "關關和聲也"), ("音義", "雎七胥反"), ("疏", "正義曰此興后妃")],
        ),
        ("關關雎鳩，在河之洲。（興也。）。\n○\n窈窕淑女，君子好逑。（淑，善。", [("注", "興也。"), ("注", "淑，善。")]),
    ],
)
def test_layers_are_told_apart_and_their_labels_and_brackets_left_out(commentary, notes):
    assert [(layer, text) for layer, text, _ in noted(commentary, MAOSHI)] == notes


def test_a_note_on_a_preface_is_zheng_xuans_though_it_does_not_say_so():
    commentary = "關雎后妃之德也所以風天下而正夫婦也(風謂風化)關關雎鳩在河之洲(興也箋云摯之言至也)"
    assert [layer for layer, _, _ in noted(commentary, MAOSHI)] == ["箋", "傳", "箋"]


def test_a_headword_is_not_taken_for_a_label():
    commentary = "與朋友交而不信乎傳不習乎傳謂受之於師"
    assert [(layer, text) for layer, text, _ in noted(commentary)] == [("注", "傳謂受之於師")]


def test_readings_that_are_run_on_are_also_cut_before_a_subcommentary():
    lines = ["".join(map(chr, range(0x5200 + 6 * line, 0x5206 + 6 * line))) for line in range(25)]
    commentary = "".join(f"{line}此言其事之始{line[2]}呼報反" for line in lines) + "正義曰此總結上文也"
    assert [layer for layer, _, _ in noted(commentary, "。\n".join(lines))[-3:]] == ["注", "音義", "疏"]


def test_readings_run_on_after_every_note_are_a_layer_of_their_own():
    lines = ["".join(map(chr, range(0x5200 + 6 * line, 0x5206 + 6 * line))) for line in range(25)]
    notes = noted("".join(f"{line}(此言其事之始{line[2]}呼報反)" for line in lines), "。\n".join(lines))
    assert [(layer, text) for layer, text, _ in notes[:2]] == [("注", "此言其事之始"), ("音義", f"{lines[0][2]}呼報反")]


def test_the_labels_of_the_annals_and_their_tradition_are_no_notes():
    classic = "元年春王正月。\n三月，公及邾儀父盟于蔑。\n元年春，王周正月，不書即位，攝也。\n"
    commentary = "經元年春王正月(隱公之始年)三月公及邾儀父盟于蔑(蔑魯地)傳元年春王周正月不書即位攝也(假攝君政)"
    assert [text for _, text, _ in noted(commentary, classic)] == ["隱公之始年", "蔑魯地", "假攝君政"]


@settings(max_examples=200)
@given(jumbles, st.none() | st.lists(st.integers(0, 150), unique=True, max_size=8).map(sorted))
def test_with_any_quotations_every_character_but_a_label_is_in_one_quotation_or_note(commentary, edges):
    with suppress(InputError):
        classic, document = divide(read_text(LUNYU)), read_text(commentary)
        if edges is None:
            quotations = aligned(commentary)[2]
        else:
            spans = zip(edges[::2], edges[1::2], strict=False)
            quotations = [Quotation(start, end, start, end) for start, end in spans if end <= len(document.text)]
        notes = find_notes(classic, document, quotations)
        spans = sorted((found.start, found.end) for found in (*quotations, *notes))
        assert all(start < end for start, end in spans)
        assert all(one[1] <= other[0] for one, other in pairwise(spans))
        covered = {offset for start, end in spans for offset in range(start, end)}
        assert {found[0] for found in HAN.finditer(document.text) if found.start() not in covered} <= set("注傳疏〇")
        assert all(note.classic_start is None or note.classic_start < note.classic_end for note in notes)
