"""Routes for a supervisor or a monitor. They need no sign-in, so a failure's cause goes to the log alone."""

import logging
from collections.abc import Callable

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db import connection
from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_safe
from redis import Redis

from accounts.models import Lab
from rfexposure.runtime import embedded_worker
from rfexposure.storage import file_store

logger = logging.getLogger(__name__)
_PROBE_QUEUE = "readyz"


@login_not_required
@require_safe
def alive(request: HttpRequest) -> JsonResponse:
    return JsonResponse({"status": "ok"})


@login_not_required
@require_safe
def ready(request: HttpRequest) -> JsonResponse:
    probes = {"database": _probe_database, "storage": file_store.probe, "broker": _probe_broker}
    checks = {name: _outcome(name, probe) for name, probe in probes.items()}
    failed = "failed" in checks.values()
    return JsonResponse({"status": "failed" if failed else "ok", "checks": checks}, status=503 if failed else 200)


def _outcome(name: str, probe: Callable[[], object]) -> str:
    try:
        probe()
    except Exception as error:
        logger.error("The %s is not ready: %s", name, error)
        return "failed"
    return "ok"


def _probe_database() -> None:
    Lab.objects.exists()
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SHOW transaction_read_only")
            if cursor.fetchone() == ("on",):
                raise RuntimeError("it is read-only.")


def _probe_broker() -> None:
    if settings.REDIS:
        with Redis.from_url(settings.REDIS.url, **settings.REDIS.options(timeout_s=2)) as broker:
            # As a task is queued. A Redis that is full, or is a replica, still answers PING.
            broker.lpush(_PROBE_QUEUE, "")
            broker.delete(_PROBE_QUEUE)
    elif embedded_worker.has_failed():
        raise RuntimeError("a worker thread has ended.")
