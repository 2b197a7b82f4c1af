"""`zhushu parse`."""

import io
import json

import pytest

from zhushu.platform.cli import main


@pytest.fixture
def run(monkeypatch, capsys):
    def run(*arguments, given=b""):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(given)))
        return main(["parse", *arguments]), *capsys.readouterr()

    return run


def test_json_has_the_designs_fields_and_the_proplets(run):
    result = json.loads(run("--json", "伐齊")[1])
    assert result["relations"] == [{"type": "object", "head": [0, 1], "dependent": [1, 2]}]
    assert result["construction"] == {"type": "single-object", "verb": "伐", "first": "齊", "second": ""}
    assert result["proplets"][0]["arg"] == ["#", "齊"]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_each_input_line_gives_one_output_line(run, end):
    lines = ["王怒", "", "民\u2028懼"]
    _, out, _ = run("--json", given=(end.join(lines) + end).encode("utf-8-sig"))
    assert [json.loads(line)["sentence"] for line in out.splitlines()] == lines


def test_the_readable_analysis_shows_the_derivation_on_request(run):
    assert "齊: object of 伐" in run("王伐齊")[1]
    assert "S+V" not in run("王伐齊")[1]
    assert "S+V" in run("--steps", "王伐齊")[1]


def test_modern_sentences_go_to_the_modern_grammar(run):
    assert json.loads(run("--modern", "--json", "送他一匹马")[1])["construction"]["second"] == "一匹马"


@pytest.mark.parametrize(
    ("given", "message"),
    [("王怒".encode("gbk"), "Line 2 is not UTF-8"), (b"a" * 70_000, "Line 2 is too long"), (b"a" * 6000, "Line 2: ")],
    ids=["encoding", "line", "sentence"],
)
def test_a_bad_line_is_named(run, given, message):
    status, _, error = run("--json", given=b"\n" + given)
    assert status == 1
    assert message in error
