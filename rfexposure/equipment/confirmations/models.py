import json
from typing import Any

from django.db import models

from accounts.models import User
from rfexposure.equipment.models import Eut

UNANSWERED = models.Q(answer="awaited", has_lapsed=False)


class Confirmation(models.Model):
    """Declared data that the lab sent to the client, and the client's answer."""

    class Answer(models.TextChoices):
        AWAITED = "awaited", "Waiting for the client"
        CONFIRMED = "confirmed", "Confirmed"
        OBJECTED = "objected", "Objected to"

    eut = models.ForeignKey(Eut, models.CASCADE, related_name="confirmations")
    # Text, not JSON, so that its bytes and its hash stay as they are on any database.
    data_json = models.TextField()
    sha256 = models.CharField(max_length=64)
    # True while the EUT's declared data are not these.
    has_lapsed = models.BooleanField(default=False)
    sent_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    sent_at = models.DateTimeField(auto_now_add=True)
    answer = models.CharField(max_length=20, choices=Answer, default=Answer.AWAITED)
    answered_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    answerer_name = models.CharField(max_length=200, blank=True)
    answered_at = models.DateTimeField(null=True)
    objection = models.TextField(blank=True)

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["eut"], condition=UNANSWERED, name="confirmation_unanswered")]

    def __str__(self) -> str:
        return f"Declared data {self.sha256[:12]}"

    @property
    def data(self) -> dict[str, Any]:
        return dict(json.loads(self.data_json))

    @property
    def is_open(self) -> bool:
        return self.answer == self.Answer.AWAITED and not self.has_lapsed
