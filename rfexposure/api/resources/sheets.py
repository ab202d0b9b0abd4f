from typing import Any, get_args

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from rest_framework import serializers

from accounts.models import Role
from accounts.permissions import STAFF
from rfexposure.api.endpoints import Call, operation
from rfexposure.api.fields import Input, Line, Output, Text, Version, verbatim
from rfexposure.api.media import JSON, MULTIPART
from rfexposure.api.resources.euts import Notice, find_eut
from rfexposure.calculation import DeclarationError, Problem, load_json
from rfexposure.calculation.input.values import printable
from rfexposure.calculation.output import display
from rfexposure.equipment import exporting, importing, sheet_imports, sheets
from rfexposure.equipment.models import Eut
from rfexposure.equipment.remembered import memory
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

    answers = serializers.DictField(
        child=Line(), default=dict, help_text="By the `key` of a question: one of its options, or a number of dB."
    )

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
    file = serializers.FileField(
        required=False, help_text="XLSX, XLS, ODS, DOCX, CSV, TSV or JSON, in a multipart request."
    )
    text = Text(required=False, trim_whitespace=False, help_text="A table as text, instead of a file.")
    corrections = Corrections(required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if len(attrs.keys() & {"file", "text", "attachment"}) != 1:
            others = ", or an attachment" if "attachment" in self.fields else ""
            raise serializers.ValidationError({"file": f"Give either a file or text{others}."})
        return attrs


class Import(Sheet):
    attachment = serializers.IntegerField(
        required=False, min_value=1, max_value=2**31 - 1, help_text="One of the EUT's files, instead of a file or text."
    )
    version = Version()
    use_remembered = serializers.BooleanField(
        default=False, help_text="Begin from the answers to the client's last table with these headings."
    )
    at_own_distance = serializers.BooleanField(
        default=False, help_text="Add a condition at the table's own distance, if no condition is as near."
    )
    add = serializers.BooleanField(default=False, help_text="Add to the EUT's radios instead of replacing them.")
    dry_run = serializers.BooleanField(default=False, help_text="Store nothing, and answer 200 even with problems.")


class SheetProblem(Output):
    place = serializers.CharField(help_text="Such as `D4 (Power)`; empty for the file as a whole.")
    message = serializers.CharField()
    row = serializers.IntegerField(allow_null=True)
    column = serializers.IntegerField(allow_null=True, help_text="Its index: A is 0.")
    asks = serializers.ChoiceField(get_args(Question), allow_null=True, help_text="The correction that settles it.")
    key = serializers.CharField(help_text="The column's letter, or the question's key.")


class SheetQuestion(Output):
    key = serializers.CharField(help_text="Under which `corrections.answers` takes its answer.")
    place = serializers.CharField()
    message = serializers.CharField()
    options = serializers.DictField(
        child=serializers.CharField(), help_text="Empty where the answer is a number of dB."
    )
    answer = serializers.CharField(allow_null=True)


class SheetRemark(Output):
    place = serializers.CharField()
    text = serializers.CharField()
    effect = serializers.CharField(help_text="Empty if it changed nothing.")


class SheetFinding(Output):
    code = serializers.CharField(help_text="`sheet-result-differs`. An evaluation raises it too, at the mode.")
    message = serializers.CharField()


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
    questions = SheetQuestion(many=True, source="queries")
    remarks = SheetRemark(many=True)
    findings = SheetFinding(many=True)
    distances_mm = serializers.ListField(child=serializers.FloatField(), help_text="At which the table works.")


class ImportOutcome(Reading):
    version = serializers.IntegerField(help_text="The EUT's, afterwards.")
    notices = Notice(many=True, help_text="What the import drops, or keeps for you.")
    remembered = serializers.CharField(help_text="Whose earlier answers were used, if any.")
    answers = serializers.ListField(child=serializers.CharField(), help_text="Those given or remembered, in words.")


class ExportQuery(Input):
    format = serializers.ChoiceField(list(sheets.MEDIA_TYPES), default="xlsx")


def _sent(body: dict[str, Any]) -> bytes:
    return bytes(body["file"].read(sheets.MAX_FILE_BYTES + 1)) if "file" in body else str(body["text"]).encode()


def _named_source(body: dict[str, Any], eut: Eut) -> tuple[str, bytes]:
    if "attachment" in body:
        attachment = get_object_or_404(eut.attachments, pk=body["attachment"])
        return attachment.name, attachment.read()
    return printable(body["file"].name, 100) if "file" in body else sheet_imports.SENT_AS_TEXT, _sent(body)


def _outcome(reading: sheets.Reading, present: dict[str, Any], *, add: bool = False) -> dict[str, Any]:
    """The reading's parts, with the declaration that `present` would become."""
    merged, notices = None, []
    if reading.declaration is not None:
        try:
            merged, told = importing.outcome(present, reading.declaration, add=add)
            notices = list(told)
        except DeclarationError as error:
            reading.problems = [sheets.SheetProblem(problem.message, problem.path) for problem in error.problems]
    findings = [{"code": "sheet-result-differs", "message": message} for message in reading.differences]
    return vars(reading) | {"declaration": merged, "notices": notices, "findings": findings, "answers": reading.answers}


@operation(*STAFF, body=Sheet, accepts=(MULTIPART, JSON), returns=Reading)
def read_sheet(call: Call) -> dict[str, Any]:
    """Read a spreadsheet without storing it.

    A plain table gives only `radios`. Complete the declaration, then evaluate it or make an EUT of it.
    """
    return _outcome(sheets.read_sheet(_sent(call.body), call.body.get("corrections")), {})


@operation(Role.ENGINEER, body=Import, accepts=(MULTIPART, JSON), returns=ImportOutcome)
def import_sheet(call: Call, id: int) -> dict[str, Any]:
    """Import a spreadsheet into an EUT: all of it, or nothing.

    A table replaces the radios, and an exported file the whole declaration. `declaration` is the EUT's, afterwards.
    """
    eut, body = find_eut(id), call.body
    name, data = _named_source(body, eut)
    choices = body.get("corrections") or sheets.Choices()
    if body["use_remembered"]:
        reading, remembered = memory.read_for(eut.client, data, choices)
    else:
        reading, remembered = sheets.read_sheet(data, choices), None
    outcome = _outcome(reading, eut.declaration, add=body["add"])
    if not body["dry_run"]:
        if reading.problems or reading.declaration is None:
            field = next(key for key in ("file", "text", "attachment") if key in body)
            raise DeclarationError(Problem(field, str(each)) for each in reading.problems)
        options = {"add": body["add"], "at_own_distance": body["at_own_distance"], "remembered": remembered}
        eut = sheet_imports.import_reading(call.user, eut, body["version"], reading, name=name, data=data, **options)
        outcome |= {"declaration": eut.declaration, "notices": eut.notices}
    nearer_mm = sheet_imports.nearer_distance_mm(reading, outcome["declaration"] or eut.declaration)
    if nearer_mm is not None:
        reading.notes.append(f"The table works at {display.distance(nearer_mm)}, and no condition is as near.")
    return outcome | {"version": eut.version, "remembered": str(remembered or "")}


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
