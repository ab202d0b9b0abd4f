import secrets
from functools import cached_property
from typing import Any

from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils import timezone

from accounts.models import Client, User
from reports.reservations import SENTENCES
from reports.snapshot import Snapshot, is_packed
from rfexposure.db.search import search_words
from rfexposure.equipment.models import Eut


class NumberSeries(models.Model):
    series = models.CharField(max_length=100, unique=True)
    last_sequence = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return self.series


class ReportQuerySet(models.QuerySet["Report"]):
    def visible_to(self, user: User) -> "ReportQuerySet":
        """A client sees their own reports, from the first issue on."""
        if user.is_lab_staff:
            return self
        if user.client_id is None:
            return self.none()
        return self.filter(client_id=user.client_id, last_issued_revision__isnull=False)

    def searched_by(self, user: User, words: str) -> "ReportQuerySet":
        if not words:
            return self
        return self.filter(eut__in=Eut.objects.matching(words)) if user.is_lab_staff else self.issued_with(words)

    def with_verdict(self, verdict: str) -> "ReportQuerySet":
        return self.filter(_is_frozen("latest_revision__"), latest_revision__verdict=verdict)

    def issued_with(self, words: str) -> "ReportQuerySet":
        """A client's search, which must tell nothing of a revision that has not been issued."""
        return self.filter(pk__in=Revision.objects.matching(words).filter(state=Revision.State.ISSUED).values("report"))


class Report(models.Model):
    """An EUT's report, through all its revisions."""

    class Status(models.TextChoices):
        """Where the latest revision stands. For the lab's eyes: a client sees `Revision.standing`."""

        DRAFT = "draft", "Draft"
        CHANGES_REQUESTED = "changes-requested", "Changes requested"
        IN_REVIEW = "in-review", "In review"
        ISSUING = "issuing", "Being issued"
        ISSUE_FAILED = "issue-failed", "Issue failed"
        ISSUED = "issued", "Issued"
        WITHDRAWN = "withdrawn", "Withdrawn"

    number = models.CharField(max_length=100, unique=True)
    eut = models.OneToOneField(Eut, models.PROTECT, related_name="report")
    client = models.ForeignKey(Client, models.PROTECT, related_name="reports")
    status = models.CharField(max_length=20, choices=Status, default=Status.DRAFT)
    status_since = models.DateTimeField(default=timezone.now)
    latest_revision = models.ForeignKey("Revision", models.SET_NULL, null=True, related_name="+")
    last_issued_revision = models.ForeignKey("Revision", models.PROTECT, null=True, related_name="+")
    # That revision's date, repeated so that an index can put a client's reports in order.
    last_issued_at = models.DateTimeField(null=True)
    created_at = models.DateTimeField(auto_now_add=True)
    updated_at = models.DateTimeField(auto_now=True)

    objects = ReportQuerySet.as_manager()

    class Meta:
        ordering = ["-updated_at"]
        indexes = [
            models.Index(fields=["-updated_at"], name="report_by_update"),
            models.Index(fields=["status", "-updated_at"], name="report_by_status"),
            models.Index(fields=["client", "-updated_at"], name="report_by_client"),
            models.Index(fields=["client", "-last_issued_at", "-id"], name="report_by_issue"),
        ]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("report", args=[self.pk])

    def enter(self, status: "Report.Status") -> None:
        if status != self.status:
            self.status, self.status_since = status, timezone.now()


_LARGE_COLUMNS = ("snapshot_json", "reviewed_snapshot_json", "release_json")


def new_token() -> str:
    return secrets.token_urlsafe(16)


def snapshot_columns(relation: str = "") -> list[str]:
    """A revision's large columns, for a query to defer: its own, or those of the revision that `relation` joins."""
    return [f"{relation}__{name}" if relation else name for name in _LARGE_COLUMNS]


def _is_frozen(relation: str = "") -> Q:
    return Q(**{f"{relation}state__in": Revision.FROZEN_STATES})


class RevisionQuerySet(models.QuerySet["Revision"]):
    def frozen(self) -> "RevisionQuerySet":
        return self.filter(_is_frozen())

    def current(self) -> "RevisionQuerySet":
        """Issued, and neither superseded nor withdrawn."""
        return self.filter(report__last_issued_revision=F("pk"), withdrawal__isnull=True)

    def with_verdict(self, verdict: str) -> "RevisionQuerySet":
        return self.frozen().filter(verdict=verdict)

    def visible_to(self, user: User) -> "RevisionQuerySet":
        if user.is_lab_staff:
            return self
        if user.client_id is None:
            return self.none()
        return self.filter(state=Revision.State.ISSUED, report__client_id=user.client_id)

    def matching(self, words: str) -> "RevisionQuerySet":
        """Each word must be in the report number, or in the product's name, model or an identifier as submitted."""
        return self.filter(*(Q(search_text__contains=word) for word in search_words(words)))


class Revision(models.Model):
    """A draft follows its EUT. Submission freezes it, and once it is issued the database refuses any change."""

    class State(models.TextChoices):
        DRAFT = "draft", "Draft"
        IN_REVIEW = "in-review", "In review"
        APPROVED = "approved", "Approved"
        ISSUED = "issued", "Issued"

    class Standing(models.TextChoices):
        CURRENT = "current", "Current"
        SUPERSEDED = "superseded", "Superseded"
        WITHDRAWN = "withdrawn", "Withdrawn"

    # Only these have content and a verdict. A draft that came back from review still holds those of its last
    # submission, which its EUT may have left behind.
    FROZEN_STATES = (State.IN_REVIEW, State.APPROVED, State.ISSUED)

    report = models.ForeignKey(Report, models.PROTECT, related_name="revisions")
    number = models.PositiveIntegerField()
    state = models.CharField(max_length=20, choices=State, default=State.DRAFT)
    reason = models.TextField()
    token = models.CharField(max_length=32, unique=True, default=new_token)
    prepared_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    # Everyone who started or submitted it, or wrote any of its data.
    author_ids = models.JSONField(default=list)
    # Whom it was sent to. Any other reviewer may still approve it.
    reviewer = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    # Frozen by submission. The snapshot is text, not JSON, so that its bytes and its hash stay as they are.
    snapshot_json = models.TextField(blank=True)
    content_sha256 = models.CharField(max_length=64, blank=True)
    eut_version = models.PositiveIntegerField(null=True)
    submitted_at = models.DateTimeField(null=True)
    # Parts of the snapshot, for lists.
    verdict = models.CharField(max_length=20, blank=True)
    reservations = models.JSONField(default=list)
    product_name = models.CharField(max_length=200, blank=True)
    model = models.CharField(max_length=200, blank=True)
    fcc_id = models.CharField(max_length=200, blank=True)
    ised_id = models.CharField(max_length=200, blank=True)
    search_text = models.TextField(default="")
    # What a reviewer last sent back, for the list of changes since.
    reviewed_snapshot_json = models.TextField(blank=True)

    approved_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    approver_name = models.CharField(max_length=200, blank=True)
    approver_job_title = models.CharField(max_length=200, blank=True)
    approved_at = models.DateTimeField(null=True)
    # A `Release`, frozen by approval and dated by issue. Revisions approved by version 1.0 have none.
    release_json = models.TextField(blank=True)

    issue_attempts = models.PositiveIntegerField(default=0)
    issue_stage = models.CharField(max_length=200, blank=True)
    issue_error = models.TextField(blank=True)
    # No worker starts before this: another is at work, or the last attempt failed.
    next_attempt_at = models.DateTimeField(null=True)
    issued_at = models.DateTimeField(null=True)

    objects = RevisionQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(fields=["report", "number"], name="revision_number_unique"),
            models.UniqueConstraint(fields=["report"], condition=~Q(state="issued"), name="one_open_revision"),
        ]
        indexes = [models.Index(fields=["state", "submitted_at"], name="revision_by_state")]

    def __str__(self) -> str:
        return f"{self.report} revision {self.number}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.refresh_search_text()
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("revision", args=[self.pk])

    def refresh_search_text(self) -> None:
        searched = [self.report.number, self.product_name, self.model, self.fcc_id, self.ised_id]
        self.search_text = " ".join(searched).lower()

    @cached_property
    def snapshot(self) -> Snapshot:
        return Snapshot.from_json(self.snapshot_json)

    @cached_property
    def outline(self) -> Snapshot:
        """For what needs no rows: a large snapshot is read without its assessments and modes."""
        is_read_whole = "snapshot" in vars(self) or not is_packed(self.snapshot_json)
        return self.snapshot if is_read_whole else Snapshot.outline_of(self.snapshot_json)

    @property
    def is_frozen(self) -> bool:
        return self.state in self.FROZEN_STATES

    @property
    def standing(self) -> "Revision.Standing | None":
        """None until it is issued."""
        if self.state != self.State.ISSUED:
            return None
        if hasattr(self, "withdrawal"):
            return self.Standing.WITHDRAWN
        return self.Standing.CURRENT if self.report.last_issued_revision_id == self.pk else self.Standing.SUPERSEDED

    @property
    def reservation_sentences(self) -> list[str]:
        return [SENTENCES[code] for code in self.reservations]

    @property
    def verification_url(self) -> str:
        # Printed in issued documents, so this route can never move.
        return f"{settings.BASE_URL}/verify/{self.token}/"
