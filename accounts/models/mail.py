from django.db import models
from django.utils import timezone

LONGEST_ADDRESS = 254


class MailQuerySet(models.QuerySet["Mail"]):
    def waiting(self) -> "MailQuerySet":
        return self.filter(state=Mail.State.WAITING)

    def unsent(self) -> "MailQuerySet":
        return self.filter(state__in=(Mail.State.WAITING, Mail.State.FAILED))

    def unleased(self) -> "MailQuerySet":
        return self.filter(leased_until__lte=timezone.now())


class Mail(models.Model):
    """One email to one address, from the change that caused it until the mail server has taken it."""

    class State(models.TextChoices):
        WAITING = "waiting"
        SENT = "sent"
        FAILED = "failed"

    address = models.CharField(max_length=LONGEST_ADDRESS)
    subject = models.TextField()
    text = models.TextField()
    message_id = models.CharField(max_length=300)
    created_at = models.DateTimeField(default=timezone.now)

    has_secret_link = models.BooleanField(default=False)
    # Encrypted, and emptied once it is sent or has expired. Backups leave it out.
    sealed_link = models.TextField(blank=True)
    link_expires_at = models.DateTimeField(null=True)
    # What the link opens, such as "invitation:7", so that the mail can be taken back when the link ends.
    topic = models.CharField(max_length=100, blank=True)

    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    waiting_since = models.DateTimeField(default=timezone.now)
    attempts = models.PositiveIntegerField(default=0)
    next_attempt_at = models.DateTimeField(null=True, default=timezone.now)
    leased_until = models.DateTimeField(default=timezone.now)
    cause = models.TextField(blank=True)
    sent_at = models.DateTimeField(null=True)

    objects = MailQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["state", "-id"], name="mail_by_state")]

    def __str__(self) -> str:
        return f"“{self.subject}” to {self.address}"

    @property
    def is_being_sent(self) -> bool:
        return self.state == self.State.WAITING and self.leased_until > timezone.now()

    @property
    def has_lost_its_link(self) -> bool:
        has_expired = self.link_expires_at is not None and self.link_expires_at <= timezone.now()
        return self.has_secret_link and (has_expired or not self.sealed_link)

    @property
    def can_be_sent_again(self) -> bool:
        return not self.is_being_sent and not self.has_lost_its_link
