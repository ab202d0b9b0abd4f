"""Records of issue. The database refuses to change or delete any of them."""

import re

from django.db import models

from accounts.models import User
from reports.models.report import Revision


class SigningCertificate(models.Model):
    """Every certificate that the lab has signed with, so that documents outlive a change of key."""

    fingerprint_sha256 = models.CharField(max_length=64, unique=True)
    der = models.BinaryField()
    subject = models.TextField()
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.subject


class Document(models.Model):
    class Kind(models.TextChoices):
        REPORT = "report", "Report"
        CERTIFICATE = "certificate", "Certificate"

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="documents")
    kind = models.CharField(max_length=20, choices=Kind)
    # Empty in a document that covers all of its revision's authorities.
    authority = models.CharField(max_length=20, blank=True)
    sha256 = models.CharField(max_length=64, unique=True)
    size_bytes = models.PositiveIntegerField()
    signed_with = models.ForeignKey(SigningCertificate, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["revision", "kind", "authority"], name="one_document_of_each")]

    def __str__(self) -> str:
        return f"{self.title} {self.revision}"

    @property
    def label(self) -> str:
        """Such as "certificate", with its authority in front if it has one."""
        return f"{self.authority} {self.kind}".strip()

    @property
    def title(self) -> str:
        return self.label if self.authority else self.get_kind_display()

    @property
    def file_name(self) -> str:
        name = f"{self.revision.report.number}-rev{self.revision.number}-{self.label}.pdf"
        return re.sub(r"[^A-Za-z0-9._-]+", "-", name)


class Withdrawal(models.Model):
    revision = models.OneToOneField(Revision, models.PROTECT, related_name="withdrawal")
    reason = models.TextField()
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.reason
