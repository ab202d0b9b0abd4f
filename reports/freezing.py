"""Takes the snapshot of an EUT, and says how two snapshots differ."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise

import msgspec
from django.utils import timezone

from accounts import models as accounts
from reports import reservations
from reports import snapshot as frozen
from reports.authorities import as_seen_by, authorities_of, without_repeats
from reports.document.channels import channels_of
from reports.document.form import FULL
from reports.document.narrowing import narrowed_declaration
from reports.document.pictures import image_hashes
from reports.models import ReportOptions, Revision
from reports.pdf import unprintable
from reports.report_forms.freezing import frozen_form, signature_of
from reports.snapshot import Release, Snapshot
from rfexposure.calculation import DeclarationError, Result, evaluate, parse_declaration
from rfexposure.calculation.output import display
from rfexposure.equipment.changes import Change, declaration_changes
from rfexposure.equipment.models import Eut
from rfexposure.errors import Refused
from rfexposure.lab_tables.in_force import tables_in_force
from rfexposure.storage import file_store


def freeze(eut: Eut, engineer: accounts.User, reason: str) -> Snapshot:
    """The EUT's next revision, as it would be printed now. Refuses what cannot be evaluated or printed."""
    # One reading of the lab's tables serves every evaluation below.
    judge = partial(evaluate, lab_tables=tables_in_force())
    try:
        declaration = parse_declaration(eut.declaration)
        result = judge(declaration, curves=True)
    except DeclarationError as error:
        listed = " ".join(f"{problem.path}: {problem.message}" for problem in error.problems[:5])
        raise Refused(f"The declaration is not complete. {listed}", "declaration") from None
    issued = list(Revision.objects.filter(report__eut=eut, state=Revision.State.ISSUED).order_by("number"))
    site = eut.site or accounts.Site.objects.first()
    options = ReportOptions.of(eut)
    form = frozen_form(options.form, site)
    snapshot = Snapshot(
        report_number=eut.report_number or "Unnumbered",
        revision_number=len(issued) + 1,
        reason=reason,
        history=tuple(map(_history_entry, issued)),
        lab=laboratory(),
        site=frozen.Site(site.name, site.address) if site else None,
        client=_customer(eut),
        evaluated_by=frozen.Person(engineer.name, engineer.job_title, signature_of(engineer, form)),
        evaluated_on=timezone.localdate(),
        photos=tuple(frozen.Image(photo.sha256, photo.caption) for photo in eut.photos.all()),
        attachments=_attachments(eut),
        declaration=eut.declaration,
        result=result,
        form=form,
        channels=channels_of(declaration, result, judge) if form.channel_rows else (),
        remarks=options.remarks,
        table_remarks=_table_remarks(options, result),
        outside_scope=options.outside_scope,
    )
    if issued:
        snapshot = msgspec.structs.replace(snapshot, changes=tuple(_changes_between(issued[-1].outline, snapshot)))
    if problems := unprintable(snapshot):
        raise Refused(" ".join(problems))
    authorities = authorities_of(result)
    if options.per_authority and len(authorities) > 1:
        parts = tuple(_part(snapshot, authority, issued, judge) for authority in authorities)
        snapshot = msgspec.structs.replace(snapshot, parts=parts)
    return snapshot


def basis_of(eut: Eut) -> tuple[object, ...]:
    """What a snapshot takes from its report that can change while the EUT's version stays the same."""
    issued = Revision.objects.filter(report__eut=eut, state=Revision.State.ISSUED)
    return list(issued.values_list("pk", "withdrawal")), ReportOptions.of(eut).version, _attachments(eut)


def changes_since_review(revision: Revision) -> list[str] | None:
    """None unless the revision has been sent back before."""
    if not revision.reviewed_snapshot_json:
        return None
    before, after = Snapshot.outline_of(revision.reviewed_snapshot_json), revision.outline
    reworded = [Change("Reason for the revision", before.reason, after.reason)] if before.reason != after.reason else []
    if bool(before.parts) != bool(after.parts):
        reworded.append(
            Change("A report for each authority", *("Yes" if each.parts else "No" for each in (before, after)))
        )
    files = ["Attached files changed"] if before.attachments != after.attachments else []
    return [*map(str, reworded), *_changes_between(before, after), *files]


def _changes_between(before: Snapshot, after: Snapshot) -> list[str]:
    old, new = _particulars(before), _particulars(after)
    changes = declaration_changes(before.declaration, after.declaration)
    changes += [Change(what, old[what], new[what]) for what in new if old[what] != new[what]]
    described = [str(change) for change in changes]
    if before.photos != after.photos:
        described.append("Photos changed")
    if (before.form or FULL) != (after.form or FULL):
        described.append("The report form changed")
    if (before.remarks, before.table_remarks) != (after.remarks, after.table_remarks):
        described.append("Remarks changed")
    copies_before = {table.id: table.lab_copy for table in before.result.tables}
    described += [
        f"“{table.title}” is now version {table.lab_copy.version} of the laboratory's own copy"
        for table in after.result.tables
        if table.lab_copy and table.lab_copy != copies_before.get(table.id)
    ]
    if before.lab != after.lab:
        described.append("The laboratory's details or standard wording changed")
    return described


def images_of(snapshot: Snapshot, release: Release | None = None) -> dict[str, bytes]:
    return {sha256: file_store.get("images", sha256) for sha256 in image_hashes(snapshot, release)}


def _attachments(eut: Eut) -> tuple[frozen.AttachedFile, ...]:
    return tuple(frozen.AttachedFile(*held) for held in eut.attachments.values_list("sha256", "kind", "size_bytes"))


def _table_remarks(options: ReportOptions, result: Result) -> tuple[frozen.TableRemark, ...]:
    remarks = msgspec.convert(options.table_remarks, tuple[frozen.TableRemark, ...])
    tables = {(assessment.standard, assessment.condition) for assessment in result.assessments}
    for remark in remarks:
        if (remark.standard, remark.condition) not in tables:
            raise Refused(
                f"A remark stands under a results table for “{remark.condition}” that the report no longer has. "
                "Move it or clear it in “Form and remarks”."
            )
    return remarks


def _part(
    snapshot: Snapshot, authority: str, issued: list[Revision], judge: Callable[..., Result]
) -> frozen.AuthorityPart:
    """Findings and tables are not kept by standard, so only another evaluation tells which are the authority's."""
    declaration = parse_declaration(narrowed_declaration(snapshot.declaration, authority))
    result = without_repeats(judge(declaration, curves=True), snapshot.result, authority)
    seen = [as_seen_by(each, authority) for each in (*(revision.outline for revision in issued), snapshot)]
    changes = [(), *(tuple(_changes_between(old, new)) if old and new else () for old, new in pairwise(seen))]
    history = (
        msgspec.structs.replace(entry, changes=own) for entry, own in zip(snapshot.history, changes, strict=False)
    )
    return frozen.AuthorityPart(authority=authority, changes=changes[-1], history=tuple(history), result=result)


def _particulars(snapshot: Snapshot) -> dict[str, str]:
    client, verdict = snapshot.client, snapshot.result.verdict
    is_reserved = verdict == "pass" and reservations.codes_of(snapshot)
    return {
        "Client": client.name,
        "Client's address": ", ".join(client.address.splitlines()),
        "Client's contact": ", ".join(filter(None, [client.contact_name, client.contact_email, client.contact_phone])),
        "Site": snapshot.site.name if snapshot.site else "",
        "Outside the accredited scope": "Yes" if snapshot.outside_scope else "No",
        "Calculation engine": snapshot.result.engine_version,
        "Overall result": reservations.RESERVED_PASS if is_reserved else display.verdict(verdict),
    }


def _history_entry(revision: Revision) -> frozen.HistoryEntry:
    return frozen.HistoryEntry(
        number=revision.number,
        issued_on=timezone.localdate(revision.issued_at),
        reason=revision.reason,
        prepared_by=revision.outline.evaluated_by.name,
        changes=revision.outline.changes,
        withdrawn=hasattr(revision, "withdrawal"),
    )


def _customer(eut: Eut) -> frozen.Customer:
    contact = eut.contact or eut.client.contacts.first() or accounts.Contact()
    return frozen.Customer(eut.client.name, eut.client.address, contact.name, contact.email, contact.phone)


def laboratory() -> frozen.Laboratory:
    lab = accounts.Lab.current()
    return frozen.Laboratory(
        name=lab.name or "Laboratory not yet named",
        sites=tuple(frozen.Site(site.name, site.address) for site in accounts.Site.objects.all()),
        accreditations=tuple(
            frozen.Accreditation(held.authority, held.number, held.scope)
            for held in accounts.Accreditation.objects.all()
        ),
        email=lab.email,
        phone=lab.phone,
        website=lab.website,
        logo=frozen.Image(lab.logo_sha256) if lab.logo_sha256 else None,
        paper_size="Letter" if lab.paper_size == "Letter" else "A4",
        general_conditions=lab.general_conditions,
        client_data_disclaimer=lab.client_data_disclaimer,
    )
