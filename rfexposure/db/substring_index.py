"""A migration operation that lets PostgreSQL find three or more characters in a column without reading every row."""

import logging

from django.db import DatabaseError, migrations, transaction
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.migrations.state import StateApps

logger = logging.getLogger(__name__)


def index_substrings(table: str, column: str) -> migrations.RunPython:
    """The owner of a database may add pg_trgm to it. Where that fails, search gives the same answers, more slowly."""
    name = f"{table}_{column}_trigrams"

    def create(apps: StateApps, editor: BaseDatabaseSchemaEditor) -> None:
        if editor.connection.vendor != "postgresql":
            return
        try:
            with transaction.atomic(editor.connection.alias):
                editor.execute("CREATE EXTENSION IF NOT EXISTS pg_trgm")
                # With fastupdate, every search would also read through the changes since the last vacuum.
                editor.execute(
                    f"CREATE INDEX {name} ON {table} USING gin ({column} gin_trgm_ops) WITH (fastupdate=off)"
                )
        except DatabaseError as error:
            logger.warning("Search in %s has no index, because pg_trgm cannot be used: %s", table, error)

    def drop(apps: StateApps, editor: BaseDatabaseSchemaEditor) -> None:
        editor.execute(f"DROP INDEX IF EXISTS {name}")

    return migrations.RunPython(create, drop)
