"""What a revision takes from the laboratory's forms."""

import msgspec
from django.db.models import Q

from accounts.models import Site, User
from reports.document.form import FULL, Form, Mark
from reports.report_forms.models import ReportForm, SignatureImage

_RENAMED = {"number": "form_number", "version": "form_version"}


def frozen_form(form: ReportForm | None, site: Site | None) -> Form:
    """With no form, the laboratory's default. It carries the accreditation marks of that site."""
    form = form or ReportForm.objects.filter(is_default=True).first()
    if form is None:
        return FULL
    values = {name: getattr(form, _RENAMED.get(name, name)) for name in Form.__struct_fields__ if name != "marks"}
    marks = form.marks.filter(Q(site=None) | Q(site=site)).select_related("image") if form.pk else ()
    frozen_marks = tuple(Mark(mark.image.sha256, mark.caption) for mark in marks)
    return msgspec.structs.replace(msgspec.convert(values, Form), marks=frozen_marks)


def signature_of(user: User | None, form: Form | None) -> str:
    """The SHA-256 of the image to print by that person's name; empty if there is none, or the form prints none."""
    if user is None or form is None or not form.signature_images:
        return ""
    return SignatureImage.objects.filter(user=user).values_list("image__sha256", flat=True).first() or ""
