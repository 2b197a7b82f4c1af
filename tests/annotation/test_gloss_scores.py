"""Glosses on real editions: the scores may not drop, and the paper's own example comes out whole."""

from pathlib import Path

import pytest

import zhushu
from benchmarks.glosses import analyze_case, held_out, score
from zhushu.annotation.glosses import extract_glosses

pytestmark = pytest.mark.corpus

# Each floor is the figure in docs/accuracy.md, less what two or three glosses weigh: on the shared key, and held out.
FLOORS = {
    "lunyu-jizhu": (96.9, 95.1),
    "maoshi-zhuanjian": (97.2, 96.9),
    "lunyu-zhushu": (91.8, 89.6),
    "lunyu-jizhu-bare": (93.1, 93.6),
    "maoshi-zhuanjian-bare": (92.8, 93.0),
    "lunyu-zhushu-bare": (89.6, 88.0),
    "shiwen": (97.1, None),
}
EDITION_FLOORS = {"kanripo/KR1h0026": 88.9, "kanripo/KR1h0008": 75.5, "plain/癸巳论语解.txt": 73.5}


@pytest.fixture(scope="module")
def jizhu(shared):
    return zhushu.analyze(shared / "corpus/plain/论语.txt", shared / "corpus/plain/论语集注.txt")


@pytest.mark.parametrize(("name", "floors"), FLOORS.items())
def test_a_gloss_score_has_not_dropped(name, floors, shared):
    analysis, key = analyze_case(shared, name)
    assert score(shared, analysis, key, list(analysis.glosses)).f >= floors[0]
    if floors[1]:
        assert score(shared, analysis, *held_out(analysis, name)).f >= floors[1]


@pytest.mark.parametrize(("path", "floor"), EDITION_FLOORS.items())
def test_the_score_of_an_unpunctuated_edition_has_not_dropped(path, floor, shared):
    analysis = zhushu.analyze(shared / "corpus/kanripo/KR1h0004", shared / "corpus" / path)
    assert score(shared, analysis, *held_out(analysis, Path(path).stem, only_kind="meaning")).f >= floor


def test_every_row_of_the_papers_table_comes_out_of_the_real_book(jizhu):
    first = jizhu.classic.text.index("有子曰")
    last = jizhu.classic.text.index("君子务本")
    found = [gloss for gloss in jizhu.glosses if first <= gloss.classic_start < last]
    assert [(gloss.headword, gloss.definition) for gloss in found] == [
        ("弟", "去声"),
        ("好", "去声"),
        ("鲜", "上声"),
        ("有子", "孔子弟子，名若"),
        ("孝", "善事父母"),
        ("弟", "善事兄长"),
        ("犯上", "干犯在上之人"),
        ("鲜", "少"),
        ("作乱", "悖逆争斗之事"),
    ]
    assert all(jizhu.classic_text_of(gloss) == gloss.headword for gloss in found)


def test_patterns_that_match_nothing_change_nothing(jizhu):
    found = (jizhu.classic, jizhu.commentary, jizhu.quotations, jizhu.notes)
    assert extract_glosses(*found, added=["X，解作Y", "其X，解作Y", "Y呼作X"]) == jizhu.glosses


def test_he_yan_glosses_xian_in_the_woodblock_edition(shared):
    analysis = zhushu.analyze(shared / "corpus/kanripo/KR1h0004", shared / "corpus/kanripo/KR1h0005")
    [passage] = [passage for passage in analysis.classic.passages if passage.number == "1.2"]
    found = [gloss for gloss in analysis.glosses if passage.start <= gloss.classic_start < passage.end]
    assert ("鮮", "少", None) in [(analysis.classic_text_of(gloss), gloss.definition, gloss.speaker) for gloss in found]


def wrapped(text):
    return "\n".join(line[at : at + 30] for line in text.split("\n") for at in range(0, len(line) + 1, 30))


@pytest.mark.parametrize(
    "retype",
    [
        lambda text: text.translate(str.maketrans("，。；：？！“”‘’（）", ",.;:?!\"\"''()")),
        lambda text: text.translate(str.maketrans("“”‘’", "「」『』")),
        lambda text: text.replace("\n", "\n\n"),
        wrapped,
    ],
    ids=["ascii", "corner brackets", "blank lines", "hard wraps"],
)
def test_a_retyped_book_gives_the_same_glosses(retype, jizhu):
    again = zhushu.analyze(jizhu.classic, retype(jizhu.commentary.text))
    said = [
        [(g.headword, g.kind, g.definition, g.speaker, g.classic_start) for g in each.glosses]
        for each in (again, jizhu)
    ]
    assert said[0] == said[1]
