from django.db import models
from django.utils import timezone

from accounts.models.users import Person, User


class Invitation(Person):
    """Someone who has been asked to join, and has no account yet."""

    email = models.EmailField(unique=True, error_messages={"unique": "This address has already been invited."})
    token_sha256 = models.CharField(max_length=64, unique=True, editable=False)
    expires_at = models.DateTimeField()
    invited_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return f"{self.name} ({self.email})"

    @property
    def mail_topic(self) -> str:
        return f"invitation:{self.pk}"

    @property
    def has_expired(self) -> bool:
        return self.expires_at <= timezone.now()
