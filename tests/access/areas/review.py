"""Named reviewers, forms and remarks, the lab's own tables, and the impact on issued reports."""

from tests.access.rules import ENGINEER, STAFF, Rule, act

PAGES = {
    "report-options": [Rule("GET", STAFF, "eut"), Rule("POST", ENGINEER, "eut")],
    "revision": [act("name-reviewer", STAFF, "in review")],
}

OPERATIONS = {
    "api:eut-report-options": [Rule("GET", STAFF, "eut"), Rule("PATCH", ENGINEER, "eut")],
    "api:revision-reviewer": [Rule("PUT", STAFF, "in review")],
}


def populate(world):
    pass
