import weakref

from zhushu.text.derived import once_per_text
from zhushu.text.document import Document


def test_a_result_is_worked_out_once_and_goes_with_its_text():
    characters = once_per_text(lambda document: set(document.text))
    document = Document("學而時習之")
    result = weakref.ref(characters(document))
    assert characters(document) is result()
    assert characters(Document("溫故")) == {"溫", "故"}
    del document
    assert result() is None
