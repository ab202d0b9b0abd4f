from reports.document.blocks import Column, Heading, Paragraph, Table, Writer
from reports.document.job import Job

COLUMNS = (Column("Revision"), Column("Date"), Column("Reason"), Column("By"))


def history(flow: Writer, job: Job) -> None:
    snapshot, label = job.snapshot, job.form.revision_label
    flow.add(Heading("Revision history"))
    earlier = sorted(snapshot.history, key=lambda entry: entry.number)
    lines = [
        (
            label(entry.number) + (" (withdrawn)" if entry.withdrawn else ""),
            entry.issued_on.isoformat(),
            entry.reason,
            entry.prepared_by,
        )
        for entry in earlier
    ]
    day = job.release.issued_on.isoformat() if job.release else "Draft"
    lines.append((job.revision, day, snapshot.reason, snapshot.evaluated_by.name))
    number, day, reason, author = lines[0]
    lines[0] = number, day, reason or "First issue", author
    if earlier:
        last = earlier[-1]
        issued = f"issued on {last.issued_on.isoformat()}{' and since withdrawn' if last.withdrawn else ''}"
        replaced = f"revision {label(last.number)} of report {snapshot.report_number}"
        flow.add(Paragraph(f"This revision replaces {replaced}, {issued}.", leads=True))
    flow.add(Table(COLUMNS, lines))
    changes = {entry.number: entry.changes for entry in earlier} | {snapshot.revision_number: snapshot.changes}
    for revision, listed in changes.items():
        if listed:
            flow.add(Heading(f"Changes in revision {label(revision)}", 2))
            flow.add(*(Paragraph(change, bullet=True) for change in listed))
