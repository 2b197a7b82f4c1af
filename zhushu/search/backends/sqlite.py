"""The embedded back end. Each index is an SQLite file of its own, whatever the library's database is."""

import json
import re
import sqlite3
import time
from collections.abc import Collection, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from django.utils.translation import gettext as _
from filelock import FileLock

from zhushu.search.backends.base import (
    GROUPED_DEFINITION,
    INDEX_SUFFIX,
    POSITION_BITS,
    Contents,
    GlossGroup,
    Slice,
    new_index_suffix,
)
from zhushu.search.backends.sqlite_query import select
from zhushu.search.errors import IndexGoneError, QueryError, SearchUnavailableError
from zhushu.search.query import Query
from zhushu.search.records import Entry, Record, checksum
from zhushu.text.folding import fold

# Writers take turns a batch at a time, so a wait this long means that something is wrong.
_BUSY_SECONDS = 60
# The processor time that counting one query may take. Only many wide wildcards or NEARs on common words come close.
COUNTING_SECONDS = 3
_STEPS_BETWEEN_CHECKS = 50_000
_LAST_POSITION = (1 << POSITION_BITS) - 1
_LAST_ROW = (1 << 63) - 1
# Up to about one edition's sections, seeking each is quicker than one pass over the hits of the whole library.
_FEW_SECTIONS = 16
_LISTED = "(SELECT value FROM json_each(?))"
_SCHEMA = f"""
PRAGMA journal_mode = WAL;
CREATE VIRTUAL TABLE words USING fts5(spaced, content='', columnsize=0, tokenize='ascii');
CREATE TABLE tokens (id INTEGER PRIMARY KEY, folded TEXT NOT NULL, exact TEXT NOT NULL);
CREATE TABLE records (id INTEGER PRIMARY KEY, checksum INTEGER NOT NULL, record TEXT NOT NULL);
CREATE TABLE glosses (
    id INTEGER PRIMARY KEY, key TEXT, term_key TEXT,
    term TEXT, classic_start INTEGER, classic_end INTEGER, passage TEXT, kind TEXT, definition TEXT
);
CREATE INDEX glosses_by_term ON glosses (id >> {POSITION_BITS}, term_key);
"""


class SqliteBackend:
    """A row id is a section's number followed by a position, so hits are counted and paged without reading a row."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder.absolute()
        self._alias = self._folder / "current"

    def describe(self) -> str:
        if index := self.current():
            with self._open(index) as database:
                database.execute("SELECT rowid FROM words WHERE words MATCH '之' LIMIT 1").fetchall()
        return f"SQLite {sqlite3.sqlite_version} (FTS5) in {self._folder}"

    def current(self) -> str | None:
        name = ""
        # A rebuild may swap the alias and delete the old file between the two steps.
        while name != (name := self._read_alias()):
            if re.fullmatch(INDEX_SUFFIX, name) and self._path(name).exists():
                return name
        return None

    def indexes(self) -> list[str]:
        return [path.stem for path in self._folder.glob("*.sqlite3") if re.fullmatch(INDEX_SUFFIX, path.stem)]

    def create(self) -> str:
        self._folder.mkdir(parents=True, exist_ok=True)
        index = new_index_suffix()
        self._path(index).touch()
        with self._open(index) as database:
            database.executescript(_SCHEMA)
        return index

    def swap(self, old: str | None, new: str) -> bool:
        with FileLock(self._folder / "current.lock"):
            if self.current() != old or not self._path(new).exists():
                return False
            draft = self._alias.with_suffix(".new")
            draft.write_text(new, "ascii")
            draft.replace(self._alias)
            return True

    def destroy(self, index: str) -> None:
        # Windows keeps a file that a search still has open; the next rebuild removes it.
        with suppress(PermissionError):
            for ending in ("", "-wal", "-shm"):
                Path(f"{self._path(index)}{ending}").unlink(missing_ok=True)

    def write(self, index: str, entries: Sequence[Entry]) -> None:
        rows = sorted((_row_id(entry.section, entry.position), entry) for entry in entries)
        words = [(row_id, " ".join(entry.folded)) for row_id, entry in rows]
        records = [(row_id, checksum(dumped := entry.record.dump()), dumped) for row_id, entry in rows]
        glosses = [(row_id, *_gloss_columns(entry.record)) for row_id, entry in rows if entry.record.key]
        with self._open(index) as database, database:
            database.execute("BEGIN IMMEDIATE")
            _delete(database, [row_id for row_id, _entry in rows])
            database.executemany("INSERT INTO tokens VALUES (?, ?, ?)", [(i, e.folded, e.exact) for i, e in rows])
            database.executemany("INSERT INTO records VALUES (?, ?, ?)", records)
            database.executemany("INSERT INTO glosses VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", glosses)
            database.executemany("INSERT INTO words (rowid, spaced) VALUES (?, ?)", words)

    def delete(self, index: str, section: int, positions: Sequence[int]) -> None:
        with self._open(index) as database, database:
            database.execute("BEGIN IMMEDIATE")
            _delete(database, [_row_id(section, position) for position in positions])

    def refresh(self, index: str) -> None:
        """A commit is seen at once."""

    def count(self, index: str, query: Query, sections: Collection[int]) -> dict[int, int]:
        hits = select(query)
        sql = f"SELECT words.rowid >> {POSITION_BITS}, count(*) {hits.sql} AND words.rowid BETWEEN ? AND ? GROUP BY 1"
        counts: dict[int, int] = {}
        with self._open(index) as database:
            deadline = time.thread_time() + COUNTING_SECONDS
            database.set_progress_handler(lambda: time.thread_time() > deadline, _STEPS_BETWEEN_CHECKS)
            for ends in map(_ends, sections) if len(sections) <= _FEW_SECTIONS else [(0, _LAST_ROW)]:
                counts.update(database.execute(sql, [*hits.parameters, *ends]))
        return {section: counts[section] for section in sections if section in counts}

    def fetch(self, index: str, query: Query, slices: Sequence[Slice]) -> list[list[Record]]:
        hits = select(query)
        page = f"SELECT words.rowid {hits.sql} AND words.rowid BETWEEN ? AND ? ORDER BY words.rowid LIMIT ? OFFSET ?"
        sql = f"SELECT record FROM records WHERE id IN ({page}) ORDER BY id"
        with self._open(index) as database:
            return [
                [Record.load(row[0]) for row in database.execute(sql, [*hits.parameters, *_ends(section), limit, skip])]
                for section, skip, limit in slices
            ]

    def find_glosses(self, index: str, sections: Collection[int], keys: Collection[str]) -> list[Entry]:
        sql = f"SELECT id, record FROM glosses JOIN records USING (id) WHERE id BETWEEN ? AND ? AND key IN {_LISTED}"
        with self._open(index) as database:
            return [
                Entry.of(section, row_id & _LAST_POSITION, Record.load(record))
                for section in sections
                for row_id, record in database.execute(sql, [*_ends(section), json.dumps(list(keys))])
            ]

    def group_glosses(self, index: str, sections: Collection[int], term_key: str) -> list[GlossGroup]:
        section = f"id >> {POSITION_BITS}"
        group = f"{section}, term, classic_start, classic_end, passage, kind, definition"
        sql = f"SELECT {group}, count(*) FROM glosses WHERE {section} IN {_LISTED} AND term_key = ? GROUP BY {group}"
        with self._open(index) as database:
            return [GlossGroup(*row) for row in database.execute(sql, [json.dumps(list(sections)), term_key])]

    def contents(self, index: str, sections: Collection[int]) -> Contents:
        sql = "SELECT count(*), coalesce(sum(checksum), 0) FROM records WHERE id BETWEEN ? AND ?"
        with self._open(index) as database:
            rows = [database.execute(sql, _ends(section)).fetchone() for section in sections]
        return Contents(sum(row[0] for row in rows), sum(row[1] for row in rows))

    def _read_alias(self) -> str:
        try:
            return self._alias.read_text("ascii", errors="replace")
        except FileNotFoundError:
            return ""

    def _path(self, index: str) -> Path:
        return self._folder / f"{index}.sqlite3"

    @contextmanager
    def _open(self, index: str) -> Iterator[sqlite3.Connection]:
        """A connection for one call: it opens in well under a millisecond, and no thread or fork can share it."""
        path = self._path(index)
        try:
            uri = f"{path.as_uri()}?mode=rw"
            with closing(sqlite3.connect(uri, _BUSY_SECONDS, isolation_level=None, uri=True)) as database:
                yield database
        except sqlite3.DatabaseError as error:
            if getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_INTERRUPT:
                message = _("This query takes over %(limit)d seconds. Use rarer words, or fewer wildcards and NEARs.")
                raise QueryError(message % {"limit": COUNTING_SECONDS}) from error
            if not path.exists():
                raise IndexGoneError(f"The search index {path} was removed.") from error
            raise SearchUnavailableError(
                f"Cannot use the search index {path}: {error}. If it is damaged, run `zhushu reindex`."
            ) from error


def _row_id(section: int, position: int) -> int:
    return section << POSITION_BITS | position


def _ends(section: int) -> tuple[int, int]:
    return _row_id(section, 0), _row_id(section, _LAST_POSITION)


def _gloss_columns(gloss: Record) -> tuple[str | int, ...]:
    place = (gloss.term, gloss.classic_start, gloss.classic_end, gloss.passage)
    return (gloss.key, fold(gloss.term), *place, gloss.kind, gloss.definition[:GROUPED_DEFINITION])


def _delete(database: sqlite3.Connection, row_ids: list[int]) -> None:
    listed = [json.dumps(row_ids)]
    # An FTS5 table that keeps no text must be told the tokens of each row that it is to forget.
    rows = database.execute(f"SELECT id, folded FROM tokens WHERE id IN {_LISTED} ORDER BY id", listed).fetchall()
    if rows:
        forgotten = [(row_id, " ".join(folded)) for row_id, folded in rows]
        database.executemany("INSERT INTO words (words, rowid, spaced) VALUES ('delete', ?, ?)", forgotten)
        for table in ("tokens", "records", "glosses"):
            database.execute(f"DELETE FROM {table} WHERE id IN {_LISTED}", listed)
