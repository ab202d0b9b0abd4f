"""The form on which a client asks for an assessment, or for a change to one."""

from dataclasses import fields as dataclass_fields
from typing import Any

from django import forms

from rfexposure.equipment.planning import MAX_ORDER_NUMBER
from rfexposure.jobs import radio_table
from rfexposure.jobs.forms import UploadField, UploadsField, date_field, text_field
from rfexposure.jobs.models import Request, SharedFile, markets
from rfexposure.jobs.services.asking import Enclosures, Wish

TYPED_ROWS = 6
_MM_PER_UNIT = {"mm": 1, "cm": 10, "m": 1000, "inches": 25.4}
_POWER_UNITS = ("dBm", "mW", "W")
_TYPED_CELLS = {
    "radio": ("Which radio", "Bluetooth"),
    "frequency": ("Frequency (MHz)", "2402-2480"),
    "power": ("Highest transmit power", "8"),
    "tolerance": ("Production tolerance (dB)", "1"),
    "gain": ("Antenna gain (dBi)", "2.5"),
}


class RequestForm(forms.Form):
    name = forms.CharField(label="Product name", max_length=200)
    model = forms.CharField(label="Model number", max_length=200, required=False)
    markets = forms.MultipleChoiceField(
        label="Where will it be sold?",
        choices=lambda: list(markets().items()),
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    use = forms.ChoiceField(label="How is it used?", choices=[("", "Not sure"), *Request.Use.choices], required=False)
    distance = forms.FloatField(
        label="How close does it come to a person?",
        help_text="The least distance in normal use. Write 0 if it touches.",
        min_value=0,
        required=False,
    )
    distance_unit = forms.ChoiceField(label="Unit", choices=[(unit, unit) for unit in _MM_PER_UNIT], required=False)
    file = UploadField(label="Send it as a file", help_text="Our template, or a spreadsheet of your own.")
    pasted = text_field("Or paste it, with its headings", 4, max_length=1_000_000, required=False, strip=False)
    others = UploadsField(label="Other files", help_text="Datasheets, antenna reports or test reports.")
    notes = text_field("Anything else that we should know?", required=False)
    order_number = forms.CharField(label="Your order number", max_length=MAX_ORDER_NUMBER, required=False)
    wanted_on = date_field("When do you need the report?")

    def __init__(self, *args: Any, is_change: bool, written: Request | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial = _entered(written) if written else {}
        self.written = written
        self.fields["pasted"].widget.attrs.update(wrap="off", spellcheck="false")
        for row in range(TYPED_ROWS):
            for key, (label, example) in _TYPED_CELLS.items():
                widget = forms.TextInput({"placeholder": f"e.g. {example}"} if row == 0 else {})
                self.fields[f"{key}_{row}"] = forms.CharField(label=label, max_length=60, required=False, widget=widget)
            units = [(unit, unit) for unit in _POWER_UNITS]
            self.fields[f"power_unit_{row}"] = forms.ChoiceField(label="Power unit", choices=units, required=False)
        if written and (sent := written.files.all()):
            self.fields["dropped"] = forms.ModelMultipleChoiceField(
                sent, label="Tick a file to take it off", required=False, widget=forms.CheckboxSelectMultiple
            )
        if is_change:
            for name in ("name", "model", "use", "distance", "distance_unit"):
                del self.fields[name]
            advice = "Such as a new antenna, a higher power or another way of using it."
            self.fields["notes"] = text_field("What is to change?", help_text=advice)
            self.fields["markets"].label = "Any new markets?"

    def typed_fields(self) -> list[dict[str, Any]]:
        keys = ("radio", "frequency", "power", "power_unit", "tolerance", "gain")
        rows = [[self[f"{key}_{row}"] for key in keys] for row in range(TYPED_ROWS)]
        return [{"fields": row, "is_used": any(row[place].value() for place in (0, 1, 2, 4, 5))} for row in rows]

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        if given.get("distance") is not None and not given.get("distance_unit"):
            self.add_error("distance_unit", "Choose the unit of the distance.")
        ways = [given.get("file"), given.get("pasted", "").strip(), self._newly_typed()]
        if sum(map(bool, ways)) > 1:
            self.add_error("file", "Give the radio table in one way only: as a file, pasted, or typed.")
        return given

    def wish(self) -> Wish:
        given = self.cleaned_data
        told = {field.name: given[field.name] for field in dataclass_fields(Wish) if field.name in given}
        if given.get("distance") is not None:
            told["distance_mm"] = round(given["distance"] * _MM_PER_UNIT[given["distance_unit"]], 6)
        return Wish(**told)

    def enclosures(self) -> Enclosures:
        given = self.cleaned_data
        if typed := self._newly_typed():
            return Enclosures(radio_table.typed_table(typed), given["others"], typed)
        pasted = radio_table.pasted_table(given["pasted"]) if given["pasted"].strip() else None
        return Enclosures(given["file"] or pasted, given["others"])

    def dropped(self) -> list[SharedFile]:
        """Those ticked, and a typed table whose rows have all been cleared."""
        dropped = list(self.cleaned_data.get("dropped", ()))
        if self.written and self.written.table and self.written.typed_rows and not self._typed():
            dropped.append(self.written.table)
        return dropped

    def _typed(self) -> list[dict[str, str]]:
        keys = (*radio_table.TYPED_KEYS, "power_unit")
        rows = [{key: self.cleaned_data.get(f"{key}_{row}", "") for key in keys} for row in range(TYPED_ROWS)]
        return [row for row in rows if any(row[key] for key in radio_table.TYPED_KEYS)]

    def _newly_typed(self) -> list[dict[str, str]]:
        return [] if self.written and self.written.typed_rows == self._typed() else self._typed()


def _entered(written: Request) -> dict[str, Any]:
    entered = {field.name: getattr(written, field.name) for field in dataclass_fields(Wish)}
    typed = {f"{key}_{place}": text for place, row in enumerate(written.typed_rows) for key, text in row.items()}
    distance = "" if written.distance_mm is None else f"{written.distance_mm:.12g}"
    return entered | typed | {"distance": distance, "distance_unit": "mm"}
