"""The servers and installations that the fault tests break."""

import secrets

import pytest

from tests.books import made_up_book
from tests.services.library import PASSAGES, REMARKS, Library
from tests.services.servers import PostgreSQL, Redis


@pytest.fixture(scope="session")
def book(tmp_path_factory):
    folder = tmp_path_factory.mktemp("book")
    for name, text in zip(("經.txt", "注.txt"), made_up_book(PASSAGES, REMARKS), strict=True):
        (folder / name).write_text(text, encoding="utf-8")
    return folder


@pytest.fixture(scope="session")
def clean_result(book, tmp_path_factory):
    """What the embedded set-up gives when nothing goes wrong."""
    with Library(tmp_path_factory.mktemp("clean")) as library:
        assert library.open(book).finish(library.upload())["state"] == "done"
        assert library.glosses_found() == 2 * PASSAGES
        return library.result()


@pytest.fixture(scope="session")
def postgresql():
    server = PostgreSQL()
    try:
        server.start()
        yield server
    finally:
        server.remove()


@pytest.fixture
def redis():
    server = Redis()
    server.start()
    yield server
    server.stop()


@pytest.fixture
def services(postgresql, redis, elasticsearch):
    """The environment of an installation with every service, each empty."""
    postgresql.start()
    elasticsearch.start()
    return {
        "ZHUSHU_DATABASE_URL": postgresql.new_database(),
        "ZHUSHU_BROKER_URL": redis.url,
        "ZHUSHU_SEARCH_URL": elasticsearch.url,
        "ZHUSHU_SEARCH_INDEX": f"zhushu-{secrets.token_hex(4)}",
        "ZHUSHU_JOB_TIMEOUT": "4",
    }


@pytest.fixture
def library(services, book, tmp_path):
    """Served on all the services, with no worker yet."""
    with Library(tmp_path, **services) as library:
        yield library.open(book)
