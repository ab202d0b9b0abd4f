"""What a careful reviewer would query in the declaration itself, whatever the result."""

from collections.abc import Iterator, Sequence

from rfexposure.calculation.findings.codes import define_findings, finding, mode_finding
from rfexposure.calculation.input.declaration import Condition, Declaration
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Finding
from rfexposure.calculation.rules.arithmetic import DIPOLE_DB, NOISE, at_most, from_db, to_db
from rfexposure.calculation.rules.power import EIRP_AGREES_WITHIN_DB, Source, ideal_dish_gain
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
    "aperture-mismatch",
    "aperture-implausible",
    "source-unknown",
)
define_findings("note", "measured-far-below-tune-up", "gain-assumed", "no-tolerance", "scan-not-credited")

_GIGAHERTZ_LOOKALIKES = ((0.9, 0.93), (2.4, 2.5), (5.1, 5.9))
_EFFICIENCY_AGREES_WITHIN_DB = 1 + NOISE
_LOWEST_EFFICIENCY_PERCENT = 25
_FAR_BELOW_DB = 2 + NOISE


def review_input(declaration: Declaration, sources: Sequence[Source]) -> Iterator[Finding]:
    yield from _device(declaration)
    yield from _lone_radios(declaration)
    yield from _unknown_sources(declaration)
    for source in sources:
        yield from review_source(source)


def review_source(source: Source) -> Iterator[Finding]:
    yield from _eirp_mismatch(source)
    yield from _measured_power(source)
    yield from _assumptions(source)
    yield from _antenna(source)
    if difference := source.mode.sheet_difference.strip():
        yield mode_finding("sheet-result-differs", source, difference)


def _device(declaration: Declaration) -> Iterator[Finding]:
    for standard in STANDARDS.values():
        yield from standard.review_identifiers(declaration.eut)
    standards = [STANDARDS[id] for id in declaration.standards]
    mobile_from_mm = max(standard.mobile_from_mm for standard in standards)
    for n, standard in enumerate(standards):
        if standard.superseded:
            advice = "Keep this edition only to revise an existing report."
            yield finding("superseded-standard", f"standards[{n}]", standard.title, standard.superseded, advice)
    for n, condition in enumerate(declaration.conditions):
        if fault := _wrong_category(condition, declaration, mobile_from_mm):
            advice = "Correct the category or the distance."
            yield finding("category-distance", f"conditions[{n}]", condition.name, fault, advice)
    unsaid = declaration.simultaneous is None and any(c.simultaneous is None for c in declaration.conditions)
    if unsaid and len(declaration.radios) > 1:
        message = "Each radio was judged alone."
        advice = "Say which radios transmit together, or that none do."
        yield finding("simultaneous-undeclared", "simultaneous", "Simultaneous transmission", message, advice)


def _wrong_category(condition: Condition, declaration: Declaration, mobile_from_mm: float) -> str | None:
    called, implanted = f"This condition is called {condition.category}", condition.body_region == "implant"
    if condition.category in ("mobile", "fixed"):
        nearest_mm = min([condition.distance_mm, *condition.radio_distances_mm.values()])
        if nearest_mm < mobile_from_mm or implanted:
            place = "when implanted" if implanted else f"at {display.distance(nearest_mm)}"
            return f"{called}, but {place} a radio is portable and was judged as such."
    elif condition.category == "portable" and not implanted:
        nearest_mm = min(condition.distance_of(radio.name) for radio in declaration.radios)
        if nearest_mm >= mobile_from_mm:
            return f"{called}, but at {display.distance(nearest_mm)} a radio is mobile or fixed and was judged as such."
    return None


def _lone_radios(declaration: Declaration) -> Iterator[Finding]:
    """[["A"], ["B"]] is an easy slip for [["A", "B"]]."""
    lists = {f"conditions[{n}].simultaneous": c.simultaneous for n, c in enumerate(declaration.conditions)}
    for path, groups in ({"simultaneous": declaration.simultaneous} | lists).items():
        for n, group in enumerate(groups or ()):
            if len(group) == 1 < len(declaration.radios):
                message = "This group has one radio, so nothing was added."
                advice = "Name those it transmits with, or remove it."
                yield finding("simultaneous-undeclared", f"{path}[{n}]", group[0], message, advice)


def _unknown_sources(declaration: Declaration) -> Iterator[Finding]:
    listed = {"", *(reference.number.strip() for reference in declaration.references)}
    for r, radio in enumerate(declaration.radios):
        for m, mode in enumerate(radio.modes):
            for number in (mode.source, mode.measurement_source):
                if number and number.strip() not in listed:
                    message = f"Its source “{number}” is not the number of any reference."
                    where, subject = f"radios[{r}].modes[{m}]", f"{radio.name}, {mode.name}"
                    yield finding(
                        "source-unknown", where, subject, message, "Add the reference, or correct the number."
                    )


def _eirp_mismatch(source: Source) -> Iterator[Finding]:
    conducted, gain, eirp = source.declared_conducted_dbm, source.gain_dbi, source.declared_eirp_dbm
    if conducted is None or gain is None or eirp is None:
        return
    mode = source.mode
    expected = conducted + gain - mode.cable_loss_db
    if abs(eirp - expected) <= EIRP_AGREES_WITHIN_DB:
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
    fits = [cause for cause, misfit_db in misfits_db.items() if abs(misfit_db) <= EIRP_AGREES_WITHIN_DB]
    hint = f" The figures would agree if {' or if '.join(fits)}." if fits else ""
    message = (
        f"Conducted power plus gain less loss gives {display.decibels(expected, 'dBm')} EIRP, but the declared "
        f"radiated power is {display.decibels(eirp, 'dBm')} EIRP. The larger was used.{hint}"
    )
    yield mode_finding("eirp-mismatch", source, message, "Check all three.")


def _measured_power(source: Source) -> Iterator[Finding]:
    measured_dbm, tune_up_dbm = source.mode.measured_dbm, source.declared_tune_up_dbm
    if measured_dbm is None or tune_up_dbm is None:
        return
    excess_db = measured_dbm - tune_up_dbm
    gap = (
        f"The measured {display.decibels(measured_dbm, 'dBm')} is {display.number(abs(excess_db), 3)} dB "
        f"{'above' if excess_db > 0 else 'below'} the {display.decibels(tune_up_dbm, 'dBm')} of declared power "
        "plus tolerance."
    )
    if excess_db > NOISE:
        yield mode_finding(
            "measured-above-tune-up",
            source,
            f"{gap} The measured power was used.",
            "Raise the declared power or the tolerance.",
        )
    elif excess_db < -_FAR_BELOW_DB:
        yield mode_finding("measured-far-below-tune-up", source, gap, "Check that the sample ran at full power.")


def _assumptions(source: Source) -> Iterator[Finding]:
    if source.gain_assumed:
        message = "Conducted power was derived from radiated power with 0 dBi. A negative gain would make it higher."
        yield mode_finding("gain-assumed", source, f"{message} Declare the gain if it is known.")
    if source.has_power and source.mode.tolerance_db is None:
        message = (
            "No tolerance is given, so none was added. Enter the tune-up tolerance, or 0 if the power includes it."
        )
        yield mode_finding("no-tolerance", source, message)
    lowest_mhz = source.band[0]
    could_be_ghz = lowest_mhz <= _GIGAHERTZ_LOOKALIKES[-1][1]
    if could_be_ghz and any(low <= edge <= high for edge in source.band for low, high in _GIGAHERTZ_LOOKALIKES):
        meant = display.band((source.band[0] * 1000, source.band[1] * 1000))
        message = f"{display.band(source.band)} looks like GHz typed as MHz."
        yield mode_finding("frequency-unit", source, message, f"If {meant} is meant, correct it.")


def _antenna(source: Source) -> Iterator[Finding]:
    mode = source.mode
    if mode.beamwidth_deg and not mode.scan_interlock:
        message = "The scan earns no credit, because the transmitter is not declared to stop when the scan does."
        yield mode_finding("scan-not-credited", source, message)
    if mode.aperture_diameter_mm:
        yield from _dish(source, mode.aperture_diameter_mm)


def _dish(source: Source, diameter_mm: float) -> Iterator[Finding]:
    mode, advice = source.mode, "Check the gain, the diameter and the frequency."
    declared_percent = implied_percent = mode.aperture_efficiency_percent or 0
    if mode.gain_dbi is not None or mode.chain_gains_dbi:
        implied_percent = 100 * from_db(source.gain_dbi or 0) / ideal_dish_gain(diameter_mm, sum(source.band) / 2)
    implied = f"The gain and the diameter imply an efficiency of {display.number(implied_percent, 3)} %"
    if declared_percent and abs(to_db(implied_percent / declared_percent)) > _EFFICIENCY_AGREES_WITHIN_DB:
        message = f"{implied}, not the declared {display.number(declared_percent)} %."
        yield mode_finding("aperture-mismatch", source, message, advice)
    elif not at_most(implied_percent, 100):
        yield mode_finding("aperture-mismatch", source, f"{implied}, which no dish has.", advice)
    elif implied_percent < _LOWEST_EFFICIENCY_PERCENT:
        message = f"{implied}, too low for a dish. A diameter that is too large understates the power density."
        yield mode_finding("aperture-implausible", source, message, advice)
