"""Fixtures that every suite shares."""

import os
from pathlib import Path

import pytest
from hypothesis import settings

from tests.installation import Installation

pytest_plugins = ["tests.services.elasticsearch"]

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of real editions, answer keys and schemas, for tests marked `corpus`."""
    folder = Path(os.environ.get("ZHUSHU_SHARED", ""))
    if not (folder / "corpus" / "catalog.tsv").is_file():
        pytest.fail("Set ZHUSHU_SHARED to the folder that holds corpus/, eval/ and schemas/.")
    return folder.resolve()


@pytest.fixture(scope="session")
def catalog_library(shared, tmp_path_factory):
    """An installation that holds the whole catalog, imported once for the run. Do not change it."""
    with Installation(tmp_path_factory.mktemp("catalog")) as library:
        library.run("import", "--catalog", shared / "corpus" / "catalog.tsv")
        library.sql("delete from pipeline_job where kind = 'parse'")  # minutes of work that no test waits for
        yield library


@pytest.fixture
def sample_library(db):
    """The bundled sample, analysed and indexed: its classic's edition, with three `commentaries`."""
    from zhushu.library.models import Edition
    from zhushu.pipeline.importing import load_sample

    load_sample()
    return Edition.objects.classics().get(sample=True)


@pytest.fixture
def shelve_text(db):
    """Adds a text as a classic, or as a commentary on `base`, runs its job and returns its edition."""
    from zhushu.library.shelving import Description, Upload
    from zhushu.pipeline.intake import add_edition
    from zhushu.pipeline.worker import run_due_jobs
    from zhushu.text.document import SourceFile

    def shelve(text, title, *, base=None, publish=True, **description):
        upload = Upload([SourceFile("text.txt", text.encode())])
        job, _ = add_edition(upload, Description(title, **description), base=base, publish=publish)
        run_due_jobs(parse=False)
        job.refresh_from_db()
        assert job.state == "done", job.error
        job.edition.refresh_from_db()
        return job.edition

    return shelve
