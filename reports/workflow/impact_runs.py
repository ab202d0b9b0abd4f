"""Evaluates every current issued revision again, and lists those that would differ. Nothing issued is changed.

A run is done in slices. Each is saved only if the run still stands where the slice began, so a second worker can only
waste effort, and the sweep finds a run whose worker was lost.
"""

import logging
import time
from datetime import timedelta

from django.db import IntegrityError, transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from accounts import audit
from accounts.models import Role, User
from accounts.permissions import require
from reports.impact import impact_on
from reports.models import Impact, ImpactRun, Revision
from reports.models.report import snapshot_columns
from reports.workflow.large_jobs import room_for
from rfexposure import __version__
from rfexposure.calculation import LabTable
from rfexposure.celery import app, queue_after_commit
from rfexposure.lab_tables.in_force import tables_in_force

logger = logging.getLogger(__name__)
ASSESSORS = (Role.REVIEWER, Role.LAB_ADMIN)
SLICE_S = 1.0
_MOST_IN_A_SLICE = 500
_LEASE = timedelta(seconds=60)


@transaction.atomic
def start(actor: User) -> ImpactRun:
    """Hand a new run to a worker; or give the one that is under way."""
    require(actor, *ASSESSORS)
    run = open_run(actor)
    queue(run.pk)
    return run


@transaction.atomic
def open_run(actor: User | None) -> ImpactRun:
    try:
        with transaction.atomic():
            run = ImpactRun.objects.create(started_by=actor, **_from_the_beginning())
    except IntegrityError:
        return ImpactRun.objects.latest("pk")
    summary = f"Began to evaluate {run.total:,} issued reports again"
    audit.record(actor, "impact.start", run, summary, after={"Engine": run.engine_version})
    return run


def queue(run_id: int) -> None:
    queue_after_commit(app.signature("reports.tasks.assess_impact"), run_id)


def queue_abandoned(*, at_once: bool = False) -> None:
    runs = ImpactRun.objects.filter(is_running=True)
    for run in runs if at_once else runs.filter(next_attempt_at__lte=timezone.now()):
        ImpactRun.objects.filter(pk=run.pk).update(next_attempt_at=timezone.now() + _LEASE)
        queue(run.pk)


def advance(run_id: int) -> ImpactRun:
    """Do one slice, and give the run as it then stands."""
    run = ImpactRun.objects.get(pk=run_id)
    if not run.is_running:
        return run
    lab_tables = tables_in_force()
    if not is_up_to_date(run, lab_tables):
        return _begin_again(run)
    waiting = Revision.objects.current().filter(pk__gt=run.last_revision_id).order_by("pk")
    deadline = time.monotonic() + SLICE_S
    assessed_ids, impacts = [], []
    for revision_id in waiting.values_list("pk", flat=True)[:_MOST_IN_A_SLICE]:
        assessed_ids.append(revision_id)
        if impact := _impact_on(revision_id, lab_tables):
            impact.run, impact.revision_id = run, revision_id
            impacts.append(impact)
        if time.monotonic() > deadline:
            break
    _save_slice(run, assessed_ids, impacts)
    return ImpactRun.objects.get(pk=run_id)


def is_up_to_date(run: ImpactRun, lab_tables: tuple[LabTable, ...]) -> bool:
    return bool(run.engine_version == __version__ and run.lab_tables == _versions(lab_tables))


def impacts_of(run: ImpactRun) -> QuerySet[Impact]:
    """Worst first."""
    related = run.impacts.select_related("revision__report__client", "revision__withdrawal")
    return related.defer(*snapshot_columns("revision"))


def _versions(lab_tables: tuple[LabTable, ...]) -> dict[str, int]:
    return {table.id: table.version for table in lab_tables}


def _from_the_beginning() -> dict[str, object]:
    return {
        "engine_version": __version__,
        "lab_tables": _versions(tables_in_force()),
        "total": Revision.objects.current().count(),
        "assessed": 0,
        "affected": 0,
        "last_revision_id": 0,
        "next_attempt_at": timezone.now() + _LEASE,
    }


@transaction.atomic
def _begin_again(run: ImpactRun) -> ImpactRun:
    """The engine or a table has changed under it, and one list must not mix the two."""
    if ImpactRun.objects.filter(pk=run.pk, is_running=True).update(**_from_the_beginning()):
        run.impacts.all().delete()
    return ImpactRun.objects.get(pk=run.pk)


def _impact_on(revision_id: int, lab_tables: tuple[LabTable, ...]) -> Impact | None:
    revision = Revision.objects.only("state", "snapshot_json").get(pk=revision_id)
    try:
        with room_for(revision):
            return impact_on(revision.snapshot_json, lab_tables)
    except Exception as error:
        # One report that cannot be read must neither end the run nor pass for unchanged.
        logger.exception("Could not evaluate revision %s again", revision_id)
        return Impact(severity=Impact.Severity.NOT_EVALUATED, causes=[f"{type(error).__name__}: {error}"])


@transaction.atomic
def _save_slice(run: ImpactRun, assessed_ids: list[int], impacts: list[Impact]) -> None:
    where_it_began = ImpactRun.objects.filter(
        pk=run.pk,
        is_running=True,
        last_revision_id=run.last_revision_id,
        engine_version=run.engine_version,
        lab_tables=run.lab_tables,
    )
    if not assessed_ids:
        if where_it_began.update(is_running=False, finished_at=timezone.now(), total=F("assessed")):
            summary = f"Evaluated {run.assessed:,} issued reports again: {run.affected:,} would differ"
            audit.record(run.started_by, "impact.finish", run, summary, after={"Engine": run.engine_version})
    elif where_it_began.update(
        last_revision_id=assessed_ids[-1],
        assessed=F("assessed") + len(assessed_ids),
        affected=F("affected") + len(impacts),
        next_attempt_at=timezone.now() + _LEASE,
    ):
        Impact.objects.bulk_create(impacts)
