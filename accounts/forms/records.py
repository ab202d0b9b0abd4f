"""Forms that take their fields from a model. The services do the saving."""

from typing import Any, ClassVar

from django import forms
from django.db.models import Model

from accounts.models import Accreditation, Client, Contact, Lab, Site, User
from accounts.services.users import ROLE_FIELDS


class RecordForm(forms.Form):
    model: ClassVar[type[Model]]
    names: ClassVar[list[str]]
    labels: ClassVar[dict[str, str]] = {}
    help_texts: ClassVar[dict[str, str]] = {}

    def __init__(self, *args: Any, record: Model | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        from_model = forms.fields_for_model(self.model, self.names, labels=self.labels, help_texts=self.help_texts)
        self.fields = from_model | self.fields
        for name, field in self.fields.items():
            if isinstance(field.widget, forms.Textarea):
                field.widget.attrs["rows"] = 4
            if record is not None and hasattr(record, name):
                self.initial[name] = getattr(record, name)


class ClientForm(RecordForm):
    model, names = Client, ["name", "address"]
    help_texts = {"name": "The applicant's legal name, as reports should print it."}


class ClientChangeForm(ClientForm):
    version = forms.IntegerField(widget=forms.HiddenInput)


class ContactForm(RecordForm):
    model, names = Contact, ["name", "email", "phone"]


class PersonForm(RecordForm):
    model, names = User, ["name"]


class StaffDetailsForm(RecordForm):
    model, names = User, ["name", "job_title"]
    help_texts = {"job_title": "Reports print it beside the name."}


class StaffForm(StaffDetailsForm):
    roles = forms.MultipleChoiceField(
        choices=[(role.value, role.label) for role in ROLE_FIELDS],
        widget=forms.CheckboxSelectMultiple,
        help_text="Engineers write reports, reviewers approve those of others, lab admins manage users and the lab.",
        error_messages={"required": "Choose at least one role."},
    )


class StaffInvitationForm(StaffForm):
    names = ["email", "name", "job_title"]


class ClientInvitationForm(RecordForm):
    model, names = User, ["email", "name"]


class LabForm(RecordForm):
    model, names = Lab, ["name", "email", "phone", "website"]


class LabReportsForm(RecordForm):
    model, names = Lab, ["report_number_pattern", "paper_size", "general_conditions", "client_data_disclaimer"]
    labels = {"client_data_disclaimer": "Disclaimer on the client's data"}
    help_texts = {
        "report_number_pattern": "{seq:4} is the count, padded to four digits. {year}, {yy} and {month} give the date, "
        "and the count starts again when they change. Reports keep the numbers that they have.",
    }


class LabSignInForm(RecordForm):
    model, names = Lab, ["staff_need_second_factor"]
    labels = {"staff_need_second_factor": "Require two-step sign-in of all staff"}
    help_texts = {
        "staff_need_second_factor": "Staff without an authenticator app, you included, must set one up at once."
    }


class LabApprovalForm(RecordForm):
    model, names = Lab, ["requires_client_confirmation"]
    labels = {
        "requires_client_confirmation": "A report needs the client's confirmation of its declared data before approval"
    }


class LogoForm(forms.Form):
    logo = forms.FileField(
        label="Image file",
        help_text="PNG, JPEG, HEIC or WebP.",
        widget=forms.FileInput({"accept": "image/png,image/jpeg,image/webp,image/heic,.heic"}),
    )


class SiteForm(RecordForm):
    model, names = Site, ["name", "address"]


class AccreditationForm(RecordForm):
    model, names = Accreditation, ["authority", "number", "scope"]
    help_texts = {"authority": "The accreditation body, or the regulator that lists the lab."}


class TestMailForm(forms.Form):
    email = forms.EmailField(label="Send it to")
