import pytest

from tests.alignment.passages import noted, words

FIRST, SECOND, THIRD = "子曰學而時習之不亦說乎", "有朋自遠方來不亦樂乎", "人不知而不慍不亦君子乎"
MARKED = (
    "子曰：“學而時習之，不亦說乎？（馬曰：“子者，男子之通稱。”）有朋自遠方來，不亦樂乎？（包曰：“同門曰朋。”）"
    "人不知而不慍，不亦君子乎？”（慍，怒也。）\n"
    "[疏]“子曰學而”至“君子乎”。○正義曰：此章勸人學為君子也。“有朋自遠方來”者，言學業稍成，能招朋友也。"
    "“人不知而不慍”者，言不怒也。○注“包曰”至“曰朋”。○正義曰：同在師門以授學也。"
)
SECTIONS = [
    ("子曰學而至君子乎正義曰此章勸人學為君子也", FIRST + SECOND + THIRD),
    ("有朋自遠方來者言學業稍成能招朋友也", "有朋自遠方來"),
    ("人不知而不慍者言不怒也", "人不知而不慍"),
    ("注包曰至曰朋正義曰同在師門以授學也", SECOND),
]


def sections(commentary):
    return [(words(text), about) for layer, text, about in noted(commentary) if layer == "疏"]


def flat(text):
    return text.replace("[疏]", "").translate(dict.fromkeys(map(ord, "（）\n")))


@pytest.mark.parametrize(
    "commentary",
    [
        MARKED,
        flat(MARKED),
        words(flat(MARKED)),
        MARKED.translate(str.maketrans("，。：？“”（）", ',.:?""()')),
        MARKED.translate(str.maketrans("“”", "「」")),
        MARKED.replace("○正義曰", "\n○正義曰"),
    ],
    ids=["marked", "no marks", "no punctuation", "ASCII", "corner brackets", "paragraphs"],
)
def test_a_subcommentary_is_cut_and_narrowed_at_its_repetitions(commentary):
    assert sections(commentary) == SECTIONS
    assert [words(text) for layer, text, _ in noted(commentary) if layer == "注"][-1] == "慍怒也"


def test_a_subcommentary_with_no_heading_covers_the_quotations_since_the_last_one():
    commentary = f"{FIRST}注說喜也疏(正義曰此勸學){SECOND}注同門曰朋{THIRD}注慍怒也疏(正義曰此言成德)"
    assert sections(commentary) == [("正義曰此勸學", FIRST), ("正義曰此言成德", SECOND + THIRD)]


def test_repetitions_between_yun_and_zhe_need_no_zhengyi():
    commentary = (
        f"{FIRST}註馬融曰子者男子通稱也{SECOND}註同門曰朋也"
        "疏(子曰至樂乎云學而時習之者此明幼少之時也云有朋云云者此明學業稍成也註馬融至稱也此釋子字)"
    )
    assert sections(commentary) == [
        ("子曰至樂乎云學而時習之者此明幼少之時也", "學而時習之"),
        ("云有朋云云者此明學業稍成也", "有朋"),
        ("註馬融至稱也此釋子字", FIRST),
    ]


def test_a_word_that_another_book_explains_is_no_repetition():
    commentary = f"{FIRST}（說，喜也。）\n[疏]正義曰：此章勸學。《白虎通》云：“學者，覺也。”"
    assert sections(commentary) == [("正義曰此章勸學白虎通云學者覺也", FIRST)]


def test_a_repetition_is_placed_rightly_after_a_word_that_the_edition_adds():
    commentary = "為人謀而不忠乎？與朋友交言而不信乎？傳不習乎？\n[疏]正義曰：此章論省身。“傳不習”者，言素不講習也。"
    assert sections(commentary)[-1] == ("傳不習者言素不講習也", "傳不習")


@pytest.mark.parametrize("width", range(12, 24))
def test_a_hard_wrap_beside_a_quotation_mark_changes_nothing(width):
    text = flat(MARKED)
    assert sections("\n".join(text[at : at + width] for at in range(0, len(text), width))) == SECTIONS


@pytest.mark.parametrize("opening", ["釋曰", "解云"])
def test_a_subcommentary_may_open_with_other_words_than_zhengyi(opening):
    commentary = f"{FIRST}注說喜也疏{opening}此勸學也{SECOND}注同門曰朋疏注{opening}同在師門也"
    assert sections(commentary) == [(f"{opening}此勸學也", FIRST), (f"注{opening}同在師門也", SECOND)]


def test_a_bare_label_before_a_repetition_opens_a_subcommentary_in_one_type():
    commentary = f"{FIRST}註說喜也疏子曰至說乎此明幼少之時也{SECOND}註朋不疏遠也疏有朋至樂乎此明學業稍成也"
    assert sections(commentary) == [("子曰至說乎此明幼少之時也", FIRST), ("有朋至樂乎此明學業稍成也", SECOND)]


@pytest.mark.parametrize("line_end", ["", "\n"])
def test_a_commentary_that_quotes_a_whole_passage_and_then_each_line_is_cut_by_lines(line_end):
    lines = [f"{FIRST}說喜意也", f"{SECOND}朋同類也", f"{THIRD}慍含怒意"]
    notes = noted(line_end.join([FIRST + SECOND + THIRD, *lines]))
    assert notes == [("注", line, about) for line, about in zip(lines, (FIRST, SECOND, THIRD), strict=True)]
