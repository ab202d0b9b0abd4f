from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST, require_safe

from accounts.forms.records import (
    AccreditationForm,
    LabApprovalForm,
    LabForm,
    LabReportsForm,
    LabSignInForm,
    LogoForm,
    SiteForm,
)
from accounts.models import Accreditation, AuditEntry, Lab, Role, Site, User
from accounts.numbering import number_of, series_on
from accounts.permissions import SignedInRequest, for_roles
from accounts.services import lab as services
from accounts.views.form_page import form_page
from rfexposure.db.search import containing
from rfexposure.storage.images import image_response
from rfexposure.web.forms import form_from, saved
from rfexposure.web.paging import page_of
from rfexposure.web.posting import attempt

for_admins = for_roles(Role.LAB_ADMIN)


def _back() -> tuple[str, str]:
    return "Lab", reverse("lab")


def _done(request: SignedInRequest, message: str, page: str = "lab") -> HttpResponse:
    messages.success(request, message)
    return redirect(page)


@for_admins
def profile(request: SignedInRequest) -> HttpResponse:
    lab = Lab.current()
    form = form_from(request, LabForm, record=lab)
    if saved(form, services.update_profile, request.user):
        return _done(request, "The profile is saved.")
    context = {
        "lab": lab,
        "form": form,
        "approval_form": LabApprovalForm(record=lab),
        "logo_form": LogoForm(),
        "sites": Site.objects.all(),
        "accreditations": Accreditation.objects.all(),
    }
    return render(request, "accounts/lab_profile.html", context)


@for_admins
@require_POST
def approval_settings(request: SignedInRequest) -> HttpResponse:
    saved(form_from(request, LabApprovalForm), services.update_profile, request.user)
    return _done(request, "The approval setting is saved.")


@for_admins
def report_settings(request: SignedInRequest) -> HttpResponse:
    lab = Lab.current()
    form = form_from(request, LabReportsForm, record=lab)
    if saved(form, services.update_profile, request.user):
        return _done(request, "The report settings are saved.", "lab-reports")
    example = number_of(series_on(lab.report_number_pattern, timezone.localdate()), 1)
    return render(request, "accounts/lab_reports.html", {"form": form, "example": example})


@for_admins
def sign_in_settings(request: SignedInRequest) -> HttpResponse:
    form = form_from(request, LabSignInForm, record=Lab.current())
    if saved(form, services.update_profile, request.user):
        return _done(request, "The sign-in settings are saved.", "lab-sign-in")
    without_app = User.objects.filter(client=None, is_active=True, totpdevice=None)
    return render(request, "accounts/lab_sign_in.html", {"form": form, "without_app": without_app})


@for_admins
@require_safe
def audit_trail(request: SignedInRequest) -> HttpResponse:
    query = request.GET.get("q", "").strip()
    entries = AuditEntry.objects.filter(containing(query, "summary", "actor_name"))
    return render(request, "accounts/lab_audit.html", {"page": page_of(request, entries, 50), "query": query})


@for_admins
def logo(request: SignedInRequest) -> HttpResponse:
    if request.method == "POST":
        if upload := request.FILES.get("logo"):
            attempt(request, "The logo is saved.", services.set_logo, request.user, upload)
        else:
            messages.error(request, "Choose an image file first.")
        return redirect("lab")
    if sha256 := Lab.current().logo_sha256:
        return image_response(sha256)
    raise Http404


@for_admins
@require_POST
def remove_logo(request: SignedInRequest) -> HttpResponse:
    services.set_logo(request.user, None)
    return _done(request, "The logo is removed.")


@for_admins
def new_site(request: SignedInRequest) -> HttpResponse:
    form = form_from(request, SiteForm)
    if saved(form, services.add_site, request.user):
        return _done(request, "The site is added.")
    return form_page(request, form, "Add a site", _back(), action="Add site")


@for_admins
def edit_site(request: SignedInRequest, pk: int) -> HttpResponse:
    site = get_object_or_404(Site, pk=pk)
    form = form_from(request, SiteForm, record=site)
    if saved(form, services.update_site, request.user, site):
        return _done(request, "The site is saved.")
    return form_page(request, form, "Edit the site", _back(), removal=reverse("site-remove", args=[pk]), noun="site")


@for_admins
@require_POST
def remove_site(request: SignedInRequest, pk: int) -> HttpResponse:
    attempt(request, "The site is removed.", services.remove_site, request.user, get_object_or_404(Site, pk=pk))
    return redirect("lab")


@for_admins
def new_accreditation(request: SignedInRequest) -> HttpResponse:
    form = form_from(request, AccreditationForm)
    if saved(form, services.add_accreditation, request.user):
        return _done(request, "The accreditation is added.")
    return form_page(request, form, "Add an accreditation", _back(), action="Add accreditation")


@for_admins
def edit_accreditation(request: SignedInRequest, pk: int) -> HttpResponse:
    accreditation = get_object_or_404(Accreditation, pk=pk)
    form = form_from(request, AccreditationForm, record=accreditation)
    if saved(form, services.update_accreditation, request.user, accreditation):
        return _done(request, "The accreditation is saved.")
    removal = reverse("accreditation-remove", args=[pk])
    return form_page(request, form, "Edit the accreditation", _back(), removal=removal, noun="accreditation")


@for_admins
@require_POST
def remove_accreditation(request: SignedInRequest, pk: int) -> HttpResponse:
    accreditation = get_object_or_404(Accreditation, pk=pk)
    attempt(request, "The accreditation is removed.", services.remove_accreditation, request.user, accreditation)
    return redirect("lab")
