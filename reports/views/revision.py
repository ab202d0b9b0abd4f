"""One revision: the reviewer's page, and after approval the record of what was issued."""

import math
from collections import defaultdict
from typing import Any, NamedTuple, TypeVar

from django import forms
from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_safe
from msgspec.structs import replace

from accounts.permissions import STAFF, SignedInRequest, for_roles, holds, require
from reports import approval_guards, freezing, workflow
from reports.approval_guards import RaisedWarning
from reports.document import remarks
from reports.forms import AnswerForm, ApprovalForm, CommentForm, WithdrawalForm, cleaned_or_refused, mark_field
from reports.models import Revision
from reports.snapshot import is_packed
from reports.views.addresses import local_address
from reports.views.listing import revision_rows
from reports.views.revision_actions import ACTIONS
from reports.workflow.people import able_to_review
from rfexposure.calculation import Result
from rfexposure.errors import Refused
from rfexposure.web.posting import number_in

ROWS_PER_PAGE = 600
AnyForm = TypeVar("AnyForm", bound=forms.Form)


class WarningGroup(NamedTuple):
    code: str
    warnings: list[RaisedWarning]
    form: AnswerForm

    @property
    def is_printed(self) -> bool:
        return remarks.is_printed(self.code)

    @property
    def unanswered(self) -> int:
        return sum(warning.answer is None for warning in self.warnings)


@require_http_methods(["GET", "HEAD", "POST"])
@for_roles(*STAFF)
def page(request: SignedInRequest, pk: int) -> HttpResponse:
    revision = _load(pk)
    if request.method != "POST":
        return render(request, "reports/revision.html", _context(request, revision))
    action = ACTIONS.get(request.POST.get("action", ""))
    if action is None:
        raise BadRequest("This page has no such action.")
    require(request.user, *action.roles)
    form = action.form(request.POST)
    try:
        action.run(request.user, revision, **cleaned_or_refused(form))
    except Refused as refusal:
        return _refused(request, _load(pk), form, refusal)
    if action.confirmation:
        messages.success(request, action.confirmation)
    return redirect(revision.get_absolute_url() + action.anchor)


@require_safe
@for_roles(*STAFF)
def status(request: SignedInRequest, pk: int) -> HttpResponse:
    """Polled by the page while the revision is being issued."""
    revision = get_object_or_404(revision_rows(), pk=pk)
    stage = {"stage": revision.issue_stage} if revision.issue_stage else {}
    return JsonResponse({"state": revision.state, "issue_error": revision.issue_error, **stage})


def _load(pk: int) -> Revision:
    revisions = Revision.objects.select_related(
        "report__client", "report__eut", "prepared_by", "reviewer", "withdrawal__by"
    )
    return get_object_or_404(revisions.defer("report__eut__declaration"), pk=pk)


def _refused(request: SignedInRequest, revision: Revision, form: forms.Form, refusal: Refused) -> HttpResponse:
    """The cause goes beside its field, or to the top of the page where the field may be there no longer."""
    context = _context(request, revision, form)
    still_shown = form in [*context["forms"].values(), *(group.form for group in context.get("warning_groups", ()))]
    if not (still_shown and mark_field(form, refusal)):
        context["refusal"] = refusal.message
        context["unsaved_text"] = "" if still_shown else form.data.get("text") or form.data.get("reason")
    return render(request, "reports/revision.html", context)


def _context(request: SignedInRequest, revision: Revision, sent: forms.Form | None = None) -> dict[str, Any]:
    def form_of(kind: type[AnyForm]) -> AnyForm:
        return sent if isinstance(sent, kind) else kind()

    user = request.user
    in_review = revision.state == Revision.State.IN_REVIEW
    offered: dict[str, forms.Form] = {"comment": form_of(CommentForm)}
    if in_review and user.is_reviewer and user.pk not in revision.author_ids:
        offered["approval"] = form_of(ApprovalForm)
    if holds(user, *workflow.WITHDRAWERS) and revision.standing not in (None, Revision.Standing.WITHDRAWN):
        offered["withdrawal"] = form_of(WithdrawalForm)
    context = {"revision": revision, "forms": offered, "comments": revision.comments.select_related("author")}
    if not revision.is_frozen:
        return context
    result, warnings = revision.snapshot.result, approval_guards.warnings_of(revision)
    context |= {
        "snapshot": revision.snapshot,
        "result": result,
        "is_large": is_packed(revision.snapshot_json),
        **_page_of_modes(result, number_in(request.GET.get("page"))),
        "warning_groups": _warning_groups(warnings, sent if in_review else None),
        "notes": [finding for finding in result.findings if finding.severity == "note"],
        "unverified_tables": approval_guards.unverified_tables(result),
    }
    if in_review:
        context["reviewers"] = able_to_review(revision.author_ids)
        context["may_answer"] = holds(user, *workflow.ANSWERERS)
        context["answers_sha256"] = approval_guards.answers_hash(warnings)
        context["local_address"] = local_address()
        context["obstacles"] = approval_guards.obstacles(user, revision)
        context["changes_since_review"] = freezing.changes_since_review(revision)
    return context


def _page_of_modes(result: Result, number: int) -> dict[str, Any]:
    size = max(ROWS_PER_PAGE // len(result.assessments), 1)
    number = min(max(number, 1), math.ceil(len(result.modes) / size))
    start = (number - 1) * size
    shown = tuple(replace(each, rows=each.rows[start : start + size]) for each in result.assessments)
    return {
        "results_shown": replace(result, assessments=shown),
        "row_offset": start,
        "last_mode_shown": min(start + size, len(result.modes)),
        "page_number": number,
    }


def _warning_groups(raised: list[RaisedWarning], sent: forms.Form | None) -> list[WarningGroup]:
    by_code = defaultdict(list)
    for warning in raised:
        by_code[warning.finding.code].append(warning)
    groups = []
    for code, warnings in by_code.items():
        form = sent if isinstance(sent, AnswerForm) and sent.data.get("code") == code else AnswerForm()
        form.auto_id = f"{code}-%s"
        groups.append(WarningGroup(code, warnings, form))
    return groups
