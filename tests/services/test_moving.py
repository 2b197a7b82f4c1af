"""A library moves between set-ups, and each service can be switched on by itself."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.services.library import Library

pytestmark = pytest.mark.services
ROOT = Path(__file__).parents[2]


def test_a_backup_carries_a_library_from_sqlite_to_postgresql_and_back(services, book, clean_result, tmp_path):
    users = "select username, password, is_staff from auth_user"
    with Library(tmp_path / "first") as first, Library(tmp_path / "second", **services) as second:
        first.open(book).finish(first.upload())
        first.run("backup", tmp_path / "first.zip")
        second.run("restore", tmp_path / "first.zip")
        second.serve()
        assert second.result() == clean_result
        assert second.sql(users) == first.sql(users)
        second.run("user", "newcomer")  # takes the next id, so the sequences must have been set
        second.run("backup", tmp_path / "second.zip")
        first.run("restore", "--replace", tmp_path / "second.zip")
        assert first.result() == clean_result
        assert len(first.sql(users)) == 2


@pytest.mark.parametrize("service", ["ZHUSHU_DATABASE_URL", "ZHUSHU_BROKER_URL", "ZHUSHU_SEARCH_URL"])
def test_each_service_works_without_the_others(service, services, book, clean_result, tmp_path):
    with Library(tmp_path, **{name: services[name] for name in (service, "ZHUSHU_SEARCH_INDEX")}) as library:
        if service == "ZHUSHU_BROKER_URL":
            library.worker()
        library.run("import", book / "經.txt", book / "注.txt")
        library.serve()
        assert library.result() == clean_result


def test_the_tests_that_use_a_database_pass_on_postgresql_too(postgresql):
    environment = os.environ | {"ZHUSHU_TEST_DATABASE_URL": postgresql.new_database()}
    folders = [f"tests/{name}" for name in ("library", "pipeline", "lexicon", "search", "web", "platform")]
    command = [sys.executable, "-m", "pytest", "-q", "--tb=short", "-p", "no:cacheprovider", *folders]
    done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-8000:]
