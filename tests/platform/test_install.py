"""Zhushu as a new user gets it: installed away from the checkout, or run from a fresh clone."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.installation import Installation
from tests.services.servers import free_port

ROOT = Path(__file__).parents[2]
pytestmark = pytest.mark.install


def run(*command):
    subprocess.run(list(map(str, command)), check=True)


def check_the_demo(site):
    status, page = site.get("/terms/鲜", headers={"Accept-Language": "zh-TW"})
    assert status == 200
    assert all(word in page for word in ("少", "何晏", "朱熹", "論語 1.2", "檢索"))
    assert site.get(re.search(r'"(/static/[^"]+\.css)"', page)[1])[0] == 200
    assert site.json("/api/v1/search?q=巧言&scope=classic")["results"][0]["ref"] == "論語 1.3"


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("venv")
    run(sys.executable, "-m", "venv", folder)
    return folder / "bin"


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_installed_package_serves_the_demo_and_parses(source, programs, tmp_path):
    if source == "wheel":
        run(sys.executable, "-m", "build", "--outdir", tmp_path, ROOT)
    package = next(tmp_path.glob("*.whl")) if source == "wheel" else f"git+{ROOT.as_uri()}"
    run(programs / "pip", "uninstall", "--quiet", "--yes", "zhushu")
    # Wheels alone for the dependencies, since installing must need no compiler.
    run(programs / "pip", "install", "--quiet", "--no-compile", "--only-binary=:all:", "--no-binary=zhushu", package)
    with Installation(tmp_path / "home", [programs / "zhushu"]) as site:
        site.serve("demo")
        check_the_demo(site)
        assert '"object"' in site.run("parse", "--json", "子貢問政").stdout
        assert '"double-object"' in site.run("parse", "--json", "--modern", "给他一本书").stdout


def test_make_run_sets_up_a_fresh_clone_and_serves_it(tmp_path):
    run("git", "clone", "--quiet", ROOT, tmp_path / "clone")
    with Installation(tmp_path / "home", ["make", "-C", tmp_path / "clone"], PIP_NO_COMPILE="0") as site:
        site.serve("run", f"PORT={free_port()}", seconds=600)
        check_the_demo(site)
