from collections.abc import Sequence
from typing import Any

from django.db import models
from django.db.models import Q
from django.urls import reverse

from accounts.models import Client, Contact, Site, User
from rfexposure.db.search import containing, search_words
from rfexposure.equipment.edits import Notice


class EutQuerySet(models.QuerySet["Eut"]):
    def matching(self, words: str) -> "EutQuerySet":
        """Each word must be in the client's name, the product's name, its model, an identifier or its report number."""
        found = self
        for word in search_words(words):
            client_ids = list(Client.objects.filter(containing(word, "name")).order_by().values_list("pk", flat=True))
            found = found.filter(Q(search_text__contains=word) | Q(client_id__in=client_ids))
        return found


class Eut(models.Model):
    """Equipment under test.

    `declaration` is the one record of the device, and may be half finished: a cell that could not be read is kept as
    the text that was typed. The columns from `name` to `search_text` repeat parts of it for lists and search.
    """

    client = models.ForeignKey(Client, models.PROTECT, related_name="euts")
    contact = models.ForeignKey(Contact, models.SET_NULL, null=True, blank=True, related_name="+")
    site = models.ForeignKey(Site, models.SET_NULL, null=True, blank=True, related_name="+")
    declaration = models.JSONField()
    version = models.PositiveIntegerField(default=1)
    in_review = models.BooleanField(default=False)
    report_number = models.CharField(max_length=100, blank=True)
    name = models.CharField(max_length=200)
    model = models.CharField(max_length=200, blank=True)
    fcc_id = models.CharField(max_length=200, blank=True)
    ised_id = models.CharField(max_length=200, blank=True)
    search_text = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True)
    updated_at = models.DateTimeField()
    updated_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    assignee = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    due_on = models.DateField(null=True, blank=True)
    order_number = models.CharField(max_length=100, blank=True, default="")

    objects = EutQuerySet.as_manager()

    notices: Sequence[Notice] = ()
    """On the EUT that a service returns: what its change dropped or kept. Not stored."""

    class Meta:
        verbose_name = "EUT"
        ordering = ["-updated_at"]
        indexes = [
            models.Index(fields=["-updated_at"], name="eut_by_update"),
            models.Index(fields=["client", "-updated_at"], name="eut_by_client"),
            models.Index(fields=["updated_by", "-updated_at"], name="eut_by_editor"),
            models.Index(fields=["id"], condition=Q(report_number=""), name="eut_without_report"),
            models.Index(fields=["due_on"], condition=Q(due_on__isnull=False), name="eut_by_due_date"),
        ]

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.refresh_columns()
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("eut", args=[self.pk])

    def refresh_columns(self) -> None:
        described = self.declaration.get("eut", {})
        self.name = described.get("name", "")[:200] or "Unnamed EUT"
        self.model, self.fcc_id, self.ised_id = (described.get(key, "")[:200] for key in ("model", "fcc_id", "ised_id"))
        searched = [self.name, self.model, self.fcc_id, self.ised_id, self.report_number]
        self.search_text = " ".join([*searched, described.get("other_models", "")]).lower()


class Edit(models.Model):
    """The latest version of an EUT into which one person's work went, by any road. They may not approve it."""

    eut = models.ForeignKey(Eut, models.CASCADE, related_name="edits")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    version = models.PositiveIntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["eut", "user"], name="one_edit_per_person")]

    def __str__(self) -> str:
        return f"Version {self.version} by {self.user}"


class ExportedWork(models.Model):
    """Who wrote something that left in a file or by the API, and so counts as its author wherever it comes back."""

    fingerprint = models.CharField(max_length=32)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["fingerprint", "author"], name="one_export_per_author")]

    def __str__(self) -> str:
        return f"{self.fingerprint} by {self.author}"


class UndoPoint(models.Model):
    """The declaration before an EUT's last import or added module, which the workbench offers to go back to."""

    eut = models.OneToOneField(Eut, models.CASCADE, related_name="+")
    version = models.PositiveIntegerField()
    """The version that the import made. Any later one ends the offer."""
    action = models.CharField(max_length=40)
    declaration = models.JSONField()

    def __str__(self) -> str:
        return f"Before {self.action}"


class Photo(models.Model):
    eut = models.ForeignKey(Eut, models.CASCADE, related_name="photos")
    sha256 = models.CharField(max_length=64)
    caption = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.caption or "Photo"


class Module(models.Model):
    """A radio saved for use in other hosts."""

    name = models.CharField(max_length=200, unique=True)
    fcc_id = models.CharField(max_length=200, blank=True)
    ised_id = models.CharField(max_length=200, blank=True)
    radio = models.JSONField()
    references = models.JSONField(default=list)
    author_ids = models.JSONField(default=list)
    """Everyone who had worked on the EUT from which it was saved."""
    saved_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    saved_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name
