"""Every test that asks for `backend` runs twice: on SQLite, and with the marker `services` on Elasticsearch."""

import secrets

import pytest

from zhushu.search.backends import get_backend


@pytest.fixture(params=["sqlite", pytest.param("elasticsearch", marks=pytest.mark.services)])
def backend(request, db, settings):
    """A back end that has no index yet."""
    settings.ZHUSHU_SEARCH_INDEX = f"zhushu-test-{secrets.token_hex(4)}"
    if request.param == "elasticsearch":
        settings.ZHUSHU_SEARCH_URL = request.getfixturevalue("elasticsearch").url
    chosen = get_backend()
    yield chosen
    for index in chosen.indexes():
        chosen.destroy(index)
