"""A table's rows as JSON lines, in a form that does not depend on the database."""

import base64
import json
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from django.db import connection
from django.db.models import Field, JSONField, Model, Value

from rfexposure.db.batches import in_batches

# A row can hold a snapshot of several megabytes.
_ROWS_PER_BATCH = 50
# By table: an unsent invitation or reset link would let whoever holds the backup into an account.
_WRITTEN_BLANK = {"accounts_mail": {"sealed_link"}}
_LAST_ID = {
    "sqlite": "SELECT seq FROM sqlite_sequence WHERE name = %(table)s",
    "postgresql": "SELECT pg_sequence_last_value(pg_get_serial_sequence(quote_ident(%(table)s), %(column)s))",
}
_SET_LAST_ID = {
    "sqlite": [
        "DELETE FROM sqlite_sequence WHERE name = %(table)s",
        "INSERT INTO sqlite_sequence (name, seq) VALUES (%(table)s, %(last_id)s)",
    ],
    "postgresql": ["SELECT setval(pg_get_serial_sequence(quote_ident(%(table)s), %(column)s), %(last_id)s)"],
}


def fields_by_column(model: type[Model]) -> "dict[str, Field[Any, Any]]":
    return {str(field.column): field for field in model._meta.local_concrete_fields}


def dump(model: type[Model]) -> Iterator[bytes]:
    secret = _WRITTEN_BLANK.get(model._meta.db_table, set())
    names = [Value("") if column in secret else field.attname for column, field in fields_by_column(model).items()]
    for row in in_batches(model._base_manager.values_list(*names), _ROWS_PER_BATCH):
        yield json.dumps(row, default=_as_text).encode() + b"\n"


def _as_text(value: object) -> str:
    """What a field's `to_python` reads back. Django's own encoder would cut times to the millisecond."""
    return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


def load(model: type[Model], columns: list[str], lines: Iterable[bytes]) -> None:
    """Plain SQL, because saving a model would stamp it with the present time."""
    fields = [fields_by_column(model)[column] for column in columns]
    quote = connection.ops.quote_name
    table = quote(model._meta.db_table)
    insert = f"INSERT INTO {table} ({', '.join(map(quote, columns))}) VALUES ({', '.join(['%s'] * len(columns))})"
    rows = ([_for_database(*cell) for cell in zip(fields, json.loads(line), strict=True)] for line in lines)
    with connection.cursor() as cursor:
        # A migration may have put rows there.
        cursor.execute(f"DELETE FROM {table}")
        while batch := list(islice(rows, _ROWS_PER_BATCH)):
            cursor.executemany(insert, batch)


def _for_database(field: "Field[Any, Any]", value: Any) -> Any:
    if value is None:
        is_json_null = isinstance(field, JSONField) and not field.null
        return field.get_db_prep_value(None, connection) if is_json_null else None
    return field.get_db_prep_save(field.to_python(value), connection)


def last_id(model: type[Model]) -> int:
    """Ids are never given out twice: the audit trail names deleted records by theirs."""
    if model._meta.auto_field is None:
        return 0
    with connection.cursor() as cursor:
        cursor.execute(_LAST_ID[connection.vendor], _sequence_of(model))
        (counted,) = cursor.fetchone() or (0,)
    highest = model._base_manager.order_by("pk").values_list("pk", flat=True).last()
    return int(max(counted or 0, highest or 0))


def set_last_id(model: type[Model], last_id: int) -> None:
    if last_id:
        with connection.cursor() as cursor:
            for statement in _SET_LAST_ID[connection.vendor]:
                cursor.execute(statement, _sequence_of(model) | {"last_id": last_id})


def _sequence_of(model: type[Model]) -> dict[str, Any]:
    return {"table": model._meta.db_table, "column": model._meta.pk.column}
