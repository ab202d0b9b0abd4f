import re

from reports.document import wording
from reports.document.blocks import Column, Facts, Heading, Note, Paragraph, Table, Writer
from reports.document.job import Job
from reports.snapshot import Accreditation
from rfexposure.calculation import STANDARDS

ACCREDITATION_COLUMNS = (Column("Authority"), Column("Accreditation or registration"), Column("Scope", optional=True))


def laboratory(flow: Writer, job: Job) -> None:
    lab, site, compact = job.snapshot.lab, job.snapshot.site, job.form.compact
    pairs = []
    # The brief layout's masthead, just above, has the name and this site's address.
    if not compact:
        pairs.append(("Name", lab.name))
        pairs += [("Site of this evaluation", wording.lines(site.name, site.address))] if site else []
    if not (compact and site):
        others = (other for other in lab.sites if other != site)
        pairs += [("Other site" if site else "Site", wording.lines(other.name, other.address)) for other in others]
    pairs.append(("Contact", " · ".join(filter(None, (lab.phone, lab.email, lab.website)))))
    pairs.append(("Calculation software", f"rfexposure {job.result.engine_version}"))
    held = [(entry.authority, entry.number, entry.scope) for entry in _accreditations(job)]
    if compact:
        pairs.append(("Accreditations", "; ".join(f"{authority} {number}" for authority, number, _ in held)))
    flow.add(Heading("Laboratory"), Facts(pairs))
    if held and not compact:
        flow.add(Table(ACCREDITATION_COLUMNS, held))
    if job.snapshot.outside_scope and not compact:
        flow.add(Paragraph(job.form.outside_scope_statement, "strong"))
    terms = f"{wording.SCOPE} This report may be reproduced only in full, unless the laboratory agrees in writing."
    if compact:
        flow.add(Note(f"{terms} {lab.general_conditions}".strip()))
    else:
        flow.add(*map(Paragraph, filter(None, (terms, lab.general_conditions))))


def _accreditations(job: Job) -> list[Accreditation]:
    """One authority's own report leaves out the laboratory's registrations with the others."""
    if job.snapshot.outside_scope:
        return []
    own = job.snapshot.authority
    others = {standard.authority for standard in STANDARDS.values()} - {own} if own else set()

    def is_with_another(entry: Accreditation) -> bool:
        named = set(re.findall(r"\w+", entry.authority.upper()))
        return own not in named and bool(others & named)

    return [entry for entry in job.snapshot.lab.accreditations if not is_with_another(entry)]
