from django.db import models
from django.db.models import Q
from django.urls import reverse

from accounts.models import Client, User
from rfexposure.calculation import STANDARDS
from rfexposure.equipment.attachments.models import StoredUpload
from rfexposure.equipment.models import Eut

UNDECIDED = Q(sent_at__isnull=False, eut=None, decline_reason="")
OPEN_QUESTION = Q(is_question=True, settled_at=None)


def markets() -> dict[str, str]:
    """In a client's words, by the id of the standard that a new job for that market takes."""
    return {standard.id: standard.market for standard in STANDARDS.values() if standard.market}


class RequestQuerySet(models.QuerySet["Request"]):
    def visible_to(self, user: User) -> "RequestQuerySet":
        if user.is_lab_staff:
            return self.filter(sent_at__isnull=False)
        return self.filter(client_id=user.client_id) if user.client_id else self.none()

    def in_state(self, state: str) -> "RequestQuerySet":
        conditions: dict[str, Q] = {
            Request.State.UNSENT: Q(sent_at=None),
            Request.State.RECEIVED: UNDECIDED,
            Request.State.ACCEPTED: Q(eut__isnull=False),
            Request.State.DECLINED: ~Q(decline_reason=""),
        }
        return self.filter(conditions[state])


class Request(models.Model):
    """What a client asks for: an assessment, or a change to an issued one. All but the name may be missing."""

    class State(models.TextChoices):
        UNSENT = "unsent", "Not sent yet"
        RECEIVED = "received", "Received"
        ACCEPTED = "accepted", "Accepted"
        DECLINED = "declined", "Declined"

    class Use(models.TextChoices):
        HEAD_OR_BODY = "head-or-body", "Worn, carried or held"
        WRIST_OR_ANKLE = "wrist-or-ankle", "Worn only on a wrist or an ankle"
        AWAY = "away", "On a desk, a wall or a vehicle"
        INSTALLED = "installed", "Installed on a mast or a roof"
        IMPLANTED = "implanted", "Implanted in the body"

    client = models.ForeignKey(Client, models.PROTECT, related_name="requests")
    made_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    made_at = models.DateTimeField(auto_now_add=True)
    sent_at = models.DateTimeField(null=True)
    # The EUT of the issued report that is to change.
    changed_eut = models.ForeignKey(Eut, models.PROTECT, null=True, related_name="+")

    name = models.CharField(max_length=200)
    model = models.CharField(max_length=200, blank=True)
    markets = models.JSONField(default=list)
    use = models.CharField(max_length=20, choices=Use, blank=True)
    distance_mm = models.FloatField(null=True)
    notes = models.TextField(blank=True)
    order_number = models.CharField(max_length=100, blank=True)
    wanted_on = models.DateField(null=True)
    table = models.ForeignKey("SharedFile", models.PROTECT, null=True, related_name="+")
    # The short form's rows, to fill it in again.
    typed_rows = models.JSONField(default=list)
    # What the reader made of the table, so that no page has to read it again.
    understood = models.JSONField(default=dict)

    # If the EUT is deleted, the request waits for the lab again.
    eut = models.ForeignKey(Eut, models.SET_NULL, null=True, related_name="requests")
    decline_reason = models.TextField(blank=True)
    decided_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    decided_at = models.DateTimeField(null=True)

    objects = RequestQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["sent_at"], condition=UNDECIDED, name="request_undecided")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("request", args=[self.pk])

    @property
    def state(self) -> "Request.State":
        if self.sent_at is None:
            return self.State.UNSENT
        if self.decline_reason:
            return self.State.DECLINED
        return self.State.ACCEPTED if self.eut_id else self.State.RECEIVED

    @property
    def market_names(self) -> list[str]:
        offered = markets()
        return [offered.get(market, market) for market in self.markets]


class Message(models.Model):
    """Between the lab and the client, on a request or a job. Review comments are `reports.Comment`, and stay there."""

    client = models.ForeignKey(Client, models.PROTECT, related_name="+")
    request = models.ForeignKey(Request, models.PROTECT, null=True, related_name="messages")
    eut = models.ForeignKey(Eut, models.SET_NULL, null=True, related_name="messages")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    is_from_client = models.BooleanField()
    text = models.TextField()
    is_question = models.BooleanField()
    at = models.DateTimeField(auto_now_add=True)
    settled_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["pk"]
        indexes = [models.Index(fields=["eut"], condition=OPEN_QUESTION, name="message_open_question")]

    def __str__(self) -> str:
        return self.text

    @property
    def awaits_answer(self) -> bool:
        return self.is_question and self.settled_at is None


class SharedFile(StoredUpload):
    """A file that both the lab and one client may open. A client's stays on record, and in their allowance."""

    client = models.ForeignKey(Client, models.PROTECT, related_name="+")
    is_from_client = models.BooleanField()
    request = models.ForeignKey(Request, models.SET_NULL, null=True, related_name="files")
    message = models.ForeignKey(Message, models.PROTECT, null=True, related_name="files")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name
