"""Pages that take a client's table into an EUT, and the files that go out."""

from contextlib import suppress

from django.contrib import messages
from django.http import Http404, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.template.defaultfilters import pluralize
from django.views.decorators.http import require_http_methods, require_safe

from accounts.models import Role
from accounts.permissions import STAFF, SignedInRequest, for_roles
from rfexposure.calculation import DeclarationError
from rfexposure.calculation.output import display
from rfexposure.equipment import exporting
from rfexposure.equipment.importing import is_whole, losses, outcome
from rfexposure.equipment.models import Eut
from rfexposure.equipment.remembered import memory
from rfexposure.equipment.remembered.models import RememberedAnswers
from rfexposure.equipment.sheet_imports import import_reading, nearer_distance_mm
from rfexposure.equipment.sheets import (
    MAX_FILE_BYTES,
    MEDIA_TYPES,
    Choices,
    Reading,
    SheetProblem,
    blank_template,
    read_sheet,
)
from rfexposure.equipment.views import import_preview
from rfexposure.errors import Refused
from rfexposure.web.downloads import file_response
from rfexposure.web.posting import number_in


@require_http_methods(["GET", "HEAD", "POST"])
@for_roles(Role.ENGINEER)
def import_sheet(request: SignedInRequest, pk: int) -> HttpResponse:
    eut = get_object_or_404(Eut, pk=pk)
    if request.method == "POST":
        return preview(request, eut)
    if "attachment" not in request.GET:
        return _start_page(request, eut)
    attachment = get_object_or_404(eut.attachments, pk=number_in(request.GET["attachment"]))
    return preview(request, eut, import_preview.Source(attachment.name, attachment.read()))


def preview(request: SignedInRequest, eut: Eut, source: import_preview.Source | None = None) -> HttpResponse:
    """Shows what `source`, or the posted `file` or `pasted` text, holds. Imports it when the preview's form says to."""
    source = source or import_preview.posted_source(request)
    if source is None:
        return _start_page(request, eut, [SheetProblem("Choose a file, or paste a table.")])
    reading, remembered = _read(request.POST, eut, source)
    context = import_preview.reading_context(source, reading, eut.declaration)
    understood = context["understood"]
    if reading.problems and reading.table is None and not reading.problems[0].asks:
        return _start_page(request, eut, reading.problems)
    version = number_in(request.POST.get("version")) if "source" in request.POST else eut.version
    action = request.POST.get("import") if "source" in request.POST else None
    lost = _losses(eut, reading) if understood else {}
    nearer_mm = nearer_distance_mm(reading, understood) if understood else None
    # Importing with the last answer just typed would pass by what a settled preview warns of.
    was_unsettled = "basis" in request.POST and "was_settled" not in request.POST
    has_unseen_warnings = (
        was_unsettled and bool(understood) and (nearer_mm is not None or _drops_more_than_modes(eut, reading, action))
    )
    refusals = []
    if understood and action and import_preview.is_same_table(request.POST) and not has_unseen_warnings:
        try:
            options = {"add": action == "add", "at_own_distance": "own_distance" in request.POST}
            saved = import_reading(
                request.user,
                eut,
                version,
                reading,
                name=source.name,
                data=source.data,
                remembered=remembered,
                **options,
            )
            return _imported(request, saved, reading, source.name)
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
        "remembered": remembered,
        "losses": lost,
        "nearer_distance": "" if nearer_mm is None else display.distance(nearer_mm),
        "at_own_distance": "own_distance" in request.POST or "own_distance_offered" not in request.POST,
    }
    return render(request, "equipment/import_preview.html", context)


def _read(form: QueryDict, eut: Eut, source: import_preview.Source) -> tuple[Reading, RememberedAnswers | None]:
    """Earlier answers fill in a table's first preview. From then on the form carries them, and they can be changed."""
    choices = import_preview.posted_choices(form)
    if "forget" in form:
        reading = read_sheet(source.data, Choices(choices.encoding, choices.sheet, choices.header_row))
        memory.forget(eut.client, reading)
        return reading, None
    if "source" not in form or not import_preview.is_same_table(form):
        return memory.read_for(eut.client, source.data, choices)
    reading = read_sheet(source.data, choices)
    return reading, memory.recalled(eut.client, reading) if "remembered" in form else None


def _losses(eut: Eut, reading: Reading) -> dict[str, list[str]]:
    imported = reading.declaration or {}
    if not import_preview.mode_count(eut.declaration.get("radios", [])):
        return {"The import": losses(eut.declaration, imported)}
    lost = {"Replacing": losses(eut.declaration, imported)}
    with suppress(DeclarationError):  # Said when adding is tried.
        lost["Adding"] = losses(eut.declaration, imported, add=True)
    return lost


def _drops_more_than_modes(eut: Eut, reading: Reading, action: str | None) -> bool:
    """That the present modes go is what the button says."""
    try:
        notices = outcome(eut.declaration, reading.declaration or {}, add=action == "add").notices
    except DeclarationError:
        return False
    return any(notice.is_loss and notice.code != "part-removed" for notice in notices)


def _imported(request: SignedInRequest, eut: Eut, reading: Reading, name: str) -> HttpResponse:
    count = import_preview.mode_count((reading.declaration or {}).get("radios") or [])
    advice = " Check which radios transmit together." if len(eut.declaration["radios"]) > 1 else ""
    messages.success(request, f"Imported {count:,} mode{pluralize(count)} from {name}.{advice}")
    for notice in eut.notices:
        if not notice.is_loss or "was_settled" not in request.POST:
            messages.warning(request, notice.message)
    return redirect(eut)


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
