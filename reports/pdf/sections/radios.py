"""The declared figures of every mode, and the averaged powers that follow."""

from collections.abc import Callable, Iterator, Sequence

from reports.pdf import wording
from reports.pdf.job import Job
from reports.pdf.typeset.flow import Flow
from reports.pdf.typeset.formula import formula
from reports.pdf.typeset.table import Column, Row, banded, facts, table
from rfexposure.calculation.input.declaration import Measured, Mode
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import ModePower

DISCLAIMER = (
    "The laboratory is not responsible for that data, and an error in it can affect the validity of the results."
)
MODE = (Column("Mode"), Column("Frequency (MHz)", numeric=True))


def _figures(*titles: str) -> list[Column]:
    return [Column(title, numeric=True, optional=True) for title in titles]


POWER_COLUMNS = _figures(
    *("Conducted power*", "Radiated power*", "Tolerance* (dB)", "Duty* (%)", "Gain* (dBi)", "Loss* (dB)"),
    *("Averaged P (mW)", "Averaged EIRP (mW)", "Averaged ERP (mW)"),
)
TUNE_UP_COLUMNS = _figures("Target*", "Tolerance* (dB)", "Tune-up maximum (dBm)", "Measured (dBm)")
ANTENNA_COLUMNS = [
    Column("Chain gains* (dBi)", optional=True),
    Column("Signals*", optional=True),
    *_figures("Antenna size* (mm)", "Coil turns*", "Coil current* (A)", "Coil size* (mm)"),
]
MEASUREMENT_COLUMNS = _figures("E (V/m)", "H (A/m)", "Power density (W/m²)", "SAR (W/kg)")


def radios(flow: Flow, job: Job) -> None:
    declared = [mode for radio in job.declaration.radios for mode in radio.modes]
    modes = list(zip(declared, job.result.modes, strict=True))

    def rows(cells: Callable[[Mode, ModePower], Row]) -> Iterator[tuple[str, Row]]:
        for mode, power in modes:
            if any(figures := cells(mode, power)):
                yield power.radio, (power.mode, display.band(power.band_mhz, ""), *figures)

    def subtable(title: str, columns: Sequence[Column], cells: Callable[[Mode, ModePower], Row]) -> bool:
        if lines := banded(rows(cells)):
            if title:
                flow.heading(title, 2)
            table(flow, [*MODE, *columns], lines)
        return bool(lines)

    flow.heading("Declared radios")
    disclaimer = job.snapshot.lab.client_data_disclaimer or DISCLAIMER
    flow.paragraph(
        f"The client supplied the modes, their frequencies and the figures marked *. {disclaimer}", leads=True
    )
    if subtable("", POWER_COLUMNS, _powers):
        flow.note(" ".join(_explanations(modes)))
    if subtable("Antennas", ANTENNA_COLUMNS, _antenna):
        gains = {power.steps[0].label: power.steps[0].formula for mode, power in modes if mode.chain_gains_dbi}
        facts(flow, [(label, formula(source, flow.width / 2)) for label, source in gains.items()], flow.width / 2)
    if subtable("Measured power and tune-up target", TUNE_UP_COLUMNS, _tune_up):
        flow.note("The assessment uses the tune-up maximum, not the measured power.")
    measured = subtable("Measurements taken from other reports", MEASUREMENT_COLUMNS, _measurements)
    if measured and not job.declaration.references:
        flow.note("No document was named as the source of these measurements.")


def _explanations(modes: Sequence[tuple[Mode, ModePower]]) -> Iterator[str]:
    powered = [mode for mode, power in modes if power.conducted_mw is not None]
    yield "Averaged powers include tolerance and duty cycle. P is the conducted power; cable loss does not reduce it."
    if any(power.eirp_mw is not None for _, power in modes):
        yield "EIRP is P plus gain less loss, and ERP is 2.15 dB below EIRP."
    if any(_conducted(mode) and _radiated(mode) for mode in powered):
        yield "Where a radiated power is declared too, the greater EIRP counts."
    if any(mode.field_dbuv_m is not None for mode in powered):
        yield "A field strength E in V/m at d metres is an EIRP of (E × d)²/30 W."
    if any(power.gain_assumed for _, power in modes):
        yield "Where a gain is shown as assumed, none was declared: P was derived from the radiated power with 0 dBi."
    if any(mode.tolerance_db is None for mode in powered):
        yield "Where the tolerance is a dash, none was declared and none is added."
    yield "In the worked calculations, a subscript 0 marks a power as declared."


def _given(value: float | None, unit: str = "") -> str:
    return "" if value is None else wording.unbroken(display.with_unit(display.exact(value), unit))


def _averaged(milliwatts: float | None) -> str:
    return "" if milliwatts is None else display.number(milliwatts)


def _conducted(mode: Mode) -> str:
    return _given(mode.conducted_dbm, "dBm") or _given(mode.conducted_mw, "mW")


def _radiated(mode: Mode) -> str:
    if mode.field_dbuv_m is not None:
        return f"{_given(mode.field_dbuv_m, 'dBµV/m')} at\u00a0{_given(mode.field_distance_m, 'm')}"
    if eirp := _given(mode.eirp_dbm, "dBm") or _given(mode.eirp_mw, "mW"):
        return f"{eirp} EIRP"
    erp = _given(mode.erp_dbm, "dBm") or _given(mode.erp_mw, "mW")
    return erp and f"{erp} ERP"


def _gain(mode: Mode, power: ModePower) -> str:
    if power.gain_assumed:
        return f"{display.exact(power.gain_dbi)} (assumed)"
    return f"{display.decibels(power.gain_dbi)} (chains)" if mode.chain_gains_dbi else _given(mode.gain_dbi)


def _powers(mode: Mode, power: ModePower) -> Row:
    if power.conducted_mw is None and power.eirp_mw is None:
        return ("",) * len(POWER_COLUMNS)
    return (
        _conducted(mode),
        _radiated(mode),
        display.exact(mode.tolerance_db),
        display.exact(mode.duty_cycle_percent),
        _gain(mode, power),
        _given(mode.cable_loss_db or None),
        *map(_averaged, (power.conducted_mw, power.eirp_mw, power.erp_mw)),
    )


def _antenna(mode: Mode, _: ModePower) -> Row:
    chains = "; ".join(map(display.exact, mode.chain_gains_dbi or ()))
    signals = chains and ("Correlated" if mode.correlated else "Uncorrelated")
    return (
        chains,
        signals,
        *map(_given, (mode.antenna_size_mm, mode.coil_turns, mode.coil_current_a, mode.coil_size_mm)),
    )


def _tune_up(mode: Mode, power: ModePower) -> Row:
    if mode.measured_dbm is None:
        return ()
    return (
        _conducted(mode),
        display.exact(mode.tolerance_db),
        display.decibels(power.tune_up_dbm),
        _given(mode.measured_dbm),
    )


def _measurements(mode: Mode, _: ModePower) -> Row:
    return [*map(_measured, (mode.measured_e_v_m, mode.measured_h_a_m, mode.measured_pd_w_m2, mode.measured_sar_w_kg))]


def _measured(measured: Measured) -> str:
    if isinstance(measured, dict):
        return wording.lines(*(f"{condition}: {display.exact(value)}" for condition, value in measured.items()))
    return _given(measured)
