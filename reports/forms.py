"""The report pages' forms. What a text must hold is the workflow's rule, so none is required here."""

from typing import IO, Any

from django import forms
from django.conf import settings
from django.core.files.uploadedfile import UploadedFile

from accounts.models import User
from reports.models import Report
from rfexposure.calculation.output import display
from rfexposure.errors import Refused


def cleaned_or_refused(form: forms.Form) -> dict[str, Any]:
    """Raises the form's first error as the workflow would, so that a page has one way to show either."""
    if form.is_valid():
        return form.cleaned_data
    field, errors = next(iter(form.errors.items()))
    form.errors.clear()
    raise Refused(str(errors[0]), field)


def mark_field(form: forms.Form, refusal: Refused) -> bool:
    """Put the cause beside its field and scroll there. False if no field that the user sees is at fault."""
    field = form.fields.get(refusal.field or "")
    if field is None or field.widget.is_hidden:
        return False
    form.add_error(refusal.field, refusal.message)
    field.widget.attrs["autofocus"] = True
    return True


def _prose(label: str, help_text: str = "", rows: int = 2) -> forms.CharField:
    return forms.CharField(label=label, help_text=help_text, required=False, widget=forms.Textarea({"rows": rows}))


class ReportFilterForm(forms.Form):
    q = forms.CharField(
        label="Search",
        required=False,
        widget=forms.SearchInput({"placeholder": "Client, model, FCC ID or report number"}),
    )
    status = forms.ChoiceField(required=False, choices=[("", "Any status"), *Report.Status.choices])
    verdict = forms.ChoiceField(required=False, choices=[("", "Any verdict"), *display.VERDICTS.items()])
    client = forms.IntegerField(required=False, min_value=1, widget=forms.HiddenInput)


class CommentForm(forms.Form):
    text = _prose("Comment", rows=3)


class AnswerForm(forms.Form):
    text = _prose("Answer")
    code = forms.CharField(widget=forms.HiddenInput)
    # Without a key, the answer is for every unanswered warning of the code.
    key = forms.CharField(required=False, widget=forms.HiddenInput)
    content_sha256 = forms.CharField(widget=forms.HiddenInput)


class ApprovalForm(forms.Form):
    password = forms.CharField(
        label="Your password",
        strip=False,
        required=False,
        widget=forms.PasswordInput({"autocomplete": "current-password", "required": True}),
    )
    content_sha256 = forms.CharField(widget=forms.HiddenInput)
    answers_sha256 = forms.CharField(required=False, widget=forms.HiddenInput)


class ReviewerForm(forms.Form):
    reviewer = forms.ModelChoiceField(
        User.objects.filter(client=None), required=False, error_messages={"invalid_choice": "Choose a reviewer."}
    )


class WithdrawalForm(forms.Form):
    reason = _prose("Reason for withdrawal", "The client is told the reason. The public page does not show it.")


class TableConfirmationForm(forms.Form):
    source = forms.CharField(
        label="The copy that you compared it with",
        help_text="Its title, edition and document number, or where the lab keeps it.",
        required=False,
    )
    table_id = forms.CharField(widget=forms.HiddenInput)
    sha256 = forms.CharField(widget=forms.HiddenInput)


class UploadForm(forms.Form):
    file = forms.FileField(
        label="PDF to check",
        widget=forms.FileInput({"accept": ".pdf,application/pdf"}),
        error_messages={"required": "Choose a PDF first.", "empty": "The file is empty."},
    )

    def clean_file(self) -> IO[bytes]:
        upload: UploadedFile = self.cleaned_data["file"]
        if (upload.size or 0) > settings.MAX_UPLOAD_BYTES:
            raise forms.ValidationError(f"The file is larger than {settings.MAX_UPLOAD_BYTES >> 20} MB.")
        return upload
