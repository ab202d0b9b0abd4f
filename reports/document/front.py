"""The parts that the report's first page and the certificate have in common."""

from reports.document import reservations, wording
from reports.document.blocks import Facts, Masthead, Note, Paragraph, Picture, Signature, Title, Verdict, Writer
from reports.document.job import Job, wording_of

ADDRESS_CHARACTERS = 400


def masthead(flow: Writer, job: Job) -> None:
    lab, site = job.snapshot.lab, job.snapshot.site
    marks = () if job.snapshot.outside_scope else job.form.marks
    flow.add(
        Masthead(
            name=lab.name,
            address=_short_address(wording.lines(site.name, site.address)) if site else "",
            logo=job.images[lab.logo.sha256] if lab.logo else None,
            marks=[Picture(job.images[mark.sha256], mark.caption) for mark in marks],
        )
    )


def title(flow: Writer, job: Job, text: str, *, gap_before: float) -> None:
    flow.add(Title(text, job.eut.name, gap_before))


def particulars(flow: Writer, job: Job, more: list[tuple[str, str]]) -> None:
    eut, client = job.eut, job.snapshot.client
    pairs = [
        ("Client", wording.lines(client.name, _short_address(client.address))),
        ("Model", eut.model),
        ("FCC ID", eut.fcc_id),
        ("ISED number (IC)", eut.ised_id),
        ("Requirements", requirements(job)),
        *more,
    ]
    flow.add(Facts(pairs, 105, prominent=True))


def requirements(job: Job) -> str:
    return wording.lines(*dict.fromkeys(wording.requirement(job, standard) for standard in job.result.standards))


def verdict_panel(flow: Writer, job: Job, statement: str) -> None:
    standards, dagger_note = job.result.standards, wording.dagger_note(job)
    word, statement = reservations.qualified(job, job.result.verdict, statement, *standards)
    marked_word = wording.marked(word.text, bool(dagger_note))
    flow.add(Verdict("Overall result", marked_word, word.tone, statement, reservations.sentences(job, *standards)))
    if job.snapshot.outside_scope:
        flow.add(Paragraph(job.form.outside_scope_statement, "strong"))
    not_claimed = dict.fromkeys(wording_of(standard.id).not_claimed for standard in standards)
    flow.add(*map(Note, filter(None, (dagger_note, _lab_copies_note(job), *not_claimed))))


def _lab_copies_note(job: Job) -> str:
    used = {id for standard in job.result.standards for id in standard.tables}
    titles = dict.fromkeys(f"“{table.title}”" for table in job.result.tables if table.lab_copy and table.id in used)
    return f"The result rests on the laboratory's own copy of {wording.listed(titles)}." if titles else ""


def signatures(job: Job) -> list[Signature]:
    snapshot, release = job.snapshot, job.release
    signed = {"evaluator": (snapshot.evaluated_by, snapshot.evaluated_on)}
    if release is not None:
        signed["approver"] = release.approved_by, release.approved_on
    found = []
    for signatory in job.form.signatories:
        if signatory.signer not in signed:
            found.append(Signature(signatory.role, "Not yet approved", "", "", None))
            continue
        who, day = signed[signatory.signer]
        image = job.images.get(who.signature_sha256)
        found.append(Signature(signatory.role, who.name, who.job_title, day.isoformat(), image))
    return found


def form_identity(job: Job) -> str:
    form = job.form
    parts = (form.number and f"Form {form.number}", form.version and f"version {form.version}")
    return ", ".join(filter(None, parts if form.number else (form.version and f"Form version {form.version}",)))


def product_identity(job: Job) -> str:
    eut = job.eut
    identifiers = {"FCC ID": eut.fcc_id, "IC": eut.ised_id}
    identity = "   ".join(f"{label}: {value}" for label, value in identifiers.items() if value)
    return identity if eut.fcc_id else f"{identity}   {'Model: ' + eut.model if eut.model else eut.name}".strip()


def _short_address(address: str) -> str:
    """The body of the report has it in full."""
    text = ", ".join(filter(None, (line.strip(" ,") for line in address.splitlines())))
    return text if len(text) <= ADDRESS_CHARACTERS else text[:ADDRESS_CHARACTERS] + "…"
