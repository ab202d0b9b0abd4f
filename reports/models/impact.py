"""Which issued reports would come out differently today."""

from django.db import models
from django.db.models import Q

from accounts.models import User
from reports.models.report import Revision


class ImpactRun(models.Model):
    """One pass over the current issued revisions. It goes in order of id, so any worker can take it further."""

    started_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    started_at = models.DateTimeField(auto_now_add=True)
    finished_at = models.DateTimeField(null=True)
    is_running = models.BooleanField(default=True)
    engine_version = models.CharField(max_length=50)
    # The version of each of the lab's own tables, by table id.
    lab_tables = models.JSONField(default=dict)
    total = models.PositiveIntegerField(default=0)
    assessed = models.PositiveIntegerField(default=0)
    affected = models.PositiveIntegerField(default=0)
    last_revision_id = models.BigIntegerField(default=0)
    # The sweep wakes no worker before this: one is at work, or has been asked to be.
    next_attempt_at = models.DateTimeField()

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(fields=["is_running"], condition=Q(is_running=True), name="one_impact_run")
        ]

    def __str__(self) -> str:
        return f"Impact assessment {self.pk}"


class Impact(models.Model):
    """An issued revision that would come out differently."""

    class Severity(models.IntegerChoices):
        """Worst first."""

        NOW_FAILS = 1, "Would now fail"
        PASS_LOST = 2, "Would no longer pass"
        NOT_EVALUATED = 3, "Cannot be evaluated"
        OTHER_VERDICT = 4, "Another verdict"
        NEW_WARNINGS = 5, "New warnings"
        FIGURES = 6, "Other figures"
        FEWER_WARNINGS = 7, "Fewer warnings"

        @property
        def code(self) -> str:
            return self.name.lower().replace("_", "-")

    run = models.ForeignKey(ImpactRun, models.CASCADE, related_name="impacts")
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="+")
    severity = models.PositiveSmallIntegerField(choices=Severity)
    verdict_now = models.CharField(max_length=20, blank=True)
    # Today's highest ratio, which orders the revisions of one severity.
    worst_ratio = models.FloatField(default=0)
    causes = models.JSONField(default=list)
    differences = models.JSONField(default=list)

    class Meta:
        ordering = ["severity", "-worst_ratio", "pk"]
        constraints = [models.UniqueConstraint(fields=["run", "revision"], name="one_impact_per_revision")]
        indexes = [models.Index(fields=["run", "severity", "-worst_ratio", "id"], name="impact_worst_first")]

    def __str__(self) -> str:
        return self.get_severity_display()

    @property
    def severity_code(self) -> str:
        return self.Severity(self.severity).code
