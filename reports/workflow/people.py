"""Who wrote a revision, and so who can review it."""

from collections.abc import Collection

from django.db.models import QuerySet

from accounts.models import User
from reports.models import ReportOptions, Revision
from rfexposure.equipment.models import Eut
from rfexposure.errors import Refused


def authors_of(eut: Eut, submitter: User, draft: Revision | None) -> list[int]:
    """What someone wrote for an earlier revision is still in this one, so every editor of the EUT counts."""
    editors = eut.edits.values_list("user_id", flat=True)
    remarkers = ReportOptions.of(eut).author_ids
    return sorted({submitter.pk, *(draft.author_ids if draft else ()), *editors, *remarkers})


def able_to_review(author_ids: Collection[int]) -> QuerySet[User]:
    return User.objects.filter(is_active=True, is_reviewer=True).exclude(pk__in=author_ids).order_by("name", "pk")


def require_able_to_review(reviewer: User | None, author_ids: Collection[int]) -> None:
    if reviewer is None:
        return
    if reviewer.pk in author_ids:
        raise Refused(f"{reviewer} prepared this revision or wrote some of its data, so cannot review it.", "reviewer")
    if not able_to_review(()).filter(pk=reviewer.pk).exists():
        raise Refused(f"{reviewer} is not an active reviewer.", "reviewer")
