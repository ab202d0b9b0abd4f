from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

from accounts.models import User
from rfexposure.equipment.attachments.keeping import UPLOADED_KINDS
from rfexposure.equipment.attachments.uploads import Upload, receive
from rfexposure.equipment.planning import MAX_ORDER_NUMBER, possible_owners
from rfexposure.errors import Refused
from rfexposure.jobs.services.deciding import MAX_REASON
from rfexposure.jobs.services.wording import MAX_TEXT


class _SeveralFilesInput(forms.FileInput):
    allow_multiple_selected = True


class UploadField(forms.FileField):
    """Gives an `Upload`, or None."""

    def __init__(self, **options: Any) -> None:
        super().__init__(required=False, allow_empty_file=True, **options)

    def clean(self, data: Any, initial: Any = None) -> Any:
        file: UploadedFile | None = super().clean(data, initial)
        try:
            return None if file is None else receive(file)
        except Refused as refusal:
            raise forms.ValidationError(refusal.message) from None


class UploadsField(UploadField):
    widget = _SeveralFilesInput

    def clean(self, data: Any, initial: Any = None) -> list[Upload]:
        clean_one = super().clean
        return [clean_one(file) for file in data or ()]


def date_field(label: str, help_text: str = "") -> forms.DateField:
    widget = forms.DateInput({"type": "date"}, "%Y-%m-%d")
    return forms.DateField(label=label, help_text=help_text, required=False, widget=widget, input_formats=["%Y-%m-%d"])


def text_field(label: str, rows: int = 3, max_length: int = MAX_TEXT, **options: Any) -> forms.CharField:
    return forms.CharField(label=label, widget=forms.Textarea({"rows": rows}), max_length=max_length, **options)


class PlanForm(forms.Form):
    assignee = forms.ModelChoiceField(User.objects.none(), label="Owner", required=False, empty_label="Nobody")
    due_on = date_field("Due date", "The client sees a job that has a date.")
    order_number = forms.CharField(label="Client's order number", max_length=MAX_ORDER_NUMBER, required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for field in self.fields.values():
            field.show_hidden_initial = True
        owner = self.fields["assignee"]
        assert isinstance(owner, forms.ModelChoiceField)
        # An owner who has left stays one until someone else is chosen.
        owner.queryset = possible_owners() | User.objects.filter(pk=self.initial.get("assignee") or 0)


class AcceptChangeForm(PlanForm):
    reason = text_field("Reason for the revision", 2, max_length=MAX_REASON, help_text="The report prints it.")


class DeclineForm(forms.Form):
    reason = text_field("Reason", help_text="The client reads it.")


class MessageForm(forms.Form):
    text = text_field("Message", required=False)
    uploads = UploadsField(label="Files")
    is_question = forms.BooleanField(label="I need an answer", required=False)


class AttachmentForm(forms.Form):
    file = forms.FileField(allow_empty_file=True)
    kind = forms.ChoiceField(choices=[(kind.value, kind.label) for kind in UPLOADED_KINDS])


class ObjectionForm(forms.Form):
    text = text_field("What is wrong, and what should it be?")
