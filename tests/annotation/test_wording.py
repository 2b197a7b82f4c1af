"""A stretch of a commentary keeps its characters and their offsets in its wording, wherever it is cut."""

from hypothesis import given, settings
from hypothesis import strategies as st

from zhushu.annotation.wording import MARKS, Typescript
from zhushu.text.characters import is_han
from zhushu.text.document import Document
from zhushu.text.folding import fold


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.text("鮮少也曰说，。：“”（）\n a", max_size=24), st.integers(0, 24), st.integers(0, 24))
def test_a_wording_has_each_character_of_its_stretch_and_no_two_marks_together(text, one, other):
    start, end = sorted(min(offset, len(text)) for offset in (one, other))
    wording = Typescript(Document(text)).wording(start, end)
    found = [(wording.offset(at), character) for at, character in enumerate(wording.text) if character not in MARKS]
    assert found == [(at, fold(text[at])) for at in range(start, end) if is_han(text[at])]
    assert wording.text[0] == wording.text[-1] == "|"
    assert not any(wording.text[at] in MARKS and wording.text[at - 1] in MARKS for at in range(1, len(wording.text)))
