"""The emails that tell people it is their turn."""

from django.db.models import Q, QuerySet

from accounts.mail import notify
from accounts.models import User
from reports.models import Revision


def submitted(revision: Revision) -> None:
    reviewers = User.objects.filter(is_reviewer=True).exclude(pk__in=revision.author_ids)
    if revision.reviewer_id:
        # If the named reviewer can no longer act, the others must hear of it.
        reviewers = reviewers.filter(pk=revision.reviewer_id, is_active=True) or reviewers
    text = f"{revision.prepared_by} submitted the report on {revision.product_name} for review."
    notify(reviewers, f"To review: {revision}", text, revision.get_absolute_url())


def changes_requested(revision: Revision, comment: str) -> None:
    text = f"The report on {revision.product_name} came back from review:\n\n{comment}"
    notify([revision.prepared_by], f"Changes requested: {revision}", text, revision.report.eut.get_absolute_url())


def issued(revision: Revision) -> None:
    subject, text = f"Issued: {revision}", f"The RF exposure report on {revision.product_name} is ready to download."
    if revision.number > 1:
        text += f" It replaces revision {revision.number - 1}."
    notify([revision.prepared_by], subject, text, revision.get_absolute_url())
    notify(_client_users(revision), subject, text, "/")


def issue_failed(revision: Revision) -> None:
    staff = User.objects.filter(Q(is_lab_admin=True) | Q(pk=revision.approved_by_id))
    text = f"The approved report could not be issued, and will be tried again. The cause: {revision.issue_error}"
    notify(staff, f"Issue failed: {revision}", text, revision.get_absolute_url())


def withdrawn(revision: Revision, reason: str) -> None:
    subject = f"Withdrawn: {revision}"
    text = f"The RF exposure report on {revision.product_name} is withdrawn and must no longer be used:\n\n{reason}"
    notify([revision.prepared_by], subject, text, revision.get_absolute_url())
    notify(_client_users(revision), subject, text, "/")


def _client_users(revision: Revision) -> QuerySet[User]:
    return User.objects.filter(client_id=revision.report.client_id)
