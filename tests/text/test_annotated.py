import pytest

from zhushu.text.reading import read_text

EDITION = """學而第一
子曰{0}：“学而时习{1}之，不亦说乎？”
【注释】
{0}子：对男子的尊称。{gap}{1}习：温习。
【译文】
孔子说：“学了又按时温习，
不是很愉快吗？”
这是第二段的译文。
子曰：“巧言令色，鲜矣仁！”
【译文】孔子说：“花言巧语，仁心就少了。”
【评析】本章讲的是仁。
子曰：“道{0}千乘之国。”
注释：{0}道：治理。
"""


@pytest.mark.parametrize("marks", ["①②", "⑴⑵", ("[1]", "[2]"), ("（9）", "（10）"), ("〔一〕", "〔二〕")])
@pytest.mark.parametrize("gap", ["\n", " ", ""])
def test_numbered_notes_are_tied_to_their_calls(marks, gap, words, check_document):
    text = EDITION.format(*marks, gap=gap)
    document = read_text(text)
    check_document(document)
    notes = [note for note in document.marked_notes if note.layer == "注"]
    assert document.text == text
    assert words(document, notes) == ["子：对男子的尊称。", "习：温习。", "道：治理。"]
    assert [text[note.anchor - 1] for note in notes] == ["曰", "习", "道"]
    assert words(document, document.headings) == ["學而第一"]


def test_a_translation_ends_where_the_classic_resumes(words):
    document = read_text(EDITION.format("①", "②", gap="\n"))
    others = [note for note in document.marked_notes if note.layer != "注"]
    assert [note.layer for note in others] == ["譯", "譯", "譯", "評"]
    assert not any("巧言令色" in note or "千乘" in note for note in words(document, others))


def test_notes_may_be_numbered_as_a_list(words):
    document = read_text("学而时习①之，不亦说②乎？\n【注释】\n1.习：温习。\n2、说：同悦。\n")
    assert words(document, document.marked_notes) == ["习：温习。", "说：同悦。"]
    assert [note.anchor for note in document.marked_notes] == [4, 10]


def test_an_editors_collation_has_a_layer_of_its_own():
    document = read_text("本立①而道生②。本，犹根也。\n①“立”，原作“一”，据宋本改。\n②道：指仁道。\n")
    assert [note.layer for note in document.marked_notes] == ["校", "注"]


def test_numbered_passages_are_not_notes():
    assert read_text("（1）子曰：学而时习之。\n（2）有子曰：其为人也孝弟。\n").marked_notes == ()
