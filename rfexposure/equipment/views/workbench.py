"""An EUT's page, and the requests that its script makes as the engineer types."""

from collections.abc import Callable
from functools import wraps
from typing import Any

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
from rfexposure.equipment.edits import Outcome
from rfexposure.equipment.models import Eut, Module, UndoPoint
from rfexposure.equipment.presets import PRESETS
from rfexposure.equipment.worksheet import COLUMNS, mode_rows, write_worksheet
from rfexposure.equipment.worksheet.desks import Desk, desk_of
from rfexposure.equipment.worksheet.drafts import Draft
from rfexposure.equipment.worksheet.entries import Entries, UnfitEntries, changes_between, entries_of
from rfexposure.equipment.worksheet.feedback import NO_RESULT, check, feedback
from rfexposure.equipment.worksheet.messages import Message, Received, receive
from rfexposure.equipment.worksheet.shape import OPTIONAL_COLUMNS
from rfexposure.errors import Conflict
from rfexposure.web.posting import number_in

_MOST_DIFFERENCES_SHOWN = 20
_MOST_RESULTS_SHOWN = 200
WorksheetView = Callable[[SignedInRequest, Eut, Received, Desk], HttpResponse]


@require_safe
@for_roles(*STAFF)
def workbench(request: SignedInRequest, pk: int) -> HttpResponse:
    eut = get_object_or_404(Eut.objects.select_related("client"), pk=pk)
    entries = _entries(eut, eut.declaration)
    editable = request.user.is_engineer and not eut.in_review
    with desk_of(request.user.pk, eut.pk) as desk:
        draft = Draft.of(entries, desk.known_rows)
        desk.tidy(draft)
        start = {
            "entries": entries,
            "token": desk.keep(draft),
            "version": eut.version,
            "backupKey": f"worksheet:{request.user.pk}:{eut.pk}",
            "columns": [column._asdict() for column in COLUMNS],
            "mostRows": fields.MAX_MODES,
            "presets": {preset.id: mode_rows(preset.as_radio()) for preset in PRESETS.values()},
            "feedback": feedback(draft.reading, desk=desk),
            "undo": _undo(eut, entries) if editable else None,
        }
    context = {
        "eut": eut,
        "start": start,
        "editable": editable,
        "optional_columns": OPTIONAL_COLUMNS.items(),
        "standards": STANDARDS.values(),
        "presets": PRESETS.values(),
        "modules": Module.objects.only("name"),
        "files": _files(eut),
        "sites": Site.objects.all(),
        "rules": {
            "eut": fields.EUT_FIELDS,
            "condition": fields.CONDITION_FIELDS,
            "device": fields.DEVICE_FIELDS,
            "reference": fields.REFERENCE_FIELDS,
        },
    }
    return render(request, "equipment/workbench.html", context)


def _entries(eut: Eut, declaration: dict[str, Any]) -> Entries:
    sheet = write_worksheet(declaration)
    sheet.contact, sheet.site = _chosen_ids(eut)
    return entries_of(sheet)


def _chosen_ids(eut: Eut) -> tuple[str, str]:
    return str(eut.contact_id or ""), str(eut.site_id or "")


def _files(eut: Eut) -> list[tuple[str, str]]:
    """The hash and the name of each file to which a reference can point, or already does."""
    cited = (reference.get("attachment") for reference in eut.declaration.get("references", []))
    files = dict.fromkeys(filter(None, cited), "A file that this EUT does not have")
    return list((files | dict(eut.attachments.values_list("sha256", "name"))).items())


def _undo(eut: Eut, entries: Entries) -> dict[str, Any] | None:
    """An import was made on another page, so the script is told how to go back."""
    point = UndoPoint.objects.filter(eut=eut, version=eut.version).first()
    if point is None:
        return None
    return {"label": point.action, "changes": changes_between(entries, _entries(eut, point.declaration))}


def _takes_worksheet(view: WorksheetView) -> Callable[[SignedInRequest, int], HttpResponse]:
    @wraps(view)
    def decode(request: SignedInRequest, pk: int) -> HttpResponse:
        eut = get_object_or_404(Eut.objects.defer("declaration"), pk=pk)
        try:
            message = msgspec.json.decode(request.body, type=Message)
        except (ValueError, RecursionError) as error:
            return _unreadable(error)
        with desk_of(request.user.pk, eut.pk) as desk:
            try:
                received = receive(message, desk)
            except UnfitEntries as error:
                return _unreadable(error)
            # "No content" asks the script for its entries whole.
            return view(request, eut, received, desk) if received else HttpResponse(status=204)

    return require_POST(decode)


def _unreadable(error: Exception) -> HttpResponse:
    return JsonResponse({"message": f"The entries could not be read: {error}."}, status=400)


@for_roles(*STAFF)
@_takes_worksheet
def calculate(request: SignedInRequest, eut: Eut, received: Received, desk: Desk) -> HttpResponse:
    followed = received.followed
    answer = (
        NO_RESULT if followed.questions else feedback(followed.shown.reading, desk=desk, plots="plots" in request.GET)
    )
    if not received.is_whole:
        answer = answer | received.answer(desk)
    return JsonResponse(answer)


@for_roles(*STAFF)
@_takes_worksheet
def explain(request: SignedInRequest, eut: Eut, received: Received, desk: Desk) -> HttpResponse:
    """The worked calculations of the grid's row `?row=`; without one, the tables of all results."""
    reading = received.followed.shown.reading
    result, _ = check(reading, desk=desk)
    if result is None or received.followed.questions:
        return JsonResponse({"message": "Correct the marked entries first."}, status=400)
    for place, mode in enumerate(result.modes):
        if reading.cell_at(mode.where) == f"modes.{request.GET.get('row')}":
            return render(request, "equipment/calculation.html", {"result": result, "place": place})
    return render(request, "equipment/result_tables.html", {"result": result, "most_rows": _MOST_RESULTS_SHOWN})


@for_roles(Role.ENGINEER)
@_takes_worksheet
def save(request: SignedInRequest, eut: Eut, received: Received, desk: Desk) -> HttpResponse:
    if questions := received.followed.questions:
        return JsonResponse({"questions": [question.message for question in questions]})
    try:
        saved = _save(request.user, eut, number_in(request.GET.get("version")), received)
    except Conflict as conflict:
        current, shown = get_object_or_404(Eut, pk=eut.pk), received.followed.shown
        entered = services.without_absent(shown.reading.declaration)
        if entered == current.declaration and (shown.sheet.contact, shown.sheet.site) == _chosen_ids(current):
            # The same entries are already saved: the answer to an earlier request was lost.
            return JsonResponse({"version": current.version})
        differences = declaration_changes(current.declaration, entered)
        listed = [str(change) for change in differences[:_MOST_DIFFERENCES_SHOWN]]
        return JsonResponse({"message": conflict.message, "differences": listed}, status=409)
    notices = [notice._asdict() for notice in saved.notices]
    return JsonResponse({"version": saved.version} | ({"notices": notices} if notices else {}))


@for_roles(Role.ENGINEER)
@_takes_worksheet
def save_as_copy(request: SignedInRequest, eut: Eut, received: Received, desk: Desk) -> HttpResponse:
    """Keep the entries that lost an edit conflict, as an EUT of their own."""
    if received.followed.questions:
        return JsonResponse({"message": "Answer the question about your edit first."}, status=400)
    product = received.followed.shown.reading.declaration["eut"]
    with transaction.atomic():
        copy = services.copy_eut(request.user, eut, eut.name)
        _save(
            request.user,
            copy,
            copy.version,
            received,
            eut=product | {"name": f"{product.get('name', '')[:190]} (copy)"},
        )
    return JsonResponse({"address": copy.get_absolute_url()})


@transaction.atomic
def _save(actor: User, target: Eut, version: int, received: Received, **replaced: object) -> Eut:
    shown = received.followed.shown
    declaration = shown.reading.declaration | replaced
    if received.is_whole:
        saved = services.update_eut(actor, target, version, declaration)
    else:
        # Each action has been followed already, and the page has said what came of it.
        saved = services.change_eut(actor, target, version, lambda present: Outcome(declaration, ()))
    if (shown.sheet.contact, shown.sheet.site) == _chosen_ids(saved):
        return saved
    contact = saved.client.contacts.filter(pk=number_in(shown.sheet.contact)).first()
    site = Site.objects.filter(pk=number_in(shown.sheet.site)).first()
    assigned = services.assign(actor, saved, saved.version, contact=contact, site=site)
    assigned.notices = saved.notices
    return assigned
