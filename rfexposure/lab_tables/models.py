from django.db import models
from django.db.models import Q
from django.urls import reverse

from accounts.models import User
from rfexposure.calculation import LabTable


class TableCopyQuerySet(models.QuerySet["TableCopy"]):
    def waiting_table_ids(self) -> set[str]:
        return set(self.filter(state=TableCopy.State.PROPOSED).values_list("table_id", flat=True))


class TableCopy(models.Model):
    """One version of the lab's own copy of a table. Once it is decided on, the database refuses any change."""

    class State(models.TextChoices):
        PROPOSED = "proposed", "Waiting for a second person"
        ACCEPTED = "accepted", "Accepted"
        DECLINED = "declined", "Declined"

    table_id = models.CharField(max_length=100)
    version = models.PositiveIntegerField()
    rows = models.JSONField()
    source = models.TextField()
    # That of the table as a result holds it.
    sha256 = models.CharField(max_length=64)
    entered_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    entered_at = models.DateTimeField(auto_now_add=True)
    state = models.CharField(max_length=20, choices=State, default=State.PROPOSED)
    decided_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    decided_at = models.DateTimeField(null=True)
    reason_declined = models.TextField(blank=True)

    objects = TableCopyQuerySet.as_manager()

    class Meta:
        ordering = ["table_id", "version"]
        constraints = [
            models.UniqueConstraint(fields=["table_id", "version"], name="table_copy_version_unique"),
            models.UniqueConstraint(fields=["table_id"], condition=Q(state="proposed"), name="one_proposal_per_table"),
        ]

    def __str__(self) -> str:
        return f"{self.table_id}, version {self.version}"

    def get_absolute_url(self) -> str:
        return reverse("table-copies", args=[self.table_id])

    @property
    def lab_table(self) -> LabTable:
        return LabTable(self.table_id, tuple(map(tuple, self.rows)), self.source, self.version)
