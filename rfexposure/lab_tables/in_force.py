"""The tables that every evaluation in this installation uses."""

from typing import Any

from rfexposure.calculation import Declaration, Result, evaluate


def tables_in_force() -> tuple[Any, ...]:
    return ()


def tables_in_force_if_installed() -> tuple[Any, ...]:
    return ()


def evaluate_for_lab(declaration: Declaration, **options: Any) -> Result:
    return evaluate(declaration, **options)
