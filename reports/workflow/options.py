"""The engineer's choice of form, and their remarks."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.db import transaction

from accounts import audit
from accounts.models import Role, User
from accounts.permissions import require
from reports.models import ReportOptions
from reports.workflow.steps import require_printable
from rfexposure.calculation import STANDARDS
from rfexposure.equipment.models import Eut
from rfexposure.equipment.services import lock_eut
from rfexposure.errors import Conflict, Refused, required_text

LONGEST_REMARK = 4000


@transaction.atomic
def set_options(actor: User, eut: Eut, version: int, **changes: Any) -> ReportOptions:
    """Change any of form, remarks, table_remarks, outside_scope and per_authority. `version` is the options' own."""
    require(actor, Role.ENGINEER)
    eut = lock_eut(eut.pk)
    if eut.in_review:
        raise Conflict("This EUT is in review. Take the submission back to change its form or remarks.")
    options = ReportOptions.of(eut)
    if version != options.version:
        raise Conflict("Someone changed the form or the remarks after you opened them.", "version")
    if "remarks" in changes:
        changes["remarks"] = _remark(changes["remarks"], "remarks")
    if "table_remarks" in changes:
        changes["table_remarks"] = _table_remarks(eut, options, changes["table_remarks"])
    changed = {name for name, value in changes.items() if getattr(options, name) != value}
    if not changed:
        return options
    before = _described(options)
    for name in changed:
        setattr(options, name, changes[name])
    if changed & {"remarks", "table_remarks"}:
        options.author_ids = sorted({actor.pk, *options.author_ids})
    options.version += 1
    options.save()
    summary = "Changed the report's form or remarks"
    audit.record(actor, "eut.report-options", eut, summary, eut_id=eut.pk, before=before, after=_described(options))
    return options


def results_tables(eut: Eut) -> list[tuple[str, str]]:
    """The standard and the condition of each. The declaration may be half finished."""
    standards = [id for id in eut.declaration.get("standards", []) if id in STANDARDS]
    conditions = [condition["name"] for condition in eut.declaration.get("conditions", []) if condition.get("name")]
    return list(dict.fromkeys((standard, condition) for standard in standards for condition in conditions))


def table_title(standard: str, condition: str) -> str:
    return f"{STANDARDS[standard].title if standard in STANDARDS else standard}, {condition}"


def _remark(text: str, field: str) -> str:
    if not text.strip():
        return ""
    text = required_text(text.replace("\r\n", "\n"), field, "", LONGEST_REMARK)
    require_printable(text, field)
    return text


def _table_remarks(eut: Eut, options: ReportOptions, given: Iterable[Mapping[str, str]]) -> list[dict[str, str]]:
    # A remark whose table has gone may stay until its writer has moved it.
    places = {*results_tables(eut), *((kept["standard"], kept["condition"]) for kept in options.table_remarks)}
    by_place: dict[tuple[str, str], dict[str, str]] = {}
    for remark in given:
        place = remark["standard"], remark["condition"]
        if not (text := _remark(remark["text"], "table_remarks")):
            continue
        if place not in places:
            raise Refused(f"The report has no results table for {table_title(*place)}.", "table_remarks")
        if place in by_place:
            raise Refused(f"There are two remarks for {table_title(*place)}. Join them.", "table_remarks")
        by_place[place] = {"standard": place[0], "condition": place[1], "text": text}
    return list(by_place.values())


def _described(options: ReportOptions) -> dict[str, str]:
    return {
        "Form": str(options.form or "The lab's default"),
        "Remarks": options.remarks,
        "Outside the accredited scope": "Yes" if options.outside_scope else "No",
        "A report for each authority": "Yes" if options.per_authority else "No",
        **{
            f"Remark under {table_title(remark['standard'], remark['condition'])}": remark["text"]
            for remark in options.table_remarks
        },
    }
