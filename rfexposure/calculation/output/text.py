"""A result as plain-text tables, for the terminal."""

import unicodedata
from collections.abc import Iterator, Sequence

from rfexposure.calculation.output import display
from rfexposure.calculation.output.dish import regions
from rfexposure.calculation.output.result import Assessment, Group, Result, Row


def result_tables(result: Result) -> str:
    lines = [line for assessment in result.assessments for line in (*_assessment(assessment), "")]
    copies = [(table.title, table.lab_copy) for table in result.tables if table.lab_copy]
    for title, copy in copies:
        lines += [f"{title}: the laboratory's own copy was used (version {copy.version}, from {copy.source}).", ""]
    if result.findings:
        lines += [
            "Findings",
            *(f"  {f.severity.capitalize()} [{f.code}] {f.subject}: {f.message}" for f in result.findings),
            "",
        ]
    return "\n".join([*lines, f"Overall: {display.verdict(result.verdict)}"])


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(_width, column)) for column in zip(header, *rows, strict=True)]
    return [
        "  ".join(cell + " " * (width - _width(cell)) for cell, width in zip(row, widths, strict=True)).rstrip()
        for row in (header, ["-" * width for width in widths], *rows)
    ]


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in text if not unicodedata.combining(c))


def _dish(row: Row) -> Iterator[str]:
    for check in (check for check in row.checks if check.region):
        yield ""
        yield from table(
            (f"{row.radio}, {row.mode}", "Where", check.unit, "Within the limit"),
            [
                (region.title, region.where, display.number(region.value), "Yes" if region.within_limit else "No")
                for region in regions(check)
            ],
        )


def _assessment(assessment: Assessment) -> Iterator[str]:
    yield (
        f"{assessment.standard_title}, {display.place(assessment)}: "
        f"{display.verdict(assessment.verdict)}. Minimum distance: {display.distance(assessment.min_distance_mm)}"
    )
    yield ""
    yield from table(
        ("Radio", "Mode", "MHz", "Method", "Result", "Ratio", "Verdict", "Min. mm", "Margin dB", "Max. dBi"),
        [
            (
                row.radio,
                row.mode,
                display.frequency(row.frequency_mhz, "") if row.check else display.band(row.band_mhz, ""),
                display.method_title(row.governing_method) + ("†" if row.check and row.check.unverified else ""),
                display.comparison(row.check) if row.check else display.NOTHING,
                display.ratio(row.ratio),
                display.verdict(row.verdict),
                display.distance(row.min_distance_mm, ""),
                display.margin(row.power_margin_db, ""),
                display.max_gain(row.max_gain_dbi, ""),
            )
            for row in assessment.rows
        ],
    )
    for row in assessment.rows:
        yield from _dish(row)
    if assessment.simultaneous:
        yield ""
        yield from table(
            ("Together", "Sum", "Result", "Verdict", "Min. mm"),
            [
                (
                    " + ".join(group.radios),
                    display.method_title(group.governing_method) + ("†" if group.sum and group.sum.unverified else ""),
                    display.comparison(group.sum) if group.sum else display.NOTHING,
                    display.verdict(group.verdict),
                    display.distance(group.min_distance_mm, ""),
                )
                for group in assessment.simultaneous
            ],
        )
    parts: list[Row | Group] = [*assessment.rows, *assessment.simultaneous]
    needs = dict.fromkeys(part.measurement_needed for part in parts)
    notes = [*assessment.advice]
    notes += [need for need in needs if need and not any(need in line for line in assessment.advice)]
    shown = [*(row.check for row in assessment.rows), *(group.sum for group in assessment.simultaneous)]
    if any(work and work.unverified for work in shown):
        notes.append("† Uses a figure or clause number that has not been checked against the regulator's text.")
    if notes:
        yield ""
        yield from (f"  {note}" for note in notes)
