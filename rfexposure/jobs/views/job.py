"""One job's page, for the lab and for its client, and what is done on it."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from accounts.models import Role
from accounts.permissions import STAFF, SignedInRequest, for_roles
from rfexposure.equipment.attachments import keeping
from rfexposure.equipment.attachments.models import Attachment
from rfexposure.equipment.models import Eut
from rfexposure.equipment.planning import plan_job
from rfexposure.jobs import board
from rfexposure.jobs.forms import AttachmentForm, MessageForm, PlanForm
from rfexposure.jobs.models import Message
from rfexposure.jobs.services import confirming, conversation, files
from rfexposure.jobs.views.threads import thread_context
from rfexposure.web.forms import form_from, saved
from rfexposure.web.posting import attempt, number_in


@require_safe
@for_roles(*Role)
def job(request: SignedInRequest, pk: int) -> HttpResponse:
    return _page(request, _eut(request, pk))


@require_POST
@for_roles(*STAFF)
def plan(request: SignedInRequest, pk: int) -> HttpResponse:
    eut = _eut(request, pk)
    form = form_from(request, PlanForm, initial=_plan_of(eut))

    def save(**entered: Any) -> Eut:
        """Only what this person changed, so that a page left open does not undo a colleague's change."""
        return plan_job(request.user, eut, **{name: entered[name] for name in form.changed_data})

    if saved(form, save):
        messages.success(request, "Saved.")
        return redirect("job", pk)
    return _page(request, eut, 400, plan_form=form)


@require_POST
@for_roles(*Role)
def write(request: SignedInRequest, pk: int) -> HttpResponse:
    eut, form = _eut(request, pk), form_from(request, MessageForm)
    if saved(form, conversation.write, request.user, eut):
        messages.success(request, "Your message has been sent.")
        return redirect("job", pk)
    return _page(request, eut, 400, message_form=form)


@require_POST
@for_roles(*STAFF)
def settle(request: SignedInRequest, pk: int) -> HttpResponse:
    message = get_object_or_404(Message.objects.exclude(eut=None, request=None), pk=pk)
    attempt(request, "The question no longer waits for an answer.", conversation.settle, request.user, message)
    return redirect("job", message.eut_id) if message.eut_id else redirect("request", message.request_id)


@require_POST
@for_roles(Role.ENGINEER)
def attach(request: SignedInRequest, pk: int) -> HttpResponse:
    eut, form = _eut(request, pk), form_from(request, AttachmentForm)
    if attachment := saved(form, keeping.attach, request.user, eut):
        messages.success(request, f"Attached {attachment}.")
        return redirect("job", pk)
    return _page(request, eut, 400, attachment_form=form)


@require_POST
@for_roles(Role.ENGINEER)
def remove_attachment(request: SignedInRequest, pk: int) -> HttpResponse:
    attachment = get_object_or_404(Attachment, pk=pk)
    attempt(request, f"Removed {attachment}.", files.remove_attachment, request.user, attachment)
    return redirect("job", attachment.eut_id)


@require_POST
@for_roles(*confirming.SENDERS)
def send_data(request: SignedInRequest, pk: int) -> HttpResponse:
    eut, version = _eut(request, pk), number_in(request.POST.get("version"))
    attempt(request, "The client has been asked to confirm.", confirming.send_data, request.user, eut, version)
    return redirect("job", pk)


def _eut(request: SignedInRequest, pk: int) -> Any:
    return get_object_or_404(board.jobs(request.user), pk=pk)


def _plan_of(eut: Eut) -> dict[str, object]:
    return {"assignee": eut.assignee_id, "due_on": eut.due_on, "order_number": eut.order_number}


def _page(request: SignedInRequest, eut: Eut, status: int = 200, **refused_forms: object) -> HttpResponse:
    context = thread_context(request.user, eut) | {
        "eut": eut,
        "job": board.Job(eut),
        "confirmation": confirming.present(eut),
        "requests": eut.requests.defer("understood", "typed_rows"),
    }
    if not request.user.is_lab_staff:
        return render(request, "jobs/clients_job.html", context | refused_forms, status=status)
    context |= {
        "plan_form": PlanForm(initial=_plan_of(eut)),
        "attachment_form": AttachmentForm(),
        "attachments": eut.attachments.select_related("added_by"),
    }
    return render(request, "jobs/job.html", context | refused_forms, status=status)
