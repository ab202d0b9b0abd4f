"""Rows of totals. They are no modes, but they say which modes transmit together."""

from itertools import combinations

from rfexposure.equipment.sheets.recognition.meanings import CONDUCTED
from rfexposure.equipment.sheets.recognition.modes.chain_rows import adds_up, highest_dbm
from rfexposure.equipment.sheets.recognition.modes.enquiry import Enquiry
from rfexposure.equipment.sheets.recognition.modes.own_results import OwnResults, Printed
from rfexposure.equipment.sheets.recognition.naming import Entry

# Beyond this many rows there is always some set of them that gives any total.
_MOST_ROWS_TO_COMBINE = 10


def summed_modes(total: Entry, above: list[Entry], results: OwnResults, enquiry: Enquiry) -> list[Entry]:
    """Those of the entries above it that the total adds up."""
    if not above:
        return []
    for role in ("printed-ratio", "printed-density"):
        for printed in results.printed(total, role):
            terms = [term for entry in above for term in results.printed(entry, role) if term.column is printed.column]
            if len({id(term.entry) for term in terms}) == len(above):
                return _terms_of(printed, terms, enquiry)
    # A sum of EIRPs is a result, like a sum of ratios. A conducted power that is no sum may be a mode of its own.
    is_a_sum = any(adds_up(some, total) for some in (above, _one_of_each_radio(above)))
    is_a_power = total.figures.of(*CONDUCTED) or (
        highest_dbm(total) is not None and "frequency_mhz" in total.figures.mode
    )
    if is_a_power and not is_a_sum:
        message = "It looks like a total of the rows above, but is not their sum. Leave it out, or rename it."
        enquiry.refuse(total.row, None, message)
    return _one_of_each_radio(above)


def _one_of_each_radio(entries: list[Entry]) -> list[Entry]:
    in_rising_order = sorted(entries, key=lambda entry: highest_dbm(entry) or 0)
    return list({entry.radio: entry for entry in in_rising_order}.values())


def _terms_of(total: Printed, terms: list[Printed], enquiry: Enquiry) -> list[Entry]:
    worst = list({term.entry.radio: term for term in sorted(terms, key=lambda term: term.value)}.values())
    others = (
        (list(some) for count in range(2, len(terms)) for some in combinations(terms, count))
        if len(terms) <= _MOST_ROWS_TO_COMBINE
        else ()
    )
    for some in (worst, terms, *others):
        rounding = (total.step + sum(term.step for term in some)) / 2
        if abs(sum(term.value for term in some) - total.value) <= rounding * 1.001:
            return [term.entry for term in some]
    in_its_unit = total.as_written(sum(term.value for term in worst))
    if len(terms) <= _MOST_ROWS_TO_COMBINE:
        worst[-1].entry.figures.differences.append(
            f"{enquiry.cell_place(total.entry.row, total.column)} prints a total of {total.text}, but the worst row of "
            f"each radio adds up to {in_its_unit}. A row may have been changed or left out of the sum."
        )
    return [term.entry for term in worst]


def as_separate_radios(entries: list[Entry], enquiry: Enquiry) -> list[str]:
    """The radios of modes that transmit together. Those of one radio never do, so a second gets its own."""
    radios: list[str] = []
    for entry in sorted(entries, key=lambda entry: entry.row.number):
        if entry.radio in radios:
            entry.radio = f"{entry.radio}, {entry.name or f'row {entry.row.number}'}"[:180]
            entry.radio += f" (row {entry.row.number})" if entry.radio in radios else ""
            enquiry.note_row("Rows made a radio of their own, since the table adds them to another mode", entry.row)
        radios.append(entry.radio)
    return radios
