"""The client's steps with a request: write it, change it, and send or drop it."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from datetime import date

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from accounts import audit
from accounts.models import Role, User
from accounts.permissions import require
from reports.models import Report
from rfexposure.calculation.input.fields import CONDITION_FIELDS, EUT_FIELDS
from rfexposure.equipment.attachments.uploads import Upload
from rfexposure.equipment.planning import MAX_ORDER_NUMBER
from rfexposure.equipment.sheets import MAX_FILE_BYTES
from rfexposure.errors import Conflict, Refused
from rfexposure.jobs import notices, radio_table
from rfexposure.jobs.models import Request, SharedFile, markets
from rfexposure.jobs.services import files
from rfexposure.jobs.services.wording import checked_line, checked_text

MAX_REQUESTS_A_DAY = 50


@dataclass(frozen=True, kw_only=True)
class Wish:
    """What the client tells us beside their radio table."""

    name: str = ""
    model: str = ""
    markets: list[str] = field(default_factory=list)
    use: str = ""
    distance_mm: float | None = None
    notes: str = ""
    order_number: str = ""
    wanted_on: date | None = None


@dataclass(frozen=True)
class Enclosures:
    table: Upload | None = None
    others: Sequence[Upload] = ()
    typed_rows: Sequence[Mapping[str, str]] = ()
    """The rows from which `table` was made, if it was typed."""

    @property
    def uploads(self) -> list[Upload]:
        return [self.table, *self.others] if self.table else list(self.others)


def write_request(
    actor: User, wish: Wish, enclosures: Enclosures, *, report: Report | None = None, send: bool = False
) -> Request:
    """With `report`, one of the client's issued reports, it asks for a change to that."""
    require(actor, Role.CLIENT)
    assert actor.client_id is not None
    request = Request(client_id=actor.client_id, made_by=actor)
    if report:
        issued = report.last_issued_revision
        if issued is None or report.client_id != actor.client_id:
            raise PermissionDenied("A change starts from a report that was issued to you.")
        request.changed_eut_id, request.name, request.model = report.eut_id, issued.product_name, issued.model
    _take_wish(request, wish)
    understood = _understood(actor, enclosures)
    with transaction.atomic():
        files.lock_client(actor)
        today = Request.objects.filter(client_id=request.client_id, made_at__gt=timezone.now() - files.DAY)
        if today.count() >= MAX_REQUESTS_A_DAY:
            raise Refused(f"Your company may make {MAX_REQUESTS_A_DAY} requests in 24 hours. Try again tomorrow.")
        _save(actor, request, enclosures, understood, "request.write", f"Wrote a request for {request}")
        return send_request(actor, request) if send else request


def rewrite_request(
    actor: User, request: Request, wish: Wish, enclosures: Enclosures, dropped: Sequence[SharedFile] = ()
) -> Request:
    """A new table replaces the old one. Other files are added, and those in `dropped` are taken off."""
    require(actor, Role.CLIENT)
    understood = _understood(actor, enclosures)
    with transaction.atomic():
        request = _unsent(actor, request)
        _take_wish(request, wish)
        dropped_ids = {file.pk for file in dropped}
        if request.table_id and (enclosures.table or request.table_id in dropped_ids):
            dropped_ids.add(request.table_id)
            request.table, request.typed_rows, request.understood = None, [], {}
        request.files.filter(pk__in=dropped_ids).update(request=None)
        _save(actor, request, enclosures, understood, "request.rewrite", f"Changed the request for {request}")
    return request


@transaction.atomic
def send_request(actor: User, request: Request) -> Request:
    request = _unsent(actor, request)
    request.sent_at = timezone.now()
    request.save()
    audit.record(actor, "request.send", request, f"Sent the request for {request}", eut_id=request.changed_eut_id)
    notices.requested(request)
    return request


@transaction.atomic
def discard_request(actor: User, request: Request) -> None:
    request = _unsent(actor, request)
    audit.record(actor, "request.discard", request, f"Discarded the unsent request for {request}")
    request.delete()


def _unsent(actor: User, request: Request) -> Request:
    require(actor, Role.CLIENT)
    files.lock_client(actor)
    current = Request.objects.visible_to(actor).select_for_update().filter(pk=request.pk).first()
    if current is None:
        raise Conflict("This request has been discarded.")
    if current.sent_at:
        raise Conflict("This request has already been sent. Write to the laboratory about anything that changes.")
    return current


def _take_wish(request: Request, wish: Wish) -> None:
    if request.changed_eut_id:
        if wish.use or wish.distance_mm is not None:
            raise Refused("For a change, describe a new use or distance in the notes.", "notes")
        if not wish.notes.strip():
            raise Refused("Say what is to change.", "notes")
    else:
        request.name = checked_line(wish.name, "name", EUT_FIELDS["name"].max_length)
        request.model = checked_line(wish.model, "model", EUT_FIELDS["model"].max_length)
        if not request.name:
            raise Refused("Give the product's name.", "name")
    if not markets().keys() >= set(wish.markets):
        raise Refused(f"The markets are {', '.join(markets())}.", "markets")
    if wish.use and wish.use not in Request.Use.values:
        raise Refused(f"The uses are {', '.join(Request.Use.values)}.", "use")
    farthest_mm = CONDITION_FIELDS["distance_mm"].maximum
    if wish.distance_mm is not None and not 0 <= wish.distance_mm <= farthest_mm:
        raise Refused(f"The distance must be from 0 to {farthest_mm / 1e6:g} km.", "distance_mm")
    request.markets = [market for market in markets() if market in wish.markets]
    request.use, request.distance_mm, request.wanted_on = wish.use, wish.distance_mm, wish.wanted_on
    request.notes = checked_text(wish.notes, "notes")
    request.order_number = checked_line(wish.order_number, "order_number", MAX_ORDER_NUMBER)


def _understood(actor: User, enclosures: Enclosures) -> dict[str, object]:
    """Reading can take seconds, so it is done before the transaction, and only for what there is room for."""
    if enclosures.table and len(enclosures.table.content) > MAX_FILE_BYTES:
        raise Refused(
            f"The radio table is larger than {MAX_FILE_BYTES >> 20} MB. Copy it to a file of its own.", "file"
        )
    files.require_room(actor, enclosures.uploads)
    return radio_table.understand(enclosures.table) if enclosures.table else {}


def _save(
    actor: User, request: Request, enclosures: Enclosures, understood: dict[str, object], action: str, summary: str
) -> None:
    files.require_room(actor, enclosures.uploads)
    request.save()
    shared = files.share(actor, enclosures.uploads, request)
    if enclosures.table:
        request.table, request.typed_rows, request.understood = shared[0], list(enclosures.typed_rows), understood
        request.save()
    told = {key: getattr(request, key) for key in asdict(Wish())}
    after = {key: str(value) for key, value in told.items() if value not in (None, "", [])}
    audit.record(actor, action, request, summary, eut_id=request.changed_eut_id, after=after | files.listed(shared))
