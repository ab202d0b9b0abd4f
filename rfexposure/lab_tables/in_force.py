"""The tables that every evaluation in this installation uses."""

import logging
from functools import lru_cache
from typing import Any

from django.db import connection

from rfexposure.calculation import Declaration, LabTable, LabTableError, Result, all_tables, evaluate, table_with
from rfexposure.calculation.output.result import Table
from rfexposure.lab_tables.models import TableCopy

logger = logging.getLogger(__name__)


def tables_in_force() -> tuple[LabTable, ...]:
    """The latest accepted copy of each table."""
    latest = {copy.table_id: copy for copy in TableCopy.objects.filter(state=TableCopy.State.ACCEPTED)}
    return tuple(copy.lab_table for copy in latest.values() if fits(copy.lab_table))


def tables_in_force_if_installed() -> tuple[LabTable, ...]:
    """For a command that also runs where no lab has been set up."""
    try:
        is_installed = TableCopy._meta.db_table in connection.introspection.table_names()
        return tables_in_force() if is_installed else ()
    except Exception as error:
        # Such a command needs no database, so whatever keeps it from one must not stop it.
        logger.warning("The lab's own copies of tables cannot be read, so the software's are used: %s", error)
        return ()


def evaluate_for_lab(declaration: Declaration, **options: Any) -> Result:
    return evaluate(declaration, lab_tables=tables_in_force(), **options)


def current_tables() -> list[Table]:
    """Every table, with the lab's own copy in place of the software's where there is one."""
    copies = {copy.id: copy for copy in tables_in_force()}
    return [table_with(copies[table.id]) if table.id in copies else table for table in all_tables()]


@lru_cache(maxsize=256)
def fits(copy: LabTable) -> bool:
    """A copy lapses if a later release verifies its table, or gives it another shape, which must be confirmed anew."""
    try:
        table_with(copy)
    except LabTableError:
        return False
    return True
