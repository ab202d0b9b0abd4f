"""An EUT's page, and the requests that its script makes as the engineer types."""

from collections.abc import Callable
from functools import wraps

import msgspec
from django.db import transaction
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_POST, require_safe

from accounts.models import Role, Site, User
from accounts.permissions import STAFF, SignedInRequest, for_roles
from rfexposure.calculation import STANDARDS
from rfexposure.calculation.input import fields
from rfexposure.equipment import services
from rfexposure.equipment.changes import declaration_changes
from rfexposure.equipment.models import Eut, Module
from rfexposure.equipment.presets import PRESETS
from rfexposure.equipment.worksheet import COLUMNS, Worksheet, mode_rows, read_worksheet, write_worksheet
from rfexposure.equipment.worksheet.feedback import check, feedback
from rfexposure.errors import Conflict
from rfexposure.web.posting import number_in

_MOST_DIFFERENCES_SHOWN = 20
WorksheetView = Callable[[SignedInRequest, Eut, Worksheet], HttpResponse]


@require_safe
@for_roles(*STAFF)
def workbench(request: SignedInRequest, pk: int) -> HttpResponse:
    eut = get_object_or_404(Eut.objects.select_related("client"), pk=pk)
    sheet = write_worksheet(eut.declaration)
    sheet.contact, sheet.site = _chosen_ids(eut)
    start = {
        "sheet": msgspec.to_builtins(sheet),
        "version": eut.version,
        "backupKey": f"worksheet:{request.user.pk}:{eut.pk}",
        "columns": [column._asdict() for column in COLUMNS],
        "presets": {preset.id: mode_rows(preset.as_radio()) for preset in PRESETS.values()},
        "feedback": feedback(read_worksheet(sheet)),
    }
    context = {
        "eut": eut,
        "start": start,
        "editable": request.user.is_engineer and not eut.in_review,
        "columns": COLUMNS,
        "standards": STANDARDS.values(),
        "presets": PRESETS.values(),
        "modules": Module.objects.only("name"),
        "sites": Site.objects.all(),
        "rules": {
            "eut": fields.EUT_FIELDS,
            "condition": fields.CONDITION_FIELDS,
            "device": fields.DEVICE_FIELDS,
            "reference": fields.REFERENCE_FIELDS,
        },
    }
    return render(request, "equipment/workbench.html", context)


def _chosen_ids(eut: Eut) -> tuple[str, str]:
    return str(eut.contact_id or ""), str(eut.site_id or "")


def _takes_worksheet(view: WorksheetView) -> Callable[[SignedInRequest, int], HttpResponse]:
    @wraps(view)
    def decode(request: SignedInRequest, pk: int) -> HttpResponse:
        eut = get_object_or_404(Eut.objects.defer("declaration"), pk=pk)
        try:
            sheet = msgspec.json.decode(request.body, type=Worksheet)
        except (ValueError, RecursionError) as error:
            return JsonResponse({"message": f"The entries could not be read: {error}."}, status=400)
        return view(request, eut, sheet)

    return require_POST(decode)


@for_roles(*STAFF)
@_takes_worksheet
def calculate(request: SignedInRequest, eut: Eut, sheet: Worksheet) -> HttpResponse:
    return JsonResponse(feedback(read_worksheet(sheet)))


@for_roles(*STAFF)
@_takes_worksheet
def explain(request: SignedInRequest, eut: Eut, sheet: Worksheet) -> HttpResponse:
    """The worked calculations of the grid's row `?row=`; without one, the tables of all results."""
    reading = read_worksheet(sheet)
    result, _ = check(reading)
    if result is None:
        return JsonResponse({"message": "Correct the marked entries first."}, status=400)
    for place, mode in enumerate(result.modes):
        if reading.cell_at(mode.where) == f"modes.{request.GET.get('row')}":
            return render(request, "equipment/calculation.html", {"result": result, "place": place})
    return render(request, "equipment/result_tables.html", {"result": result})


@for_roles(Role.ENGINEER)
@_takes_worksheet
def save(request: SignedInRequest, eut: Eut, sheet: Worksheet) -> HttpResponse:
    try:
        saved = _save(request.user, eut, number_in(request.GET.get("version")), sheet)
    except Conflict as conflict:
        current = get_object_or_404(Eut, pk=eut.pk)
        entered = services.without_absent(read_worksheet(sheet).declaration)
        if entered == current.declaration and (sheet.contact, sheet.site) == _chosen_ids(current):
            # The same entries are already saved: the answer to an earlier request was lost.
            return JsonResponse({"version": current.version})
        differences = declaration_changes(current.declaration, entered)
        shown = [str(change) for change in differences[:_MOST_DIFFERENCES_SHOWN]]
        return JsonResponse({"message": conflict.message, "differences": shown}, status=409)
    return JsonResponse({"version": saved.version})


@for_roles(Role.ENGINEER)
@_takes_worksheet
def save_as_copy(request: SignedInRequest, eut: Eut, sheet: Worksheet) -> HttpResponse:
    """Keep the entries that lost an edit conflict, as an EUT of their own."""
    sheet.eut["name"] = f"{sheet.eut.get('name', '')[:190]} (copy)"
    with transaction.atomic():
        copy = services.copy_eut(request.user, eut, eut.name)
        _save(request.user, copy, copy.version, sheet)
    return JsonResponse({"address": copy.get_absolute_url()})


@transaction.atomic
def _save(actor: User, eut: Eut, version: int, sheet: Worksheet) -> Eut:
    eut = services.update_eut(actor, eut, version, read_worksheet(sheet).declaration)
    contact = eut.client.contacts.filter(pk=number_in(sheet.contact)).first()
    site = Site.objects.filter(pk=number_in(sheet.site)).first()
    return services.assign(actor, eut, eut.version, contact=contact, site=site)
