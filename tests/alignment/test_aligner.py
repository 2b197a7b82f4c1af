from itertools import permutations

import pytest

from tests.alignment.passages import CHAPTERS, LUNYU, aligned, quoted, words, written
from tests.books import made_up_book
from zhushu.text.folding import to_traditional

NUMBERS = [["1.1"] * 3 + ["1.2"] * 2 + ["1.3", "1.4"], ["2.1", "2.2", "2.3"], ["3.1", "3.2", "3.3"]]


def expected(*chapters):
    return [
        (words(quotation), number)
        for chapter in chapters
        for (quotation, _), number in zip(CHAPTERS[chapter], NUMBERS[chapter], strict=True)
    ]


def variants(commentary):
    classic, document, quotations = aligned(commentary)
    found = [variant for quotation in quotations for variant in quotation.variants]
    for variant in found:
        assert document.text[variant.start : variant.end] == variant.reading
        assert classic.text[variant.classic_start : variant.classic_end] == variant.classic_reading
    return [(variant.reading, variant.classic_reading) for variant in found]


def test_a_simplified_commentary_with_no_marks_is_aligned_to_a_traditional_classic():
    assert quoted(written(*CHAPTERS)) == expected(0, 1, 2)


def test_a_commentary_with_no_punctuation_is_aligned():
    assert quoted(words(written(*CHAPTERS))) == expected(0, 1, 2)


def test_a_classic_with_no_punctuation_is_aligned():
    classic = "\n".join(words(line) for line in LUNYU.split("\n"))
    assert quoted(written(*CHAPTERS), classic) == expected(0, 1, 2)


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_chapters_may_come_in_any_order(order):
    assert quoted(written(*(CHAPTERS[chapter] for chapter in order))) == expected(*order)


@pytest.mark.parametrize("kept", [(0,), (1,), (2,), (0, 2), (1, 2)])
def test_a_sentence_that_occurs_twice_goes_with_its_neighbours_when_chapters_are_missing(kept):
    assert quoted(written(*(CHAPTERS[chapter] for chapter in kept))) == expected(*kept)


def test_a_quotation_keeps_its_punctuation():
    _, document, quotations = aligned(written(CHAPTERS[1]))
    assert [document.text[found.start : found.end] for found in quotations] == [text for text, _ in CHAPTERS[1]]


@pytest.mark.parametrize("change", [str, words])
def test_the_first_quotation_is_preferred_to_a_subcommentarys_whole_repetition(change):
    commentary = change(
        "子曰：“為政以德，包曰：“德者無為。”譬如北辰，鄭曰：“北極謂之北辰。”居其所而眾星共之。”不移而眾星向之。"
        "“子曰：為政以德，譬如北辰，居其所而眾星共之”。○正義曰：此章言為政之要。"
    )
    assert [text for text, _ in quoted(commentary)] == ["子曰為政以德", "譬如北辰", "居其所而眾星共之"]


def test_a_preface_that_cites_the_opening_does_not_stand_in_for_it():
    preface = "序曰：書首云學而時習之，不亦說乎，所以勸學。" + "是書之作，蓋有年所。" * 500 + "\n"
    _, _, quotations = aligned(preface + written(*CHAPTERS))
    assert quotations[0].start == len(preface)


def test_a_citation_of_a_passage_that_is_not_quoted_stays_in_its_note():
    commentary = written(CHAPTERS[0]) + "下篇云：“溫故而知新，可以為師矣。”亦此意。\n" + written(CHAPTERS[2])
    assert quoted(commentary) == expected(0, 2)


def test_a_selective_commentary_may_abridge_a_passage():
    commentary = (
        "子曰人不知而不慍不亦君子乎(慍怒也)\n韓曰此言成德\n本立而道生(本基也)\n韓曰基立而後可大成\n"
        "子曰溫故而知新可以為師矣(溫尋也)\n李曰非記問之學\n"
    )
    assert [text for text, _ in quoted(commentary)] == [
        "子曰",
        "人不知而不慍不亦君子乎",
        "本立而道生",
        "子曰溫故而知新可以為師矣",
    ]


@pytest.mark.parametrize(
    "commentary",
    [
        "亦說（音悅）通稱（尺證反）有朋（蒲弘反）不慍（紆問反）孝弟（大計反）鮮（仙善反）三省（悉井反）",
        "亦說：音悅。\n通稱：尺證反。\n有朋：蒲弘反。\n不慍：紆問反。\n孝弟：大計反。\n鮮：仙善反。\n三省：悉井反。",
        "亦說音悅注同通稱尺證反有朋蒲弘反不慍紆問反怒也孝弟大計反本或作悌下同鮮仙善反三省悉井反",
    ],
)
def test_a_lemma_list_is_placed_in_order_without_the_lemmas_of_older_notes(commentary):
    assert quoted(commentary) == [
        ("亦說", "1.1"),
        ("有朋", "1.1"),
        ("不慍", "1.1"),
        ("孝弟", "1.2"),
        ("鮮", "1.2"),
        ("三省", "1.4"),
    ]


@pytest.mark.parametrize(
    "commentary",
    ["有子曰：其為人也孝弟，而好【去聲】犯上者，鮮【上聲】矣。", "有子曰其為人也孝弟而好去聲犯上者鮮上聲矣"],
)
def test_a_reading_inside_a_line_is_no_part_of_the_quotation(commentary):
    assert [text for text, _ in quoted(commentary)] == ["有子曰其為人也孝弟而好", "犯上者鮮", "矣"]


@pytest.mark.parametrize("note", ["一作處", "一本無其字", "所處也", "北極樞"])
def test_a_short_note_inside_a_clause_is_no_longer_reading(note):
    commentary = f"子曰為政以德譬如北辰居其所{note}而眾星共之政之為言正也子曰溫故而知新可以為師矣溫尋也"
    assert [text for text, _ in quoted(commentary)][:2] == ["子曰為政以德譬如北辰居其所", "而眾星共之"]


def test_an_abridged_quotation_keeps_its_opening():
    classic = LUNYU + "原壤夷俟。子曰：「幼而不孫弟，長而無述焉，老而不死，是為賊。」以杖叩其脛。\n"
    commentary = (
        "子曰溫故而知新可以為師矣（溫尋也）\n韓曰非記問之學\n原壤夷俟子曰老而不死是為賊（夷踞也）\n韓曰叩當作指\n"
    )
    assert [text for text, _ in quoted(commentary, classic)][1:] == ["原壤夷俟子曰", "老而不死是為賊"]


def test_a_heading_is_not_taken_for_the_line_that_it_repeats():
    classic = "《四月》，大夫刺幽王也。\n四月維夏，六月徂暑。先祖匪人，胡寧忍予？\n"
    commentary = "《四月》，大夫刺幽王也。\n四月\n四月維夏，六月徂暑。徂，往也。\n先祖匪人，胡寧忍予？匪，非也。\n"
    assert [text for text, _ in quoted(commentary, classic)][:2] == ["四月大夫刺幽王也", "四月維夏六月徂暑"]


def test_brackets_round_the_classic_are_not_taken_for_notes():
    commentary = "【子曰學而時習之不亦說乎】學之為言效也【有朋自遠方來不亦樂乎】朋同類也"
    assert quoted(commentary) == [("子曰學而時習之不亦說乎", "1.1"), ("有朋自遠方來不亦樂乎", "1.1")]


def test_a_poems_title_is_not_taken_for_its_first_line():
    classic = "《摽有梅》，男女及時也。\n摽有梅，其實七兮。求我庶士，迨其吉兮。\n"
    commentary = "摽有梅男女及時也及時得以嫁摽有梅摽有梅其實七兮興也摽落也求我庶士迨其吉兮吉善也"
    assert [text for text, _ in quoted(commentary, classic)][1] == "摽有梅其實七兮"


@pytest.mark.parametrize(
    ("classic", "commentary", "quotation"),
    [
        (LUNYU, "君子不器。器者，各適其用。", "君子不器"),
        (LUNYU, "有朋自遠方來\n朋，同類也。", "有朋自遠方來"),
        ("鮮矣仁。", "鮮矣仁。鮮，少也。", "鮮矣仁"),
        ("學而時習之，不亦說乎？", "學而時習之不亦悅乎悅喜也", "學而時習之不亦悅乎"),
    ],
)
def test_one_sentence_is_enough(classic, commentary, quotation):
    assert [text for text, _ in quoted(commentary, classic)] == [quotation]


@pytest.mark.parametrize(
    ("commentary", "found"),
    [
        ("子曰：學而時習之，不亦悦乎？悦，喜也。", [("悦", "說")]),
        ("為人謀而不忠乎？與朋友交言而不信乎？忠，盡己。", [("言", "")]),
        ("子曰：為政以德，譬如北辰，居其所眾星共之。共，向也。", [("", "而")]),
        ("子曰：譬如北辰，為政以德，居其所而眾星共之。共，向也。", [("譬如北辰", ""), ("", "譬如北辰")]),
        ("子曰溫故而知新可以為師也溫尋也", [("也", "矣")]),
        ("子曰爲政以徳譬如北辰居其所而衆星共之共向也", []),
    ],
)
def test_a_variant_reading_is_recorded_but_a_graphic_variant_is_not(commentary, found):
    assert variants(commentary) == found


def test_a_doubtful_quotation_has_a_lower_confidence():
    sound = to_traditional(written(*CHAPTERS))
    doubtful = sound.replace("君子不器。", "君子固不成器。")
    one, other = (aligned(text)[2][9].confidence for text in (sound, doubtful))
    assert other < 0.95 < one <= 1


def test_a_chance_match_far_ahead_does_not_draw_a_repeated_sentence_to_its_later_place():
    filler = made_up_book(600)[0].split("\n\n")
    repeated = "子曰：「巧言令色，鮮矣仁。」"
    opening = "君子務本，本立而道生。孝弟也者，其為{}之本與。"
    passages = [opening.format("人"), repeated, *filler[:100], "惡不仁者，其為仁矣。", *filler[100:], repeated]
    commentary = f"{opening.format('仁')}\n務，專力也。\n{repeated}\n巧，好。令，善也。\n"
    assert [number for _, number in quoted(commentary, "\n\n".join(passages))] == ["1.1", "1.2"]


@pytest.mark.parametrize(("every", "brackets", "as_notes"), [(1, "", True), (12, "", False), (1, "（）", False)])
def test_bare_words_set_inside_clauses_are_notes_where_an_unmarked_edition_is_full_of_them(every, brackets, as_notes):
    classic = made_up_book(24)[0]
    passages = [words(passage) for passage in classic.split("\n\n") if len(words(passage)) > 8]
    inserted = [each if at % every else f"{each[:-2]}曬{each[-2:]}" for at, each in enumerate(passages)]
    _, _, quotations = aligned(
        "".join(f"{each}{brackets[:1]}言其如此而不可以不察也{brackets[1:]}" for each in inserted), classic
    )
    assert any(variant.reading == "曬" for each in quotations for variant in each.variants) != as_notes
