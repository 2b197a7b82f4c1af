"""Chooses the back end that the settings name."""

import os
from functools import lru_cache

from django.conf import settings

from zhushu.search.backends.base import Backend
from zhushu.search.backends.sqlite import SqliteBackend


def get_backend() -> Backend:
    if not settings.ZHUSHU_SEARCH_URL:
        return SqliteBackend(settings.ZHUSHU_HOME / "search" / settings.ZHUSHU_SEARCH_INDEX)
    return _elasticsearch(
        settings.ZHUSHU_SEARCH_URL,
        settings.ZHUSHU_SEARCH_INDEX,
        settings.ZHUSHU_SEARCH_CA,
        settings.ZHUSHU_SEARCH_API_KEY,
        os.getpid(),
    )


@lru_cache(maxsize=1)
def _elasticsearch(url: str, alias: str, ca: str, api_key: str, process: int) -> Backend:
    """One pool of connections for each process: a forked worker must not share its parent's sockets."""
    # The client takes half a second to import, which the embedded set-up need not wait for.
    from zhushu.search.backends.elastic import ElasticBackend
    from zhushu.search.backends.elastic_client import Server

    return ElasticBackend(Server(url, ca, api_key), alias)
