"""Routes for a supervisor or a monitor. They need no sign-in, so a failure's cause goes to the log alone."""

import logging
from collections.abc import Callable

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_safe
from redis import Redis

from accounts.models import Lab
from rfexposure.runtime import embedded_worker

logger = logging.getLogger(__name__)
_PROBE_NAME = "readyz"


@login_not_required
@require_safe
def alive(request: HttpRequest) -> JsonResponse:
    return JsonResponse({"status": "ok"})


@login_not_required
@require_safe
def ready(request: HttpRequest) -> JsonResponse:
    probes = {"database": Lab.objects.exists, "storage": _probe_storage, "broker": _probe_broker}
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


def _probe_storage() -> None:
    # Absence alone proves nothing: a missing bucket also answers "not found".
    if not default_storage.exists(_PROBE_NAME):
        default_storage.save(_PROBE_NAME, ContentFile(b"ok"))


def _probe_broker() -> None:
    if settings.REDIS_URL:
        with Redis.from_url(settings.REDIS_URL, socket_connect_timeout=2, socket_timeout=2) as broker:
            broker.ping()
    elif embedded_worker.has_failed():
        raise RuntimeError("a worker thread has ended.")
