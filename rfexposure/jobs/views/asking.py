"""The pages on which a client writes and sends a request."""

from collections.abc import Callable

from django.conf import settings
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST

from accounts.models import Role
from accounts.permissions import SignedInRequest, for_roles
from reports.models import Report
from rfexposure.errors import Refused
from rfexposure.jobs.models import Request
from rfexposure.jobs.request_form import RequestForm
from rfexposure.jobs.services import asking
from rfexposure.web.forms import form_from
from rfexposure.web.posting import attempt

_FORM_FIELD_OF = {"distance_mm": "distance", "files": "others"}


@require_http_methods(["GET", "POST"])
@for_roles(Role.CLIENT)
def new_request(request: SignedInRequest) -> HttpResponse:
    form = form_from(request, RequestForm, is_change=False)
    return _form_page(request, form, "", lambda: asking.write_request(request.user, form.wish(), form.enclosures()))


@require_http_methods(["GET", "POST"])
@for_roles(Role.CLIENT)
def ask_for_change(request: SignedInRequest, pk: int) -> HttpResponse:
    report = get_object_or_404(Report.objects.visible_to(request.user), pk=pk)
    form = form_from(request, RequestForm, is_change=True)

    def write() -> Request:
        return asking.write_request(request.user, form.wish(), form.enclosures(), report=report)

    return _form_page(request, form, report.revisions.visible_to(request.user).values_list("product_name")[0][0], write)


@require_http_methods(["GET", "POST"])
@for_roles(Role.CLIENT)
def edit(request: SignedInRequest, pk: int) -> HttpResponse:
    written = _own(request, pk)
    if written.sent_at and request.method == "GET":
        return redirect(written)
    form = form_from(request, RequestForm, is_change=bool(written.changed_eut_id), written=written)

    def rewrite() -> Request:
        return asking.rewrite_request(request.user, written, form.wish(), form.enclosures(), form.dropped())

    return _form_page(request, form, written.name if written.changed_eut_id else "", rewrite)


@require_POST
@for_roles(Role.CLIENT)
def send(request: SignedInRequest, pk: int) -> HttpResponse:
    thanks = "Your request has been sent. You will get an email when the laboratory answers."
    attempt(request, thanks, asking.send_request, request.user, _own(request, pk))
    return redirect("request", pk)


@require_POST
@for_roles(Role.CLIENT)
def discard(request: SignedInRequest, pk: int) -> HttpResponse:
    attempt(request, "The request has been discarded.", asking.discard_request, request.user, _own(request, pk))
    return redirect("home")


def _own(request: SignedInRequest, pk: int) -> Request:
    return get_object_or_404(Request.objects.visible_to(request.user), pk=pk)


def _form_page(
    request: SignedInRequest, form: RequestForm, changed_product: str, save: Callable[[], Request]
) -> HttpResponse:
    if form.is_valid():
        try:
            return redirect(save())
        except Refused as refusal:
            field = _FORM_FIELD_OF.get(refusal.field or "", refusal.field)
            form.add_error(field if field in form.fields else None, refusal.message)
    context = {"form": form, "changed_product": changed_product, "max_megabytes": settings.MAX_ATTACHMENT_BYTES >> 20}
    return render(request, "jobs/request_form.html", context, status=400 if form.errors else 200)
