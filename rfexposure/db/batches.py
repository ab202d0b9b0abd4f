"""Reads a large table in bounded memory. `QuerySet.iterator` does not: cursors are off, for PgBouncer's sake."""

from collections.abc import Iterator
from typing import TypeVar

from django.db.models import Model, QuerySet

_Model = TypeVar("_Model", bound=Model)
_Row = TypeVar("_Row")


def in_batches(rows: "QuerySet[_Model, _Row]", size: int) -> Iterator[_Row]:
    """The rows in the order of their keys, `size` at a time. Nothing is held open in between."""
    remaining = rows = rows.order_by("pk")
    while keys := list(remaining.values_list("pk", flat=True)[:size]):
        yield from rows.filter(pk__in=keys)
        remaining = rows.filter(pk__gt=keys[-1])
