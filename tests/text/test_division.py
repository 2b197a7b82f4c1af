import re

import pytest

from zhushu.text.division import divide, split_sentences
from zhushu.text.errors import InputError
from zhushu.text.reading import read_text

BODY = """學而第一
子曰：「學而時習之，不亦說乎？有朋自遠方來，不亦樂乎？人不知而不慍，不亦君子乎？」
有子曰：「其為人也孝弟，而好犯上者，鮮矣；不好犯上，而好作亂者，未之有也。君子務本，本立而道生。」
子曰：「巧言令色，鮮矣仁！」
為政第二
子曰：「為政以德，譬如北辰，居其所而眾星共之。」
子曰：「吾十有五而志于學，三十而立，四十而不惑，五十而知天命，六十而耳順，七十而從心所欲，不踰矩。」
"""


def wrapped(text, width, indent="", gap="\n"):
    lines = [indent + line for line in text.splitlines()]
    return gap.join(line[i : i + width] for line in lines for i in range(0, len(line), width))


def contents(classic):
    def han(span):
        return re.sub(r"\W", "", classic.text[span.start : span.end])

    return [chapter.title for chapter in classic.chapters], [(p.number, han(p)) for p in classic.passages]


def test_passages_are_cited_by_chapter_and_paragraph():
    titles, passages = contents(divide(read_text(BODY)))
    assert titles == ["學而第一", "為政第二"]
    assert [number for number, _ in passages] == ["1.1", "1.2", "1.3", "2.1", "2.2"]
    assert passages[2][1] == "子曰巧言令色鮮矣仁"


FORMS = {
    "title": "論語\n\n" + BODY,
    "title and author": "《論語》　孔門弟子 編\n" + BODY,
    "contents": "論語\n學而第一\n為政第二\n\n" + BODY,
    "announced contents": "目錄\n學而第一……1\n為政第二……9\n八佾第三……17\n\n" + BODY,
    "volumes": "卷一\n" + BODY.replace("為政第二", "卷二\n為政第二"),
    "ornaments": re.sub("(..第.)", r"【\1】", BODY),
    "blank lines": BODY.replace("\n", "\r\n　　\r\n　　"),
    "ascii": BODY.translate(str.maketrans("，。：；？！「」", ',.:;?!""')),
    "unpunctuated": re.sub(r"[^\w\n]", "", BODY),
    "unpunctuated with title": "論語\n" + re.sub(r"[^\w\n]", "", BODY),
    "run together": BODY.replace("」\n有", "」○有").replace("」\n子", "」　子"),
    "wrapped": wrapped(BODY, 17),
    "wrapped with indents": wrapped(BODY, 15, "　　"),
    "wrapped and double-spaced": wrapped(BODY, 15, "　　", "\n\n"),
}
NUMBERS = ["", "1·1 ", "1.2", "【1-3】", "", "2．1　", "2.2 "]
FORMS["numbered"] = "".join(map(str.__add__, NUMBERS, BODY.splitlines(keepends=True)))
FORMS["annotated"] = re.sub("(?m)^(.*」)$", r"【原文】\1\n【注釋】\n①子：尊稱。\n【譯文】孔子說的話。", BODY)


@pytest.mark.parametrize("form", FORMS)
def test_the_way_a_classic_is_typed_does_not_change_its_passages(form, check_classic):
    classic = divide(read_text(FORMS[form]))
    check_classic(classic)
    assert contents(classic) == contents(divide(read_text(BODY)))


@pytest.mark.parametrize("top", ["序\n此書記孔子之言。\n", "此書記孔子之言。\n"])
def test_a_preface_does_not_shift_the_chapter_numbers(top):
    assert [p.number for p in divide(read_text(top + BODY)).passages][:3] == ["0.1", "1.1", "1.2"]


def test_an_excerpt_keeps_its_chapter_number():
    assert [p.number for p in divide(read_text(BODY[BODY.index("為政第二") :])).passages] == ["2.1", "2.2"]


def test_repeated_numbers_are_made_unique():
    assert [p.number for p in divide(read_text("1.1 子曰學。\n1.1 子曰習。\n")).passages] == ["1.1", "1.1-2"]


def test_an_unpunctuated_opening_is_not_taken_for_a_title():
    assert len(divide(read_text("子曰君子不器\n子曰巧言令色鮮矣仁\n")).passages) == 2


def test_lines_of_verse_are_not_taken_for_wraps():
    assert (
        read_text("關關雎鳩，在河之洲。\n窈窕淑女，君子好逑。\n參差荇菜，左右流之。\n窈窕淑女，寤寐求之。\n").wraps
        == ()
    )


def test_a_book_on_one_line_is_cut_into_passages(check_classic):
    classic = divide(read_text("子曰學而時習之不亦說乎有朋自遠方來不亦樂乎" * 200))
    check_classic(classic)
    assert max(passage.end - passage.start for passage in classic.passages) < 250


def test_headings_alone_are_no_classic():
    with pytest.raises(InputError, match="apart from headings"):
        divide(read_text("學而第一\n為政第二\n"))


@pytest.mark.parametrize(
    "sentences",
    [
        ["子曰：「不亦說乎？", "不亦君子乎？」", "有子曰：「鮮矣；未之有也。」"],
        ['子曰:"鮮矣仁!"', '"禮後乎?"', "曰:然."],
        ["其為人也\n孝弟。", "鮮矣"],
        ["子曰學而時習之不亦說乎", "有朋自遠方來不亦樂乎", "人不知而不慍不亦君子乎", "孝弟也者其為仁之本與"],
    ],
)
def test_a_sentence_keeps_its_closing_marks(sentences):
    text = "".join(sentences)
    assert [text[start:end] for start, end in split_sentences(text, 0, len(text))] == sentences
