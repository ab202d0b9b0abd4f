"""What a verdict leaves out. The documents, the pages and the API all ask here, so none says more than another."""

from reports.snapshot import Snapshot
from rfexposure.calculation import parse_declaration
from rfexposure.calculation.input.declaration import Condition, Declaration
from rfexposure.calculation.output.result import Finding, Result, StandardSummary

RESERVED_PASS = "Pass, with reservation"
# Revisions store these codes.
UNDECLARED = "simultaneous-undeclared"
OMITTED = "omitted-evaluation-fails"
SENTENCES = {
    UNDECLARED: "Simultaneous transmission is not assessed where it was not declared which radios transmit together.",
    OMITTED: "The choice of methods leaves out an evaluation that is over its limit. "
    "With it, the result would be a fail.",
}


def groups_undeclared(declaration: Declaration, condition: Condition) -> bool:
    """A group of one counts too: it stands for a radio that nobody has placed."""
    is_unsaid = declaration.simultaneous is None and condition.simultaneous is None
    has_lone_radio = any(len(group) == 1 for group in declaration.groups_in(condition))
    return len(declaration.radios) > 1 and (is_unsaid or has_lone_radio)


def omissions(declaration: Declaration, result: Result, *standards: StandardSummary) -> list[Finding]:
    """A finding is kept once for all standards, so it counts against each whose methods were restricted.

    Only the first release let such a choice hide a failure. Since then the verdict is a fail, with nothing left out.
    """
    if not any(declaration.methods.get(standard.id) and standard.verdict != "fail" for standard in standards):
        return []
    return [finding for finding in result.findings if finding.code == OMITTED]


def codes(declaration: Declaration, result: Result, *standards: StandardSummary) -> list[str]:
    holds = {
        UNDECLARED: any(groups_undeclared(declaration, condition) for condition in declaration.conditions),
        OMITTED: bool(omissions(declaration, result, *standards)),
    }
    return [code for code in SENTENCES if holds[code]]


def codes_of(snapshot: Snapshot) -> list[str]:
    return codes(parse_declaration(snapshot.declaration), snapshot.result, *snapshot.result.standards)
