"""The findings that can be raised. A warning must be answered before approval; a note is only shown."""

from typing import Literal

from rfexposure.calculation.output.result import Finding
from rfexposure.calculation.rules.power import Source

SEVERITIES: dict[str, Literal["warning", "note"]] = {
    "eirp-mismatch": "warning",
    "measured-above-tune-up": "warning",
    "measured-far-below-tune-up": "note",
    "gain-missing": "warning",
    "gain-assumed": "note",
    "no-tolerance": "note",
    "band-not-covered": "warning",
    "frequency-unit": "warning",
    "rounding-decides": "warning",
    "low-margin": "note",
    "category-distance": "warning",
    "simultaneous-undeclared": "warning",
    "near-field": "warning",
    "inductive-power": "warning",
    "charger-inquiry": "warning",
    "occupational-unlicensed": "warning",
    "omitted-evaluation-fails": "warning",
    "superseded-standard": "warning",
    "fcc-id-format": "warning",
    "ised-id-format": "warning",
    "sheet-result-differs": "warning",
    "unverified-rule": "note",
}


def finding(code: str, where: str, subject: str, message: str, advice: str = "") -> Finding:
    whole = f"{message} {advice}" if advice else message
    return Finding(code=code, severity=SEVERITIES[code], where=where, subject=subject, message=whole, advice=advice)


def mode_finding(code: str, source: Source, message: str, advice: str = "") -> Finding:
    return finding(code, source.where, source.subject, message, advice)
