"""A token locks after a few wrong PINs, and issuing is tried again and again. So a refused PIN is remembered."""

import hashlib
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path

from reports.signing.errors import SigningError


class PinMemory:
    """It is kept in files, so that it holds for every worker on the host, and through a restart."""

    WAY_OUT = "If the PIN that is set is right, run: rfexposure checksigning --retry-pin"
    REFUSED = f"The token refused the PIN. It is not tried again, or the token would lock. Correct it. {WAY_OUT}"

    def __init__(self, folder: Path, credentials: str) -> None:
        self._folder, self._mark = folder, folder / f"refused-{_disguised(credentials)}"

    @property
    def is_refused(self) -> bool:
        return self._mark.exists()

    def remember(self) -> None:
        self._mark.touch(0o600)

    def forget(self) -> None:
        self._mark.unlink(missing_ok=True)

    @contextmanager
    def held(self) -> Iterator["PinMemory"]:
        """One process at a time, or several would each try the PIN before the first had been refused."""
        try:
            self._folder.mkdir(0o700, parents=True, exist_ok=True)
            lock = (self._folder / "lock").open("w")
        except OSError as error:
            raise SigningError(f"The folder {self._folder} cannot be written: {error.strerror}.") from error
        with lock:
            if sys.platform != "win32":
                import fcntl

                fcntl.flock(lock, fcntl.LOCK_EX)
            yield self


@lru_cache(maxsize=4)
def _disguised(credentials: str) -> str:
    """A slow hash, since a mistyped PIN is close to the right one."""
    return hashlib.scrypt(credentials.encode(), salt=b"rfexposure refused PIN", n=2**14, r=8, p=1, dklen=16).hex()
