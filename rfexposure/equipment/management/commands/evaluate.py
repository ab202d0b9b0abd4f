import json
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from rfexposure.calculation import STANDARDS, Declaration, DeclarationError, evaluate, parse_declaration
from rfexposure.calculation.input.fields import CONDITION_FIELDS
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Result
from rfexposure.calculation.output.text import result_tables
from rfexposure.equipment.cells import CellError, read_distance_mm
from rfexposure.equipment.sheets import MAX_FILE_BYTES, MEANINGS, Choices, ColumnChoice, Reading, read_sheet
from rfexposure.lab_tables.in_force import tables_in_force_if_installed

_LARGE_FILE_BYTES = 500_000
_FLAGS = {
    "encoding": "--encoding NAME",
    "sheet": "--sheet NAME",
    "header_row": "--header-row N",
    "meaning": f'--column "HEADING=MEANING[:UNIT]", where MEANING is one of {", ".join(MEANINGS)}',
    "unit": '--column "HEADING=MEANING:UNIT", such as --column "Power=conducted:dBm"',
    "decimal_mark": "--decimal-mark . or --decimal-mark ,",
    "correlated": "--chains correlated or --chains uncorrelated",
    "tolerance": "--tolerance-db N",
}


class UnusableFileError(Exception):
    """Its arguments are the lines to print."""


def _distance_mm(text: str) -> float:
    try:
        return read_distance_mm(text)
    except CellError as error:
        raise ArgumentTypeError(str(error)) from None


def _column(text: str) -> tuple[str, ColumnChoice]:
    heading, _, answer = text.rpartition("=")
    meaning, _, unit = answer.partition(":")
    if not heading:
        raise ArgumentTypeError('write it like "Power=conducted:dBm" or "D=ignore"')
    return heading.strip(), ColumnChoice(meaning.strip().lower(), unit.strip() or None)


def _answer(text: str) -> tuple[str, str]:
    key, _, answer = text.partition("=")
    if not key or not answer:
        raise ArgumentTypeError("write it like antennas=together")
    return key.strip(), answer.strip()


class Command(BaseCommand):
    help = "Evaluate declarations (JSON) or tables of radios (XLSX, XLS, ODS, DOCX, CSV, TSV). Needs no database."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("files", nargs="+", metavar="FILE", type=Path)
        parser.add_argument("--json", action="store_true", help="print one line of JSON for each file")
        use = parser.add_argument_group("what a table does not say; these replace what a declaration says")
        use.add_argument(
            "--standard", action="append", choices=list(STANDARDS), metavar="ID", help="repeatable: %(choices)s"
        )
        use.add_argument("--distance-mm", type=_distance_mm, metavar="N", help="the distance from the body")
        use.add_argument("--body-region", choices=CONDITION_FIELDS["body_region"].choices)
        use.add_argument("--population", choices=CONDITION_FIELDS["population"].choices)
        answers = parser.add_argument_group("answers to what a table leaves open")
        answers.add_argument(
            "--column",
            action="append",
            type=_column,
            default=[],
            metavar="HEADING=MEANING[:UNIT]",
            help=f"repeatable; a column letter serves as HEADING. Meanings: {', '.join(MEANINGS)}",
        )
        answers.add_argument("--sheet", metavar="NAME")
        answers.add_argument("--header-row", type=int, metavar="N", help="0 if there are no headings")
        answers.add_argument("--skip-row", type=int, action="append", default=[], metavar="N", help="repeatable")
        answers.add_argument("--decimal-mark", choices=(".", ","), metavar="MARK", help="a point or a comma")
        answers.add_argument("--encoding", metavar="NAME", help="such as cp1252, gb18030 or cp932")
        answers.add_argument("--chains", choices=("correlated", "uncorrelated"))
        answers.add_argument("--tolerance-db", default="", metavar="N", help="for powers whose row gives none")
        answers.add_argument(
            "--answer",
            action="append",
            type=_answer,
            default=[],
            metavar="KEY=ANSWER",
            help="repeatable; a question gives its key",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        files: list[Path] = options["files"]
        failures, lab_tables = 0, tables_in_force_if_installed()
        for path in files:
            try:
                reading = self._read(path, options)
                declaration = parse_declaration(_completed(reading.declaration or {}, options))
                self._tell(path, _nearer_distance(reading, declaration))
                result = evaluate(declaration, lab_tables=lab_tables)
            except (UnusableFileError, DeclarationError) as error:
                failures += 1
                self._tell(path, error.problems if isinstance(error, DeclarationError) else error.args)
                continue
            self._print(result, f"{path}\n" if len(files) > 1 else "", as_json=options["json"])
        if failures:
            raise CommandError(f"{failures} of {len(files)} files could not be evaluated.")

    def _print(self, result: Result, title: str, *, as_json: bool) -> None:
        text = result.to_json() if as_json else title + result_tables(result)
        encoding = getattr(self.stdout, "encoding", None) or "utf-8"
        if as_json and not encoding.lower().startswith("utf"):
            text = json.dumps(json.loads(text))
        self.stdout.write(text.encode(encoding, "replace").decode(encoding))

    def _tell(self, path: Path, lines: Iterable[object]) -> None:
        for line in lines:
            self.stderr.write(f"{path}: {line}")

    def _read(self, path: Path, options: dict[str, Any]) -> Reading:
        try:
            with path.open("rb") as file:
                data = file.read(MAX_FILE_BYTES + 1)
        except OSError as error:
            raise UnusableFileError(f"The file cannot be opened: {error.strerror}.") from None
        choices = Choices(
            encoding=options["encoding"],
            sheet=options["sheet"],
            header_row=options["header_row"],
            decimal_mark=options["decimal_mark"],
            correlated=options["chains"] and options["chains"] == "correlated",
            tolerance=options["tolerance_db"],
            columns=dict(options["column"]),
            skipped_rows=set(options["skip_row"]),
            answers=dict(options["answer"]),
        )
        if len(data) > _LARGE_FILE_BYTES and self.stderr.isatty():
            self._tell(path, [f"Reading {len(data) / 1e6:.1f} MB…"])
        reading = read_sheet(data, choices)
        self._tell(path, [f"Ignored column {column.name}. {column.reason}" for column in reading.ignored])
        self._tell(path, [*reading.notes, *map(str, reading.remarks)])
        if reading.declaration is None:
            raise UnusableFileError(*reading.problems, *_hints(reading))
        return reading


def _nearer_distance(reading: Reading, declaration: Declaration) -> list[str]:
    nearer_mm = reading.nearer_than_mm([condition.distance_mm for condition in declaration.conditions])
    return [] if nearer_mm is None else [f"The table works at {display.distance(nearer_mm)}, nearer than is evaluated."]


def _hints(reading: Reading) -> list[str]:
    asked = dict.fromkeys(problem.asks for problem in reading.problems)
    flags = [_FLAGS[question] for question in asked if question in _FLAGS]
    flags += [
        f"--answer {query.key}={'|'.join(query.options) or 'DB'}" for query in reading.queries if query.answer is None
    ]
    return [f"Answer with {flag}" for flag in flags]


def _completed(declaration: dict[str, Any], options: dict[str, Any]) -> dict[str, Any]:
    if "radios" in declaration and declaration.keys() <= {"radios", "simultaneous"}:
        missing = [flag for flag in ("--standard", "--distance-mm") if options[flag[2:].replace("-", "_")] is None]
        if missing:
            raise UnusableFileError(f"The file lists only radios. Give {' and '.join(missing)}.")
        declaration = declaration | {"eut": {"name": "EUT"}}
    if options["standard"]:
        declaration = declaration | {"standards": list(dict.fromkeys(options["standard"]))}
    given = {key: options[key] for key in ("distance_mm", "body_region", "population") if options[key] is not None}
    conditions = declaration.get("conditions") or [{"name": "Declared use"}]
    if given and isinstance(conditions, list):
        declaration = declaration | {"conditions": [c | given if isinstance(c, dict) else c for c in conditions]}
    return declaration
