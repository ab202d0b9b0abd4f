"""Changes to the laboratory's forms, which only a lab admin makes. Submitted revisions keep their own copy."""

from collections.abc import Mapping
from typing import IO

from django.db import IntegrityError, transaction
from django.utils.text import capfirst

from accounts import audit
from accounts.models import Role, Site, User
from accounts.permissions import require
from accounts.services import editing
from reports.pdf.characters import why_unprintable
from reports.report_forms.checking import check_form, checked_list
from reports.report_forms.models import AccreditationMark, FormImage, ReportForm, SignatureImage
from rfexposure.errors import Conflict, Refused
from rfexposure.storage.images import store_image

LISTS = ("sections", "signatories", "added_standards")
MOST_MARKS_AT_A_SITE = 4
_EDITABLE = [field for field in ReportForm._meta.fields if field.editable and not field.primary_key]


def fill_in(form: ReportForm, values: Mapping[str, object]) -> ReportForm:
    """Check the values and set them, without saving."""
    editing.assign(form, {name: value for name, value in values.items() if name not in LISTS})
    for name in LISTS:
        if name in values:
            setattr(form, name, checked_list(name, values[name]))
    check_form(form)
    return form


@transaction.atomic
def create_form(actor: User, name: str, copy_of: ReportForm | None = None, **values: object) -> ReportForm:
    """Starts as a copy, marks included, or else as the full form."""
    require(actor, Role.LAB_ADMIN)
    copied = {field.name: getattr(copy_of, field.name) for field in _EDITABLE} if copy_of else {}
    form = _save(fill_in(ReportForm(**copied), {"name": name, **values}))
    for mark in copy_of.marks.all() if copy_of else ():
        form.marks.create(site_id=mark.site_id, image_id=mark.image_id, caption=mark.caption)
    audit.record(actor, "reportform.create", form, f"Added the report form {form}", after=_labelled(form))
    return form


@transaction.atomic
def update_form(actor: User, form: ReportForm, **values: object) -> ReportForm:
    """Change the named fields, and no others. A list is replaced whole."""
    require(actor, Role.LAB_ADMIN)
    form = editing.locked(form)
    before = _labelled(form)
    after = _labelled(fill_in(form, values))
    if before != after:
        _save(form)
        audit.record(actor, "reportform.update", form, f"Changed the report form {form}", before=before, after=after)
    return form


@transaction.atomic
def make_default(actor: User, form: ReportForm) -> ReportForm:
    require(actor, Role.LAB_ADMIN)
    # Locking every row keeps two admins from each making a default.
    earlier = [each for each in ReportForm.objects.select_for_update(no_key=True).order_by("pk") if each.is_default]
    form = editing.locked(form)
    if not form.is_default:
        ReportForm.objects.update(is_default=False)
        form.is_default = True
        _save(form)
        before, after = {"Default form": ", ".join(map(str, earlier))}, {"Default form": str(form)}
        audit.record(actor, "reportform.default", form, f"Made {form} the default form", before=before, after=after)
    return form


@transaction.atomic
def remove_form(actor: User, form: ReportForm) -> None:
    """Drafts that chose it take the default."""
    require(actor, Role.LAB_ADMIN)
    form = editing.locked(form)
    if form.is_default:
        raise Refused("This is the default form. Make another the default first.")
    audit.record(actor, "reportform.remove", form, f"Removed the report form {form}", before=_labelled(form))
    form.delete()


def add_mark(
    actor: User, form: ReportForm, image: IO[bytes], site: Site | None = None, caption: str = ""
) -> AccreditationMark:
    """With no site, the mark is for every site."""
    require(actor, Role.LAB_ADMIN)
    mark = AccreditationMark(site=site)
    editing.assign(mark, {"caption": caption})
    if reason := why_unprintable(mark.caption):
        raise Refused(reason, "caption")
    sha256 = store_image(image, "image")
    with transaction.atomic():
        mark.form = editing.locked(form)
        site_ids = [*mark.form.marks.values_list("site", flat=True), mark.site_id]
        most_of_one_site = max((site_ids.count(each) for each in site_ids if each), default=0)
        if site_ids.count(None) + most_of_one_site > MOST_MARKS_AT_A_SITE:
            raise Refused(f"A report carries at most {MOST_MARKS_AT_A_SITE} marks. Remove one first.", "image")
        mark.image = FormImage.objects.get_or_create(sha256=sha256)[0]
        mark.save()
        audit.record(actor, "reportform.mark", form, f"Added a mark to the report form {form}", after=_of_mark(mark))
    return mark


@transaction.atomic
def remove_mark(actor: User, mark: AccreditationMark) -> None:
    require(actor, Role.LAB_ADMIN)
    mark = editing.locked(mark)
    summary = f"Removed a mark from the report form {mark.form}"
    audit.record(actor, "reportform.mark", mark.form, summary, before=_of_mark(mark))
    mark.delete()


def set_signature(actor: User, user: User, image: IO[bytes] | None) -> None:
    """None removes the image."""
    require(actor, Role.LAB_ADMIN)
    if user.client_id:
        raise Refused("Only the lab's staff sign reports.", "user")
    sha256 = "" if image is None else store_image(image, "image")
    with transaction.atomic():
        held = SignatureImage.objects.filter(user=editing.locked(user))
        before = held.values_list("image__sha256", flat=True).first() or ""
        if sha256 == before:
            return
        held.delete()
        if sha256:
            SignatureImage.objects.create(user=user, image=FormImage.objects.get_or_create(sha256=sha256)[0])
        summary = f"{'Set' if sha256 else 'Removed'} the signature image of {user.name}"
        audit.record(actor, "user.signature", user, summary, before={"Image": before}, after={"Image": sha256})


def _save(form: ReportForm) -> ReportForm:
    try:
        with transaction.atomic():
            form.save()
    except IntegrityError:
        raise Conflict("Someone has just saved a form of the same name.", "name") from None
    return form


def _labelled(form: ReportForm) -> dict[str, str]:
    return {capfirst(str(field.verbose_name)): _in_words(getattr(form, field.name)) for field in _EDITABLE}


def _in_words(value: object) -> str:
    if isinstance(value, list):
        return "; ".join(": ".join(filter(None, entry.values())) for entry in value)
    return ("yes" if value else "no") if isinstance(value, bool) else str(value)


def _of_mark(mark: AccreditationMark) -> dict[str, str]:
    return {"Mark": mark.image.sha256, "Site": str(mark.site or "Every site"), "Caption": mark.caption}
