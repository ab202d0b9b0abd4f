"""Reading requests, writing about them, and the lab's decision."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from accounts.models import Role, User
from accounts.permissions import SignedInRequest, for_roles
from rfexposure.jobs import agenda
from rfexposure.jobs.forms import AcceptChangeForm, DeclineForm, MessageForm, PlanForm
from rfexposure.jobs.models import UNDECIDED, Request
from rfexposure.jobs.services import conversation, deciding
from rfexposure.jobs.views.threads import thread_context
from rfexposure.web.forms import form_from, saved
from rfexposure.web.paging import page_of


@require_safe
@for_roles(*Role)
def request_list(request: SignedInRequest) -> HttpResponse:
    rows = agenda.requests_with_questions(request.user)
    if only_received := request.GET.get("state") == Request.State.RECEIVED:
        rows = rows.filter(UNDECIDED)
    return render(request, "jobs/request_list.html", {"page": page_of(request, rows), "only_received": only_received})


@require_safe
@for_roles(*Role)
def page(request: SignedInRequest, pk: int) -> HttpResponse:
    return _page(request, _asked(request, pk))


@require_POST
@for_roles(*Role)
def write(request: SignedInRequest, pk: int) -> HttpResponse:
    asked, form = _asked(request, pk), form_from(request, MessageForm)
    if message := saved(form, conversation.write, request.user, asked):
        messages.success(request, "Your message has been sent.")
        return redirect("job", message.eut_id) if message.eut_id else redirect(asked)
    return _page(request, asked, 400, message_form=form)


@require_POST
@for_roles(Role.ENGINEER)
def accept(request: SignedInRequest, pk: int) -> HttpResponse:
    asked = _asked(request, pk)
    form = form_from(request, _accept_form_class(asked))
    accepted = saved(form, deciding.accept, request.user, asked)
    if not accepted:
        return _page(request, _asked(request, pk), 400, accept_form=form)
    messages.success(request, "The request is accepted, and the client has been told.")
    if table := deciding.table_attachment(accepted):
        return redirect(f"{reverse('eut-import', args=[accepted.eut_id])}?attachment={table.pk}")
    return redirect(accepted.eut)


@require_POST
@for_roles(*deciding.DECLINERS)
def decline(request: SignedInRequest, pk: int) -> HttpResponse:
    asked, form = _asked(request, pk), form_from(request, DeclineForm, auto_id="decline_%s")
    if saved(form, deciding.decline, request.user, asked):
        messages.success(request, "The request is declined, and the client has been told why.")
        return redirect(asked)
    return _page(request, _asked(request, pk), 400, decline_form=form)


def _asked(request: SignedInRequest, pk: int) -> Request:
    return get_object_or_404(Request.objects.visible_to(request.user).select_related("client", "made_by"), pk=pk)


def _accept_form_class(asked: Request) -> type[PlanForm]:
    return AcceptChangeForm if asked.changed_eut_id else PlanForm


def _decision_forms(user: User, asked: Request) -> dict[str, object]:
    order_number = asked.order_number or (asked.changed_eut.order_number if asked.changed_eut else "")
    proposed = {"assignee": user.pk, "due_on": asked.wanted_on, "order_number": order_number}
    return {
        "accept_form": _accept_form_class(asked)(initial=proposed | {"reason": asked.notes[: deciding.MAX_REASON]}),
        "decline_form": DeclineForm(auto_id="decline_%s"),
    }


def _page(request: SignedInRequest, asked: Request, status: int = 200, **refused_forms: object) -> HttpResponse:
    context = thread_context(request.user, asked) | {"asked": asked, "files": asked.files.all()}
    if request.user.is_lab_staff and asked.state == Request.State.RECEIVED:
        context |= _decision_forms(request.user, asked)
    return render(request, "jobs/request.html", context | refused_forms, status=status)
