import re
import socket

from tests.installation import Installation
from tests.services.servers import eventually
from zhushu.platform.cli import main


def test_the_first_run_makes_a_key_and_a_password_and_later_runs_keep_them(tmp_path):
    with Installation(tmp_path) as site:
        first = site.serve("demo")
        password = re.search(r"password: +(\S+)", first.log.read_text())[1]
        key = (tmp_path / "secret-key").read_text()
        assert len(password) >= 16
        assert (tmp_path / "secret-key").stat().st_mode & 0o077 == 0
        assert site.json("/api/v1/terms/鲜")["entries"][0]["headword"] == "鮮"
        assert "DEBUG" not in site.get("/no-such-page")[1]
        done = "select 1 from pipeline_job where kind = 'parse' and state = 'done'"
        eventually(lambda: site.sql(done), "the embedded worker to parse the sample")
        first.terminate()
        assert first.wait(30) == 0
        assert "password" not in site.serve().log.read_text()
        assert (tmp_path / "secret-key").read_text() == key


def test_a_port_in_use_is_one_clear_message(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["serve", "--port", str(taken.getsockname()[1])]) == 1
    assert "Choose another with --port" in capsys.readouterr().err
