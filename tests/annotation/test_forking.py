import os

import pytest

import zhushu
from tests.books import made_up_book
from zhushu import analysis
from zhushu.annotation import book, glosses
from zhushu.annotation.forking import in_parts


@pytest.mark.parametrize("marks", ["", "，。"], ids=["punctuated", "unpunctuated"])
def test_several_processes_find_what_one_finds(marks, monkeypatch):
    monkeypatch.setattr(glosses, "CHARACTERS_A_PROCESS", 100)
    monkeypatch.setattr(analysis, "CHARACTERS_A_PROCESS", 100)
    monkeypatch.setattr(book, "BATCH", 100)
    classic, commentary = made_up_book(40)
    commentary = commentary.translate(dict.fromkeys(map(ord, marks)))
    alone = zhushu.analyze(classic, commentary)
    assert len(alone.glosses) > 40
    assert zhushu.analyze(classic, commentary, processes=3).to_json() == alone.to_json()


def test_another_book_is_refused_with_its_message_though_a_child_aligns_it(monkeypatch):
    monkeypatch.setattr(analysis, "CHARACTERS_A_PROCESS", 10)
    with pytest.raises(zhushu.InputError, match="commentary"):
        zhushu.analyze(made_up_book(40)[0], "關關雎鳩，在河之洲。興也。窈窕淑女，君子好逑。" * 5, processes=2)


def test_the_part_of_a_process_that_dies_is_done_again():
    parent = os.getpid()
    assert in_parts(lambda part: part if os.getpid() == parent else os._exit(1), 3) == [0, 1, 2]


def test_an_error_in_any_part_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        in_parts(lambda part: 1 / (1 - part), 2)
