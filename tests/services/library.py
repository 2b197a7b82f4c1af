"""A served installation that the fault tests upload to, watch and compare."""

import json
import secrets

from tests.installation import Installation
from tests.services.servers import eventually

# Long enough that a test can catch each stage of the job; short enough for a dozen runs.
PASSAGES, REMARKS = 150, 100


class Library(Installation):
    """A served installation that holds the made-up classic, and an editor who uploads through the API."""

    def open(self, book):
        self.book = book
        with Installation(self.home, **self.settings | {"ZHUSHU_BROKER_URL": ""}) as without_workers:
            without_workers.run("import", book / "經.txt")
        self.server = self.serve()
        self.token = self.run("token", "editor").stdout.strip()
        return self

    def worker(self):
        return self.start("worker", "--concurrency", 1)

    def upload(self, name="注.txt"):
        """Returns the accepted job, as the API describes it."""
        boundary = secrets.token_hex(16)
        parts = [(f'name="{key}"', value.encode()) for key, value in {"classic": "經", "publish": "true"}.items()]
        parts.append((f'name="files"; filename="{name}"', (self.book / name).read_bytes()))
        body = b"".join(
            f"--{boundary}\r\nContent-Disposition: form-data; {what}\r\n\r\n".encode() + content + b"\r\n"
            for what, content in parts
        )
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": f"multipart/form-data; boundary={boundary}"}
        status, answer = self.get("/api/v1/uploads", body + f"--{boundary}--\r\n".encode(), headers)
        assert status == 202, answer
        return json.loads(answer)

    def job(self, job):
        columns = ("state", "stage", "attempts", "error")
        (row,) = self.sql(f"select {', '.join(columns)} from pipeline_job where id = {job['id']}")
        return dict(zip(columns, row, strict=True))

    def reach(self, job, *stages):
        def there():
            now = self.job(job)
            assert now["state"] in ("queued", "running"), now
            return now["state"] == "running" and now["stage"] in stages

        eventually(there, f"the job to reach {stages}", every=0.01)

    def finish(self, job):
        eventually(lambda: self.job(job)["state"] not in ("queued", "running"), "the job to end", seconds=180)
        return self.job(job)

    def glosses_found(self):
        return self.json("/api/v1/search?q=也&scope=glosses")["total"]

    def result(self):
        """All that a reader can get, without this installation's own address."""
        pages = ("export?format=jsonl", "search?q=天&scope=all", "search?q=天 OR 地&scope=glosses")
        answers = [self.get(f"/api/v1/{page}") for page in pages]
        assert [status for status, _ in answers] == [200] * len(pages), answers
        return [body.replace(self.url, "") for _, body in answers]
