"""Files that only this account may read, and that appear whole or not at all."""

import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO


def ensure_folder(folder: Path) -> Path:
    # Not `parents=True`, which would leave the folders above open to everyone.
    if not folder.parent.exists():
        ensure_folder(folder.parent)
    folder.mkdir(mode=0o700, exist_ok=True)
    return folder


def ensure_file(path: Path) -> Path:
    ensure_folder(path.parent)
    with suppress(FileExistsError):
        path.touch(mode=0o600, exist_ok=False)
    return path


@contextmanager
def written_whole(path: Path, *, replace: bool = True) -> Iterator[IO[bytes]]:
    """Yield a file that takes the name `path` once it is complete and on disk."""
    descriptor, partial_name = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.", suffix=".partial")
    try:
        with os.fdopen(descriptor, "wb") as partial:
            yield partial
            partial.flush()
            os.fsync(descriptor)
        (os.replace if replace else os.link)(partial_name, path)
    finally:
        Path(partial_name).unlink(missing_ok=True)
    _sync_folder(path.parent)


def read_or_create(path: Path, generate: Callable[[], bytes]) -> bytes:
    """Return the file's content. Processes that start together all get the content of the first to write."""
    if not path.exists():
        ensure_folder(path.parent)
        with suppress(FileExistsError), written_whole(path, replace=False) as candidate:
            candidate.write(generate())
    return path.read_bytes()


def _sync_folder(folder: Path) -> None:
    # Windows and some network file systems cannot sync a folder.
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
