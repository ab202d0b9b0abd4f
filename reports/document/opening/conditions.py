from reports.document import wording
from reports.document.blocks import Facts, Heading, Writer
from reports.document.job import Job
from rfexposure.calculation.input.declaration import Condition, Declaration
from rfexposure.calculation.output import display


def conditions(flow: Writer, job: Job) -> None:
    declaration = job.declaration
    radios = [radio.name for radio in declaration.radios]
    antennas = [
        ("Radios in the equipment", "; ".join(radios) if len(radios) > 1 else ""),
        ("Least antenna spacing", _distance_if_given(declaration.antenna_spacing_mm)),
        ("Distances between pairs", wording.lines(*_pair_distances(declaration))),
    ]
    flow.add(Heading("Exposure conditions"), Facts(antennas))
    for condition in declaration.conditions:
        own_distances = (f"{name}: {wording.distance(mm)}" for name, mm in condition.radio_distances_mm.items())
        pairs = [
            ("Category", _category(job, condition)),
            ("Population", display.choice(condition.population)),
            ("Body location", display.choice(condition.body_region)),
            ("Distance assessed", wording.lines(wording.distance(condition.distance_mm), *own_distances)),
            ("How it is used", condition.usage),
            ("Body-worn accessories", condition.accessories),
            ("Justification", condition.distance_justification),
            ("Ground reflection", "Included" if condition.ground_reflection else ""),
            ("Transmitting together", _together(job, condition)),
        ]
        if len(declaration.conditions) == 1:
            flow.add(Facts([("Condition", condition.name), *pairs]))
        else:
            flow.add(Heading(condition.name, 2), Facts(pairs))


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
