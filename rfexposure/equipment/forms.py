from typing import Any

from django import forms

from accounts.models import Client
from rfexposure.calculation import STANDARDS
from rfexposure.calculation.input.fields import EUT_FIELDS
from rfexposure.equipment.cells import CellError, read_distance_mm
from rfexposure.equipment.models import Eut

DEFAULT_STANDARDS = [standard.id for standard in STANDARDS.values() if standard.by_default]


def _eut_field(key: str, **options: Any) -> forms.CharField:
    rule = EUT_FIELDS[key]
    return forms.CharField(label=rule.label, max_length=rule.max_length, required=rule.required, **options)


class _StandardChoices(forms.CheckboxSelectMultiple):
    def create_option(self, name: str, value: Any, *args: Any, **kwargs: Any) -> dict[str, Any]:
        option = super().create_option(name, value, *args, **kwargs)
        option["attrs"]["data-authority"] = STANDARDS[value].authority
        return option


class NewEutForm(forms.Form):
    client = forms.CharField(
        max_length=200,
        help_text="Pick one, or type a new name to add the client.",
        widget=forms.TextInput({"list": "clients", "autocomplete": "off", "autofocus": True}),
    )
    name = _eut_field("name")
    model = _eut_field("model")
    fcc_id = _eut_field("fcc_id")
    ised_id = _eut_field("ised_id")
    distance = forms.CharField(label="Distance to the body (mm)", help_text="0 is touching; 20 cm is read as 200.")
    standards = forms.MultipleChoiceField(
        choices=[(standard.id, standard.title) for standard in STANDARDS.values()],
        initial=DEFAULT_STANDARDS,
        widget=_StandardChoices,
    )

    def clean_distance(self) -> float:
        try:
            return read_distance_mm(self.cleaned_data["distance"])
        except CellError as error:
            raise forms.ValidationError(str(error)) from None


class CopyForm(forms.Form):
    name = _eut_field("name")
    client = forms.ModelChoiceField(Client.objects.all(), empty_label=None)
    radios_only = forms.NullBooleanField(
        label="What to copy",
        widget=forms.RadioSelect(
            choices=[
                ("", "Everything for the same client; the radios alone for another"),
                ("true", "The radios alone"),
                ("false", "Everything, whoever the client"),
            ]
        ),
        initial="",
    )

    def clean(self) -> dict[str, Any]:
        if self.cleaned_data.get("radios_only") is None and (client := self.cleaned_data.get("client")):
            self.cleaned_data["radios_only"] = client.pk != self.initial["client"]
        return self.cleaned_data


class ModuleForm(forms.Form):
    radio = forms.ChoiceField()
    name = forms.CharField(label="Name in the library", max_length=200)
    fcc_id = _eut_field("fcc_id", help_text="The module's own. Hosts list it as contained.")
    ised_id = _eut_field("ised_id")
    reference_numbers = forms.MultipleChoiceField(
        label="Reference documents that go with it", required=False, widget=forms.CheckboxSelectMultiple
    )

    def __init__(self, *args: Any, eut: Eut, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        radios = [radio.get("name", "") for radio in eut.declaration.get("radios", [])]
        self.fields["radio"] = forms.ChoiceField(choices=[(name, name) for name in radios])
        references = self.fields["reference_numbers"]
        assert isinstance(references, forms.MultipleChoiceField)
        references.choices = [
            (cited["number"], f"{cited.get('type', '')} {cited['number']}")
            for cited in eut.declaration.get("references", [])
            if "number" in cited
        ]
        if not references.choices:
            del self.fields["reference_numbers"]
