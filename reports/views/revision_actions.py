"""The buttons of a revision's page, each as a form and a call to the workflow."""

from collections.abc import Callable
from typing import Any, NamedTuple

from django import forms

from accounts.models import Role, User
from accounts.permissions import STAFF
from reports import approval_guards, workflow
from reports.forms import AnswerForm, ApprovalForm, CommentForm, ReviewerForm, WithdrawalForm
from reports.models import Revision
from rfexposure.errors import Conflict


class Action(NamedTuple):
    roles: tuple[Role, ...]
    form: type[forms.Form]
    run: Callable[..., object]
    """Takes the user, the revision and the form's fields by name."""
    confirmation: str = ""
    anchor: str = ""


def _require_as_shown(revision: Revision, content_sha256: str) -> None:
    """Checked before all else: any other refusal would show the new content as if it had been reviewed."""
    if content_sha256 != revision.content_sha256:
        raise Conflict("The revision was submitted again after you opened it. Review it as it is now.")


def _answer(actor: User, revision: Revision, text: str, code: str, key: str, content_sha256: str) -> None:
    _require_as_shown(revision, content_sha256)
    raised = approval_guards.warnings_of(revision)
    keys = [key] if key else [each.key for each in raised if each.finding.code == code and each.answer is None]
    if not keys:
        raise Conflict("These warnings have been answered since you opened the page.")
    workflow.answer_warning(actor, revision, keys, text)


def _approve(actor: User, revision: Revision, **fields: Any) -> None:
    _require_as_shown(revision, fields["content_sha256"])
    approval_guards.require_answers_as_read(revision, fields["answers_sha256"])
    workflow.approve(actor, revision, **fields)


ACTIONS = {
    "comment": Action(STAFF, CommentForm, workflow.comment, "Your comment is recorded.", "#discussion"),
    "request-changes": Action(
        (Role.REVIEWER,), CommentForm, workflow.request_changes, "The revision has gone back to the engineer."
    ),
    "answer": Action(workflow.ANSWERERS, AnswerForm, _answer, "The answer is recorded.", "#findings"),
    "approve": Action((Role.REVIEWER,), ApprovalForm, _approve),
    "name-reviewer": Action(STAFF, ReviewerForm, workflow.name_reviewer, "The reviewer is recorded."),
    "retry": Action(STAFF, forms.Form, workflow.retry_issue),
    "withdraw": Action(workflow.WITHDRAWERS, WithdrawalForm, workflow.withdraw, "The withdrawal is recorded."),
}
