from contextlib import suppress
from pathlib import Path
from zipfile import ZipFile

from django.core.files.storage import default_storage
from django.core.management.sql import emit_post_migrate_signal
from django.db import DatabaseError, connection, transaction

from rfexposure.errors import Refused
from rfexposure.operations.backup import rows, schema
from rfexposure.operations.backup.archive import File, Manifest, later_release, opened
from rfexposure.storage import file_store

# Migrating, or merely trying to sign in, puts rows in these. A lab's own report form cannot be there without a user.
_BOOKKEEPING_APPS = {"auth", "axes", "contenttypes", "report_forms", "sessions"}


def restore(path: Path) -> Manifest:
    """Rebuild the database as the backup's release had it, load it, and migrate it, all in one transaction."""
    with opened(path) as (archive, manifest):
        if not schema.are_known(manifest.migrations):
            raise later_release(manifest.release)
        # SQLite can alter tables inside a transaction only if its checks were switched off before it began.
        with connection.constraint_checks_disabled(), transaction.atomic():
            _require_empty()
            schema.rebuild_at(manifest.migrations)
            _load_tables(archive, manifest)
            schema.migrate()
            # Content types and permissions for any new models.
            emit_post_migrate_signal(verbosity=0, interactive=False, db=connection.alias)
            _store_files(archive, manifest.files)
    return manifest


def _require_empty() -> None:
    migrations = schema.applied_migrations()
    if not schema.are_known(migrations):
        raise Refused("This database belongs to a newer release or to another application.")
    for table, model in schema.models_by_table(schema.apps_at(migrations)).items():
        if model._meta.app_label not in _BOOKKEEPING_APPS and model._base_manager.exists():
            raise Refused(
                f"This installation is not empty: {table} has rows. "
                "Restore into a new RFEXPOSURE_DATA_DIR and an empty database."
            )


def _load_tables(archive: ZipFile, manifest: Manifest) -> None:
    models = schema.models_by_table(schema.apps_at(manifest.migrations))
    expected = {name: set(rows.fields_by_column(model)) for name, model in models.items()}
    found = {table.name: set(table.columns) for table in manifest.tables}
    if odd := [name for name in expected | found if expected.get(name) != found.get(name)]:
        raise Refused(f"The backup's table {odd[0]} does not fit the migrations that the backup names.")
    for table in manifest.tables:
        try:
            with archive.open(table.member) as lines:
                rows.load(models[table.name], table.columns, lines)
        except DatabaseError as error:
            raise Refused(f"This database does not take a row of {table.name}: {error}") from None
        rows.set_last_id(models[table.name], table.last_id)
    try:
        connection.check_constraints()
    except DatabaseError as error:
        raise Refused(f"The backup's rows do not fit together: {error}") from None


def _store_files(archive: ZipFile, files: list[File]) -> None:
    added = []
    try:
        for file in files:
            if not default_storage.exists(file_store.name_of(file.folder, file.sha256)):
                added.append(file)
            file_store.put(file.folder, archive.read(file.member))
    except BaseException:
        # The first failure is the one to report, and storage that has failed may fail again here.
        with suppress(Exception):
            for file in added:
                file_store.remove_unused(file.folder, file.sha256)
        raise
