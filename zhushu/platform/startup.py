"""Opens the library for a command: sets Django up, and creates or migrates the database on first use."""

import os

import django
from django.conf import settings
from django.db import DatabaseError, connection
from filelock import FileLock

from zhushu.text.errors import InputError

_MIGRATION_LOCK = 0x7A687574


def set_up_django() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "zhushu.platform.settings")
    django.setup()


def open_library() -> None:
    """Call it before importing anything that touches a model."""
    set_up_django()
    try:
        # Web and workers start together, on one machine or several, and only one of them may migrate.
        with FileLock(settings.ZHUSHU_HOME / "setup.lock"):
            if connection.vendor == "postgresql":
                _migrate_in_turn()
            else:
                _migrate()
    except DatabaseError as error:
        raise InputError(f"Cannot open the database: {' '.join(str(error).split())}") from error


def _migrate_in_turn() -> None:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [_MIGRATION_LOCK])
        try:
            _migrate()
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [_MIGRATION_LOCK])


def _migrate() -> None:
    from django.core.management import call_command
    from django.db.migrations.executor import MigrationExecutor

    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
