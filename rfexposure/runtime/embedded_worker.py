"""Without Redis, the Celery workers and their schedule run as threads of the web process."""

import time
from collections.abc import Callable
from functools import partial
from threading import Thread

from celery import Celery
from django.conf import settings

from rfexposure.celery import app, configured

_threads: list[Thread] = []


def start() -> None:
    app.loader.import_default_modules()
    for queue in settings.CELERY_TASK_QUEUES:
        # The choice of queues belongs to an application, so each worker needs its own.
        worker = configured(Celery(queue, set_as_current=False)).WorkController(
            queues=[queue], pool="solo", concurrency=1, without_heartbeat=True, without_mingle=True, without_gossip=True
        )
        _run(f"worker-{queue}", worker.start)
    # Whatever held a lease was this process's predecessor.
    app.send_task("reports.tasks.resume")
    app.send_task("accounts.tasks.resume_mail")
    for name, entry in app.conf.beat_schedule.items():
        _run(name, partial(_repeat, entry["task"], entry["schedule"]))


def has_failed() -> bool:
    return not all(thread.is_alive() for thread in _threads)


def _run(name: str, work: Callable[[], object]) -> None:
    thread = Thread(target=work, name=name, daemon=True)
    thread.start()
    _threads.append(thread)


def _repeat(task_name: str, interval_s: float) -> None:
    while True:
        time.sleep(interval_s)
        app.send_task(task_name)
