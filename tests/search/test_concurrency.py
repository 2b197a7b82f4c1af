"""Readers, indexers and a rebuild in real threads, with real commits."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection, transaction

from tests.search.shelves import add_classic, add_commentary, replace_notes, texts
from zhushu.search import generations
from zhushu.search.indexing import differences, index_edition, rebuild


@pytest.mark.django_db(transaction=True)
def test_a_reader_always_sees_one_whole_version_of_an_edition(backend, monkeypatch):
    monkeypatch.setattr(generations, "BATCH_RECORDS", 4)
    versions = [[f"注文{version}" for _ in range(10 + version)] for version in range(5)]
    edition = add_commentary(add_classic("子曰"), "集注", versions[0])
    finished = threading.Event()

    def read(query):
        seen = [texts(query)]
        while not finished.wait(0.01):
            seen.append(texts(query))
        return seen

    def reanalyse():
        for notes in versions[1:]:
            with transaction.atomic():
                replace_notes(edition, notes)
            index_edition(edition)

    def in_thread(work, *arguments):
        try:
            return work(*arguments)
        finally:
            connection.close()

    with ThreadPoolExecutor(5) as pool:
        readers = [pool.submit(in_thread, read, query) for query in ("注", "注文")]
        works = (reanalyse, lambda: [index_edition(edition) for _ in range(3)], rebuild)
        try:
            for writer in [pool.submit(in_thread, work) for work in works]:
                writer.result()
        finally:
            finished.set()
    assert all(found in versions for reader in readers for found in reader.result())
    assert (texts("注文"), differences()) == (versions[-1], [])
