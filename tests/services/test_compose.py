"""The compose file's Zhushu services, run natively with its own commands and health checks."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from tests.installation import Installation
from tests.services.servers import eventually, free_port

DOCKER = Path(__file__).parents[2] / "docker"
COMPOSE = yaml.safe_load((DOCKER / "compose.yaml").read_text())
SERVICES = COMPOSE["services"]


def test_only_the_site_is_published_and_every_service_is_checked_and_keeps_its_data():
    assert [name for name, service in SERVICES.items() if "ports" in service] == ["web"]
    for service in SERVICES.values():
        assert service["healthcheck"]["test"]
        assert service["volumes"][0].split(":")[0] in COMPOSE["volumes"]


def test_no_secret_has_a_default():
    secrets = re.findall(r"\$\{(\w*(?:PASSWORD|KEY))(:.)?", (DOCKER / "compose.yaml").read_text())
    assert len({name for name, _ in secrets}) == 4
    assert {modifier for _, modifier in secrets} == {":?"}


def test_the_image_runs_the_site_as_another_user_than_root():
    dockerfile = (DOCKER / "Dockerfile").read_text()
    assert re.findall(r"^USER (\S+)", dockerfile, re.M) == ["10001"]
    assert json.loads(re.search(r"^CMD (.*)", dockerfile, re.M)[1]) == SERVICES["web"]["command"]


@pytest.mark.services
def test_the_entry_commands_start_together_and_become_healthy(services, tmp_path):
    port = str(free_port())

    def here(words):
        return [word.replace("8000", port).replace("0.0.0.0", "127.0.0.1").replace("$$", "$") for word in words]

    def healthy(name):
        kind, *words = here(SERVICES[name]["healthcheck"]["test"])
        command = ["sh", "-c", *words] if kind == "CMD-SHELL" else words
        return subprocess.run(command, env=site.environment, cwd=tmp_path, capture_output=True).returncode == 0

    path = f"{Path(sys.executable).parent}:/usr/bin:/bin"
    with Installation(tmp_path, ["env"], **services, PATH=path, ZHUSHU_HTTPS="1", ZHUSHU_SECRET_KEY="k" * 60) as site:
        assert not healthy("web")
        assert not healthy("worker")
        for name in ("web", "worker"):
            site.start(*here(SERVICES[name]["command"]))
        eventually(lambda: healthy("web") and healthy("worker"), "both health checks to pass")
        site.url = f"http://127.0.0.1:{port}"
        assert site.get("/", headers={"X-Forwarded-Proto": "https"})[0] == 200
