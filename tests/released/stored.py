"""What ce384b0 itself stored for a small lab, as record.py tells. Every account's password is `cast.PASSWORD`."""

import json
import lzma
import shutil
import sqlite3
from contextlib import closing, contextmanager
from pathlib import Path

FOLDER = Path(__file__).with_name("ce384b0")
BACKUP = FOLDER / "backup.zip"
EXPORTS = {path.suffix[1:]: path for path in sorted(FOLDER.glob("exports/*"))}
PDFS = sorted(FOLDER.glob("files/documents/*/*.pdf"))
# By standing or state: superseded, current, withdrawn, draft, in review, sent back, approved.
REVISION_IDS = json.loads((FOLDER / "revisions.json").read_text())


def database_bytes():
    return lzma.decompress((FOLDER / "db.sqlite3.xz").read_bytes())


def copy_data_folder(data_dir):
    """As the release left it, but for its keys."""
    shutil.copytree(FOLDER / "files", data_dir / "files")
    (data_dir / "db.sqlite3").write_bytes(database_bytes())


@contextmanager
def database():
    content = bytearray(database_bytes())
    # These two bytes name the write-ahead log, which a database in memory cannot have.
    content[18:20] = b"\1\1"
    with closing(sqlite3.connect(":memory:")) as connection:
        connection.deserialize(content)
        yield connection


def snapshot_json(name):
    with database() as connection:
        query = "SELECT snapshot_json FROM reports_revision WHERE id = ?"
        return connection.execute(query, [REVISION_IDS[name]]).fetchone()[0]


def issued_pdf(name, kind="report"):
    with database() as connection:
        query = "SELECT sha256 FROM reports_document WHERE revision_id = ? AND kind = ?"
        (sha256,) = connection.execute(query, [REVISION_IDS[name], kind]).fetchone()
    return next(path for path in PDFS if path.stem == sha256).read_bytes()


def images():
    return {path.name: path.read_bytes() for path in FOLDER.glob("files/images/*/*")}
