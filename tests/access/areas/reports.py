"""Revisions, their documents, the rules and verification."""

from reports import approval_guards, workflow
from rfexposure.calculation import all_tables
from tests.access.rules import (
    ADMIN,
    ENGINEER,
    NOBODY,
    PUBLIC,
    REVIEWER,
    STAFF,
    USERS,
    Rule,
    act,
    for_its_client,
)

AS_SHOWN = {"content_sha256": "{in_review.content_sha256}"}
CONFIRMATION = {"table_id": "{table.id}", "sha256": "{table.sha256}", "source": "The lab's copy"}

PAGES = {
    "home": [Rule("GET", USERS)],
    "eut-preview": [Rule("GET", STAFF, "eut")],
    "eut-submit": [Rule("POST", ENGINEER, "eut")],
    "eut-audit": [Rule("GET", STAFF, "eut")],
    "report-list": [Rule("GET", STAFF)],
    "report": [Rule("GET", STAFF, "report")],
    "report-audit": [Rule("GET", STAFF, "report")],
    "revision": [
        *(Rule("GET", STAFF, revision) for revision in ("draft", "in review", "issued")),
        act("comment", STAFF, "in review", text="A remark"),
        act("answer", ENGINEER | REVIEWER, "in review", code="{warning.finding.code}", text="An answer", **AS_SHOWN),
        act("request-changes", REVIEWER, "in review", text="A request"),
        act("approve", REVIEWER, "in review", password="wrong", **AS_SHOWN),
        act("retry", STAFF, "in review"),
        act("withdraw", ADMIN | REVIEWER, "issued", reason="A reason"),
    ],
    "revision-start": [Rule("POST", ENGINEER, "eut")],
    "revision-recall": [Rule("POST", ENGINEER, "in review")],
    "revision-discard": [Rule("POST", ENGINEER, "draft")],
    "revision-status": [Rule("GET", STAFF, "in review")],
    "revision-calculation": [Rule("GET", STAFF, "issued mode")],
    "revision-pdf": [Rule("GET", STAFF, "in review"), Rule("GET", STAFF, "issued")],
    "document": for_its_client("document"),
    "rules": [Rule("GET", STAFF), Rule("POST", REVIEWER, form=CONFIRMATION)],
    "verify-upload": [Rule("GET POST", PUBLIC)],
    "verify": [
        Rule("GET POST", PUBLIC, "verification link", shows_owners_data=True),
        Rule("GET POST", NOBODY, "unissued verification link", unaware=PUBLIC),
    ],
}

OPERATIONS = {
    "api:eut-preview": [Rule("GET", STAFF, "eut")],
    "api:eut-revisions": [Rule("POST", ENGINEER, "eut")],
    "api:eut-submit": [Rule("POST", ENGINEER, "eut")],
    "api:revision-preview": [Rule("GET", STAFF, "in review")],
    "api:revision-recall": [Rule("POST", ENGINEER, "in review")],
    "api:revision-review": [Rule("GET", STAFF, "in review"), Rule("GET", STAFF, "issued")],
    "api:revision-answers": [Rule("POST", ENGINEER | REVIEWER, "in review")],
    "api:revision-comments": [Rule("GET POST", STAFF, "issued")],
    "api:revision-request-changes": [Rule("POST", REVIEWER, "in review")],
    "api:revision-approve": [Rule("POST", REVIEWER, "in review")],
    "api:revision-retry": [Rule("POST", STAFF, "in review")],
    "api:revision-withdraw": [Rule("POST", ADMIN | REVIEWER, "issued")],
    "api:reports": [Rule("GET", USERS)],
    "api:report": for_its_client("report", "unissued report"),
    "api:revisions": [Rule("GET", USERS)],
    "api:revision": [*for_its_client("issued", "draft", "in review"), Rule("DELETE", ENGINEER, "draft")],
    "api:revision-content": for_its_client("issued", "in review"),
    "api:document": for_its_client("document"),
    "api:rules": [Rule("GET", STAFF)],
    "api:confirmations": [Rule("POST", REVIEWER)],
}


def populate(world):
    issued, in_review, rival = world.issued, world.in_review, world.rival_issued
    workflow.comment(world.engineer, issued, "Unreleased remark")
    world.add("document", issued.documents.first())
    world.add("issued mode", issued, 0)
    world.add("report", issued.report)
    world.add("rival document", rival.documents.first())
    world.add("rival report", rival.report)
    world.add("unissued report", in_review.report)
    world.add("unissued verification link", in_review.token)
    world.add("verification link", issued.token)
    world.table = next(table for table in all_tables() if not table.verified)
    world.warning = approval_guards.warnings_of(in_review)[0]
