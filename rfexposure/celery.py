"""The Celery application, and the one way that work is handed to it."""

import logging
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from typing import Any

from celery import Celery, signals
from django.db import transaction

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "rfexposure.settings")

logger = logging.getLogger(__name__)
_SLOW_FAILURE_S = 1
_REST_S = 2
_queueing = ContextVar("queueing", default=True)
_rest_until = 0.0


def configured(celery: Celery) -> Celery:
    celery.config_from_object("django.conf:settings", namespace="CELERY")
    celery.autodiscover_tasks()
    return celery


app = configured(Celery("rfexposure"))


@signals.setup_logging.connect
def _keep_the_logging_of_settings(**_: object) -> None:
    """Celery sets up no logging of its own when this signal has a receiver."""


def queue_after_commit(task: Any, *arguments: object) -> None:
    """Wake a worker once the transaction commits. A broker that is down never fails the caller's change."""
    if is_queueing():
        transaction.on_commit(partial(_queue, task, arguments))


def is_queueing() -> bool:
    """False within `nothing_queued`."""
    return _queueing.get()


@contextmanager
def nothing_queued() -> Iterator[None]:
    """Within this, no email is sent and no worker is woken."""
    token = _queueing.set(False)
    try:
        yield
    finally:
        _queueing.reset(token)


def _queue(task: Any, arguments: tuple[object, ...]) -> None:
    global _rest_until
    # A request that queues several tasks waits for a silent broker once, not once for each.
    started = time.monotonic()
    if started < _rest_until:
        logger.warning("Did not queue %s: the broker is not answering", task.name)
        return
    try:
        task.apply_async(arguments, retry=False)
    except Exception as error:
        if time.monotonic() - started > _SLOW_FAILURE_S:
            _rest_until = time.monotonic() + _REST_S
        logger.warning("Could not queue %s: %s", task.name, error)
