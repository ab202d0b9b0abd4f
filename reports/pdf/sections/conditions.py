from reports.pdf import wording
from reports.pdf.job import Job
from reports.pdf.typeset.flow import Flow
from reports.pdf.typeset.table import facts
from rfexposure.calculation.input.declaration import Condition, Declaration
from rfexposure.calculation.output import display


def conditions(flow: Flow, job: Job) -> None:
    declaration = job.declaration
    flow.heading("Exposure conditions")
    facts(
        flow,
        [
            ("Radios in the equipment", "; ".join(radio.name for radio in declaration.radios)),
            ("Least antenna spacing", _distance_if_given(declaration.antenna_spacing_mm)),
            ("Distances between pairs", wording.lines(*_pair_distances(declaration))),
        ],
    )
    flow.strips[-1].keep_with_next = True
    for condition in declaration.conditions:
        flow.heading(condition.name, 2)
        own_distances = (f"{name}: {wording.millimetres(mm)}" for name, mm in condition.radio_distances_mm.items())
        facts(
            flow,
            [
                ("Category", _category(job, condition)),
                ("Population", display.choice(condition.population)),
                ("Body location", display.choice(condition.body_region)),
                ("How it is used", condition.usage),
                ("Body-worn accessories", condition.accessories),
                ("Separation distance", wording.lines(wording.millimetres(condition.distance_mm), *own_distances)),
                ("Justification", condition.distance_justification),
                ("Ground reflection", "Included" if condition.ground_reflection else ""),
                ("Transmitting together", _together(job, condition)),
            ],
        )


def _distance_if_given(distance_mm: float | None) -> str:
    return "" if distance_mm is None else wording.millimetres(distance_mm)


def _pair_distances(declaration: Declaration) -> list[str]:
    return [
        f"{' to '.join(pair.radios)}: {wording.millimetres(pair.distance_mm)}" for pair in declaration.pair_distances_mm
    ]


def _category(job: Job, condition: Condition) -> str:
    rows = next(assessment.rows for assessment in job.result.assessments if assessment.condition == condition.name)
    assessed = "; ".join(dict.fromkeys(display.category(row.portable) for row in rows))
    if condition.category is None:
        return assessed
    declared = display.choice(condition.category)
    agrees = assessed == display.category(condition.category == "portable")
    return declared if agrees else f"Declared as {declared.lower()}. Assessed by distance as: {assessed.lower()}"


def _together(job: Job, condition: Condition) -> str:
    declaration = job.declaration
    if groups := declaration.groups_in(condition):
        return wording.lines(*map(wording.group_name, groups))
    if len(declaration.radios) == 1:
        return ""
    if job.groups_undeclared(condition):
        return "Not declared. Each radio is assessed alone, and simultaneous transmission is not assessed."
    return "None: one radio transmits at a time."
