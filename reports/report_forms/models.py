from typing import Any, get_args

import msgspec
from django.core.validators import RegexValidator
from django.db import models
from django.urls import reverse

from accounts.models import Site, User
from reports.document.form import FULL, RevisionStyle

_REVISION_EXAMPLES = {
    style: ", ".join(map(msgspec.structs.replace(FULL, revision_style=style).revision_label, (1, 2, 3)))
    for style in get_args(RevisionStyle)
}


def usual_sections() -> list[dict[str, Any]]:
    return [msgspec.structs.asdict(section) for section in FULL.sections]


def usual_signatories() -> list[dict[str, Any]]:
    return [msgspec.structs.asdict(signatory) for signatory in FULL.signatories]


class ReportForm(models.Model):
    """Its fields are those of `reports.document.form.Form`."""

    name = models.CharField(max_length=100, unique=True)
    is_default = models.BooleanField(default=False, editable=False)
    form_number = models.CharField(max_length=50, blank=True)
    form_version = models.CharField(max_length=50, blank=True)
    title = models.CharField(max_length=100, default=FULL.title)
    header = models.CharField("header text", max_length=120, blank=True)
    footer = models.CharField("footer text", max_length=300, blank=True)
    colour = models.CharField(
        max_length=7, default=FULL.colour, validators=[RegexValidator("^#[0-9a-fA-F]{6}$", "Write it as #0f5c8c.")]
    )
    outside_scope_statement = models.CharField(max_length=300, default=FULL.outside_scope_statement)
    revision_style = models.CharField(max_length=10, choices=_REVISION_EXAMPLES, default=FULL.revision_style)
    pass_word = models.CharField("word for a pass", max_length=30, default=FULL.pass_word)
    open_word = models.CharField("word for evaluation required", max_length=30, default=FULL.open_word)
    fail_word = models.CharField("word for a fail", max_length=30, default=FULL.fail_word)
    decision_rule = models.TextField(max_length=2000, blank=True)
    signatories = models.JSONField(default=usual_signatories)
    signature_images = models.BooleanField(default=False)
    added_standards = models.JSONField(default=list, blank=True)
    sections = models.JSONField(default=usual_sections)
    compact = models.BooleanField("brief layout", default=False)
    plots = models.BooleanField(default=True)
    whole_tables = models.BooleanField("whole limit tables", default=False)
    channel_rows = models.BooleanField("low, middle and high channel rows", default=False)

    class Meta:
        ordering = ["-is_default", "name"]
        constraints = [
            models.UniqueConstraint(fields=["is_default"], condition=models.Q(is_default=True), name="one_default_form")
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("report-form", args=[self.pk])


class FormImage(models.Model):
    """Every mark and signature ever uploaded. A revision may print one that is no longer in use, so none is deleted."""

    sha256 = models.CharField(max_length=64, unique=True)

    def __str__(self) -> str:
        return self.sha256


class AccreditationMark(models.Model):
    form = models.ForeignKey(ReportForm, models.CASCADE, related_name="marks")
    # None for every site.
    site = models.ForeignKey(Site, models.CASCADE, null=True, related_name="+")
    image = models.ForeignKey(FormImage, models.PROTECT, related_name="+")
    caption = models.CharField(max_length=60, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.caption or "Accreditation mark"


class SignatureImage(models.Model):
    user = models.OneToOneField(User, models.CASCADE, related_name="+")
    image = models.ForeignKey(FormImage, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return f"Signature of {self.user}"
