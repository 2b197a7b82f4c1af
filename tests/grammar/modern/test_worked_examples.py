"""The worked examples of the three papers come out of the general rules."""

from pathlib import Path

import pytest

from zhushu.grammar.modern import analyze, load_knowledge


@pytest.fixture(scope="module")
def algorithms():
    here = Path(__file__).parent
    return load_knowledge(classes=[here / "algorithm-classes.txt"], words=[here / "algorithm-words.txt"])


@pytest.mark.parametrize(
    ("phrase", "rule", "attributes"),
    [
        ("三匹马", "dzmqnp", "自 体 组 层 定中 马"),
        ("绝对可靠", "zzaap", "自 谓 粘 线 状中 可靠"),
        ("多快好省", "aaccp", "自 谓 粘 层 词串 多"),
        ("新衣服", "dzccp", "自 体 粘 线 定中 衣服"),
        ("谦虚好", "zwaap", "自 谓 粘 线 主谓 好"),
    ],
)
def test_a_phrase_has_its_rule_and_attributes(phrase, rule, attributes):
    tree = analyze(phrase).to_json()["tree"]
    assert tree["rule"] == rule
    assert tree["attributes"] == dict(
        zip(["自粘", "功用", "粘组", "线层", "结构", "中心"], attributes.split(), strict=True)
    )


@pytest.mark.parametrize(
    ("phrase", "concept"),
    [
        ("安排他两间房", "[安排<(表 他 <<两;间>;房>)>]"),
        ("补充连队三名新兵", "[补充<(表 连队 <<三;名>;新兵>)>]"),
        ("派他去西藏工作", "(蕴含 [派<他>] [<他>(蕴含 [去<西藏>] 工作)])"),
        ("他明天去北京", "[<他><明天>去<北京>]"),
        ("一块馒头", "<<一;块>;馒头>"),
    ],
)
def test_a_phrase_has_the_papers_concept_form(phrase, concept):
    assert str(analyze(phrase).concept) == concept


@pytest.mark.parametrize(
    ("sentence", "chunks"),
    [
        (
            "在对BP算法的初步研究时，采用的就是将单一的相对形式误差函数作为BP算法的误差公式，计算机仿真的实践也证实了这一点。",
            "在对BP算法的初步研究时/d 采用的就是/n 将/p 单一的相对形式误差函数/技术 作为/v BP算法的误差公式/n "
            "计算机仿真的实践/n 也证实了/v 这一点/n",
        ),
        (
            "本文提出了一种学习模糊分类规则的方法——有导师共振竞争学习方法（SRCL）。",
            "本文/n 提出了/v 一种学习模糊分类规则的方法——有导师共振竞争学习方法（SRCL）/算法",
        ),
        (
            "充分利用了专家给出的样本分类信息，使学到的模糊分类规则更加合理。",
            "充分利用了/v 专家给出的样本分类信息/技术 使/v 学到的模糊分类规则/技术 更加合理/a",
        ),
    ],
)
def test_a_long_sentence_folds_into_the_papers_chunks(algorithms, sentence, chunks):
    found = []
    for chunk in analyze(sentence, knowledge=algorithms).chunks:
        kind = next((kind for kind in ("技术", "算法") if chunk.sign.has("类型", kind)), chunk.sign.major)
        found.append(f"{sentence[chunk.start : chunk.end]}/{kind}")
    assert [chunk for chunk in found if not chunk.endswith("/w")] == chunks.split()
