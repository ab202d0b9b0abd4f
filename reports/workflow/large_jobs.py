"""Keeps a process within its memory when the largest EUTs are submitted, approved and printed."""

import ctypes
import gc
import platform
from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock
from typing import Any

from reports.models import Revision
from reports.snapshot import is_packed
from rfexposure.equipment.models import Eut
from rfexposure.equipment.worksheet import desks

LARGE_ABOVE_ROWS = 3000
_RETURNED_ABOVE_BYTES = 2**20
# From malloc.h
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3
_turn = RLock()


@contextmanager
def room_for(subject: Eut | Revision) -> Iterator[None]:
    """Large jobs take turns, since each needs some hundreds of megabytes. Small ones never wait.

    Hold no database lock while waiting here.
    """
    if not _is_large(subject):
        yield
        return
    with _turn:
        desks.forget_larger_than(LARGE_ABOVE_ROWS)
        # An earlier request's result may still hang in a cycle of model instances or template contexts.
        gc.collect()
        _return_free_memory()
        yield


def _return_free_memory() -> None:
    """Left to itself, glibc keeps the large buffers that a thread has freed for that thread's next use."""
    if platform.libc_ver()[0] == "glibc":
        libc = ctypes.CDLL(None)
        for setting in (_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD):
            libc.mallopt(setting, _RETURNED_ABOVE_BYTES)
        libc.malloc_trim(0)


def _is_large(subject: Eut | Revision) -> bool:
    if isinstance(subject, Revision):
        return is_packed(subject.snapshot_json) if subject.is_frozen else _is_large(subject.report.eut)
    declaration: dict[str, Any] = subject.declaration
    modes = sum(len(radio.get("modes", ())) for radio in declaration.get("radios", ()))
    return modes * len(declaration.get("standards", ())) * len(declaration.get("conditions", ())) > LARGE_ABOVE_ROWS
