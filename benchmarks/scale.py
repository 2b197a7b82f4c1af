"""Import cost and page latency on the catalog and on a multiple of it, with real processes and servers.

    ZHUSHU_SHARED=... python -m benchmarks.scale embedded|services [--times 10] [--keep FOLDER]

The larger library has each commentary `times` times over, under other titles and authors, on the same three classics.
That is the harder way to grow: every term and passage gets `times` times the glosses. Classics are not parsed.
"""

import argparse
import csv
import json
import os
import re
import secrets
import shutil
import statistics
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from datetime import datetime
from pathlib import Path

from elasticsearch import Elasticsearch as Client

from tests.installation import Installation
from tests.services.elasticsearch import Elasticsearch
from tests.services.servers import PostgreSQL, Redis

WORDS = ("之", "也", "鮮", "慍")
REQUESTS = 40
READERS = 20
ANALYSIS, KEEPING = ("read", "align", "extract"), ("store", "index")

Environment = Callable[[], dict[str, str]]


def write_catalog(folder: Path, copies: range) -> Path:
    """A copy differs from its original by blank lines at the end, so that it is not taken for the same file."""
    corpus = Path(os.environ["ZHUSHU_SHARED"]).resolve() / "corpus"
    with (corpus / "catalog.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    listed = [row | {"path": corpus / row["path"]} for row in rows if 0 in copies]
    for copy in filter(None, copies):
        for row in (row for row in rows if row["classic"]):
            source, path = corpus / row["path"], folder / f"copy-{copy}" / row["path"]
            path.parent.mkdir(parents=True, exist_ok=True)
            if source.is_dir():
                shutil.copytree(source, path, copy_function=shutil.copyfile, dirs_exist_ok=True)
            last = max(source.iterdir()) if source.is_dir() else source
            (path / last.name if source.is_dir() else path).write_bytes(last.read_bytes() + b"\n" * copy)
            renamed = {"title": f"{row['title']}{copy}", "author": f"{row['author']}{copy}"}
            listed.append(row | renamed | {"path": path, "year": int(row["year"]) + copy})
    with (folder / "catalog.tsv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), delimiter="\t")
        writer.writeheader()
        writer.writerows(listed)
    return folder / "catalog.tsv"


def forbid_parsing(library: Installation) -> None:
    """A parse job that never falls due stands in for all others, since equal waiting jobs are merged."""
    library.sql("update pipeline_job set not_before = '2999-01-01 00:00:00' where kind = 'parse'")


def build(library: Installation, copies: range, workers: int) -> float:
    """Imports the catalog's copies, and returns the seconds from the first job's creation to the last one's end."""
    catalog = write_catalog(library.home, copies)
    classics = library.home / "classics.tsv"
    lines = catalog.read_text(encoding="utf-8").splitlines()
    classics.write_text("\n".join([lines[0], *(line for line in lines if line.endswith("\t"))]), encoding="utf-8")
    Installation(library.home, **library.settings | {"ZHUSHU_BROKER_URL": ""}).run("import", "--catalog", classics)
    forbid_parsing(library)
    if "ZHUSHU_BROKER_URL" in library.settings:
        for _ in range(workers):
            library.start("worker", "--concurrency", 1)
    before = os.times()
    library.run("import", "--catalog", catalog)
    if not library.settings and not (library.home / "cpu").exists():
        (library.home / "cpu").write_text(str(sum(os.times()[2:4]) - sum(before[2:4])))
    jobs = "from pipeline_job j join library_edition e on e.id = j.edition_id where e.base_id is not null"
    ((first, last),) = library.sql(f"select min(j.created_at), max(j.finished_at) {jobs}")
    return (_moment(last) - _moment(first)).total_seconds()


def _moment(value: object) -> datetime:
    return datetime.fromisoformat(str(value))


def stage_seconds(library: Installation) -> Counter[str]:
    seconds: Counter[str] = Counter()
    for (timings,) in library.sql("select timings from pipeline_job where kind = 'analyse'"):
        seconds.update(json.loads(timings) if isinstance(timings, str) else timings)
    return seconds


def p95(action: Callable[[], object], repeats: int = REQUESTS, before: Callable[[], object] = lambda: None) -> float:
    action()
    times = []
    for _ in range(repeats):
        before()
        began = time.perf_counter()
        action()
        times.append(1000 * (time.perf_counter() - began))
    return statistics.quantiles(times, n=20, method="inclusive")[-1]


def measure(library: Installation) -> dict[str, float]:
    texts = [text for (text,) in library.sql("select content from library_text")]
    millions, seconds = sum(map(len, texts)) / 1e6, stage_seconds(library)
    figures = {
        "million characters": millions,
        "import, s a million characters": seconds.total() / millions,
        "storing and indexing / analysis": sum(seconds[s] for s in KEEPING) / sum(seconds[s] for s in ANALYSIS),
    }

    if (cpu := library.home / "cpu").exists():
        figures["import, CPU s a million characters"] = float(cpu.read_text()) / millions

    def fetch(path: str) -> None:
        status, body = library.get(path)
        assert status == 200, body

    def forget() -> None:
        """Marks an edition as corrected, which empties what the site keeps in memory, and clears the server's cache."""
        library.sql(f"update library_edition set corrected_at = '{datetime.now()}' where slug = '論語集解-四部叢刊'")
        if url := library.settings.get("ZHUSHU_SEARCH_URL"):
            with Client(url) as client:
                client.indices.clear_cache(request=True)

    library.serve()
    for _ in range(100):  # a new Java process is slow until it has compiled its code
        fetch("/search?q=子")
    for word in (*WORDS, "君子"):
        figures[f"term page {word}, p95 ms"] = p95(lambda word=word: fetch(f"/terms/{word}"))
        figures[f"term page {word}, uncached, p95 ms"] = p95(lambda word=word: fetch(f"/terms/{word}"), before=forget)
        figures[f"search page {word}, uncached, p95 ms"] = p95(lambda w=word: fetch(f"/search?q={w}"), before=forget)
    for word in ("之", "鮮"):
        sentence = re.compile(f"{word}[^。\n]{{0,40}}")
        figures[f"regex scan {word}, p95 ms"] = p95(lambda s=sentence: [s.findall(text) for text in texts], 5)
    return figures


def read_during_import(library: Installation) -> str:
    extra = Path(tempfile.mkdtemp(dir=library.home)) / "catalog.tsv"
    original = Path(os.environ["ZHUSHU_SHARED"]).resolve() / "corpus" / "plain" / "毛诗正义.txt"
    extra.with_name("new.txt").write_bytes(original.read_bytes() + b"\n" * (100 + secrets.randbelow(1000)))
    extra.write_text("path\ttitle\tclassic\nnew.txt\t新注\t毛詩\n", encoding="utf-8")
    importing = library.start("import", "--catalog", extra)
    paths = ("/", "/terms/之", "/terms/鮮", "/search?q=君子", "/classics/毛詩/1", "/api/v1/search?q=也")

    def read(reader: int) -> list[int]:
        statuses: list[int] = []
        while importing.poll() is None and len(statuses) < 1000:
            statuses.append(library.get(paths[(reader + len(statuses)) % len(paths)])[0])
        return statuses

    with ThreadPoolExecutor(READERS) as pool:
        statuses = [status for found in pool.map(read, range(READERS)) for status in found]
    assert importing.wait() == 0, importing.log.read_text()
    return f"{len(statuses)} requests, {sum(status != 200 for status in statuses)} errors"


@contextmanager
def services() -> Iterator[Environment]:
    with ExitStack() as stack:
        postgresql, redis, elasticsearch = PostgreSQL(), Redis(), Elasticsearch(heap="2g", quick_start=False)
        for server, end in ((postgresql, "remove"), (redis, "stop"), (elasticsearch, "remove")):
            stack.callback(getattr(server, end))
            server.start()

        def environment() -> dict[str, str]:
            redis.client.flushall()
            return {
                "ZHUSHU_DATABASE_URL": postgresql.new_database(),
                "ZHUSHU_BROKER_URL": redis.url,
                "ZHUSHU_SEARCH_URL": elasticsearch.url,
                "ZHUSHU_SEARCH_INDEX": f"zhushu-{secrets.token_hex(4)}",
            }

        yield environment


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("setup", choices=("embedded", "services"))
    parser.add_argument("--times", type=int, default=10)
    parser.add_argument("--keep", type=Path, help="keep the embedded libraries here, and use them again")
    args = parser.parse_args()
    with ExitStack() as stack:
        folder = args.keep or Path(stack.enter_context(tempfile.TemporaryDirectory()))
        environment = stack.enter_context(services()) if args.setup == "services" else dict
        columns, walls = [], []
        for times in dict.fromkeys((1, args.times)):
            with Installation(folder.resolve() / f"times-{times}", **environment()) as library:
                walls.append(build(library, range(times), workers=2))
                columns.append(measure(library))
                print(f"x{times}: {READERS} readers during an import: {read_during_import(library)}", flush=True)
        print(f"{'':40}{'catalog':>10}{f'x{args.times}':>10}{'ratio':>8}")
        for name, small in columns[0].items():
            print(f"{name:40}{small:10.2f}{columns[-1][name]:10.2f}{columns[-1][name] / small:8.2f}", flush=True)
        if args.setup == "services":
            # Both again, now that the servers are warm.
            for workers in (1, 2):
                with Installation(folder / f"workers-{workers}", **environment()) as library:
                    walls.append(build(library, range(1), workers))
            print(f"one worker {walls[-2]:.1f} s, two {walls[-1]:.1f} s: {walls[-2] / walls[-1]:.2f} times as fast")


if __name__ == "__main__":
    main()
