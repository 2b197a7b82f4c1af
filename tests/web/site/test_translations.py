import pytest

from tools import messages


@pytest.mark.parametrize("part", messages.PARTS)
def test_every_string_is_translated_and_compiled(part):
    assert messages.problems_of(part) == [], f"Run python tools/messages.py {part}"


def test_a_refusal_that_is_untranslated_or_untranslatable_is_reported(tmp_path, monkeypatch):
    source = 'from zhushu.text.errors import InputError\nInputError("{name} is odd.", name=a)\nInputError(f"{a} too.")'
    (tmp_path / "reader.py").write_text(source)
    monkeypatch.setattr(messages, "PACKAGE", tmp_path)
    problems = messages.problems_of("site")
    assert "site zh_Hant: '{name} is odd.' is not translated" in problems
    assert "reader.py:3: give this refusal as a template and values" in problems
