"""The calculation engine: a declaration goes in, a result comes out. It imports nothing from Django."""

from rfexposure.calculation.engine import evaluate
from rfexposure.calculation.input.declaration import Declaration
from rfexposure.calculation.input.loading import load_json
from rfexposure.calculation.input.parsing import parse_declaration
from rfexposure.calculation.input.problems import DeclarationError, Problem
from rfexposure.calculation.memo import Memo
from rfexposure.calculation.output.result import Result
from rfexposure.calculation.rules.lab_copies import LabTable, LabTableError, compare_lab_table, table_with
from rfexposure.calculation.standards.registry import STANDARDS, all_policies, all_tables

__all__ = [
    "STANDARDS",
    "Declaration",
    "DeclarationError",
    "LabTable",
    "LabTableError",
    "Memo",
    "Problem",
    "Result",
    "all_policies",
    "all_tables",
    "compare_lab_table",
    "evaluate",
    "load_json",
    "parse_declaration",
    "table_with",
]
