"""An export is the same, byte for byte, from PostgreSQL as from SQLite."""

import psycopg
import pytest

from tests.installation import Installation
from tests.services.servers import PostgreSQL
from zhushu.lexicon.formats import CORPUS_FORMATS, LEXICON_FORMATS
from zhushu.pipeline.importing import SAMPLE_CATALOG

pytestmark = pytest.mark.services


@pytest.fixture
def pinyin_database():
    """A database that sorts as one set up in China would, and so not by code point."""
    server = PostgreSQL()
    try:
        server.start()
        url = f"postgresql://zhushu@127.0.0.1:{server.port}"
        with psycopg.connect(f"{url}/postgres", autocommit=True) as connection:
            connection.execute("CREATE DATABASE pinyin TEMPLATE template0 LOCALE_PROVIDER icu ICU_LOCALE 'zh'")
        yield f"{url}/pinyin"
    finally:
        server.remove()


def test_exports_and_the_api_do_not_depend_on_the_database_or_its_locale(pinyin_database, tmp_path):
    paths = [
        *(f"/export?format={format}" for format in LEXICON_FORMATS),
        *(f"/commentaries/論語集注-樣本/{route}" for route in (*CORPUS_FORMATS, "notes")),
        *("/works", "/terms", "/terms?prefix=鲜", "/terms/後", "/classics/論語/1.2", "/search/lexicon?q=少"),
    ]
    answers, orders = [], []
    for name, url in {"sqlite": "", "postgresql": pinyin_database}.items():
        with Installation(
            tmp_path / name, ZHUSHU_DATABASE_URL=url, ZHUSHU_SITE_URL="https://zhushu.example"
        ) as library:
            library.run("import", "--catalog", SAMPLE_CATALOG)
            library.serve()
            answers.append({path: library.get(f"/api/v1{path}") for path in paths})
            orders.append(library.sql("select term from library_gloss order by term"))
    assert orders[0] != orders[1]
    assert {status for status, _ in answers[0].values()} == {200}
    assert answers[0] == answers[1]
