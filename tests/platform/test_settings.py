import re
import sys
from pathlib import Path

import pytest
from django.core.management import call_command

from tests.installation import Installation
from zhushu.platform.cli import COMMANDS, main

ROOT = Path(__file__).parents[2]


def test_every_setting_is_documented():
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "zhushu").rglob("*.py"))
    documented = (ROOT / "docs" / "configuration.md").read_text(encoding="utf-8")
    assert set(re.findall(r'"(ZHUSHU_[A-Z_]+)"', source)) == set(re.findall(r"\| `(ZHUSHU_[A-Z_]+)`", documented))


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help_and_is_documented(command, capsys):
    with pytest.raises(SystemExit) as stopped:
        main([command, "--help"])
    assert stopped.value.code == 0
    assert f"`zhushu {command}" in (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")


@pytest.mark.django_db
def test_the_migrations_match_the_models():
    call_command("makemigrations", "--check", "--dry-run")


def test_the_production_settings_pass_djangos_deployment_check(tmp_path):
    production = {"ZHUSHU_HTTPS": "1", "ZHUSHU_ALLOWED_HOSTS": "zhushu.example.edu"}
    manage = Installation(tmp_path, [sys.executable, ROOT / "manage.py"], **production)
    assert "no issues (0 silenced)" in manage.run("check", "--deploy", "--fail-level=WARNING").stdout


@pytest.mark.parametrize(("name", "value"), [("ZHUSHU_DATABASE_URL", "mysql://x"), ("ZHUSHU_PRIVATE", "perhaps")])
def test_a_wrong_setting_is_named_in_one_line(tmp_path, name, value):
    done = Installation(tmp_path, **{name: value}).run("doctor", check=False)
    assert done.returncode == 1
    assert done.stderr.startswith(f"zhushu: {name} must")
    assert done.stderr.count("\n") == 1
