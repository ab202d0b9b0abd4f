from django.db import models

from accounts.models import User
from rfexposure.equipment.models import Eut
from rfexposure.storage import file_store


class StoredUpload(models.Model):
    """A file as someone sent it. The store keeps it under its hash, so it can be named but never changed."""

    name = models.CharField(max_length=200)
    sha256 = models.CharField(max_length=64)
    size_bytes = models.PositiveIntegerField()
    added_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    added_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        abstract = True

    def read(self) -> bytes:
        return file_store.get("attachments", self.sha256)


class Attachment(StoredUpload):
    """For the lab's staff only. A reference in the declaration points to one by its SHA-256."""

    class Kind(models.TextChoices):
        DATASHEET = "datasheet", "Datasheet"
        ANTENNA_REPORT = "antenna-report", "Antenna report"
        SAR_REPORT = "sar-report", "SAR report"
        TEST_REPORT = "test-report", "Test report"
        IMPORTED_SHEET = "imported-sheet", "Imported sheet"
        FROM_CLIENT = "from-client", "From the client"
        OTHER = "other", "Other"

    eut = models.ForeignKey(Eut, models.CASCADE, related_name="attachments")
    kind = models.CharField(max_length=20, choices=Kind)
    # For an imported sheet, a sentence for each answer that the reader was given.
    answers = models.JSONField(default=list)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["eut", "sha256"], name="one_attachment_per_content")]

    def __str__(self) -> str:
        return self.name
