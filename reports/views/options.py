"""The page on which an engineer chooses a report's form and writes its remarks."""

import hashlib
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods

from accounts.models import Role
from accounts.permissions import STAFF, SignedInRequest, for_roles, require
from reports import workflow
from reports.models import ReportOptions
from reports.report_forms.models import ReportForm
from reports.workflow.options import LONGEST_REMARK, results_tables, table_title
from rfexposure.calculation import STANDARDS
from rfexposure.equipment.models import Eut
from rfexposure.errors import Conflict, Refused

_TABLE_FIELD = "table-"


def _remark_field(label: str, help_text: str = "", initial: str = "") -> forms.CharField:
    widget = forms.Textarea({"rows": 3})
    return forms.CharField(
        label=label, help_text=help_text, initial=initial, required=False, max_length=LONGEST_REMARK, widget=widget
    )


class OptionsForm(forms.Form):
    version = forms.IntegerField(widget=forms.HiddenInput)
    form = forms.ModelChoiceField(
        ReportForm.objects.all(), label="Report form", empty_label="The lab's default", required=False
    )
    per_authority = forms.BooleanField(
        label="Issue a separate report for each authority",
        help_text="One approval issues them all, and each holds nothing of the others'.",
        required=False,
    )
    outside_scope = forms.BooleanField(
        label="This report is outside the lab's accredited scope",
        help_text="It says so, and carries no accreditation mark.",
        required=False,
    )
    remarks = _remark_field("Remarks on the report")

    def __init__(self, eut: Eut, data: Any = None) -> None:
        options = ReportOptions.of(eut)
        super().__init__(data, initial={name: getattr(options, name) for name in self.base_fields})
        tables = results_tables(eut)
        if len({STANDARDS[standard].authority for standard, _ in tables}) < 2:
            del self.fields["per_authority"]
        written = {(remark["standard"], remark["condition"]): remark["text"] for remark in options.table_remarks}
        # Named by their tables, so that a remark cannot land under another if the conditions change meanwhile.
        self.places = {
            _TABLE_FIELD + hashlib.sha256(repr(place).encode()).hexdigest()[:12]: place for place in [*tables, *written]
        }
        for name, place in self.places.items():
            gone = "" if place in tables else "The report no longer has this table. Move the remark, or clear it."
            self.fields[name] = _remark_field(f"Remark under {table_title(*place)}", gone, written.get(place, ""))

    def clean(self) -> dict[str, Any]:
        for name, text in self.data.items():
            if name.startswith(_TABLE_FIELD) and name not in self.places and text.strip():
                self.add_error(None, f"The EUT has changed, and this remark's table is gone: {text}")
        values = self.cleaned_data
        values["table_remarks"] = [
            {"standard": standard, "condition": condition, "text": values.pop(name, "")}
            for name, (standard, condition) in self.places.items()
        ]
        return values


@require_http_methods(["GET", "HEAD", "POST"])
@for_roles(*STAFF)
def options(request: SignedInRequest, pk: int) -> HttpResponse:
    eut = get_object_or_404(Eut, pk=pk)
    if request.method != "POST":
        return _page(request, eut, OptionsForm(eut))
    require(request.user, Role.ENGINEER)
    form = OptionsForm(eut, request.POST.copy())
    if form.is_valid():
        try:
            workflow.set_options(request.user, eut, **form.cleaned_data)
        except Refused as refusal:
            cause = refusal.message
            if isinstance(refusal, Conflict) and refusal.field == "version":
                form.data["version"] = ReportOptions.of(eut).version  # type: ignore[index]
                cause += " Saving again replaces theirs with what stands here."
            form.add_error("remarks" if refusal.field == "remarks" else None, cause)
        else:
            messages.success(request, "Saved the form and the remarks.")
            return redirect(eut)
    return _page(request, eut, form)


def _page(request: SignedInRequest, eut: Eut, form: OptionsForm) -> HttpResponse:
    may_edit = request.user.is_engineer and not eut.in_review
    return render(request, "reports/options.html", {"eut": eut, "form": form, "may_edit": may_edit})
