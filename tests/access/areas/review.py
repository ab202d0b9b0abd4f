"""Named reviewers, forms and remarks, the lab's own tables, and the impact on issued reports."""

from reports.workflow import impact_runs, lab_tables
from tests.access.rules import ADMIN, ENGINEER, REVIEWER, STAFF, Rule, act

PAGES = {
    "report-options": [Rule("GET", STAFF, "eut"), Rule("POST", ENGINEER, "eut")],
    "table-copies": [Rule("GET", STAFF, "corrected table"), Rule("POST", REVIEWER, "corrected table")],
    "table-accept": [Rule("POST", ADMIN | REVIEWER, "table copy")],
    "table-decline": [Rule("POST", ADMIN | REVIEWER, "table copy")],
    "revision-word": [Rule("GET", STAFF, "in review"), Rule("GET", STAFF, "issued")],
    "impact": [Rule("GET", STAFF), Rule("POST", ADMIN | REVIEWER)],
    "impact-progress": [Rule("GET", STAFF, "impact run")],
    "revision-revise": [Rule("POST", ENGINEER | REVIEWER, "issued")],
    "revision": [act("name-reviewer", STAFF, "in review")],
}

OPERATIONS = {
    "api:eut-report-options": [Rule("GET", STAFF, "eut"), Rule("PATCH", ENGINEER, "eut")],
    "api:table-comparison": [Rule("POST", STAFF)],
    "api:table-copies": [Rule("GET", STAFF), Rule("POST", REVIEWER)],
    "api:table-copy": [Rule("GET", STAFF, "table copy")],
    "api:table-accept": [Rule("POST", ADMIN | REVIEWER, "table copy")],
    "api:table-decline": [Rule("POST", ADMIN | REVIEWER, "table copy")],
    "api:revision-word": [Rule("GET", STAFF, "in review"), Rule("GET", STAFF, "issued")],
    "api:impact-runs": [Rule("GET", STAFF), Rule("POST", ADMIN | REVIEWER)],
    "api:impact-run": [Rule("GET", STAFF, "impact run")],
    "api:impact-run-reports": [Rule("GET", STAFF, "impact run")],
    "api:revision-request-revision": [Rule("POST", REVIEWER, "issued")],
    "api:revision-reviewer": [Rule("PUT", STAFF, "in review")],
}


def populate(world):
    copy = lab_tables.propose_table(world.colleague, "ised-implant-exemption", "Unreleased copy", [["Implant", "0.9"]])
    world.add("table copy", copy)
    world.add("corrected table", copy.table_id)
    world.add("impact run", impact_runs.open_run(world.reviewer))
