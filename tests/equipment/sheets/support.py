import io
import math

from openpyxl import Workbook

from rfexposure.calculation import evaluate, parse_declaration
from rfexposure.equipment.sheets import Choices, read_sheet

HEADINGS = "Radio,Mode,Frequency (MHz),Conducted power (dBm),Antenna gain (dBi)"


def modes(source, **choices):
    """Each mode as (radio, name, figures)."""
    reading = read_sheet(source, Choices(**choices))
    assert not reading.problems, list(map(str, reading.problems))
    return [
        (radio["name"], mode["name"], {key: value for key, value in mode.items() if key != "name"})
        for radio in reading.declaration["radios"]
        for mode in radio["modes"]
    ]


def figures(source, **choices):
    return [mode[2] for mode in modes(source, **choices)]


def refusal(source, **choices):
    reading = read_sheet(source, Choices(**choices))
    assert reading.declaration is None, reading.declaration
    return "\n".join(map(str, reading.problems))


def workbook(*sheets, adjust=None):
    """XLSX bytes from (title, rows) pairs; `adjust` gets the last sheet."""
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets:
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if adjust:
        adjust(sheet)
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def tabbed(text):
    """A table written with | between cells and // between rows. Short rows are filled up."""
    rows = [line.strip().split("|") for line in text.split("//")]
    width = max(map(len, rows))
    return "\n".join("\t".join(cells + [""] * (width - len(cells))) for cells in rows)


def one_mode(headings, cells, name="11b", frequency="2412-2462"):
    return tabbed(f"Radio|Mode|Frequency (MHz)|{headings}//Wi-Fi|{name}|{frequency}|{cells}")


def result_of(source, distance_mm=200, **choices):
    reading = read_sheet(source, Choices(**choices))
    assert not reading.problems, list(map(str, reading.problems))
    use = {"standards": ["fcc-1.1307"], "conditions": [{"name": "Use", "distance_mm": distance_mm}]}
    return evaluate(parse_declaration(reading.declaration | use | {"eut": {"name": "EUT"}}))


def powers_dbm(source, **choices):
    """The conducted power and the EIRP that each mode is judged with, to 0.01 dB."""
    powers = ((mode.conducted_mw, mode.eirp_mw) for mode in result_of(source, **choices).modes)
    return [tuple(mw and round(10 * math.log10(mw), 2) for mw in pair) for pair in powers]


def question(source, **choices):
    """The one thing that is asked."""
    problems = read_sheet(source, Choices(**choices)).problems
    assert len(problems) == 1, (source, list(map(str, problems)))
    assert problems[0].asks, str(problems[0])
    return problems[0]
