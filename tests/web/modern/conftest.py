"""A passage with a modern edition of it, typed for these tests and no citable edition."""

import pytest

CLASSIC = """學而第一

1.1 子曰：「學而時習之，不亦說乎？有朋自遠方來，不亦樂乎？」

1.2 哀公問社於宰我。宰我對曰：「夏后氏以松，殷人以柏。」
"""
EDITION = """学而第一
【原文】
子曰：“学而时习之，不亦说乎？有朋自远方来，不亦乐乎？”
【注释】
①习：按时温习学过的功课。
【译文】
孔子说：“学了又按时温习，不是很愉快吗？有朋友从远方来，不是很快乐吗？”
【原文】
哀公问社于宰我。宰我对曰：“夏后氏以松，殷人以柏。”
【注释】
①社：古代祭祀土地神的场所。
【译文】
哀公问宰我一个问题。宰我回答说：“夏代用松木，殷代用柏木。”
"""


@pytest.fixture
def edition(shelve_text):
    return shelve_text(EDITION, "论语今译", base=shelve_text(CLASSIC, "論語"))
