import json

import pytest

import zhushu

CLASSIC = "子曰：「君子不器。」\n\n子曰：「溫故而知新。可以為師矣。」\n\n子曰：「學而不思則罔，思而不學則殆。」\n"
COMMENTARY = (
    "子曰：「溫故而知新，可以為師矣。」（溫，尋也。）\n\n子曰：「學而不思則罔，思而不學則殆。」（殆，危也。）\n"
)


def test_strings_and_paths_give_the_same_analysis(tmp_path):
    paths = tmp_path / "classic.txt", tmp_path / "commentary.txt"
    for path, text in zip(paths, (CLASSIC, COMMENTARY), strict=True):
        path.write_text(text, encoding="utf-8")
    analysis = zhushu.analyze(CLASSIC, COMMENTARY)
    assert [analysis.text_of(gloss) for gloss in analysis.glosses] == ["溫，尋也", "殆，危也"]
    assert zhushu.analyze(*paths).to_json() == zhushu.analyze(*map(str, paths)).to_json() == analysis.to_json()


def test_the_json_gives_sentence_pairs_and_what_the_commentary_omits():
    result = json.loads(json.dumps(zhushu.analyze(CLASSIC, COMMENTARY).to_json()))
    assert [pair["type"] for pair in result["pairs"]] == ["1:0", "2:1", "1:1"]
    assert [CLASSIC[start:end] for start, end in result["omitted"]] == ["子曰：「君子不器。」"]


def test_a_mistyped_path_is_not_taken_for_a_text():
    with pytest.raises(zhushu.InputError, match=r"論語集注\.txt"):
        zhushu.analyze(CLASSIC, "論語集注.txt")
