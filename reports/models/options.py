from django.db import models

from reports.report_forms.models import ReportForm
from rfexposure.equipment.models import Eut


class ReportOptions(models.Model):
    """How an EUT's next revision is presented. Most EUTs have no such row, and get the defaults."""

    eut = models.OneToOneField(Eut, models.CASCADE, related_name="+")
    version = models.PositiveIntegerField(default=1)
    # None for the lab's default.
    form = models.ForeignKey(ReportForm, models.SET_NULL, null=True, related_name="+")
    remarks = models.TextField(blank=True)
    # Each has the fields of `snapshot.TableRemark`.
    table_remarks = models.JSONField(default=list)
    outside_scope = models.BooleanField(default=False)
    per_authority = models.BooleanField(default=False)
    # Everyone who has written remarks, and so may not approve them.
    author_ids = models.JSONField(default=list)

    def __str__(self) -> str:
        return f"Form and remarks of {self.eut}"

    @classmethod
    def of(cls, eut: Eut) -> "ReportOptions":
        """Unsaved until something is chosen."""
        return cls.objects.select_related("form").filter(eut=eut).first() or cls(eut=eut)
