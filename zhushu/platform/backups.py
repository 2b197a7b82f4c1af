"""A whole library as one zip file that either database can load: a manifest, and a JSON Lines file for each table.

The manifest names the migrations that the tables were at. A backup from an older release is loaded into a scratch
database at those migrations and migrated there, so every release reads every earlier backup.
"""

import base64
import io
import json
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any

from django.apps import apps
from django.apps.registry import Apps
from django.core.management.color import no_style
from django.db import DEFAULT_DB_ALIAS, IntegrityError, connections, models, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.utils import ConnectionHandler

from zhushu import __version__
from zhushu.library.bulk import insert_values
from zhushu.library.snapshot import snapshot
from zhushu.text.errors import InputError

FORMAT, VERSION = "zhushu-backup", 1
# The search index is rebuilt instead, and sessions and failed sign-ins are not worth keeping.
_KEPT_APPS = ("library", "lexicon", "pipeline", "web")
_SCRATCH = "scratch"

Progress = Callable[[float], object]


def write_backup(path: Path, progress: Progress = lambda share: None) -> None:
    """The file appears whole or not at all, readable by its owner alone: it holds password hashes."""
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".zhushu-") as folder:
        draft = Path(folder) / "backup"
        draft.touch(mode=0o600)
        with snapshot():
            _dump(draft, DEFAULT_DB_ALIAS, progress)
        draft.replace(path)


def load_backup(path: Path, progress: Progress = lambda share: None) -> None:
    """Replaces all that the database holds, in one transaction."""
    try:
        with zipfile.ZipFile(path) as archive, tempfile.TemporaryDirectory() as folder:
            manifest = _manifest(archive)
            if {tuple(node) for node in manifest["migrations"]} == set(_current_migrations()):
                _load(archive, DEFAULT_DB_ALIAS, apps, progress)
            else:
                load_backup(_upgraded(archive, Path(folder)), progress)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, LookupError, TypeError, ValueError, IntegrityError) as error:
        raise InputError(f"{path} is damaged or is not a Zhushu backup ({error}). Nothing was changed.") from error


def _tables(registry: Apps) -> list[type[models.Model]]:
    return [
        model
        for model in registry.get_models(include_auto_created=True)
        if model._meta.app_label in _KEPT_APPS or model._meta.label_lower == "auth.user"
    ]


def _current_migrations() -> list[tuple[str, str]]:
    return [node for node in MigrationLoader(None).graph.leaf_nodes() if node[0] in (*_KEPT_APPS, "auth")]


def _dump(path: Path, using: str, progress: Progress) -> None:
    counts = {model: model._base_manager.using(using).count() for model in _tables(apps)}
    manifest: dict[str, Any] = {"format": FORMAT, "version": VERSION, "zhushu": __version__, "tables": {}}
    manifest["migrations"] = _current_migrations()
    encode = json.JSONEncoder(ensure_ascii=False, default=_encode).encode
    done = 0
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for model, count in counts.items():
            label, fields = model._meta.label_lower, model._meta.concrete_fields
            columns = [field.attname for field in fields]
            manifest["tables"][label] = {"columns": columns, "rows": count}
            # A row of these two tables is a whole book.
            chunk = 4 if label in ("library.sourcefile", "library.text") else 2000
            rows = model._base_manager.using(using).order_by("pk").values_list(*columns).iterator(chunk)
            with io.TextIOWrapper(archive.open(f"{label}.jsonl", "w", force_zip64=True), "utf-8", newline="\n") as out:
                out.writelines(encode(row) + "\n" for row in rows)
            done += count
            progress(done / max(1, sum(counts.values())))
        archive.writestr("manifest.json", json.dumps(manifest, indent=1))


def _encode(value: datetime | bytes | memoryview) -> str:
    return value.isoformat() if isinstance(value, datetime) else base64.b64encode(value).decode()


def _manifest(archive: zipfile.ZipFile) -> dict[str, Any]:
    manifest: dict[str, Any] = json.loads(archive.read("manifest.json"))
    if manifest["format"] != FORMAT:
        raise ValueError("its manifest names another format")
    known = MigrationLoader(None).graph.nodes
    if manifest["version"] > VERSION or any(tuple(node) not in known for node in manifest["migrations"]):
        raise InputError(f"This backup was made by a newer Zhushu ({manifest['zhushu']}). Upgrade this one first.")
    return manifest


def _load(archive: zipfile.ZipFile, using: str, registry: Apps, progress: Progress) -> None:
    tables, connection = _manifest(archive)["tables"], connections[using]
    kept = _tables(registry)
    # Sessions go too: their user ids would name other people now.
    emptied = [model._meta.db_table for model in registry.get_models() if model in kept or _is_session(model)]
    done, total = 0, max(1, sum(table["rows"] for table in tables.values()))
    with transaction.atomic(using), connection.cursor() as cursor:
        for statement in connection.ops.sql_flush(no_style(), emptied, allow_cascade=True):
            cursor.execute(statement)
        for model in kept:
            table = tables[model._meta.label_lower]
            by_name = {field.attname: field for field in model._meta.concrete_fields}
            fields = [by_name[name] for name in table["columns"]]
            insert_values(model, fields, _rows(archive, model._meta.label_lower, fields), using)
            if model._base_manager.using(using).count() != table["rows"]:
                raise ValueError(f"rows of {model._meta.label_lower} are missing")
            done += table["rows"]
            progress(done / total)
        for statement in connection.ops.sequence_reset_sql(no_style(), kept):
            cursor.execute(statement)


def _is_session(model: type[models.Model]) -> bool:
    return model._meta.app_label == "sessions"


def _rows(archive: zipfile.ZipFile, label: str, fields: list["models.Field[Any, Any]"]) -> Iterator[list[Any]]:
    encoded = [(i, f) for i, f in enumerate(fields) if isinstance(f, models.DateTimeField | models.BinaryField)]
    with io.TextIOWrapper(archive.open(f"{label}.jsonl"), "utf-8", newline="\n") as lines:
        for line in lines:
            row = json.loads(line)
            if len(row) != len(fields):
                raise ValueError(f"a row of {label} has the wrong number of columns")
            for index, field in encoded:
                row[index] = field.to_python(row[index])
            yield row


def _upgraded(archive: zipfile.ZipFile, folder: Path) -> Path:
    """A copy of an older release's backup, at today's migrations."""
    with _scratch_database(folder / "scratch.sqlite3"):
        old = [tuple(node) for node in _manifest(archive)["migrations"]]
        state = MigrationExecutor(connections[_SCRATCH]).migrate(old)
        _load(archive, _SCRATCH, state.apps, lambda share: None)
        MigrationExecutor(connections[_SCRATCH]).migrate(list(_current_migrations()))
        _dump(folder / "upgraded.zip", _SCRATCH, lambda share: None)
    return folder / "upgraded.zip"


@contextmanager
def _scratch_database(path: Path) -> Iterator[None]:
    database = {"ENGINE": "django.db.backends.sqlite3", "NAME": str(path)}
    connections[_SCRATCH] = ConnectionHandler({DEFAULT_DB_ALIAS: {}, _SCRATCH: database}).create_connection(_SCRATCH)
    try:
        yield
    finally:
        connections[_SCRATCH].close()
        del connections[_SCRATCH]
