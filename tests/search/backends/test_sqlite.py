import pytest

from tests.search.shelves import add_classic, texts
from zhushu.search.errors import SearchUnavailableError
from zhushu.search.indexing import probe, rebuild


def test_a_damaged_file_is_named_and_a_rebuild_mends_it(db, settings, tmp_path):
    settings.ZHUSHU_HOME = tmp_path / "書 #1?%"
    add_classic("學而時習之")
    (file,) = settings.ZHUSHU_HOME.rglob("*.sqlite3")
    file.write_bytes(b"not a database" * 100)
    for use in (probe, lambda: texts("時習")):
        with pytest.raises(SearchUnavailableError, match="zhushu reindex"):
            use()
    rebuild()
    assert (texts("時習"), file.exists()) == (["學而時習之"], False)
