"""The lexicon, the notation of rules, and the files in which users extend them."""

import pytest

from zhushu.grammar.modern import analyze, load_knowledge
from zhushu.grammar.modern.chart import Chart
from zhushu.grammar.modern.knowledge import LARGEST_FILE, standard_knowledge
from zhushu.grammar.modern.words import read_words
from zhushu.text.errors import InputError

LEXICON = standard_knowledge().lexicon


@pytest.fixture
def load(tmp_path):
    def load(kind, content):
        path = tmp_path / "mine.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return load_knowledge(**{kind: [path]})

    return load


def test_a_word_inherits_from_its_class_and_its_semantic_class():
    (office,) = LEXICON["司寇"]
    assert office.lineage == ("na", "n", "x")
    assert office.attributes["类型"] == ("官职", "人", "事物")
    assert (office.value("功用"), office.value("子类"), office.value("有生")) == ("体", "p", "是")


def test_over_122_double_object_verbs_have_a_subject_an_object_and_a_direction():
    verbs = {
        word
        for word, signs in LEXICON.items()
        for sign in signs
        if sign.has("句式", "双宾") and {"主体", "客体", "方向"} <= sign.attributes.keys()
    }
    assert len(verbs) >= 122


@pytest.mark.parametrize("word", ["指", "即", "比喻"])
def test_the_lexicon_knows_what_introduces_a_definition(word):
    assert any(sign.has("标志", "释义") for sign in LEXICON[word])


@pytest.mark.parametrize(
    ("expression", "accepted", "refused"),
    [
        ('ns+n("p"$子类)', "鲁国大夫", "鲁国宗庙"),
        ("ns+n(“p”$子类)", "鲁国大夫", "鲁国宗庙"),
        ('v(后名<>"可", cex:vi vq)+n', "采用方法", "休息场所"),
        ('da+a(.NOT.(很="否"))', "很干净", "很雪白"),
        ('ma(wex:"两")+q', "三匹", "两匹"),
        ("v(音节数=1)+r", "找他", "寻找他"),
        ('v>(助动词="助")+"不"+v<', "能不能", "能不去"),
        ('ABB(AB:a, ABB="ABB")+"的"', "孤单单的", "孤单的"),
        ('"很"+a | "很"+<试>', "很很谦虚", "很很"),
    ],
)
def test_the_papers_notation_is_understood(load, expression, accepted, refused):
    knowledge = load("phrases", f"试 = {expression}；结构=偏正 /*{accepted}*/ /*A note.*/")
    rules = [rule for rule in knowledge.phrase_rules if rule.name == "试"]
    for text, expected in ((accepted, True), (refused, False)):
        words = read_words(text, knowledge)
        chart = Chart(words, knowledge)
        assert any(any(chart.divisions(rule, 0, len(words))) for rule in rules) is expected


def test_a_class_uses_its_own_rule_and_else_falls_back_to_its_parents(load):
    rules = "父 = v+ns; 结构=述宾; 权=9 /*离开鲁国*/\n句 = <父> /*离开鲁国*/\n"
    assert analyze("进鲁国", knowledge=load("phrases", rules)).tree.rule.name == "父"
    rules += "子 = vq+ns; 结构=述宾; 权=9 /*进鲁国*/\n句 = <子> /*进鲁国*/"
    knowledge = load("phrases", rules)
    assert [analyze(text, knowledge=knowledge).tree.rule.name for text in ("进鲁国", "离开鲁国")] == ["子", "父"]


@pytest.mark.parametrize(
    ("kind", "statement", "cause"),
    [
        ("phrases", "甲 n+n /*例*/", "equals sign"),
        ("phrases", "甲 = n+n; 结构=定中", "needs an example"),
        ("phrases", "甲 = n+n; 结构=定中 /*例", "must be closed"),
        ("phrases", "甲 = n+n /*例*/", "needs 结构"),
        ("phrases", "甲 = n+zz; 结构=定中 /*例*/", "“zz” is not a word class"),
        ("phrases", "甲 = n+<乙>; 结构=定中 /*例*/", "No rule defines <乙>"),
        ("phrases", "甲 = n++n; 结构=定中 /*例*/", "no constituent"),
        ("phrases", "甲 = n(子类+n; 结构=定中 /*例*/", "no partner"),
        ("phrases", "甲 = n(子类)+n; 结构=定中 /*例*/", "no test"),
        ("phrases", "甲 = n+n; 结构=倒装 /*例*/", "not a phrase structure"),
        ("phrases", "甲 = n+n; 结构=定中; 功用=名 /*例*/", "功用 must be"),
        ("phrases", "甲 = n+n; 结构=定中; 中心=v /*例*/", "names no constituent"),
        ("phrases", "甲 = n+n; 结构=定中; 权=nan /*例*/", "must be a number"),
        ("phrases", "甲 = n; 结构=兼语 /*例*/", "at least 3"),
        ("phrases", "甲 = v>+v; 结构=重叠 /*例*/", "Reduplication"),
        ("phrases", "甲 = AAAB(AB:a) /*例*/", "no function"),
        ("phrases", "甲 = n*+n; 结构=定中 /*例*/", "belong to chunk rules"),
        ("phrases", "名核 = <名组> /*例*/", "defined as itself"),
        ("chunks", "甲 = n+{v}+n /*例*/", "Context"),
        ("chunks", "甲 = n*+v*+n* /*例*/", "may have"),
        ("chunks", "甲 = n+n; 类别=zz /*例*/", "not a word class"),
        ("words", "n 马", "Write \\[class"),
        ("words", "[n; 类型=妖怪] 魑魅", "not a semantic class"),
        ("words", "[n; 类型] 马", "no attribute"),
        ("classes", "妖怪 妖怪", "not on the tree"),
    ],
)
def test_a_fault_is_reported_with_its_file_and_line(load, kind, statement, cause):
    with pytest.raises(InputError, match=f"^mine.txt, line 3: .*{cause}"):
        load(kind, f"# A comment\n\n{statement}\n")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_may_have_any_unicode_encoding_line_end_and_script(load, encoding):
    knowledge = load("words", "[na；類型=官職] 膳夫\r\n  庖正\r\n".encode(encoding))
    assert knowledge.lexicon["庖正"][0].has("类型", "官职")


@pytest.mark.parametrize(
    ("content", "cause"),
    [("\n[n] 马".encode("gbk"), "line 2: This is not UTF-8"), (b"#" * (LARGEST_FILE + 1), "larger than")],
    ids=["gbk", "large"],
)
def test_an_unreadable_file_names_its_cause(load, content, cause):
    with pytest.raises(InputError, match=cause):
        load("words", content)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"gone\.txt cannot be read"):
        load_knowledge(words=[tmp_path / "gone.txt"])


def test_chunk_rules_that_rename_one_another_come_to_an_end(load):
    knowledge = load("chunks", "甲 = n /*马*/\n乙 = <甲> /*马*/")
    assert [chunk.sign.name for chunk in analyze("马", knowledge=knowledge).chunks] == ["乙"]
