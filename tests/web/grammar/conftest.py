"""A small classic, typed for these tests and no citable edition, with its relations stored."""

import pytest

from zhushu.pipeline.parsing import parse_some

CLASSIC = """學而第一

1.1 樊遲問仁。子曰：「愛人。」

1.2 子貢問政。子張問仁。

1.3 有酒問孝於先生，先生不答而去。

1.4 王立其后。

1.5 齊人隨其後。
"""
COMMENTARY = """樊遲問仁。子曰：「愛人。」
此言仁之施也。

子貢問政。子張問仁。
二子所問不同。

有酒問孝於先生，先生不答而去。
有酒，孔子弟子，名若。
"""


@pytest.fixture
def classic(shelve_text):
    edition = shelve_text(CLASSIC, "問答")
    assert parse_some(edition, 60) == 1
    return edition


@pytest.fixture
def commentary(classic, shelve_text):
    """It says that 有酒 is a person."""
    return shelve_text(COMMENTARY, "問答注", base=classic)
