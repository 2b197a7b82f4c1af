"""Inserts many rows at once. `bulk_create` spends more time preparing values than a whole analysis takes."""

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections, models


def insert_rows(model: type[models.Model], rows: Iterable[Mapping[str, Any]]) -> None:
    """Each row gives every column but the automatic id."""
    fields = [field for field in model._meta.concrete_fields if not isinstance(field, models.AutoField)]
    names = [field.attname for field in fields]
    insert_values(model, fields, ([row[name] for name in names] for row in rows))


def insert_values(
    model: type[models.Model],
    fields: Sequence["models.Field[Any, Any]"],
    rows: Iterable[list[Any]],
    using: str = DEFAULT_DB_ALIAS,
) -> None:
    """Each row is a list of the values of `fields`, which this changes in place."""
    connection = connections[using]
    adapters: list[tuple[int, Callable[[Any], Any]]] = []
    for index, field in enumerate(fields):
        if isinstance(field, models.JSONField):
            adapters.append((index, json.JSONEncoder(ensure_ascii=False).encode))
        elif isinstance(field, models.DateTimeField):
            adapters.append((index, connection.ops.adapt_datetimefield_value))

    def adapted(row: list[Any]) -> list[Any]:
        for index, adapt in adapters:
            if row[index] is not None:
                row[index] = adapt(row[index])
        return row

    quote = connection.ops.quote_name
    target = f"{quote(model._meta.db_table)} ({', '.join(quote(str(field.column)) for field in fields)})"
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(adapted(row))
        else:
            statement = f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(fields))})"
            cursor.executemany(statement, map(adapted, rows))  # type: ignore[arg-type]
