"""A short seeded run of Schemathesis against a real server. docs/api.md tells how to run a long one."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.installation import Installation

pytestmark = pytest.mark.services


def test_generated_requests_get_only_the_answers_that_the_description_promises(tmp_path):
    with Installation(tmp_path, ZHUSHU_API_RATE="1000000") as library:
        library.serve("demo")
        token = library.run("token", "editor").stdout.strip()
        command = [
            *(
                Path(sys.executable).with_name("schemathesis"),
                "--config-file",
                Path(__file__).with_name("schemathesis.toml"),
            ),
            *("run", f"{library.url}/api/v1/openapi.json", "--header", f"Authorization: Bearer {token}"),
            *("--checks", "all", "--phases", "examples,fuzzing", "--max-examples", "15", "--seed", "1"),
            *("--generation-database", "none"),
        ]
        environment = os.environ | {"NO_PROXY": "127.0.0.1", "no_proxy": "127.0.0.1"}
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr
