import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

import msgspec
from django.db import connection, transaction
from django.db.models import Model
from django.utils import timezone

from rfexposure import __version__
from rfexposure.errors import Refused
from rfexposure.operations.backup import rows, schema
from rfexposure.operations.backup.archive import FORMAT, MANIFEST_NAME, File, Manifest, Table, table_member
from rfexposure.operations.integrity import stored_files
from rfexposure.storage import file_store
from rfexposure.storage.private_files import written_whole


def write_backup(path: Path) -> Manifest:
    with written_whole(path) as target, ZipFile(target, "w", ZIP_DEFLATED) as archive:
        with _one_moment():
            created_at, migrations = timezone.now(), schema.applied_migrations()
            if not migrations:
                raise Refused("There is nothing to back up. Check RFEXPOSURE_DATA_DIR and DATABASE_URL.")
            if not schema.are_known(migrations):
                raise Refused("A newer release has migrated this database. Make the backup with that release.")
            apps = schema.apps_at(migrations)
            tables = [_write_table(archive, model) for model in schema.models_by_table(apps).values()]
            wanted = stored_files(apps)
        # A file is stored before its row and never changes, so it can be read after that moment has passed.
        files, left_out = [], []
        for stored, description in wanted.items():
            file = File(*stored)
            try:
                archive.writestr(file.member, file_store.get(*stored), ZIP_STORED)
                files.append(file)
            except file_store.DamagedFile as damage:
                left_out.append(f"{description}: {damage}")
        manifest = Manifest(
            format=FORMAT,
            release=__version__,
            created_at=created_at,
            migrations=migrations,
            tables=tables,
            files=files,
            left_out=left_out,
        )
        archive.writestr(MANIFEST_NAME, msgspec.json.format(msgspec.json.encode(manifest)))
    return manifest


@contextmanager
def _one_moment() -> Iterator[None]:
    """Every query within sees the database as the first did, and no writer has to wait."""
    if connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
        return
    # Not `atomic`, whose immediate transaction would take SQLite's one write lock.
    with connection.cursor() as cursor:
        cursor.execute("BEGIN DEFERRED")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _write_table(archive: ZipFile, model: type[Model]) -> Table:
    name, digest, count = model._meta.db_table, hashlib.sha256(), 0
    with archive.open(table_member(name), "w", force_zip64=True) as member:
        for line in rows.dump(model):
            member.write(line)
            digest.update(line)
            count += 1
    columns = list(rows.fields_by_column(model))
    return Table(name=name, columns=columns, rows=count, last_id=rows.last_id(model), sha256=digest.hexdigest())
