"""What a careful reviewer would query in the declaration itself, whatever the result."""

from collections.abc import Iterator, Sequence

from rfexposure.calculation.findings.codes import define_findings, finding, mode_finding
from rfexposure.calculation.input.declaration import Declaration
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Finding
from rfexposure.calculation.rules.arithmetic import DIPOLE_DB, NOISE
from rfexposure.calculation.rules.power import Source
from rfexposure.calculation.standards.registry import STANDARDS

define_findings(
    "warning",
    "eirp-mismatch",
    "measured-above-tune-up",
    "frequency-unit",
    "category-distance",
    "simultaneous-undeclared",
    "superseded-standard",
    "sheet-result-differs",
)
define_findings("note", "measured-far-below-tune-up", "gain-assumed", "no-tolerance")

_GIGAHERTZ_LOOKALIKES = ((0.9, 0.93), (2.4, 2.5), (5.1, 5.9))
_MISMATCH_DB = 1 + NOISE
_FAR_BELOW_DB = 2 + NOISE


def review_input(declaration: Declaration, sources: Sequence[Source]) -> Iterator[Finding]:
    yield from _device(declaration)
    yield from _lone_radios(declaration)
    for source in sources:
        yield from _eirp_mismatch(source)
        yield from _measured_power(source)
        yield from _assumptions(source)
        if difference := source.mode.sheet_difference.strip():
            yield mode_finding("sheet-result-differs", source, difference)


def _device(declaration: Declaration) -> Iterator[Finding]:
    for standard in STANDARDS.values():
        yield from standard.review_identifiers(declaration.eut)
    standards = [STANDARDS[id] for id in declaration.standards]
    mobile_from_mm = max(standard.mobile_from_mm for standard in standards)
    for n, standard in enumerate(standards):
        if standard.superseded:
            message = f"{standard.superseded} Keep this edition only to revise an existing report."
            yield finding("superseded-standard", f"standards[{n}]", standard.title, message)
    for n, condition in enumerate(declaration.conditions):
        nearest_mm = min([condition.distance_mm, *condition.radio_distances_mm.values()])
        if condition.category in ("mobile", "fixed") and nearest_mm < mobile_from_mm:
            message = (
                f"This condition is called {condition.category}, but at {display.distance(nearest_mm)} a radio is "
                "portable and was judged as such. Correct the category or the distance."
            )
            yield finding("category-distance", f"conditions[{n}]", condition.name, message)
    unsaid = declaration.simultaneous is None and any(c.simultaneous is None for c in declaration.conditions)
    if unsaid and len(declaration.radios) > 1:
        message = "Each radio was judged alone. Say which radios transmit together, or that none do."
        yield finding("simultaneous-undeclared", "simultaneous", "Simultaneous transmission", message)


def _lone_radios(declaration: Declaration) -> Iterator[Finding]:
    """[["A"], ["B"]] is an easy slip for [["A", "B"]]."""
    lists = {f"conditions[{n}].simultaneous": c.simultaneous for n, c in enumerate(declaration.conditions)}
    for path, groups in ({"simultaneous": declaration.simultaneous} | lists).items():
        for n, group in enumerate(groups or ()):
            if len(group) == 1 < len(declaration.radios):
                message = "This group has one radio, so nothing was added. Name those it transmits with, or remove it."
                yield finding("simultaneous-undeclared", f"{path}[{n}]", group[0], message)


def _eirp_mismatch(source: Source) -> Iterator[Finding]:
    conducted, gain, eirp = source.declared_conducted_dbm, source.gain_dbi, source.declared_eirp_dbm
    if conducted is None or gain is None or eirp is None:
        return
    mode = source.mode
    expected = conducted + gain - mode.cable_loss_db
    if abs(eirp - expected) <= _MISMATCH_DB:
        return
    dipole_db = 0 if mode.erp_dbm is None and mode.erp_mw is None else DIPOLE_DB
    typed, offset = eirp - dipole_db, mode.cable_loss_db + dipole_db
    misfits_db = {
        "gain and radiated power were swapped": conducted + typed - offset - gain,
        "conducted and radiated power were swapped": typed + gain - offset - conducted,
        "the ERP is really an EIRP" if dipole_db else "the EIRP is really an ERP": (
            (typed if dipole_db else typed + DIPOLE_DB) - expected
        ),
    }
    fits = [cause for cause, misfit_db in misfits_db.items() if abs(misfit_db) <= _MISMATCH_DB]
    hint = f" The figures would agree if {' or if '.join(fits)}." if fits else ""
    message = (
        f"Conducted power plus gain less loss gives {display.decibels(expected, 'dBm')} EIRP, but the declared "
        f"radiated power is {display.decibels(eirp, 'dBm')} EIRP. The larger was used.{hint} Check all three."
    )
    yield mode_finding("eirp-mismatch", source, message)


def _measured_power(source: Source) -> Iterator[Finding]:
    measured_dbm = source.mode.measured_dbm
    if measured_dbm is None or source.tune_up_dbm is None:
        return
    excess_db = measured_dbm - source.tune_up_dbm
    gap = (
        f"The measured {display.decibels(measured_dbm, 'dBm')} is {display.number(abs(excess_db), 3)} dB "
        f"{'above' if excess_db > 0 else 'below'} the {display.decibels(source.tune_up_dbm, 'dBm')} of declared power "
        "plus tolerance."
    )
    if excess_db > NOISE:
        yield mode_finding("measured-above-tune-up", source, f"{gap} Raise the declared power or the tolerance.")
    elif excess_db < -_FAR_BELOW_DB:
        yield mode_finding("measured-far-below-tune-up", source, f"{gap} Check that the sample ran at full power.")


def _assumptions(source: Source) -> Iterator[Finding]:
    if source.gain_assumed:
        message = "Conducted power was derived from radiated power with 0 dBi. A negative gain would make it higher."
        yield mode_finding("gain-assumed", source, f"{message} Declare the gain if it is known.")
    if source.conducted_mw is not None and source.mode.tolerance_db is None:
        message = (
            "No tolerance is given, so none was added. Enter the tune-up tolerance, or 0 if the power includes it."
        )
        yield mode_finding("no-tolerance", source, message)
    if any(low <= edge <= high for edge in source.band for low, high in _GIGAHERTZ_LOOKALIKES):
        meant = display.band((source.band[0] * 1000, source.band[1] * 1000))
        message = f"{display.band(source.band)} looks like GHz typed as MHz. If {meant} is meant, correct it."
        yield mode_finding("frequency-unit", source, message)
