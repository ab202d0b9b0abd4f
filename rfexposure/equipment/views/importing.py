"""Pages that take a client's table into an EUT, and the files that go out."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.defaultfilters import pluralize
from django.views.decorators.http import require_http_methods, require_safe

from accounts.models import Role
from accounts.permissions import STAFF, SignedInRequest, for_roles
from rfexposure.calculation import DeclarationError
from rfexposure.equipment import exporting
from rfexposure.equipment.importing import is_whole
from rfexposure.equipment.models import Eut
from rfexposure.equipment.sheet_imports import import_reading
from rfexposure.equipment.sheets import (
    MAX_FILE_BYTES,
    MEDIA_TYPES,
    Reading,
    SheetProblem,
    blank_template,
)
from rfexposure.equipment.views import import_preview
from rfexposure.errors import Refused
from rfexposure.web.downloads import file_response
from rfexposure.web.posting import number_in


@require_http_methods(["GET", "HEAD", "POST"])
@for_roles(Role.ENGINEER)
def import_sheet(request: SignedInRequest, pk: int) -> HttpResponse:
    eut = get_object_or_404(Eut, pk=pk)
    return preview(request, eut) if request.method == "POST" else _start_page(request, eut)


def preview(request: SignedInRequest, eut: Eut, source: import_preview.Source | None = None) -> HttpResponse:
    """Shows what `source`, or the posted `file` or `pasted` text, holds. Imports it when the preview's form says to."""
    source = source or import_preview.posted_source(request)
    if source is None:
        return _start_page(request, eut, [SheetProblem("Choose a file, or paste a table.")])
    context = import_preview.reading_context(source, request.POST, eut.declaration)
    reading, understood = context["reading"], context["understood"]
    if reading.problems and reading.table is None and not reading.problems[0].asks:
        return _start_page(request, eut, reading.problems)
    version = number_in(request.POST.get("version")) if "source" in request.POST else eut.version
    action = request.POST.get("import") if "source" in request.POST else None
    refusals = []
    if understood and action and import_preview.is_same_table(request.POST):
        try:
            return _import(request, eut, version, reading, source, add=action == "add")
        except DeclarationError as error:
            refusals = [problem.message for problem in error.problems]
        except Refused as refusal:
            refusals = [f"{refusal.message} Check the EUT, then import again."]
            version = eut.version
    context |= {
        "eut": eut,
        "version": version,
        "refusals": refusals[: import_preview.SHOWN_PROBLEMS],
        "present_mode_count": import_preview.mode_count(eut.declaration.get("radios", [])),
        "whole": understood if understood and is_whole(reading.declaration or {}) else None,
    }
    return render(request, "equipment/import_preview.html", context)


def _import(
    request: SignedInRequest, eut: Eut, version: int, reading: Reading, source: import_preview.Source, *, add: bool
) -> HttpResponse:
    saved = import_reading(request.user, eut, version, reading, name=source.name, data=source.data, add=add)
    count = import_preview.mode_count((reading.declaration or {}).get("radios") or [])
    advice = " Check which radios transmit together." if len(saved.declaration["radios"]) > 1 else ""
    messages.success(request, f"Imported {count:,} mode{pluralize(count)} from {source.name}.{advice}")
    return redirect(saved)


def _start_page(request: SignedInRequest, eut: Eut, problems: list[SheetProblem] | None = None) -> HttpResponse:
    context = {"eut": eut, "pasted": request.POST.get("pasted", ""), "max_megabytes": MAX_FILE_BYTES >> 20}
    return render(request, "equipment/import.html", context | import_preview.listed(problems or []))


@require_safe
@for_roles(*STAFF)
def export_eut(request: SignedInRequest, pk: int, file_format: str) -> HttpResponse:
    if file_format not in MEDIA_TYPES:
        raise Http404
    content, file_name = exporting.export_eut(request.user, get_object_or_404(Eut, pk=pk), file_format)
    return file_response(content, MEDIA_TYPES[file_format], file_name)


@require_safe
@for_roles(*STAFF)
def sheet_template(request: SignedInRequest) -> HttpResponse:
    return file_response(blank_template(), MEDIA_TYPES["xlsx"], "radio-declaration.xlsx")
