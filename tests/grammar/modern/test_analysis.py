"""What an analysis holds: concept forms, constructions and relations, for any input."""

import json
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from zhushu.grammar.modern import analyze, core_of, is_modern
from zhushu.grammar.modern.analysis import LONGEST_SENTENCE
from zhushu.grammar.modern.chart import LONGEST_PHRASE
from zhushu.text.errors import InputError

PIECES = [
    *"他的了在时是送给和不马三匹，。、“”（）《》· \n",
    "孔子",
    "祭祀",
    "告诉",
    "高兴",
    "时候",
    "BP",
    "3.5",
    "——",
    "𠀀",
]
sentences = st.one_of(st.lists(st.sampled_from(PIECES), max_size=16).map("".join), st.text(max_size=12))


def nodes(node):
    yield node
    for part in node.get("parts", ()):
        yield from nodes(part)


def relations(sentence):
    found = analyze(sentence).relations
    return {f"{r.type} {sentence[slice(*r.head)]} {sentence[slice(*r.dependent)]}" for r in found}


@pytest.mark.parametrize(
    ("phrase", "structure", "concept"),
    [
        ("我和你", "联合", "(与 我 你)"),
        ("孔子休息", "主谓", "[<孔子>休息]"),
        ("大夫管仲", "同位", "<大夫;管仲>"),
        ("宗庙里", "方位", "<宗庙;里>"),
        ("三匹", "数量", "<三;匹>"),
        ("新衣服", "定中", "<新;衣服>"),
        ("修理汽车", "述宾", "[修理<汽车>]"),
        ("跑得很快", "述补", "[跑{<很;快>}]"),
        ("关于交通", "介宾", "[关于<交通>]"),
        ("去西藏工作", "连谓", "(蕴含 [去<西藏>] 工作)"),
        ("请他休息", "兼语", "(蕴含 [请<他>] [<他>休息])"),
        ("马或牛", "联合", "(或 马 牛)"),
        ("马还是牛", "联合", "(异或 马 牛)"),
        ("他不休息", "主谓", "(非 [<他>休息])"),
        ("如果他休息，我就工作", "复句", "(蕴含 [<他>休息] [<我><就>工作])"),
    ],
)
def test_each_phrase_type_has_its_concept_form(phrase, structure, concept):
    analysis = analyze(phrase)
    assert (analysis.tree.structure, str(analysis.concept)) == (structure, concept)


def test_the_concept_form_is_also_given_as_data():
    assert analyze("他骑一匹马").to_json()["concept_tree"] == {
        "form": "state",
        "subject": "他",
        "predicate": "骑",
        "object": {
            "form": "constraint",
            "constraint": {"form": "constraint", "constraint": "一", "core": "匹"},
            "core": "马",
        },
    }


@pytest.mark.parametrize(
    ("phrase", "direction"),
    [
        ("送你一本书", "giving"),
        ("吃了他三个苹果", "taking"),
        ("掰你一块馒头", "unclear"),
        ("称他老三", "unclear"),
        ("借他十元钱", "unclear"),
        ("借给他十元钱", "giving"),
        ("买给他一本书", "giving"),
        ("买他的书", None),
    ],
)
def test_a_double_object_phrase_has_a_direction_of_transfer(phrase, direction):
    assert analyze(phrase).construction.direction == direction


@pytest.mark.parametrize(("phrase", "kind"), [("通知他休息", "pivot"), ("通知他下雨了", "double-object")])
def test_the_second_verbs_concept_tells_a_pivot_from_a_message(phrase, kind):
    assert analyze(phrase).construction.type == kind


def test_the_main_verb_of_a_sentence_gives_its_construction():
    assert analyze("昨天國君賜給他一匹馬。").to_json()["construction"] == {
        "type": "double-object",
        "verb": "賜給",
        "first": "他",
        "second": "一匹馬",
        "direction": "giving",
    }


@pytest.mark.parametrize("sentence", ["孔子是老师", "掌管刑狱的官员", "很好"])
def test_a_copula_or_a_noun_phrase_has_no_construction(sentence):
    assert analyze(sentence).construction is None


def test_relations_join_single_words():
    assert relations("孔子喜欢新书和音乐") == {
        "subject 喜欢 孔子",
        "object 喜欢 新书",
        "coordination 新书 音乐",
    }
    assert relations("颜回是孔子的学生") == {"subject 学生 颜回", "modifier 学生 孔子"}


def test_the_tree_and_the_chunks_agree_on_a_definition():
    result = analyze("古代祭祀土地神的场所").to_json()
    assert [(chunk["text"], chunk["semantic_class"]) for chunk in result["chunks"]] == [
        ("古代祭祀土地神的场所", "处所")
    ]
    assert result["tree"]["attributes"]["中心"] == "场所"


def test_a_frame_binds_the_parser():
    sentence = "在孔子编写史书时学生休息"
    assert "在孔子编写史书时" in [node["text"] for node in nodes(analyze(sentence).to_json()["tree"])]
    assert analyze(sentence, chunking=False).chunks == ()


@pytest.mark.parametrize(
    "variant",
    ["國君賜給大夫一座城，大夫很高興。", "国君赐给大夫一座城,大夫很高兴.", " 国君赐\r\n给大夫 一座城，大夫很高兴"],
)
def test_script_punctuation_width_and_line_ends_change_nothing(variant):
    def shape(sentence):
        return [node.get("rule") or node["class"] for node in nodes(analyze(sentence).to_json()["tree"])]

    assert shape(variant) == shape("国君赐给大夫一座城，大夫很高兴。")


def test_a_long_clause_is_analysed_in_bounded_parts():
    analysis = analyze(("研究学习工作计划报告" * 20)[:200])
    assert not analysis.complete
    assert max(part.size for part in analysis.tree.parts) <= LONGEST_PHRASE
    assert (analysis.tree.start, analysis.tree.end) == (0, 200)
    assert "in part" in analysis.describe()


def test_a_sentence_past_the_limit_is_refused():
    with pytest.raises(InputError, match="one sentence at a time"):
        analyze("马" * (LONGEST_SENTENCE + 1))


@pytest.mark.parametrize("unit", ["他，", "他的", "马、", "（马", "很", "·马"])
def test_the_longest_sentence_nests_no_deeper_than_json_can(unit):
    analysis = analyze((unit * LONGEST_SENTENCE)[: LONGEST_SENTENCE if "，" in unit else 120])
    assert json.loads(json.dumps(analysis.to_json()))["tree"]


@given(sentences)
def test_any_text_is_covered_by_chunks_and_its_spans_are_its_own(sentence):
    analysis = analyze(sentence)
    result = analysis.to_json()
    assert "".join("".join(chunk["text"] for chunk in result["chunks"]).split()) == "".join(
        sentence.replace("\u200b", "").replace("\ufeff", "").split()
    )
    words = [[node["start"], node["end"]] for node in nodes(result["tree"] or {}) if "signal" in node]
    assert all(relation["head"] in words and relation["dependent"] in words for relation in result["relations"])
    assert analysis.describe().startswith(sentence)


@given(sentences)
def test_a_core_is_part_of_its_definition(definition):
    core = core_of(definition)
    assert core in definition
    assert core or not definition.strip()


@pytest.mark.parametrize(
    ("text", "modern"),
    [
        ("古代祭祀土地神的场所", True),
        ("學了又時常溫習，不是很愉快嗎？", True),
        ("鮮，少也。", False),
        ("射之的也。正鵠，皆侯之中，射之的。", False),
        ("", False),
    ],
)
def test_modern_chinese_is_told_from_classical(text, modern):
    assert is_modern(text) is modern


def test_importing_the_package_does_not_load_the_segmenter():
    check = "import sys, zhushu.grammar.modern as m; m.is_modern('好的'); sys.exit('rjieba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check], check=False).returncode == 0
