from django.db import models
from django.utils import timezone

from accounts.models import Client, User


class RememberedAnswers(models.Model):
    client = models.ForeignKey(Client, models.CASCADE, related_name="+")
    shape = models.CharField(max_length=64)
    """A hash of the table's headings, in their places."""
    answers = models.JSONField()
    file_name = models.CharField(max_length=200)
    answered_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    answered_at = models.DateTimeField(auto_now=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["client", "shape"], name="one_set_of_answers_per_shape")]

    def __str__(self) -> str:
        day = timezone.localtime(self.answered_at)
        return f"the answers that {self.answered_by} gave for {self.file_name} on {day:%Y-%m-%d}"

    @property
    def author_ids(self) -> list[int]:
        """Whoever gave any of them has a part in every import that uses them."""
        return list(self.answers["author_ids"])
