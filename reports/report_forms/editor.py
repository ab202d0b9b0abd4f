"""The controls of a form's page, and the values that they hand to the services."""

from typing import Any

from django import forms
from django.http import QueryDict

from accounts.forms.records import RecordForm
from accounts.models import Site
from reports.document.form import OWN_TEXT, SECTIONS
from reports.report_forms import checking
from reports.report_forms.models import ReportForm

POSITION_STEP = 10


class NewForm(forms.Form):
    name = forms.CharField(max_length=100)
    copy_of = forms.ModelChoiceField(ReportForm.objects.all(), label="Start from", required=False, empty_label=None)


class MarkForm(forms.Form):
    image = forms.FileField(help_text="JPEG, HEIC, PNG or WebP.")
    site = forms.ModelChoiceField(Site.objects.all(), required=False, empty_label="Every site")
    caption = forms.CharField(max_length=60, required=False, help_text="Such as the certificate's number.")


class Settings(RecordForm):
    model = ReportForm
    groups = {
        "identity": ["name", "form_number", "form_version", "title", "colour", "revision_style", "header", "footer"],
        "words": ["pass_word", "open_word", "fail_word", "decision_rule", "outside_scope_statement"],
        "choices": ["compact", "plots", "whole_tables", "channel_rows"],
        "signing": ["signature_images"],
    }
    names = [name for group in groups.values() for name in group]
    labels = {"plots": "Plots of ratio against distance", "signature_images": "Print signature images"}
    help_texts = {
        "name": "Engineers choose the form by this name. It is not printed.",
        "title": "On the first page.",
        "header": "On every page.",
        "footer": "On every page.",
        "decision_rule": "Leave it empty for the standard wording. It changes no verdict: the report still says "
        "that figures are compared with their limits with no guard band.",
        "outside_scope_statement": "Printed in place of the marks when an engineer says that a report is outside the "
        "accredited scope.",
        "compact": "No separate cover, smaller type, and formulas without worked calculations.",
        "whole_tables": "Otherwise only the rows that apply to the device.",
        "channel_rows": "For each mode that is declared as a band.",
    }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["colour"].widget = forms.ColorInput()
        for name in ("footer", "outside_scope_statement"):
            self.fields[name].widget = forms.Textarea({"rows": 2})

    def grouped(self) -> dict[str, list[forms.BoundField]]:
        return {group: [self[name] for name in names] for group, names in self.groups.items()}


class _Line(forms.Form):
    """A row of a table, whose controls are named by its column headings."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, field in self.fields.items():
            field.widget.attrs["aria-label"] = self[name].label


class SectionLine(_Line):
    key = forms.ChoiceField(choices=[(key, key) for key in (*SECTIONS, OWN_TEXT)], widget=forms.HiddenInput)
    position = forms.IntegerField(min_value=0, max_value=9999)
    printed = forms.BooleanField(required=False)
    title = forms.CharField(required=False)
    text = forms.CharField(required=False, widget=forms.Textarea({"rows": 2, "placeholder": "Your own text"}))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.usual = SECTIONS.get(self["key"].value())
        self.fields["title"].widget.attrs["placeholder"] = self.usual.title if self.usual else "Add a section"


class SignatoryLine(_Line):
    role = forms.CharField(required=False)
    signer = forms.ChoiceField(
        label="Who", choices=[("evaluator", "The engineer who submits"), ("approver", "The reviewer who approves")]
    )


class StandardLine(_Line):
    number = forms.CharField(required=False)
    title = forms.CharField(required=False)
    edition = forms.CharField(required=False)
    authority = forms.ChoiceField(
        label="Listed for",
        required=False,
        choices=lambda: [("", "Every report"), *((name, name) for name in checking.authorities())],
    )


class Editor:
    def __init__(self, form: ReportForm, posted: QueryDict | None) -> None:
        self.settings = Settings(posted, record=form)
        spare_signatories = [{"signer": "approver"}] * (checking.MOST_SIGNATORIES - len(form.signatories))
        self.sections = _lines(SectionLine, "sections", posted, _section_lines(form))
        self.signatories = _lines(SignatoryLine, "signatories", posted, form.signatories + spare_signatories)
        self.standards = _lines(StandardLine, "standards", posted, [*form.added_standards, {}, {}])

    def is_valid(self) -> bool:
        return all([part.is_valid() for part in (self.settings, self.sections, self.signatories, self.standards)])  # noqa: C419

    def values(self) -> dict[str, object]:
        sections = sorted(_filled(self.sections, "printed"), key=lambda line: line["position"])
        return {
            **{name: _one_line(name, value) for name, value in self.settings.cleaned_data.items()},
            "sections": [
                {key: line[key] for key in ("key", "title", "text")}
                for line in sections
                if line["key"] != OWN_TEXT or line["title"] or line["text"]
            ],
            "signatories": _filled(self.signatories, "role"),
            "added_standards": _filled(self.standards, "number", "title", "edition"),
        }


def _one_line(name: str, value: object) -> object:
    return " ".join(value.split()) if isinstance(value, str) and name != "decision_rule" else value


def _lines(line: type[_Line], prefix: str, posted: QueryDict | None, initial: list[dict[str, Any]]) -> Any:
    lines = forms.formset_factory(line, extra=0, max_num=60, absolute_max=60, validate_max=True)
    return lines(posted, prefix=prefix, initial=None if posted else initial)


def _filled(lines: Any, *keys: str) -> list[dict[str, Any]]:
    return [line for line in lines.cleaned_data if any(line.get(key) for key in keys)]


def _section_lines(form: ReportForm) -> list[dict[str, Any]]:
    """The form's sections, with each dropped one after the section that usually precedes it, then a blank one."""
    lines = [section | {"printed": True} for section in form.sections]
    place = 0
    for key in SECTIONS:
        keys = [line["key"] for line in lines]
        if key in keys:
            place = keys.index(key)
        else:
            lines.insert(place, {"key": key, "printed": False})
        place += 1
    lines.append({"key": OWN_TEXT, "printed": True})
    return [line | {"position": number * POSITION_STEP} for number, line in enumerate(lines, 1)]
