"""The manual's pages on exports do what they say."""

import doctest
import json
import os
import re
import subprocess
import sys
from pathlib import Path

from zhushu.lexicon.records import SCHEMA_FILE

DOCS = Path(__file__).resolve().parents[2] / "docs"


def test_the_walk_through_runs_and_prints_what_it_shows(tmp_path):
    page = (DOCS / "glossary.md").read_text("utf-8")
    script, shown = ("".join(re.findall(f"(?s)```{kind}\n(.*?)```", page)) for kind in ("sh", "text"))
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("ZHUSHU_", "DJANGO_"))}
    environment["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{environment['PATH']}"
    command = ["bash", "-e", "-o", "pipefail", "-c", script]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    assert shown and done.stdout.endswith(shown)
    for name in ("glossary.csv", "glossary.dmlex.json", "glossary.xml"):
        assert "鮮，少也" in (tmp_path / name).read_text("utf-8")


def test_the_notebook_examples_give_what_they_show():
    failed, attempted = doctest.testfile(str(DOCS / "python.md"), module_relative=False, encoding="utf-8")
    assert attempted > 10 and not failed


def test_every_field_of_the_lexicon_is_in_the_manual():
    schema = json.loads(SCHEMA_FILE.read_bytes())
    fields = {name for part in (schema, *schema["$defs"].values()) for name in part["properties"]} - {"name"}
    assert fields <= set(re.findall(r"`(\w+)`", (DOCS / "exports.md").read_text("utf-8")))
