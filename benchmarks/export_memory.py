"""Peak memory and CPU time of `zhushu export` on the catalog and on ten times the catalog.

    ZHUSHU_SHARED=... python -m benchmarks.export_memory [--library HOME] [--formats json jsonl csv dmlex tei]

The larger library has each commentary's glosses ten times over, under other titles and authors. That is the harder way
to grow for an export that holds one entry at a time, since every entry grows tenfold. The copies are made in SQL.
"""

import argparse
import os
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from zhushu.lexicon.formats import LEXICON_FORMATS

ZHUSHU = (sys.executable, "-m", "zhushu")
MEGABYTE = 1024 * 1024


def environment(home: Path) -> dict[str, str]:
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(("ZHUSHU_", "DJANGO_"))}
    return inherited | {"ZHUSHU_HOME": str(home)}


def copy_rows(database: sqlite3.Connection, table: str, where: str, **changes: str) -> None:
    columns = [name for _, name, *_ in database.execute(f"pragma table_info({table})")]
    values = ", ".join(changes.get(name, f'"{name}"') for name in columns)
    database.execute(f"insert into {table} select {values} from {table} where {where}")


def multiply(home: Path, times: int) -> None:
    with closing(sqlite3.connect(home / "library.sqlite3")) as database, database:
        step = database.execute("select max(max(e.id), max(w.id)) from library_edition e, library_work w").fetchone()[0]
        for copy in range(1, times):
            pk, work, edition = (f"{name} + {copy * step}" for name in ("id", "work_id", "edition_id"))
            title, author, slug = (f"{name} || '{copy}'" for name in ("title", "author", "slug"))
            copy_rows(database, "library_work", f"classic_id and id <= {step}", id=pk, title=title, author=author)
            copy_rows(database, "library_edition", f"base_id and id <= {step}", id=pk, work_id=work, slug=slug)
            copy_rows(database, "library_gloss", f"edition_id <= {step}", id="null", edition_id=edition)


def measure(home: Path, format: str) -> tuple[float, float, float]:
    """Megabytes written, peak megabytes resident, and seconds of CPU."""
    command = [*ZHUSHU, "export", "--format", format]
    with subprocess.Popen(command, env=environment(home), stdout=subprocess.PIPE) as process:
        assert process.stdout
        written = sum(map(len, iter(lambda: os.read(process.stdout.fileno(), MEGABYTE), b"")))
        _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    resident = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return written / MEGABYTE, resident / MEGABYTE, usage.ru_utime + usage.ru_stime


def count_glosses(home: Path) -> int:
    with closing(sqlite3.connect(home / "library.sqlite3")) as database:
        return database.execute("select count(*) from library_gloss").fetchone()[0]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--library", type=Path, metavar="HOME", help="copy this library rather than import the catalog")
    parser.add_argument("--formats", nargs="+", choices=LEXICON_FORMATS, default=["json"])
    parser.add_argument("--times", type=int, default=10)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        home = Path(folder)
        if args.library:
            with closing(
                sqlite3.connect(f"{args.library.resolve().as_uri()}/library.sqlite3?mode=ro", uri=True)
            ) as source:
                source.execute("vacuum into ?", [str(home / "library.sqlite3")])
            subprocess.run([*ZHUSHU, "token", "--list"], env=environment(home), check=True)  # migrates it
        else:
            catalog = Path(os.environ["ZHUSHU_SHARED"]) / "corpus" / "catalog.tsv"
            subprocess.run(
                [*ZHUSHU, "import", "--catalog", catalog], env=environment(home), check=True, stdout=sys.stderr
            )
        glosses = count_glosses(home)
        small = {format: measure(home, format) for format in args.formats}
        multiply(home, args.times)
        print(f"{glosses:,} glosses, then {count_glosses(home):,}")
        print(f"{'format':8}{'written, MB':>18}{'CPU, s':>18}{'peak memory, MB':>18}{'ratio':>8}")
        for format, (written, resident, seconds) in small.items():
            more_written, more_resident, more_seconds = measure(home, format)
            pairs = (
                f"{written:9.0f}{more_written:9.0f}{seconds:9.1f}{more_seconds:9.1f}{resident:9.0f}{more_resident:9.0f}"
            )
            print(f"{format:8}{pairs}{more_resident / resident:8.2f}", flush=True)


if __name__ == "__main__":
    main()
