import pytest

from tools import messages


@pytest.mark.parametrize("part", messages.PARTS)
def test_every_string_is_translated_and_compiled(part):
    assert messages.problems_of(part) == [], f"Run python tools/messages.py {part}"
