from reports.document import front, wording
from reports.document.blocks import Facts, Note, Writer
from reports.document.form import FULL
from reports.document.job import Job

TITLE = FULL.title
STATEMENTS = {
    "pass": "The equipment meets the RF exposure requirements above, when used as declared.",
    "evaluation-required": "Compliance is not yet shown. The conclusion says what must be measured.",
    "fail": "The equipment exceeds an RF exposure limit in a declared condition of use.",
}


def cover(flow: Writer, job: Job) -> None:
    """In the brief layout the sections follow on the same page, so it does not repeat what they say."""
    snapshot = job.snapshot
    earlier = max((entry.number for entry in snapshot.history), default=0)
    replaced = f", which replaces revision {job.form.revision_label(earlier)}" if earlier else ""
    own = [
        ("Report", job.report_and_revision + replaced),
        ("Date of evaluation", snapshot.evaluated_on.isoformat()),
        ("Date of issue", job.release.issued_on.isoformat() if job.release else "Not issued"),
    ]
    front.masthead(flow, job)
    if job.form.compact:
        front.title(flow, job, job.form.title, gap_before=6)
        flow.add(Facts([own[0], ("Requirements", front.requirements(job).replace("\n", "; ")), *own[1:]]))
    else:
        front.title(flow, job, job.form.title, gap_before=62)
        front.particulars(flow, job, own)
    front.verdict_panel(flow, job, STATEMENTS[job.result.verdict])
    if not job.form.compact:
        flow.add(Note(wording.SCOPE))
