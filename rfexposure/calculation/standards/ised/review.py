"""Findings that only ISED's rules give rise to."""

import re
from collections.abc import Iterator

from rfexposure.calculation.findings.codes import define_findings, finding
from rfexposure.calculation.input.declaration import Eut
from rfexposure.calculation.output.result import Finding

define_findings("warning", "ised-id-format")

_ISED_ID = re.compile(r"[A-Z0-9]{1,6}-[A-Z0-9]{1,11}")


def review_identifiers(eut: Eut) -> Iterator[Finding]:
    if eut.ised_id and not _ISED_ID.fullmatch(eut.ised_id):
        message = (
            f"“{eut.ised_id}” is not in the form of an ISED certification number. Check it: up to 6 capitals or "
            "digits, a hyphen, and up to 11 more."
        )
        yield finding("ised-id-format", "eut.ised_id", "ISED certification number", message)
