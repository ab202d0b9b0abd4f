"""What a person is told about their edit."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal, NamedTuple

Document = dict[str, Any]
Code = Literal[
    "radios-merged",
    "member-dropped",
    "group-dropped",
    "radio-unplaced",
    "pair-dropped",
    "distance-dropped",
    "condition-differs",
    "measurement-dropped",
    "measurement-outdated",
    "figure-dropped",
    "part-removed",
    "identity-copied",
    "measurement-kept",
    "distance-kept",
]
_KEPT: tuple[Code, ...] = ("measurement-kept", "distance-kept")
_MOST_NAMES = 5


class Notice(NamedTuple):
    code: Code
    message: str

    @property
    def is_loss(self) -> bool:
        """Whether something went. Otherwise the notice says what was kept, and how."""
        return self.code not in _KEPT


class Outcome(NamedTuple):
    declaration: Document
    notices: Sequence[Notice]


def named(names: Iterable[str]) -> str:
    """Such as “A”, “B” and “C”. A long list is cut short."""
    quoted = [f"“{name}”" if name else "one with no name" for name in dict.fromkeys(names)]
    if len(quoted) > _MOST_NAMES:
        quoted[_MOST_NAMES - 1 :] = [f"{len(quoted) - _MOST_NAMES + 1:,} more"]
    return " and ".join(filter(None, [", ".join(quoted[:-1]), quoted[-1]]))
