from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from accounts import mail
from accounts.forms.records import TestMailForm
from accounts.models import Mail
from accounts.permissions import SignedInRequest
from accounts.services import outbox
from accounts.views.lab import for_admins
from rfexposure.db.search import containing
from rfexposure.web.forms import form_from, saved
from rfexposure.web.paging import page_of
from rfexposure.web.posting import attempt, number_in, refusal_as_message

_REFRESH_S = 2


@for_admins
def mail_page(request: SignedInRequest) -> HttpResponse:
    form = form_from(request, TestMailForm, initial={"email": request.user.email})
    if test := saved(form, outbox.send_test, request.user):
        return _watching(test)
    shows_sent, query = request.GET.get("show") == "sent", request.GET.get("q", "").strip()
    mails = Mail.objects.filter(state=Mail.State.SENT) if shows_sent else Mail.objects.unsent()
    watched = Mail.objects.filter(pk=number_in(request.GET.get("watch"))).first()
    context = {
        "form": form,
        "page": page_of(request, mails.filter(containing(query, "address", "subject"))),
        "query": query,
        "shows_sent": shows_sent,
        "watched": watched,
        "mail_is_off": mail.is_off(),
        "server": settings.EMAIL_HOST and f"{settings.EMAIL_HOST}:{settings.EMAIL_PORT}",
        "sender": settings.DEFAULT_FROM_EMAIL,
    }
    response = render(request, "accounts/lab_mail.html", context)
    if watched and watched.state == Mail.State.WAITING and not watched.cause and not form.is_bound:
        response["Refresh"] = _REFRESH_S
    return response


@for_admins
@require_POST
def send_again(request: SignedInRequest, pk: int) -> HttpResponse:
    with refusal_as_message(request):
        return _watching(outbox.send_again(request.user, get_object_or_404(Mail, pk=pk)))
    return redirect("lab-mail")


@for_admins
@require_POST
def send_all_again(request: SignedInRequest) -> HttpResponse:
    if count := outbox.send_all_again(request.user):
        messages.success(request, f"{count} {'mail is' if count == 1 else 'mails are'} being tried again.")
    else:
        messages.warning(request, "There is no mail that can be sent again.")
    return redirect("lab-mail")


@for_admins
@require_POST
def discard(request: SignedInRequest, pk: int) -> HttpResponse:
    attempt(request, "The mail is discarded.", outbox.discard, request.user, get_object_or_404(Mail, pk=pk))
    return redirect("lab-mail")


def _watching(message: Mail) -> HttpResponse:
    return redirect(f"{reverse('lab-mail')}?watch={message.pk}")
