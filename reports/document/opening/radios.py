"""The declared figures of every mode, where each came from, and the averaged powers that follow."""

from collections.abc import Iterator

from reports.document import wording
from reports.document.blocks import Column, Facts, Formula, Heading, Note, Paragraph, Row, Writer, figures
from reports.document.job import Job
from reports.document.opening.measurements import measurements, tune_up
from reports.document.opening.mode_tables import given, mode_table
from rfexposure.calculation.input.declaration import Mode
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import ModePower

DISCLAIMER = (
    "The laboratory is not responsible for that data, and an error in it can affect the validity of the results."
)
POWER_COLUMNS = figures(
    *("Conducted power", "Radiated power", "Tolerance (dB)", "Duty (%)", "Gain (dBi)", "Loss (dB)"),
    *("P (dBm)", "P (mW)", "EIRP (dBm)", "EIRP (mW)"),
)
DUTY_COLUMNS = [*figures("Duty (%)"), Column("What sets the duty cycle")]
ANTENNA_COLUMNS = [
    Column("Chain gains (dBi)", optional=True),
    Column("Signals", optional=True),
    *figures("Antenna size (mm)", "Dish diameter (mm)", "Efficiency (%)", "Feed diameter (mm)"),
    *figures("Coil turns", "Coil current (A)", "Coil size (mm)"),
    Column("Ground reflection", optional=True),
]
SCAN_COLUMNS = [*figures("Beamwidth (°)", "Scan angle (°)"), Column("Stops transmitting when the scan stops")]
EIRP_SOURCES = {"radiated-power": "the declared radiated power", "power-and-gain": "that from power and gain"}
MOST_NOTES = 12


def radios(flow: Writer, job: Job) -> None:
    disclaimer = job.snapshot.lab.client_data_disclaimer or DISCLAIMER
    sources = f"Each table names the source of its figures: the client, or a reference document. {disclaimer}"
    if confirmation := job.release and job.release.client_confirmation:
        sources += (
            f" The declared data were confirmed for the client by {confirmation.name} on "
            f"{confirmation.confirmed_on.isoformat()} (SHA-256 {confirmation.sha256})."
        )
    flow.add(Heading("Declared radios"))
    if not job.form.compact:
        flow.add(Paragraph(sources, leads=True))
    notes = list(_explanations(job)) if mode_table(flow, job, "", POWER_COLUMNS, _powers) else []
    if text := " ".join([*notes, sources] if job.form.compact else notes):
        flow.add(Note(text))
    _contradictions(flow, job)
    mode_table(flow, job, "Duty cycles", DUTY_COLUMNS, _duty)
    if mode_table(flow, job, "Antennas", ANTENNA_COLUMNS, _antenna):
        chained = (
            power.steps[0] for mode, power in zip(job.modes, job.result.modes, strict=True) if mode.chain_gains_dbi
        )
        flow.add(Facts(list({step.label: Formula(step.formula) for step in chained}.items()), 240))
    mode_table(flow, job, "Scanning", SCAN_COLUMNS, _scan)
    tune_up(flow, job)
    measurements(flow, job)


def _explanations(job: Job) -> Iterator[str]:
    powers = job.result.modes
    powered = [mode for mode, power in zip(job.modes, powers, strict=True) if _has_power(power)]
    yield "P and EIRP are calculated, and include tolerance and duty cycle."
    yield "P is the conducted power; cable loss does not reduce it."
    if any(power.eirp_mw is not None for power in powers):
        yield "EIRP is P plus gain less loss, and ERP is 2.15 dB below EIRP."
    if any(_conducted(mode) and _radiated(mode) for mode in powered):
        yield "Where a radiated power is declared too, the greater EIRP counts."
    if any(mode.field_dbuv_m is not None for mode in powered):
        yield "A field strength E in V/m at d metres is an EIRP of (E × d)²/30 W."
    if any(mode.eirp_dbm_mhz is not None for mode in powered):
        yield "An EIRP per MHz is taken as flat over its bandwidth, which is the whole band unless one is given."
    if any(mode.pulse_width_us for mode in powered):
        yield "The declared power of a pulsed mode is that during the pulse."
    if any(power.gain_assumed for power in powers):
        yield "Where a gain is shown as assumed, none was declared: P was derived from the radiated power with 0 dBi."
    if any(mode.tolerance_db is None for mode in powered):
        yield "Where the tolerance is a dash, none was declared and none is added."
    if not job.form.compact:
        yield "In the worked calculations, a subscript 0 marks a power as declared."


def _contradictions(flow: Writer, job: Job) -> None:
    mismatches = [finding for finding in job.result.findings if finding.code == "eirp-mismatch"]
    used = {power.where: power.eirp_from for power in job.result.modes if power.eirp_from}
    for finding in mismatches[:MOST_NOTES]:
        which = f" The EIRP above is {EIRP_SOURCES[used[finding.where]]}." if finding.where in used else ""
        flow.add(Paragraph(f"{finding.subject}: {finding.statement}{which}"))
    if more := [finding.subject for finding in mismatches[MOST_NOTES:]]:
        flow.add(Paragraph(f"The figures disagree, and the larger EIRP was used, also for: {wording.some(more)}."))


def _has_power(power: ModePower) -> bool:
    return power.conducted_mw is not None or power.eirp_mw is not None


def _conducted(mode: Mode) -> str:
    return given(mode.conducted_dbm, "dBm") or given(mode.conducted_mw, "mW")


def _radiated(mode: Mode) -> str:
    if mode.field_dbuv_m is not None:
        return f"{given(mode.field_dbuv_m, 'dBµV/m')} at\u00a0{given(mode.field_distance_m, 'm')}"
    if mode.eirp_dbm_mhz is not None:
        over = f" over\u00a0{given(mode.bandwidth_mhz, 'MHz')}" if mode.bandwidth_mhz else ""
        return f"{given(mode.eirp_dbm_mhz, 'dBm/MHz')} EIRP{over}"
    if eirp := given(mode.eirp_dbm, "dBm") or given(mode.eirp_mw, "mW"):
        return f"{eirp} EIRP"
    erp = given(mode.erp_dbm, "dBm") or given(mode.erp_mw, "mW")
    return erp and f"{erp} ERP"


def _gain(mode: Mode, power: ModePower) -> str:
    if power.gain_assumed:
        return f"{display.exact(power.gain_dbi)} (assumed)"
    if mode.gain_dbi is not None or power.gain_dbi is None:
        return given(mode.gain_dbi)
    return f"{display.decibels(power.gain_dbi)} ({'chains' if mode.chain_gains_dbi else 'dish'})"


def _duty_percent(mode: Mode, power: ModePower) -> str:
    by_pulses = power.duty_cycle_percent
    return display.exact(mode.duty_cycle_percent) if by_pulses is None else display.number(by_pulses)


def _both_units(milliwatts: float | None) -> tuple[str, str]:
    return ("", "") if milliwatts is None else (display.dbm(milliwatts, ""), display.number(milliwatts))


def _powers(mode: Mode, power: ModePower) -> Row:
    if not _has_power(power):
        return ()
    return (
        _conducted(mode),
        _radiated(mode),
        display.exact(mode.tolerance_db),
        _duty_percent(mode, power),
        _gain(mode, power),
        given(mode.cable_loss_db or None),
        *_both_units(power.conducted_mw),
        *_both_units(power.eirp_mw),
    )


def _duty(mode: Mode, power: ModePower) -> Row:
    pulses = ""
    if mode.pulse_width_us:
        pulses = f"Pulses of {given(mode.pulse_width_us, 'µs')} at {given(mode.pulse_repetition_hz, 'Hz')}"
    basis = wording.lines(pulses, mode.duty_basis)
    return (_duty_percent(mode, power), basis or "Not stated") if basis or mode.duty < 1 else ()


def _antenna(mode: Mode, _: ModePower) -> Row:
    chains = "; ".join(map(display.exact, mode.chain_gains_dbi or ()))
    dish = (mode.aperture_diameter_mm, mode.aperture_efficiency_percent, mode.feed_diameter_mm)
    return (
        chains,
        chains and ("Correlated" if mode.correlated else "Uncorrelated"),
        *map(given, (mode.antenna_size_mm, *dish, mode.coil_turns, mode.coil_current_a, mode.coil_size_mm)),
        "Included" if mode.ground_reflection else "",
    )


def _scan(mode: Mode, _: ModePower) -> Row:
    if mode.scan_angle_deg is None:
        return ()
    stops = "Yes" if mode.scan_interlock else "Not declared, so the scan is not credited"
    return given(mode.beamwidth_deg), given(mode.scan_angle_deg), stops
