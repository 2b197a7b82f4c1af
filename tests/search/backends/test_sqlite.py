import pytest

from tests.search.shelves import add_classic, add_commentary, texts
from zhushu.search.backends import sqlite
from zhushu.search.errors import QueryError, SearchUnavailableError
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


def test_a_query_that_outlasts_its_time_is_refused(db, monkeypatch):
    add_commentary(add_classic("子曰"), "集注", [f"之{'乎' * 60}之"] * 1000)
    monkeypatch.setattr(sqlite, "COUNTING_SECONDS", 0)
    with pytest.raises(QueryError, match="takes over 0 seconds"):
        texts("之 NEAR/50 之")
