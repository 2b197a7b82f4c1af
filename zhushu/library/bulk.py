"""Inserts many rows at once. `bulk_create` spends more time preparing values than a whole analysis takes."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

from django.db import connection, models


def insert_rows(model: type[models.Model], rows: Iterable[Mapping[str, Any]]) -> None:
    """Each row gives every column but the automatic id, as a string, number, boolean, null or JSON value."""
    columns = [field for field in model._meta.concrete_fields if not isinstance(field, models.AutoField)]
    names = [(field.attname, isinstance(field, models.JSONField)) for field in columns]
    values = (
        [json.dumps(row[name], ensure_ascii=False) if is_json else row[name] for name, is_json in names] for row in rows
    )
    quote = connection.ops.quote_name
    target = f"{quote(model._meta.db_table)} ({', '.join(quote(str(field.column)) for field in columns)})"
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in values:
                    copy.write_row(row)
        else:
            cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(columns))})", values)
