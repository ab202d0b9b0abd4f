"""Import paths and names of earlier releases, which users' programs and released migrations still use."""

import pkgutil
import sys
from collections.abc import Sequence
from functools import cache
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

from rfexposure.runtime import aliases

# By package: each module's old path within it, and the new one.
_MOVED_WITHIN = {
    "reports": {
        "pdf.reservations": "document.reservations",
        "pdf.sections": "document",
        "pdf.sections.close": "document.closing.close",
        "pdf.sections.conclusion": "document.closing.conclusion",
        "pdf.sections.conditions": "document.opening.conditions",
        "pdf.sections.contents": "pdf.contents",
        "pdf.sections.cover": "document.opening.cover",
        "pdf.sections.equipment": "document.opening.equipment",
        "pdf.sections.history": "document.opening.history",
        "pdf.sections.ised_annex": "document.annexes.ised",
        "pdf.sections.laboratory": "document.opening.laboratory",
        "pdf.sections.manual": "document.closing.manual",
        "pdf.sections.method": "document.assessment.method",
        "pdf.sections.photos": "document.opening.photos",
        "pdf.sections.plot": "document.assessment.plot",
        "pdf.sections.radios": "document.opening.radios",
        "pdf.sections.results": "document.assessment.results",
        "pdf.sections.summary": "document.opening.summary",
        "pdf.sections.sums": "document.assessment.sums",
        "pdf.sections.worked": "document.assessment.worked",
        "pdf.sections.worst_cases": "document.opening.worst_cases",
        "pdf.wording": "document.wording",
    },
    "rfexposure": {
        "embedded_worker": "runtime.embedded_worker",
        "environment": "runtime.environment",
        "file_store": "storage.file_store",
        "images": "storage.images",
        "immutability": "db.immutability",
        "logs": "runtime.logs",
        "private_files": "storage.private_files",
        "search": "db.search",
        "substring_index": "db.substring_index",
    },
    "rfexposure.calculation": {
        "advice": "findings.advice",
        "arithmetic": "rules.arithmetic",
        "assessment": "judging.assessment",
        "axes": "output.axes",
        "case": "judging.cases",
        "codes": "findings.codes",
        "curves": "judging.curves",
        "declaration": "input.declaration",
        "display": "output.display",
        "evidence": "judging.evidence",
        "fcc": "standards.fcc",
        "fcc.gain_caps": "standards.fcc.gain_caps",
        "fcc.limits": "standards.fcc.limits",
        "fcc.mpe_based": "standards.fcc.mpe_based",
        "fcc.one_milliwatt": "standards.fcc.one_milliwatt",
        "fcc.review": "standards.fcc.review",
        "fcc.sar_based": "standards.fcc.sar_based",
        "fcc.sar_exclusion": "standards.fcc.sar_exclusion",
        "fcc.splsr": "standards.fcc.splsr",
        "fcc.threshold_sum": "standards.fcc.threshold_sum",
        "fields": "input.fields",
        "groups": "judging.groups",
        "input_findings": "findings.input_checks",
        "ised": "standards.ised",
        "ised.apd_exemption": "standards.ised.apd_exemption",
        "ised.eirp_exemption": "standards.ised.eirp_exemption",
        "ised.exemption": "standards.ised.exemption",
        "ised.ipd_exemption": "standards.ised.ipd_exemption",
        "ised.limits": "standards.ised.limits",
        "ised.nerve_stimulation": "standards.ised.nerve_stimulation",
        "ised.sar_exemption": "standards.ised.sar_exemption",
        "limits": "rules.limits",
        "loading": "input.loading",
        "measurements": "rules.evaluations",
        "method": "rules.method",
        "notation": "output.notation",
        "parsing": "input.parsing",
        "power": "rules.power",
        "power_density": "rules.evaluations.power_density",
        "problems": "input.problems",
        "registry": "standards.registry",
        "result": "output.result",
        "result_findings": "findings.result_checks",
        "rows": "judging.rows",
        "solvers": "judging.solvers",
        "standard": "rules.standard",
        "sums": "rules.sums",
        "tables": "rules.tables",
        "text": "output.text",
        "values": "input.values",
    },
    "rfexposure.equipment": {"added_statements": "edits.added_statements", "groups": "edits.radios"},
    "rfexposure.equipment.sheets": {
        "column": "recognition.column",
        "columns": "recognition.columns",
        "decoding": "formats.decoding",
        "delimited": "formats.delimited",
        "figures": "recognition.figures",
        "headings": "recognition.headings",
        "joining": "recognition.joining",
        "layout": "recognition.layout",
        "meanings": "recognition.meanings",
        "naming": "recognition.naming",
        "powers": "recognition.columns.powers",
        "remarks": "recognition.remarks",
        "rows": "recognition.rows",
        "settings": "export.settings",
        "styling": "export.styling",
        "template": "export.template",
        "vocabulary": "recognition.vocabulary",
        "workbook": "formats.workbook",
    },
}
MOVED_MODULES = {
    f"{package}.{old}": f"{package}.{new}" for package, moves in _MOVED_WITHIN.items() for old, new in moves.items()
}

_RULES = "rfexposure.calculation.rules"
_SHARED = "rfexposure.calculation.standards.shared"
_STANDARDS = "rfexposure.calculation.standards"

# By a moved module's old path: the names that its successor lacks, and where each is now.
MOVED_NAMES = {
    # Its modules went to several packages, so `from reports.pdf.sections import summary` needs them as names.
    "reports.pdf.sections": {
        old.removeprefix("reports.pdf.sections."): new
        for old, new in MOVED_MODULES.items()
        if old.startswith("reports.pdf.sections.")
    },
    "reports.pdf.reservations": {"STYLE": "reports.pdf.front:RESERVATION_STYLE"},
    "reports.pdf.sections.close": {"TERM_WIDTH": "reports.pdf.layout:TERM_WIDTH"},
    "reports.pdf.sections.conclusion": {
        "MOST_NAMES": "reports.document.wording:MOST_NAMES",
        "NOISE_DB": "reports.document.closing.host:NOISE_DB",
    },
    "reports.pdf.sections.ised_annex": {"BLANK_HEIGHT": "reports.pdf.layout:BLANK_HEIGHT"},
    "reports.pdf.sections.manual": {
        "ENGLISH": "rfexposure.calculation.standards.ised.wording:ENGLISH",
        "FRENCH": "rfexposure.calculation.standards.ised.wording:FRENCH",
    },
    "reports.pdf.sections.method": {"FORMULA_INDENT": "reports.pdf.layout:FORMULA_INDENT"},
    "reports.pdf.sections.photos": {
        "LONGEST_SIDE_PX": "reports.pdf.layout:PHOTO_SIDE_PX",
        "HEIGHT": "reports.pdf.layout:PHOTO_HEIGHT",
        "GUTTER": "reports.pdf.layout:PHOTO_GUTTER",
    },
    "reports.pdf.sections.plot": {
        "HEIGHT": "reports.pdf.chart:HEIGHT",
        "LABEL": "reports.pdf.chart:LABEL",
        "LEFT": "reports.pdf.chart:LEFT",
        "TOP": "reports.pdf.chart:TOP",
        "RIGHT": "reports.pdf.chart:RIGHT",
        "BOTTOM": "reports.pdf.chart:BOTTOM",
    },
    "reports.pdf.sections.radios": {
        "MODE": "reports.document.opening.mode_tables:MODE",
        "TUNE_UP_COLUMNS": "reports.document.opening.measurements:TUNE_UP_COLUMNS",
        "MEASUREMENT_COLUMNS": "reports.document.opening.measurements:MEASUREMENT_COLUMNS",
    },
    "reports.pdf.sections.results": {"GAIN_COLUMNS": "reports.document.closing.host:GAIN_COLUMNS"},
    "reports.pdf.wording": {"VERDICT_COLOURS": "reports.pdf.typeset.style:VERDICT_COLOURS"},
    "rfexposure.calculation.case": {
        "NERVE_STIMULATION_BELOW_MHZ": f"{_STANDARDS}.ised.limits:NERVE_STIMULATION_BELOW_MHZ",
        "reaching": f"{_RULES}.applied:applicable_at",
    },
    "rfexposure.calculation.fcc.mpe_based": {"SPANS": f"{_STANDARDS}.fcc.mpe_based:THRESHOLDS"},
    "rfexposure.calculation.ised.eirp_exemption": {"SPANS": f"{_STANDARDS}.ised.eirp_exemption:THRESHOLDS"},
    "rfexposure.calculation.limits": {"define_sar_limits": f"{_SHARED}.north_america:define_sar_limits"},
    "rfexposure.calculation.method": {
        "MOBILE_AT_200": f"{_SHARED}.practice:MOBILE_AT_200",
        "Working": f"{_RULES}.method:Derivation",
    },
    "rfexposure.calculation.power_density": {"GROUND_REFLECTION": f"{_RULES}.evaluations.prediction:GROUND_REFLECTION"},
    "rfexposure.calculation.standard": {
        "MOBILE_FROM_MM": f"{_SHARED}.practice:MOBILE_FROM_MM",
        "PORTABLE_UP_TO_MM": f"{_SHARED}.practice:PORTABLE_UP_TO_MM",
        "Setting": f"{_RULES}.standard:AppliedStandard",
    },
    "rfexposure.calculation.sums": {"Gap": f"{_RULES}.sums:MissingTerm", "Share": f"{_RULES}.sums:Contribution"},
    "rfexposure.calculation.tables": {"Law": f"{_RULES}.tables:LimitFormula", "Span": f"{_RULES}.tables:LimitRow"},
}

# The engine's parameters and attributes: each old word, and the new one.
RENAMED_PARAMETERS = {
    "law": "limit_formula",
    "setting": "scenario",
    "shares": "contributions",
    "spans": "limit_rows",
    "step_labels": "step_kinds",
}
RENAMED_ATTRIBUTES = {
    "rfexposure.calculation.judging.groups:Groups": {"setting": "scenario"},
    f"{_RULES}.applied:AppliedMode": {"obstacles": "inapplicable", "routes": "methods", "setting": "scenario"},
    f"{_RULES}.method:Method": {
        "exposure_working": "exposure_derivation",
        "obstacle": "why_not_applicable",
        "setting": "scenario",
        "span": "limit_row",
    },
    f"{_RULES}.sums:Member": {"share": "contribution"},
    f"{_RULES}.sums:Summation": {"share": "contribution", "working": "derivation"},
    f"{_RULES}.sums:Total": {"shares": "contributions"},
    f"{_RULES}.tables:LimitRow": {"law": "limit_formula"},
}

# What each standard now states and the engine once assumed: a class, its new parameters, and who has the old figures.
ONCE_ASSUMED = {
    f"{_RULES}.standard:Standard": (
        ("mobile_from_mm", "boundary_policy", "jumps_mm", "usual_bands_mhz", "coils_below_mhz", "wording"),
        f"{_STANDARDS}.ised:ISSUE_5",
    ),
    f"{_RULES}.limits:Limits": (
        (
            "sar_range_mhz",
            "measured_density_from_mhz",
            "portable_fields_below_mhz",
            "h_needed_below_mhz",
            "h_needed_policy",
        ),
        f"{_STANDARDS}.fcc.limits:GENERAL_POPULATION",
    ),
}
_ENGINE = "rfexposure.calculation"


@cache
def _restore_engine_words() -> None:
    """Only for a program that uses an old path, since each old word costs a wrapper."""
    aliases.accept_old_parameters(_ENGINE, RENAMED_PARAMETERS)
    for place, renamed in RENAMED_ATTRIBUTES.items():
        aliases.offer_old_attributes(pkgutil.resolve_name(place), renamed)
    for place, (parameters, example) in ONCE_ASSUMED.items():
        defaults = {name: getattr(pkgutil.resolve_name(example), name) for name in parameters}
        aliases.give_defaults(pkgutil.resolve_name(place), defaults)


class _MovedModules(MetaPathFinder, Loader):
    """An old path gives the very module that the new one does, so classes and state are shared."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED_MODULES else None

    def exec_module(self, module: ModuleType) -> None:
        successor = import_module(MOVED_MODULES[module.__name__])
        if module.__name__.startswith(_ENGINE):
            _restore_engine_words()
        for old_name, place in MOVED_NAMES.get(module.__name__, {}).items():
            setattr(successor, old_name, pkgutil.resolve_name(place))
        sys.modules[module.__name__] = successor


def keep_old_paths() -> None:
    # First in line: a moved package's own finder would load its modules a second time under their old names.
    sys.meta_path.insert(0, _MovedModules())
