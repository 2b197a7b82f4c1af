"""A real Elasticsearch server on loopback, from Maven's repository, that a test can stop and start again."""

import base64
import http.client
import os
import secrets
import shutil
import signal
import ssl
import subprocess
import tempfile
import zipfile
from pathlib import Path

import pytest
from filelock import FileLock

from tests.services.servers import eventually, free_port

# The client's major version, pinned in pyproject.toml, must be the same.
VERSION = "8.19.4"
CACHE = Path(__file__).resolve().parents[2] / ".services"
_ARTIFACT = f"org.elasticsearch.distribution.integ-test-zip:elasticsearch:{VERSION}:zip"
# The quick compiler and the simple collector halve the time to start on two cores.
_QUICK_START = "-XX:TieredStopAtLevel=1 -XX:-UseG1GC -XX:+UseSerialGC"
# The privileges that docs/search.md asks for, and no more.
_ROLE = "zhushu: {cluster: [monitor], indices: [{names: ['zhushu*'], privileges: [manage, read, write]}]}\n"


def download():
    archive = CACHE / f"elasticsearch-{VERSION}.zip"
    CACHE.mkdir(exist_ok=True)
    with FileLock(CACHE / "elasticsearch.lock"):
        if not zipfile.is_zipfile(archive):
            assert shutil.which("mvn"), "Maven is not installed; `make test-services` installs it on Debian."
            archive.unlink(missing_ok=True)
            command = ["mvn", "-q", "-B", "dependency:copy", f"-Dartifact={_ARTIFACT}", f"-DoutputDirectory={CACHE}"]
            subprocess.run(command, cwd=CACHE, check=True)
    return archive


class Elasticsearch:
    """Keeps its data until `remove`.

    With `secure` it speaks only TLS, under the certificate `ca`, and knows the users `zhushu` and `admin`, both with
    `password`. For a benchmark, `quick_start=False` leaves the Java options as a real server has them.
    """

    def __init__(self, *, secure=False, heap="384m", quick_start=True):
        self.port = free_port()
        self.url = f"{'https' if secure else 'http'}://127.0.0.1:{self.port}"
        self.password = f"{secrets.token_hex(8)}@:/%" if secure else None
        # The server refuses to run as root, and another user may have no way into the checkout.
        self._user = "nobody" if os.geteuid() == 0 else None
        self._folder = Path(tempfile.mkdtemp(prefix="zhushu-elasticsearch-"))
        self._home = self._folder / f"elasticsearch-{VERSION}"
        self.ca = self._home / "config" / "server.crt" if secure else None
        self._process = None
        java = shutil.which("java")
        assert java, "Java is not installed; `make test-services` installs it on Debian."
        self._environment = {
            "PATH": os.environ["PATH"],
            "ES_JAVA_HOME": str(Path(java).resolve().parents[1]),
            "ES_JAVA_OPTS": f"-Xms{heap} -Xmx{heap} {_QUICK_START if quick_start else ''}",
            "CLI_JAVA_OPTS": "-XX:TieredStopAtLevel=1",
            "ES_TMPDIR": str(self._folder / "tmp"),
        }
        self._install()

    def start(self):
        if self._process is None:
            with (self._folder / "output").open("w") as output:
                self._process = subprocess.Popen(
                    [self._home / "bin" / "elasticsearch"],
                    stdin=subprocess.DEVNULL,
                    stdout=output,
                    stderr=subprocess.STDOUT,
                    env=self._environment,
                    cwd=self._home,
                    user=self._user,
                    start_new_session=True,
                )
            eventually(self._ready, "Elasticsearch to start", seconds=300, every=0.2)

    def stop(self):
        """Kills it, as a crash would."""
        if self._process is not None:
            if self._process.poll() is None:
                self.signal(signal.SIGKILL)
            self._process.wait()
            self._process = None
            eventually(lambda: self._health() is None, "Elasticsearch to stop")

    def signal(self, number):
        """Sent to the launcher and the server alike. SIGSTOP makes a server that hangs, until SIGCONT."""
        os.killpg(self._process.pid, number)

    def remove(self):
        self.stop()
        shutil.rmtree(self._folder)

    def _install(self):
        with zipfile.ZipFile(download()) as archive:
            archive.extractall(self._folder)
        (self._folder / "tmp").mkdir()
        for program in (self._home / "bin").iterdir():
            program.chmod(0o755)
        settings = {
            "discovery.type": "single-node",
            "network.host": "127.0.0.1",
            "http.port": self.port,
            "transport.port": free_port(),
            "cluster.routing.allocation.disk.threshold_enabled": "false",
            "xpack.security.autoconfiguration.enabled": "false",
            "xpack.security.enabled": "true" if self.ca else "false",
        }
        if self.ca:
            settings |= self._secure()
        lines = "".join(f"{name}: {value}\n" for name, value in settings.items())
        (self._home / "config" / "elasticsearch.yml").write_text(lines)
        if self._user:
            for path in [self._folder, *self._folder.rglob("*")]:
                shutil.chown(path, self._user)

    def _secure(self):
        config = self._home / "config"
        request = "req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=zhushu -addext subjectAltName=IP:127.0.0.1"
        files = ["-keyout", config / "server.key", "-out", self.ca]
        subprocess.run(["openssl", *request.split(), *files], check=True, capture_output=True)
        (config / "roles.yml").write_text(_ROLE)
        add = [self._home / "bin" / "elasticsearch-users", "useradd", "zhushu", "-p", self.password]
        subprocess.run(add, env=self._environment, check=True, capture_output=True)
        user = (config / "users").read_text().strip()
        (config / "users").write_text(f"{user}\n{user.replace('zhushu', 'admin', 1)}\n")
        (config / "users_roles").write_text("zhushu:zhushu\nsuperuser:admin\n")
        return {
            "xpack.security.http.ssl.enabled": "true",
            "xpack.security.http.ssl.key": "server.key",
            "xpack.security.http.ssl.certificate": "server.crt",
        }

    def _ready(self):
        assert self._process.poll() is None, (self._folder / "output").read_text()[-4000:]
        return self._health() == 200

    def _health(self):
        headers = {}
        if self.ca:
            context = ssl.create_default_context(cafile=self.ca)
            connection = http.client.HTTPSConnection("127.0.0.1", self.port, timeout=5, context=context)
            headers["Authorization"] = f"Basic {base64.b64encode(f'admin:{self.password}'.encode()).decode()}"
        else:
            connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=5)
        try:
            connection.request("GET", "/_cluster/health?wait_for_status=yellow&timeout=1s", headers=headers)
            return connection.getresponse().status
        except (OSError, http.client.HTTPException):
            return None
        finally:
            connection.close()


@pytest.fixture(scope="session")
def elasticsearch():
    """One server for the whole run. A test that stops it starts it again, and each names an index of its own."""
    server = Elasticsearch()
    try:
        server.start()
        yield server
    finally:
        server.remove()
