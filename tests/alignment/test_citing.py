import pytest

from tests.alignment.passages import CHAPTERS, aligned, quoted, words, written

FIRST = "子曰為政以德譬如北辰居其所而眾星共之"
SECOND = "子曰溫故而知新可以為師矣"


def texts(commentary):
    return [text for text, _ in quoted(commentary)]


@pytest.mark.parametrize("citation", ["下言溫故而知新可以為師矣則其效也", "此與下文溫故而知新可以為師矣之意相發"])
def test_a_last_note_may_cite_the_text_beyond_the_last_quotation(citation):
    assert texts(f"{FIRST}政之為言正也{citation}") == [FIRST]


def test_a_note_that_cites_the_next_line_does_not_stand_in_for_it():
    commentary = f"{FIRST}政者正也續下文子曰溫故而知新意不相貫疑有脫誤{SECOND}溫尋繹也"
    assert texts(commentary) == [FIRST, SECOND]


def test_a_poems_title_before_its_count_of_verses_is_no_quotation():
    classic = "《江有汜》，美媵也。\n江有汜，之子歸，不我以。不我以，其後也悔。\n"
    commentary = (
        "江有汜美媵也汜音祀江有汜三章章五句至自悔正義曰此美媵江有汜興也決復入為汜之子歸不我以不我以其後也悔悔過也"
    )
    assert aligned(commentary, classic)[2][1].start == commentary.index("江有汜興也")


def test_a_subcommentary_printed_alone_quotes_by_its_repetitions():
    lines = ["學而時習之不亦說乎", "有朋自遠方來不亦樂乎", "人不知而不慍不亦君子乎", "有子曰其為人也孝弟"]
    lines += ["而好犯上者鮮矣", "君子務本本立而道生"]
    assert texts("".join(f"云{line}者此明其義先儒具有成說也" for line in lines)) == lines


def test_a_short_passage_that_a_whole_edition_has_elsewhere_is_found():
    first, second, third = CHAPTERS
    commentary = words(written(first[:5], second[2:], first[5:], second[:2], third))
    assert quoted(commentary)[5] == ("子曰君子不器", "2.3")
