"""Many issued reports with real snapshots, copied from one: the workflow would take an hour to make them."""

from copy import copy

from django.db import transaction
from django.db.models import Model, OuterRef, Subquery

from reports.models import Report, Revision
from reports.models.report import new_token
from rfexposure.equipment.models import Eut


@transaction.atomic
def multiply(revision_id: int, count: int) -> None:
    """Until the lab has `count` reports."""
    original = Revision.objects.get(pk=revision_id)
    euts = Eut.objects.bulk_create(_like(original.report.eut) for _ in range(count - Report.objects.count()))
    reports = Report.objects.bulk_create(_like(original.report, eut=eut, number=f"COPY-{eut.pk}") for eut in euts)
    Revision.objects.bulk_create((_like(original, report=report, token=new_token()) for report in reports), 200)
    own = Subquery(Revision.objects.filter(report=OuterRef("pk")).values("pk"))
    Report.objects.filter(number__startswith="COPY-").update(latest_revision=own, last_issued_revision=own)


def _like(original: Model, **changes: object) -> Model:
    made = copy(original)
    for name, value in {"pk": None, **changes}.items():
        setattr(made, name, value)
    return made
