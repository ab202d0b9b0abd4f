"""Each standard's section: its method, then its results in each condition."""

from reports.document import wording
from reports.document.assessment.dish import dishes
from reports.document.assessment.method import method
from reports.document.assessment.plot import plot
from reports.document.assessment.results import results
from reports.document.assessment.sums import sums
from reports.document.assessment.worked import examples, worked
from reports.document.blocks import Heading, Writer
from reports.document.job import Job


def assessments(flow: Writer, job: Job, title: str = "") -> None:
    for standard in job.result.standards:
        name = wording.standard_name(standard) if job.form.compact else standard.title
        flow.add(Heading(f"{title}: {name}" if title else name))
        own = job.assessments(standard)
        if not job.form.compact:
            method(flow, job, standard)
        worst_cases = [] if job.form.compact else examples(own)
        for assessment in own:
            results(flow, job, assessment)
            has_dish = dishes(flow, job, assessment)
            for example in worst_cases:
                if example.assessment is assessment:
                    worked(flow, job, standard, example)
            sums(flow, assessment, job)
            if job.form.plots and not has_dish:
                plot(flow, assessment)
        if job.form.compact:
            method(flow, job, standard)
