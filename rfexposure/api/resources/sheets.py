from typing import Any, get_args

from django.http import HttpResponse
from rest_framework import serializers

from accounts.models import Role
from accounts.permissions import STAFF
from rfexposure.api.endpoints import Call, operation
from rfexposure.api.fields import Input, Line, Output, Text, Version, verbatim
from rfexposure.api.media import JSON, MULTIPART
from rfexposure.api.resources.euts import find_eut
from rfexposure.calculation import DeclarationError, Problem, load_json
from rfexposure.calculation.input.values import printable
from rfexposure.equipment import exporting, importing, sheet_imports, sheets
from rfexposure.equipment.sheets.choices import Question
from rfexposure.web.downloads import file_response

_LAST_ROW = 2**20
_LAST_COLUMN = 2**14


class ColumnCorrection(Input):
    column = Line(help_text="Its letter or its heading.")
    meaning = serializers.ChoiceField(list(sheets.MEANINGS))
    unit = Line(required=False, help_text="Such as dBm, where the heading and the cells do not say.")


class CellCorrection(Input):
    row = serializers.IntegerField(min_value=1, max_value=_LAST_ROW)
    column = serializers.IntegerField(min_value=0, max_value=_LAST_COLUMN, help_text="Its index: A is 0.")
    text = Text(max_length=1000, allow_blank=True, help_text="To read instead of the cell.")


class Corrections(Input):
    """Answers to what the reader could not settle. In a multipart request, send them as one JSON text."""

    encoding = serializers.ChoiceField(list(sheets.ENCODINGS), required=False)
    sheet = Line(required=False)
    header_row = serializers.IntegerField(min_value=0, max_value=_LAST_ROW, required=False, help_text="0 for none.")
    decimal_mark = serializers.ChoiceField([".", ","], required=False)
    correlated = serializers.BooleanField(required=False, help_text="For chain gains whose row does not say.")
    tolerance = Line(required=False, help_text="In dB, such as `1.5`, for powers whose row gives none.")
    columns = serializers.ListField(child=ColumnCorrection(), max_length=1000, default=list)
    skipped_rows = serializers.ListField(
        child=serializers.IntegerField(min_value=1, max_value=_LAST_ROW), max_length=10_000, default=list
    )
    edits = serializers.ListField(child=CellCorrection(), max_length=10_000, default=list)

    def to_internal_value(self, data: Any) -> sheets.Choices:
        try:
            given = super().to_internal_value(load_json(data) if isinstance(data, str) else data)
        except DeclarationError as error:
            raise serializers.ValidationError({"": [str(error)]}) from None
        columns = {each["column"]: sheets.ColumnChoice(each["meaning"], each.get("unit")) for each in given["columns"]}
        edits = {(each["row"], each["column"]): each["text"] for each in given["edits"]}
        return sheets.Choices(
            **given | {"columns": columns, "skipped_rows": set(given["skipped_rows"]), "edits": edits}
        )


class Sheet(Input):
    file = serializers.FileField(required=False, help_text="XLSX, CSV, TSV or JSON, in a multipart request.")
    text = Text(required=False, trim_whitespace=False, help_text="A table as text, instead of a file.")
    corrections = Corrections(required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if ("file" in attrs) == ("text" in attrs):
            raise serializers.ValidationError({"file": "Give either a file or text."})
        return attrs


class Import(Sheet):
    version = Version()
    add = serializers.BooleanField(default=False, help_text="Add to the EUT's radios instead of replacing them.")
    dry_run = serializers.BooleanField(default=False, help_text="Store nothing, and answer 200 even with problems.")


class SheetProblem(Output):
    place = serializers.CharField(help_text="Such as `D4 (Power)`; empty for the file as a whole.")
    message = serializers.CharField()
    row = serializers.IntegerField(allow_null=True)
    column = serializers.IntegerField(allow_null=True, help_text="Its index: A is 0.")
    asks = serializers.ChoiceField(get_args(Question), allow_null=True, help_text="The correction that settles it.")


class SheetColumn(Output):
    index = serializers.IntegerField()
    letter = serializers.CharField(source="label")
    heading = serializers.CharField()
    meaning = serializers.ChoiceField(list(sheets.MEANINGS), allow_null=True, help_text="Null while in question.")
    unit = serializers.CharField(allow_null=True)
    reason = serializers.CharField(help_text="Why it is ignored or in question.")


class Reading(Output):
    declaration = verbatim({"type": ["object", "null"]}, help_text="Null while there are problems.")
    problems = SheetProblem(many=True)
    notes = serializers.ListField(child=serializers.CharField(), help_text="What was inferred or passed over.")
    sheets = serializers.ListField(child=serializers.CharField())
    header_row = serializers.IntegerField(allow_null=True)
    columns = SheetColumn(many=True)


class ImportOutcome(Reading):
    version = serializers.IntegerField(help_text="The EUT's, afterwards.")


class ExportQuery(Input):
    format = serializers.ChoiceField(list(sheets.MEDIA_TYPES), default="xlsx")


def _sent(body: dict[str, Any]) -> bytes:
    if "file" not in body:
        return str(body["text"]).encode()
    body["file"].seek(0)
    return bytes(body["file"].read(sheets.MAX_FILE_BYTES + 1))


def _read(body: dict[str, Any], present: dict[str, Any], *, add: bool = False) -> tuple[sheets.Reading, dict[str, Any]]:
    """The reading, and for the answer its parts with the declaration that `present` would become."""
    reading = sheets.read_sheet(_sent(body), body.get("corrections"))
    merged = None
    if reading.declaration is not None:
        try:
            merged = importing.merged(present, reading.declaration, add=add)
        except DeclarationError as error:
            reading.problems = [sheets.SheetProblem(problem.message, problem.path) for problem in error.problems]
    return reading, vars(reading) | {"declaration": merged}


@operation(*STAFF, body=Sheet, accepts=(MULTIPART, JSON), returns=Reading)
def read_sheet(call: Call) -> dict[str, Any]:
    """Read a spreadsheet without storing it.

    A plain table gives only `radios`. Complete the declaration, then evaluate it or make an EUT of it.
    """
    return _read(call.body, {})[1]


@operation(Role.ENGINEER, body=Import, accepts=(MULTIPART, JSON), returns=ImportOutcome)
def import_sheet(call: Call, id: int) -> dict[str, Any]:
    """Import a spreadsheet into an EUT: all of it, or nothing.

    A table replaces the radios, and an exported file the whole declaration. `declaration` is the EUT's, afterwards.
    """
    eut, body = find_eut(id), call.body
    reading, outcome = _read(body, eut.declaration, add=body["add"])
    if not body["dry_run"]:
        if reading.problems or reading.declaration is None:
            raise DeclarationError(
                Problem("file" if "file" in body else "text", str(each)) for each in reading.problems
            )
        name = printable(body["file"].name, 100) if "file" in body else "a table sent as text"
        eut = sheet_imports.import_reading(
            call.user, eut, body["version"], reading, name=name, data=_sent(body), add=body["add"]
        )
    return outcome | {"version": eut.version}


@operation(*STAFF, query=ExportQuery, downloads=(sheets.MEDIA_TYPES["xlsx"], "text/csv"), returns={"type": "object"})
def export_eut(call: Call, id: int) -> HttpResponse:
    """Export an EUT's declaration, with its result if it has one."""
    file_format = call.query["format"]
    content, file_name = exporting.export_eut(call.user, find_eut(id), file_format)
    return file_response(content, sheets.MEDIA_TYPES[file_format], file_name)


@operation(*STAFF, downloads=(sheets.MEDIA_TYPES["xlsx"],))
def download_template(call: Call) -> HttpResponse:
    """Download the blank workbook for clients to fill in."""
    return file_response(sheets.blank_template(), sheets.MEDIA_TYPES["xlsx"], "radio-declaration.xlsx")
