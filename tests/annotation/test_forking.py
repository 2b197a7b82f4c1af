import os

import pytest

import zhushu
from tests.books import made_up_book
from zhushu.annotation import book, glosses
from zhushu.annotation.forking import in_parts


@pytest.mark.parametrize("marks", ["", "，。"], ids=["punctuated", "unpunctuated"])
def test_several_processes_find_what_one_finds(marks, monkeypatch):
    monkeypatch.setattr(glosses, "CHARACTERS_A_PROCESS", 100)
    monkeypatch.setattr(book, "BATCH", 100)
    classic, commentary = made_up_book(40)
    commentary = commentary.translate(dict.fromkeys(map(ord, marks)))
    alone = zhushu.analyze(classic, commentary).glosses
    assert len(alone) > 40
    assert zhushu.analyze(classic, commentary, processes=3).glosses == alone


def test_the_part_of_a_process_that_dies_is_done_again():
    parent = os.getpid()
    assert in_parts(lambda part: part if os.getpid() == parent else os._exit(1), 3) == [0, 1, 2]


def test_an_error_in_any_part_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        in_parts(lambda part: 1 / (1 - part), 2)
