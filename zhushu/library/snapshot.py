"""A consistent view of the database for a long read, which keeps no writer waiting."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection, transaction


@contextmanager
def snapshot() -> Iterator[None]:
    if connection.in_atomic_block:
        yield
    elif connection.vendor == "postgresql":
        with transaction.atomic():
            connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
    else:
        # Not `atomic`, which is set to take SQLite's one write lock.
        connection.cursor().execute("BEGIN DEFERRED")
        try:
            yield
        finally:
            if connection.connection is not None:
                connection.connection.rollback()
