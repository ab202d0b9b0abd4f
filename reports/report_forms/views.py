from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from accounts.models import Role, Site, User
from accounts.permissions import STAFF, SignedInRequest, for_roles
from reports.report_forms import sample, services
from reports.report_forms.editor import Editor, MarkForm, NewForm
from reports.report_forms.models import AccreditationMark, FormImage, ReportForm, SignatureImage
from rfexposure.errors import Refused
from rfexposure.storage.images import image_response
from rfexposure.web.downloads import PDF, file_response
from rfexposure.web.forms import form_from, saved
from rfexposure.web.posting import attempt, number_in

for_admins = for_roles(Role.LAB_ADMIN)


@for_admins
def form_list(request: SignedInRequest) -> HttpResponse:
    new = form_from(request, NewForm)
    if created := saved(new, services.create_form, request.user):
        return redirect(created)
    images = dict(SignatureImage.objects.values_list("user", "image"))
    staff = User.objects.filter(client=None, is_active=True).order_by("name")
    context = {
        "forms": ReportForm.objects.all(),
        "new": new,
        "signers": [(user, images.get(user.pk)) for user in staff if user.is_engineer or user.is_reviewer],
    }
    return render(request, "report_forms/list.html", context)


@for_admins
def edit(request: SignedInRequest, pk: int) -> HttpResponse:
    """Its Preview button shows what is typed, without saving it."""
    form = get_object_or_404(ReportForm, pk=pk)
    editor = Editor(form, request.POST if request.method == "POST" else None)
    problem = ""
    if request.method == "POST" and not editor.is_valid():
        problem = "Correct the fields that are marked."
    elif request.method == "POST":
        try:
            if "preview" in request.POST:
                return _previewed(request, services.fill_in(ReportForm.objects.get(pk=pk), editor.values()))
            services.update_form(request.user, form, **editor.values())
        except Refused as refusal:
            problem = refusal.message
            if refusal.field in editor.settings.fields:
                editor.settings.add_error(refusal.field, refusal.message)
        else:
            messages.success(request, "The form is saved.")
            return redirect(form)
    marks = form.marks.select_related("site")
    context = {"form": form, "editor": editor, "problem": problem, "marks": marks, "new_mark": MarkForm(prefix="mark")}
    return render(request, "report_forms/edit.html", context)


@for_roles(*STAFF)
@require_safe
def preview(request: SignedInRequest, pk: int) -> HttpResponse:
    return _previewed(request, get_object_or_404(ReportForm, pk=pk))


def _previewed(request: SignedInRequest, form: ReportForm) -> HttpResponse:
    site = Site.objects.filter(pk=number_in(request.GET.get("site"))).first()
    return file_response(sample.preview(request.user, form, site), PDF, "sample-report.pdf", inline=True)


@for_admins
@require_POST
def make_default(request: SignedInRequest, pk: int) -> HttpResponse:
    form = get_object_or_404(ReportForm, pk=pk)
    attempt(request, f"{form} is now the default.", services.make_default, request.user, form)
    return redirect("report-forms")


@for_admins
@require_POST
def remove(request: SignedInRequest, pk: int) -> HttpResponse:
    attempt(request, "The form is removed.", services.remove_form, request.user, get_object_or_404(ReportForm, pk=pk))
    return redirect("report-forms")


@for_admins
@require_POST
def add_mark(request: SignedInRequest, pk: int) -> HttpResponse:
    form, mark = get_object_or_404(ReportForm, pk=pk), form_from(request, MarkForm, prefix="mark")
    if saved(mark, services.add_mark, request.user, form):
        messages.success(request, "The mark is added.")
    for name, errors in mark.errors.items():
        messages.error(
            request, f"The mark was not added. {mark[name].label if name in mark.fields else 'Form'}: {errors[0]}"
        )
    return redirect(form)


@for_admins
@require_POST
def remove_mark(request: SignedInRequest, pk: int) -> HttpResponse:
    mark = get_object_or_404(AccreditationMark, pk=pk)
    attempt(request, "The mark is removed.", services.remove_mark, request.user, mark)
    return redirect(mark.form)


@for_admins
@require_POST
def set_signature(request: SignedInRequest, pk: int) -> HttpResponse:
    user = get_object_or_404(User, pk=pk, client=None)
    if "remove" in request.POST:
        attempt(request, "The signature image is removed.", services.set_signature, request.user, user, None)
    elif upload := request.FILES.get("image"):
        attempt(request, "The signature image is saved.", services.set_signature, request.user, user, upload)
    else:
        messages.error(request, "Choose an image file first.")
    return redirect("report-forms")


@for_admins
@require_safe
def image(request: SignedInRequest, pk: int) -> HttpResponse:
    return image_response(get_object_or_404(FormImage, pk=pk).sha256)
