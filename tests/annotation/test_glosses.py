"""What a note's glosses are: headword, place in the classic, definition and reading."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import zhushu
from zhushu.annotation.model import Reading
from zhushu.text.document import Span

FILIAL = "其為人也孝弟，而好犯上者，鮮矣。"


def senses(glosses):
    return [(gloss.headword, gloss.definition) for gloss in glosses]


@pytest.mark.parametrize(
    "note", ["鮮，少也。", "鮮者，少也。", "鮮猶少也。", "鮮，謂少。", "鮮少也", "鮮者少也", "鮮猶少也"]
)
def test_a_definition_leaves_out_the_words_of_its_formula(note, glosses_of):
    assert senses(glosses_of(FILIAL, note)) == [("鮮", "少")]


@pytest.mark.parametrize(
    ("words", "note", "expected"),
    [
        ("巧言令色", "巧，好。令，善也。", [("巧", "好"), ("令", "善")]),
        ("巧言令色", "巧言，好其言語。", [("巧言", "好其言語")]),
        (FILIAL, "善事父母為孝，善事兄長為弟。", [("孝", "善事父母"), ("弟", "善事兄長")]),
        (FILIAL, "弟、好，皆去聲。", [("弟", "去聲"), ("好", "去聲")]),
        (FILIAL, "弟好皆去聲鮮上聲下同", [("弟", "去聲"), ("好", "去聲"), ("鮮", "上聲")]),
        ("衆星共之", "共，音拱，亦作拱。共，向也，言衆星歸向之也。", [("共", "音拱"), ("共", "拱"), ("共", "向")]),
        ("能近取譬", "譬，喻也。", [("譬", "喻")]),
        ("一以貫之", "貫，通也。", [("貫", "通")]),
        ("慎終追遠", "“慎終”者，終，謂父母之喪也。", [("終", "父母之喪")]),
        ("人不知而不慍", "慍怒也凡人有所不知君子不怒", [("慍", "怒")]),
        ("人不知而不慍", "慍紆問反怒也", [("慍", "紆問反"), ("慍", "怒")]),
        ("靜言思之", "澣，戶管反，又音緩。", []),
        ("禮之用，和為貴。", "“禮之用，和為貴”者，言禮貴用和也。", []),
        ("仁者壽", "仁者之行也。", []),
        ("鮮矣仁", "“鮮，寡”，經傳常訓也。", [("鮮", "寡")]),
        ("默而識之", "默識，謂不言而存諸心也。", [("默識", "不言而存諸心")]),
        ("孰謂微生高直", "微生姓，高名，魯人。", [("微生高", "微生姓，高名，魯人")]),
        ("敬事而信", "敬者，主一無適之謂。", [("敬", "主一無適")]),
        ("如有所立卓爾", "所謂卓爾，亦在乎日用行事之間。", []),
        ("之子于歸", "之子，是子也。", [("之子", "是子")]),
        ("悾々而不信", "悾悾，無能貌。", [("悾悾", "無能貌")]),
        ("瓜祭，必齊如也。", "魯論瓜作必。", [("瓜", "必")]),
        ("瓜祭，必齊如也。", "魯論瓜作必", [("瓜", "必")]),
        ("有子曰", "孔子弟子有若。", [("有子", "孔子弟子有若")]),
        ("孟懿子問孝。", "魯大夫仲孫何忌。", [("孟懿子", "魯大夫仲孫何忌")]),
        ("子曰：由，誨女知之乎。", "弟子，姓仲，名由，字子路。", [("由", "弟子，姓仲，名由，字子路")]),
        ("子路問成人。子曰：若臧武仲之知。", "魯大夫臧孫紇也。", []),
        ("子游問孝。", "子游姓言名偃字子游", [("子游", "姓言名偃字子游")]),
        ("晦淫惑疾", "晦是夜也", [("晦", "夜")]),
        ("子亦有異聞乎", "子，指伯魚而言也。", [("子", "伯魚")]),
        ("鳳鳥不至，河不出圖。", "河圖，河中所出之文也。", [("河圖", "河中所出之文")]),
        ("為政以德", "物得以生，謂之德。", [("德", "物得以生")]),
        ("取亂侮亡", "侮，說文曰：傷也。", [("侮", "傷")]),
        ("帶長鋏之陸離", "鋏，劍把。或曰：刀身也。", [("鋏", "劍把"), ("鋏", "刀身")]),
        ("斯遠鄙倍矣", "倍，與背同，謂背理也。", [("倍", "背"), ("倍", "背理")]),
        ("惟天生民，上帝降衷", "天以形體言，帝以主宰言。", [("天", "以形體言"), ("帝", "以主宰言")]),
        ("候人啟行", "故知候人謂迎送賓客者也。", [("候人", "迎送賓客者")]),
        ("墳壤用麋", "玄謂墳壤，潤解也。", [("墳壤", "潤解")]),
        ("墳壤用麋", "墳，扶云反。", [("墳", "扶云反")]),
        ("皆墐其戶", "墐，讀如斤斧之斤。", [("墐", "讀如斤斧之斤")]),
        ("望北山而流涕", "北山一作南山流一作深", [("北山", "南山"), ("流", "深")]),
        ("大夫用棜，士用禁。", "禁與棜，皆承樽之器。", [("禁", "承樽之器"), ("棜", "承樽之器")]),
        ("不可不慎", "慎，或為順。", [("慎", "順")]),
        ("楚國亡之日", "元作月。", [("日", "月")]),
        ("激颺熛怒", "熛，火飛也，俾堯切。", [("熛", "火飛"), ("熛", "俾堯切")]),
        ("邸華葉而振氣", "邸與抵古字通。", [("邸", "抵")]),
        ("其書誰乎", "李本誰作譙。", [("誰", "譙")]),
        ("野有歸燕", "楚辭曰燕翩翩其辭歸", []),
        ("反予來赫，亦孔之哀。", "赫，許白反，本亦作嚇。", [("赫", "許白反"), ("赫", "嚇")]),
        ("食饐而餲，魚餒而肉敗。", "魚爛則謂之餒", [("餒", "魚爛")]),
        ("陵陽之焉至", "陵陽，未詳。", []),
    ],
)
def test_a_note_is_cut_into_its_glosses(words, note, expected, glosses_of):
    assert senses(glosses_of(words, note)) == expected


@pytest.mark.parametrize(
    ("words", "note", "places"),
    [
        ("弟子入則孝，出則弟。", "弟子之弟，上聲。則弟之弟，去聲。", [0, 8]),
        ("弟子入則孝，出則弟。", "上弟字上聲下弟字去聲", [0, 8]),
        ("賢賢易色", "下“賢”，謂有德之人。上“賢”，謂好尚之也。", [1, 0]),
        ("道之以政，齊之以刑。", "齊，整也。以，用也。", [5, 7]),
        ("抑與之與？", "與，語辭。", [3]),
        ("抑與之與？", "與，平聲。", [3]),
    ],
)
def test_a_headword_is_tied_to_the_occurrence_that_the_note_means(words, note, places, glosses_of):
    assert [gloss.classic_start for gloss in glosses_of(words, note)] == places


def test_a_gloss_keeps_the_commentarys_characters_and_offsets(glosses_of):
    [gloss] = glosses_of("鮮矣仁", "鲜，犹寡也。")
    assert (gloss.headword, gloss.start, gloss.end, gloss.classic_start, gloss.classic_end) == ("鲜", 3, 8, 0, 1)


def test_a_word_whose_second_half_the_classics_file_lacks_is_still_glossed():
    [gloss] = zhushu.analyze("君在，踧如也，與與如也。", "君在，踧踖如也，與與如也。踧踖，恭敬不寧之貌。").glosses
    assert (gloss.headword, gloss.definition, gloss.classic_start, gloss.classic_end) == ("踧踖", "恭敬不寧之貌", 3, 4)


def test_a_note_set_after_a_word_has_that_word_as_its_headword(glosses_of):
    [gloss] = glosses_of("恭近於禮，遠", "【去聲】")
    assert (gloss.headword, gloss.definition, gloss.classic_start) == ("遠", "去聲", 5)


def test_a_lemmas_reading_goes_to_the_character_that_it_suits(glosses_of):
    found = glosses_of("好色", "呼報反下同")
    assert senses(found) == [("好", "呼報反")]


@pytest.mark.parametrize(
    ("words", "note", "reading"),
    [
        ("人不知而不慍", "慍，紆問反。", Reading("紆問", "", "去", "影合三C文去")),
        ("人不知而不慍", "慍，紆問翻。", Reading("紆問", "", "去", "影合三C文去")),
        ("不亦樂乎", "樂，音洛。", Reading("", "洛", "入", "來開一唐入")),
        ("鮮矣仁", "鲜，上声。", Reading("", "", "上", "心開三仙上")),
        ("寤寐思服", "服，叶蒲北反。", Reading("蒲北", "", "入", "並一登入")),
        ("不亦樂乎", "樂，如字。", Reading()),
    ],
)
def test_a_sound_gloss_has_its_parts_and_its_middle_chinese(words, note, reading, glosses_of):
    assert [gloss.reading for gloss in glosses_of(words, note)] == [reading]


@pytest.mark.parametrize("layer", ["譯", "校", "評"])
def test_a_modern_editors_other_layers_give_no_glosses(layer, glosses_of):
    assert glosses_of(FILIAL, "鮮，少也。", layer=layer) == ()


def test_a_clear_formula_is_surer_than_a_bare_pair_of_words_amid_argument(glosses_of):
    clear, bare = glosses_of(FILIAL, "鮮，猶少也。言人能孝弟則其心和順。孝，順親。")
    assert clear.confidence > bare.confidence


CITED = "馬曰：「犯上，謂干犯在上、在官之人。鮮，少也。」孝，音哮。"


@pytest.mark.parametrize(
    "marks",
    [("「」", "“”"), ("「」", "『』"), ("「」：，。", '"":,.'), ("，", "﹐")],
    ids=["curly", "hollow", "ascii", "small"],
)
def test_the_style_of_punctuation_changes_nothing(marks, glosses_of):
    assert glosses_of(FILIAL, CITED.translate(str.maketrans(*marks))) == glosses_of(FILIAL, CITED)


@given(st.integers(1, len(CITED) - 1), st.sampled_from(["\n", "\n\n", "\n    "]))
def test_a_wrapped_line_changes_nothing(glosses_of, at, wrap):
    wraps = (Span(len(FILIAL) + at, len(FILIAL) + at + len(wrap)),)
    wrapped = glosses_of(FILIAL, CITED[:at] + wrap + CITED[at:], wraps=wraps)
    said = [
        [(g.headword, g.definition, g.speaker, g.confidence) for g in each]
        for each in (wrapped, glosses_of(FILIAL, CITED))
    ]
    assert said[0] == said[1]


PIECES = [
    *"鮮孝弟好也者曰云謂猶音反切作同皆之為，。、：“”（）○①\n 《》",
    "去聲",
    "如字",
    "鄭",
    "一作",
    "程子曰",
    "(hào)",
    "讀為",
]


@given(st.lists(st.sampled_from(PIECES), max_size=30).map("".join), st.sampled_from([FILIAL, "鮮"]))
def test_any_note_gives_glosses_that_lie_within_both_texts(glosses_of, note, words):
    for gloss in glosses_of(words, note):
        assert len(words) <= gloss.start < gloss.end <= len(words + note)
        assert words[gloss.classic_start : gloss.classic_end].replace("，", "") == gloss.headword
        assert gloss.definition
        assert 0.5 <= gloss.confidence <= 1
