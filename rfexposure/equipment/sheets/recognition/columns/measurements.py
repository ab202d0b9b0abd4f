"""The columns of a test report: which SAR was measured, at what power, and at what distance."""

import re

from rfexposure.equipment.sheets.recognition.column import Column, having, playing
from rfexposure.equipment.sheets.recognition.headings import DISTANCE, LABEL, Guess, ask, heading_unit
from rfexposure.equipment.sheets.recognition.headings.guesses import HARMLESS
from rfexposure.equipment.sheets.recognition.meanings import MEASUREMENTS, SAR
from rfexposure.equipment.sheets.table import one_line

# IEC/IEEE 62209-1528 lets the power drift by 5 % during a test.
_MOST_DRIFT_DB = 0.21


def settle_sar(columns: list[Column]) -> None:
    sars = having(columns, *SAR)
    if not having(columns, *MEASUREMENTS):
        for column in having(columns, "measurement_position"):
            column.found = column.found if column.is_chosen else LABEL
    if not sars:
        for column in having(columns, "sar_mass"):
            column.found = HARMLESS
        for column in having(columns, "sar_scaling", "sar_test"):
            column.found = column.found if column.is_chosen else ask("It belongs with a SAR, and no column gives one.")
        return
    for column in playing(columns, "duty-scaling"):
        column.found = Guess("sar_scaling", "duty-scaling")
    if not having(columns, "sar_test", "measured"):
        for column in playing(columns, "lower-reading")[:1]:
            column.found = Guess("sar_test")
    is_test_report = having(columns, "measured", "sar_test", "sar_scaling", "measurement_position") or playing(
        columns, "drift"
    )
    if not is_test_report and not playing(sars, "measured", "reported"):
        for column in playing(sars, "bare"):
            column.found = ask("It could be a measured SAR or an estimate.")
    for column in playing(columns, "drift"):
        if not playing(sars, "reported") and any(_drifts_too_far(text) for text in column.figures):
            column.found = ask("The power fell by more than 5 % during a test, and no column gives a reported SAR.")


def _drifts_too_far(text: str) -> bool:
    fall = re.match(r"\s*[-−–] ?(\d+(?:[.,]\d+)?)", text)
    return bool(fall and float(fall[1].replace(",", ".")) > _MOST_DRIFT_DB)


def settle_distances(columns: list[Column]) -> None:
    fields = having(columns, "field")
    for column in playing(columns, "test-distance"):
        if not fields:
            column.found = DISTANCE
    needs_distance = any(not column.at_distance for column in fields)
    for column in playing(columns, "distance"):
        if needs_distance and not having(columns, "field_distance"):
            in_metres = heading_unit(column.heading, "field_distance") == "m"
            is_test_range = all(re.fullmatch(r"(?:3|10|30|300)(?:[.,]0*)?", text.strip()) for text in column.samples)
            doubt = ask("It could be where the field strength was measured, or the distance from the body.")
            column.found = Guess("field_distance") if in_metres and is_test_range else doubt
        elif having(columns, *MEASUREMENTS):
            column.found = Guess("measured_distance")
        else:
            values = ", ".join(list(dict.fromkeys(map(one_line, column.samples)))[:5])
            column.set_aside(f"{column.reason} Check them against this column: {values}.", "distance")
