"""A migration operation with which the database itself refuses to change or delete a table's rows.

SQLite drops a table's triggers whenever a migration rebuilds the table, so such a migration must end with this
operation again. The tests fail if a guard is missing.
"""

from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.migrations.state import StateApps

_POSTGRESQL_FUNCTION = """
CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION USING MESSAGE = TG_TABLE_NAME || ' is a permanent record', ERRCODE = 'restrict_violation';
END $$
"""


def make_permanent(table: str, when: str = "true") -> migrations.RunPython:
    """`when` is an SQL condition on the row OLD that picks the rows to guard."""

    def remove(apps: StateApps, editor: BaseDatabaseSchemaEditor) -> None:
        on_table = f" ON {table}" if editor.connection.vendor == "postgresql" else ""
        for event in ("update", "delete", "truncate"):
            editor.execute(f"DROP TRIGGER IF EXISTS {table}_no_{event}{on_table}")

    def install(apps: StateApps, editor: BaseDatabaseSchemaEditor) -> None:
        remove(apps, editor)
        if editor.connection.vendor == "postgresql":
            action = "EXECUTE FUNCTION refuse_change()"
            editor.execute(_POSTGRESQL_FUNCTION)
            editor.execute(f"CREATE TRIGGER {table}_no_truncate BEFORE TRUNCATE ON {table} {action}")
        else:
            action = f"BEGIN SELECT RAISE(ABORT, '{table} is a permanent record'); END"
        for event in ("update", "delete"):
            editor.execute(
                f"CREATE TRIGGER {table}_no_{event} BEFORE {event} ON {table} FOR EACH ROW WHEN ({when}) {action}"
            )

    return migrations.RunPython(install, remove)
