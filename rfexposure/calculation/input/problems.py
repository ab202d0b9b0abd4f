"""What is wrong with a declaration."""

from collections.abc import Iterable

from msgspec import Struct


class Problem(Struct, frozen=True, omit_defaults=True):
    path: str
    """Such as `radios[0].modes[2].gain_dbi`; empty for the document as a whole."""
    message: str
    """A full sentence that does not repeat the path."""
    code: str = ""
    """For a fault that callers act on: `unknown-radio` or `unknown-condition`."""

    def __str__(self) -> str:
        return f"{self.path}: {self.message}" if self.path else self.message


class DeclarationError(ValueError):
    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))
