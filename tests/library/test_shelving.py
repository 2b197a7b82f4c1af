import pytest

from zhushu.library.models import Edition, Work
from zhushu.library.shelving import Description, Upload, discard, shelve
from zhushu.text.document import SourceFile
from zhushu.text.errors import InputError

pytestmark = pytest.mark.django_db


def put(content, title, *, base=None, name="a.txt", **description):
    return shelve(Upload([SourceFile(name, content.encode())]), Description(title, **description), base=base)


def test_the_same_bytes_are_one_edition_whatever_their_name():
    first, new = put("甲", "論語")
    assert new
    assert put("甲", "別名", name="b.txt") == (first, False)
    assert Work.objects.count() == 1


def test_editions_in_either_script_share_a_work_but_namesakes_by_other_authors_do_not():
    classic, _ = put("經", "論語")
    zhu, _ = put("一", "論語集注", base=classic, author="朱熹", year=1177)
    simplified, _ = put("二", "论语集注", base=classic)
    other, _ = put("三", "論語集注", base=classic, author="某氏")
    assert simplified.work == zhu.work != other.work
    assert len({zhu.slug, simplified.slug, other.slug}) == 3


def test_a_slug_is_safe_in_a_url():
    assert put("甲", "../論語/<b>?")[0].slug == "論語-b"
    assert put("乙", "///")[0].slug == "edition"


def test_the_source_is_kept_byte_for_byte():
    edition, _ = shelve(Upload([SourceFile("caf\udce9.txt", b"\xff\x00\r\n")]), Description("經"))
    assert bytes(edition.sources.get().files.get().content) == b"\xff\x00\r\n"


def test_discarding_the_last_edition_discards_its_work():
    discard(put("甲", "論語")[0])
    assert not Edition.objects.exists()
    assert not Work.objects.exists()


@pytest.mark.parametrize("fields", [{"title": " "}, {"title": "論" * 201}, {"title": "論語", "year": 10**12}])
def test_an_impossible_description_is_refused(fields):
    with pytest.raises(InputError):
        Description(**fields)
