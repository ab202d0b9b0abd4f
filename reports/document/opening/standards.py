"""The standards that the assessment used, with their titles and editions."""

from reports.document import wording
from reports.document.blocks import Column, Heading, Table, Writer
from reports.document.job import Job, wording_of
from reports.document.opening.equipment import references
from rfexposure.calculation.output.result import StandardSummary

COLUMNS = (Column("Standard"), Column("Title", optional=True), Column("Edition", optional=True))
CHARGERS_BELOW_MHZ = 10


def standards(flow: Writer, job: Job) -> None:
    cited = []
    for standard in job.result.standards:
        topics = _topics(job, standard)
        citations = wording_of(standard.id).citations
        cited += [
            (each.number, each.title, each.edition) for each in citations if not each.when or topics & {*each.when}
        ]
    authorities = {"", *(standard.authority for standard in job.result.standards)}
    cited += [
        (each.number, each.title, each.edition) for each in job.form.added_standards if each.authority in authorities
    ]
    lines = list(dict.fromkeys(cited))
    flow.add(Heading("Standards and references"), Table(COLUMNS, lines))
    references(flow, job)


def _topics(job: Job, standard: StandardSummary) -> set[str]:
    """The words of `Citation.when` that hold."""
    assessments = job.assessments(standard)
    topics = {*standard.used_methods, job.eut.product_type, *(assessment.population for assessment in assessments)}
    for row in (row for assessment in assessments for row in assessment.rows):
        topics.add(wording.use_of(row))
        # The distance to the limit is printed even where an exemption decides.
        topics.update(check.method for check in row.checks if check.compliance_distance_mm is not None)
    for mode in job.modes:
        has_fields = mode.measured_e_v_m is not None or mode.measured_h_a_m is not None
        if mode.chain_gains_dbi:
            topics.add("chains")
        if mode.band_mhz[0] < CHARGERS_BELOW_MHZ and (has_fields or mode.coil_turns):
            topics.add("charger")
    return topics
