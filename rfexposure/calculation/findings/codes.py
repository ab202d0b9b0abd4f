"""The findings that can be raised. A warning must be answered before approval; a note is only shown."""

from typing import Literal

from rfexposure.calculation.output.result import Finding
from rfexposure.calculation.rules.power import Source

Severity = Literal["warning", "note"]

SEVERITIES: dict[str, Severity] = {}
"""By code. The module that raises a finding enters it."""


def define_findings(severity: Severity, *codes: str) -> None:
    SEVERITIES.update(dict.fromkeys(codes, severity))


def finding(code: str, where: str, subject: str, message: str, advice: str = "") -> Finding:
    whole = f"{message} {advice}" if advice else message
    return Finding(code=code, severity=SEVERITIES[code], where=where, subject=subject, message=whole, advice=advice)


def mode_finding(code: str, source: Source, message: str, advice: str = "") -> Finding:
    return finding(code, source.where, source.subject, message, advice)
