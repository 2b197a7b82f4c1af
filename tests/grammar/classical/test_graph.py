"""The layout of the two graphs."""

from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from zhushu.grammar.classical import parse, relations_graph, signature
from zhushu.grammar.classical.graph import lay_out

STROKES = {"subject": "/", "object": "\\", "modifier": "|", "coordination": "—"}


def stroke(line):
    if line.y1 == line.y2:
        return "—"
    assert line.y2 > line.y1
    return "|" if line.x1 == line.x2 else "/" if line.x2 < line.x1 else "\\"


def drawn(graph):
    def label_at(x, y):
        return next(n.label for n in graph.nodes if n.x <= x <= n.x + n.width and n.y <= y <= n.y + n.height)

    return sorted(label_at(line.x1, line.y1) + stroke(line) + label_at(line.x2, line.y2) for line in graph.lines)


@pytest.mark.parametrize(
    ("sentence", "words", "letters"),
    [
        ("晋侯梦大厉", r"梦/侯 梦\厉 侯|晋 厉|大", r"V/N V\N N|N N|A"),
        ("晉侯夢大厲", r"夢/侯 夢\厲 侯|晉 厲|大", r"V/N V\N N|N N|A"),
        ("弃甲而复", r"弃\甲 弃—复", r"V\N V—V"),
        ("棄甲而復", r"棄\甲 棄—復", r"V\N V—V"),
    ],
)
def test_the_papers_sentences_give_its_graphs(sentence, words, letters):
    assert drawn(relations_graph(parse(sentence))) == sorted(words.split())
    assert drawn(signature(parse(sentence))) == sorted(letters.split())


def test_a_pivot_is_drawn_under_both_its_verbs():
    assert {"使\\人", "問/人"} <= set(drawn(relations_graph(parse("使人問之"))))


@given(st.lists(st.tuples(st.sampled_from(sorted(STROKES)), st.integers(0, 30), st.integers(1, 4)), max_size=14))
def test_any_tree_has_the_right_strokes_and_no_overlap(branches):
    labels = {(0, 1): "根"} | {(n, n + 1): "字" * size for n, (_, _, size) in enumerate(branches, 1)}
    relations = [(kind, (head % n, head % n + 1), (n, n + 1)) for n, (kind, head, _) in enumerate(branches, 1)]
    graph = lay_out(labels, relations)
    assert (len(graph.nodes), len(graph.lines)) == (len(labels), len(relations))
    assert all(stroke(line) == STROKES[line.type] for line in graph.lines)
    assert all(0 <= n.x <= graph.width - n.width and n.y + n.height <= graph.height for n in graph.nodes)
    assert not any(a.y == b.y and a.x < b.x + b.width and b.x < a.x + a.width for a, b in combinations(graph.nodes, 2))


def test_a_very_deep_tree_is_laid_out():
    spans = [(n, n + 1) for n in range(3000)]
    graph = lay_out(dict.fromkeys(spans, "曰"), [("object", (n, n + 1), (n + 1, n + 2)) for n in range(2999)])
    assert len(graph.lines) == 2999
