"""The EIRP or ERP that a table prints, against what its own figures give."""

from rfexposure.calculation.output import display
from rfexposure.equipment.sheets.recognition.arithmetic import (
    ERP_BELOW_EIRP_DB,
    MOST_ROUNDING_DB,
)
from rfexposure.equipment.sheets.recognition.figures import RADIATED_KEYS, Figure, is_named_alike, is_same_level
from rfexposure.equipment.sheets.recognition.headings.powers import counted_singly
from rfexposure.equipment.sheets.recognition.meanings import RADIATED
from rfexposure.equipment.sheets.recognition.modes.enquiry import Enquiry
from rfexposure.equipment.sheets.recognition.modes.slips import Worked, likely_slip
from rfexposure.equipment.sheets.recognition.modes.worked import (
    INPUT_ROUNDING_DB,
    has_power_and_gain,
    input_slack_db,
    with_unit,
    worked_out,
)
from rfexposure.equipment.sheets.recognition.naming import Entry

_CEILINGS = ("max", "tuneup", "max-tune-up")


def check_radiated(entry: Entry, enquiry: Enquiry) -> None:
    """One that follows from the power and gain is left out. One that does not is pointed out, and the larger counts."""
    figures = entry.figures
    printed = [(part, figure) for part in entry.parts or [entry] for figure in part.figures.of(*RADIATED)]
    worked = worked_out(entry) if printed and has_power_and_gain(entry) else None
    if worked is None:
        _check_forms_agree(entry, enquiry)
        return
    unexplained = [(part, figure) for part, figure in printed if not _follows(figure, entry, part)]
    for part, figure in unexplained:
        if not _is_of_a_test(figure, worked):
            slip = likely_slip(figure.decibels - worked.eirp_dbm, input_slack_db(entry) + figure.rounding_db, worked)
            figures.differences.append(
                f"{enquiry.cell_place(part.row, figure.column)} prints {with_unit(figure.text, figure.column.unit)}, "
                f"but the power and gain give {_like(figure, worked.eirp_dbm)}. {slip}"
            )
    ceilings_dbm = [figure.decibels for _, figure in printed if figure.column.found.role in _CEILINGS]
    is_declared_higher = any(dbm > worked.eirp_dbm + worked.loss_db + MOST_ROUNDING_DB for dbm in ceilings_dbm)
    is_printed_higher = any(figure.decibels >= worked.eirp_dbm for _, figure in unexplained)
    # A lower one could stay for the engine to compare, but the engine would add the tolerance to it.
    is_worth_comparing = unexplained and not figures.tolerance_db
    if not (is_declared_higher or is_printed_higher or is_worth_comparing):
        figures.drop(*RADIATED_KEYS)
        figures.has_derived_radiated_power = not unexplained


def _check_forms_agree(entry: Entry, enquiry: Enquiry) -> None:
    forms = sorted(entry.figures.of(*RADIATED), key=lambda figure: figure.decibels)
    for figure in forms[:-1]:
        highest = forms[-1]
        if is_named_alike(figure, highest) and not is_same_level(figure, highest):
            entry.figures.differences.append(
                f"{enquiry.cell_place(entry.row, figure.column)} prints {figure.text}, but {highest.column.name} "
                f"gives {_like(figure, highest.decibels)}, which is evaluated. One was converted wrongly."
            )


def _follows(figure: Figure, entry: Entry, part: Entry) -> bool:
    worked = [each for each in (worked_out(entry), worked_out(part)) if each]
    levels_dbm = [level for each in worked for level in each.fair_eirps_dbm]
    if counted_singly(figure.column.words):
        levels_dbm += [level - entry.multiplied_db for level in levels_dbm]
    level_dbm = figure.decibels + (figure.tolerance_db or 0)
    return any(abs(level_dbm - level) <= input_slack_db(entry) + figure.rounding_db for level in levels_dbm)


def _is_of_a_test(figure: Figure, worked: Worked) -> bool:
    """A measured EIRP is nobody's arithmetic, and a radio test works its EIRP out from the measured power."""
    role = figure.column.found.role
    if role == "reading":
        return True
    if role == "target":
        return abs(figure.decibels + worked.tolerance_db - worked.eirp_dbm) <= INPUT_ROUNDING_DB + figure.rounding_db
    if worked.measured_dbm is None or worked.conducted_dbm is None or role not in ("plain", "average", "peak"):
        return False
    from_measured_dbm = worked.eirp_dbm - worked.conducted_dbm + worked.measured_dbm
    return abs(figure.decibels - from_measured_dbm) <= INPUT_ROUNDING_DB + figure.rounding_db


def _like(figure: Figure, eirp_dbm: float) -> str:
    """An EIRP in the form that the figure has."""
    level_dbm = eirp_dbm - (ERP_BELOW_EIRP_DB if figure.key.startswith("erp") else 0)
    return display.power(10 ** (level_dbm / 10)) if figure.is_linear else f"{level_dbm:.2f} dBm"
