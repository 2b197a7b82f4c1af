"""`zhushu fetch` against a server on loopback that fails as real ones do."""

import os
import socket
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from zhushu.platform.cli import main
from zhushu.platform.commands import fetch
from zhushu.text import limits
from zhushu.text.sources import collect

JUAN = "#+TITLE: 論語\n子曰學而時習之¶\n"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        server.requests.append(self.path)
        step = server.script.pop(0) if server.script else 200
        content = server.texts.get(self.path.split("/")[1])
        if step == "silence":
            server.done.wait(5)
        if step in ("hang up", "silence"):
            return
        status = 404 if content is None else 200 if isinstance(step, str) else step
        body = b"<html>Sign in</html>" if step == "page" or status != 200 else content
        self.send_response(status)
        if status == 302:
            self.send_header("Location", self.path + "?moved")
        if status == 429:
            self.send_header("Retry-After", "7")
        if step != "no length":
            self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[:20] if step == "cut" else body)

    def log_message(self, *arguments):
        pass


@pytest.fixture
def server(zip_of, monkeypatch, tmp_path):
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.texts = {"KR1h0004": zip_of({"KR1h0004-master/KR1h0004_001.txt": JUAN})}
        server.requests, server.script, server.pauses, server.done = [], [], [], threading.Event()
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("ZHUSHU_KANRIPO_URL", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setattr(fetch, "sleep", server.pauses.append)
        monkeypatch.chdir(tmp_path)
        yield server
        server.done.set()
        server.shutdown()


def test_a_text_is_saved_once(server, tmp_path, capsys):
    assert main(["fetch", "kr1H0004"]) == main(["fetch", "KR1h0004"]) == 0
    assert server.requests == ["/KR1h0004/archive/refs/heads/master.zip"]
    assert (tmp_path / "KR1h0004.zip").read_bytes() == server.texts["KR1h0004"]
    assert capsys.readouterr().out == "KR1h0004.zip\n" * 2
    assert main(["fetch", "KR1h0004", "--force"]) == 0
    assert len(server.requests) == 2


@pytest.mark.parametrize(
    ("script", "pauses"),
    [([302], []), (["no length"], []), ([503, "cut", "hang up"], [1, 2, 4]), ([429], [7]), (["silence"], [1])],
)
def test_a_passing_failure_is_tried_again(server, tmp_path, script, pauses):
    server.script = script
    assert main(["fetch", "KR1h0004", "--timeout", "1"]) == 0
    assert server.pauses == pauses
    assert (tmp_path / "KR1h0004.zip").read_bytes() == server.texts["KR1h0004"]


@pytest.mark.parametrize(
    ("script", "message"), [([500] * 4, "in 4 attempts"), ([403], "answered 403"), (["page"], "not a zip")]
)
def test_a_lasting_failure_is_named_and_leaves_no_file(server, tmp_path, capsys, script, message):
    server.script = list(script)
    assert main(["fetch", "KR1h0004"]) == 1
    assert message in capsys.readouterr().err
    assert len(server.requests) == len(script)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("step", [200, "no length"])
def test_a_download_past_the_limit_is_refused(server, monkeypatch, capsys, step):
    server.script = [step]
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 50)
    assert main(["fetch", "KR1h0004"]) == 1
    assert "larger than" in capsys.readouterr().err


def test_a_missing_text_does_not_stop_the_others(server, tmp_path, capsys):
    assert main(["fetch", "KR1h9999", "KR1h0004"]) == 1
    assert "KR1h9999 was not found" in capsys.readouterr().err
    assert (tmp_path / "KR1h0004.zip").exists()


def test_an_unreachable_server_is_given_up_after_one_text(server, capsys):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        assert main(["fetch", "KR1h0004", "KR1h0005", "--base-url", f"http://127.0.0.1:{closed.getsockname()[1]}"]) == 1
    assert "cannot be reached" in capsys.readouterr().err
    assert server.pauses == [1, 2, 4]


@pytest.mark.parametrize("arguments", [[], ["../x"], ["KR1h0004", "--base-url", "mirror"], ["KR1h0004", "--timeout=0"]])
def test_bad_arguments_fetch_nothing(server, arguments):
    assert main(["fetch", *arguments]) == 1
    assert not server.requests


@pytest.mark.corpus
def test_starter_builds_a_library_with_its_metadata(server, shared, zip_of, tmp_path):
    other_book = {"other_900.txt": "#+TITLE: 大學\n　　孟子卷一¶\n"}
    for folder in (shared / "corpus" / "kanripo").glob("KR1[gh]*"):
        files = {f"{folder.name}-master/{path.name}": path.read_bytes() for path in folder.iterdir()}
        server.texts[folder.name] = zip_of(files | (other_book if folder.name in ("KR1g0003", "KR1h0015") else {}))
    server.script = [200, 503]

    def zhushu(*arguments):
        environment = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
        environment["ZHUSHU_HOME"] = str(tmp_path / "home")
        done = subprocess.run([sys.executable, "-m", "zhushu", *arguments], env=environment, capture_output=True)
        assert done.returncode == 0, done.stderr.decode()
        return done.stdout.decode()

    zhushu("fetch", "--starter")
    entry = zhushu("export", "--term", "鮮")
    assert all(word in entry for word in ("何晏", "朱熹", "論語集注", "論語 1.2"))
    for name, count in (("KR1g0003", 1), ("KR1h0015", 9)):
        assert len(collect(tmp_path / "home" / "kanripo" / f"{name}-lunyu.zip")) == count
