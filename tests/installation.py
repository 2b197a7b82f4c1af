"""Zhushu run as a user runs it: real processes with their own data folder and environment."""

import json
import os
import re
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing, suppress
from pathlib import Path
from urllib.error import HTTPError
from urllib.parse import quote
from urllib.request import ProxyHandler, Request, build_opener

import psycopg

from tests.services.servers import eventually

_DIRECT = build_opener(ProxyHandler({}))


class Installation:
    def __init__(self, home, command=(sys.executable, "-m", "zhushu"), **settings):
        self.home, self.command, self.settings = Path(home), list(map(str, command)), settings
        self.home.mkdir(parents=True, exist_ok=True)
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(("ZHUSHU_", "DJANGO_"))}
        self.environment = inherited | {"ZHUSHU_HOME": str(home)} | settings
        self.url = None
        self._processes = []

    def __enter__(self):
        return self

    def __exit__(self, *error):
        for process in self._processes:
            self.kill(process)

    def run(self, *arguments, check=True):
        command = [*self.command, *map(str, arguments)]
        done = subprocess.run(command, env=self.environment, cwd=self.home, capture_output=True, encoding="utf-8")
        assert not check or done.returncode == 0, done.stdout + done.stderr
        return done

    def start(self, *arguments):
        """A process that leads its own group, with what it prints in the file `process.log`."""
        log = self.home / f"{arguments[0]}-{len(self._processes)}.log"
        with log.open("w") as out:
            process = subprocess.Popen(
                [*self.command, *map(str, arguments)],
                env=self.environment,
                cwd=self.home,
                stdout=out,
                stderr=subprocess.STDOUT,
                start_new_session=True,
            )
        process.log = log
        self._processes.append(process)
        return process

    def serve(self, command="serve", *arguments, seconds=90):
        process = self.start(command, *(arguments or ("--port", 0)))

        def port():
            assert process.poll() is None, process.log.read_text()
            return re.search(r"Zhushu is at http://\S+:(\d+)/", process.log.read_text())

        self.url = f"http://127.0.0.1:{eventually(port, 'the site to start', seconds)[1]}"
        assert self.get("/healthz")[0] == 200
        return process

    def kill(self, process):
        """Kills the process and its children at once, as a power cut would."""
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()

    def get(self, path, data=None, headers=None):
        request = Request(self.url + quote(path, safe="/?&=%"), data, headers or {})
        try:
            with _DIRECT.open(request, timeout=60) as response:
                return response.status, response.read().decode()
        except HTTPError as error:
            with error:
                return error.code, error.read().decode()

    def json(self, path):
        status, body = self.get(path)
        assert status == 200, body
        return json.loads(body)

    def sql(self, query):
        if url := self.environment.get("ZHUSHU_DATABASE_URL"):
            with psycopg.connect(url) as connection:
                cursor = connection.execute(query)
                return cursor.fetchall() if cursor.description else []
        with closing(sqlite3.connect(self.home / "library.sqlite3", timeout=60)) as connection, connection:
            return connection.execute(query).fetchall()
