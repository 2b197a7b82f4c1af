import pytest

from tests.alignment.passages import CHAPTERS, LUNYU, MAOSHI, written
from zhushu.alignment.affinity import affinity, check_belongs
from zhushu.alignment.aligner import align
from zhushu.text.division import divide
from zhushu.text.errors import InputError
from zhushu.text.reading import read_text

ON_THE_ODES = (
    "關關雎鳩，在河之洲。興也。關關，和聲也。論語云：“學而時習之，不亦說乎？”亦此意也。\n"
    "窈窕淑女，君子好逑。淑，善。逑，匹也。孔子曰：“溫故而知新，可以為師矣。”\n"
)


@pytest.mark.parametrize("judge", [align, check_belongs])
@pytest.mark.parametrize("commentary", [ON_THE_ODES, "天地玄黃，宇宙洪荒。", "之" * 5000, "之（音之）" * 500], ids=len)
def test_a_book_that_only_cites_the_classic_is_refused_by_name(judge, commentary):
    with pytest.raises(InputError, match="毛詩傳 does not seem to be a commentary on 論語"):
        judge(divide(read_text(LUNYU, "論語")), read_text(commentary, "毛詩傳"))


def test_affinity_picks_out_the_classic():
    lunyu, maoshi = (divide(read_text(text)) for text in (LUNYU, MAOSHI))
    on_lunyu, on_maoshi = read_text(written(*CHAPTERS)), read_text(ON_THE_ODES)
    assert [affinity(lunyu, on_lunyu), affinity(maoshi, on_lunyu)] == [1, 0]
    assert [affinity(lunyu, on_maoshi), affinity(maoshi, on_maoshi)] == [0, 1]


def test_a_file_may_hold_other_books_too():
    classic, before = divide(read_text(LUNYU)), ON_THE_ODES + "參差荇菜，左右流之。荇，接余也。流，求也。\n" * 800
    commentary = read_text(before + written(*CHAPTERS) + before)
    quotations = align(classic, commentary)
    assert (quotations[0].start, len(quotations)) == (len(before), 13)
