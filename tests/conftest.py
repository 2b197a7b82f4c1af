"""Fixtures that every suite shares."""

import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of real editions, answer keys and schemas, for tests marked `corpus`."""
    folder = Path(os.environ.get("ZHUSHU_SHARED", ""))
    if not (folder / "corpus" / "catalog.tsv").is_file():
        pytest.fail("Set ZHUSHU_SHARED to the folder that holds corpus/, eval/ and schemas/.")
    return folder.resolve()
