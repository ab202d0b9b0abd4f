"""Keeps a process within its memory when the largest EUTs are submitted, approved and printed."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock
from typing import Any

from reports.models import Revision
from reports.snapshot import is_packed
from rfexposure.equipment.models import Eut

LARGE_ABOVE_ROWS = 3000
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
        # An earlier request's result may still hang in a cycle of model instances or template contexts.
        gc.collect()
        yield


def _is_large(subject: Eut | Revision) -> bool:
    if isinstance(subject, Revision):
        return is_packed(subject.snapshot_json) if subject.is_frozen else _is_large(subject.report.eut)
    declaration: dict[str, Any] = subject.declaration
    modes = sum(len(radio.get("modes", ())) for radio in declaration.get("radios", ()))
    return modes * len(declaration.get("standards", ())) * len(declaration.get("conditions", ())) > LARGE_ABOVE_ROWS
