import hashlib

import pytest
from django.core.files.storage import default_storage

from accounts.models import AuditEntry
from reports import workflow
from rfexposure.equipment.services import update_eut
from rfexposure.storage import file_store
from tests import cast
from tests.api.support import Caller, body_of, faults, ids


@pytest.fixture
def author(engineer):
    return Caller(engineer)


@pytest.fixture
def checker(reviewer):
    return Caller(reviewer)


def approval(revision):
    return {"password": cast.PASSWORD, "content_sha256": revision["content_sha256"]}


def test_from_submission_to_withdrawal(author, checker, owner, eut):
    assert author.get(f"euts/{eut.pk}/preview/").content.startswith(b"%PDF")
    revision = body_of(author.post(f"euts/{eut.pk}/submit/", {"version": 1}))
    path = f"revisions/{revision['id']}/"
    assert (revision["state"], revision["verdict"], revision["verification_url"]) == ("in-review", "pass", None)
    assert hashlib.sha256(checker.get(f"{path}content/").content).hexdigest() == revision["content_sha256"]
    assert checker.get(f"{path}preview/").content.startswith(b"%PDF")
    assert author.patch(f"euts/{eut.pk}/", {"version": 1, "site": None}).status_code == 409
    assert body_of(checker.post(f"{path}approve/", approval(revision)), 202)["state"] == "approved"
    workflow.issue(revision["id"])

    portal = Caller(owner)
    issued = body_of(portal.get(path))
    assert (issued["state"], issued["standing"]) == ("issued", "current")
    assert [document["kind"] for document in issued["documents"]] == ["report", "certificate"]
    for document in issued["documents"]:
        download = portal.send("GET", document["url"], headers={"Accept": "application/pdf"})
        assert hashlib.sha256(download.content).hexdigest() == document["sha256"]
    assert AuditEntry.objects.filter(action="document.download", actor=owner).count() == 2

    assert list(faults(checker.post(f"{path}withdraw/", {"reason": " "}))) == ["reason"]
    assert body_of(checker.post(f"{path}withdraw/", {"reason": "Wrong antenna"}))["standing"] == "withdrawn"
    assert body_of(portal.get(path))["withdrawal"]["reason"] == "Wrong antenna"


def test_approval_needs_the_password_the_hash_and_another_person(colleague, checker, eut):
    both = Caller(colleague)
    revision = body_of(both.post(f"euts/{eut.pk}/submit/", {"version": 1}))
    path, right = f"revisions/{revision['id']}/approve/", approval(revision)
    assert "another reviewer" in body_of(both.post(path, right), 400)["detail"]
    assert list(faults(checker.post(path, right | {"password": "wrong"}))) == ["password"]
    assert AuditEntry.objects.filter(action="user.wrong-password").count() == 1
    assert list(faults(checker.post(path, right | {"content_sha256": "0" * 64}), 409)) == ["content_sha256"]
    assert checker.post(path, right).status_code == 202
    assert checker.post(path, right).status_code == 409
    assert checker.post(f"revisions/{revision['id']}/retry/").status_code == 202


def test_warnings_and_tables_stand_in_the_way_until_settled(engineer, author, checker, eut):
    doubtful = cast.declaration(measured_dbm=20) | {"standards": ["ised-rss102-6"]}
    doubtful["conditions"][0]["distance_mm"] = 25
    update_eut(engineer, eut, 1, doubtful)
    revision = body_of(author.post(f"euts/{eut.pk}/submit/", {"version": 2}))
    path = f"revisions/{revision['id']}/"
    review = body_of(checker.get(f"{path}review/"))
    assert review["warnings"]
    assert review["unconfirmed_tables"]
    assert body_of(checker.post(f"{path}approve/", approval(revision)), 400)["detail"] == " ".join(review["obstacles"])

    assert list(faults(author.post(f"{path}answers/", {"keys": ["none"], "text": "Fine"}))) == ["keys"]
    answer = {"keys": [warning["key"] for warning in review["warnings"]], "text": "Checked."}
    assert body_of(author.post(f"{path}answers/", answer))["warnings"][0]["answer"]["text"] == "Checked."
    hashes = {table["id"]: table["sha256"] for table in body_of(checker.get("rules/"))["tables"]}
    for table_id in review["unconfirmed_tables"]:
        confirmation = {"table_id": table_id, "sha256": hashes[table_id], "source": "The lab's copy"}
        assert list(faults(checker.post("rules/confirmations/", confirmation | {"sha256": "0"}), 409)) == ["sha256"]
        assert checker.post("rules/confirmations/", confirmation).status_code == 201
    assert len(body_of(checker.get("rules/"))["confirmations"]) == len(review["unconfirmed_tables"])
    assert list(faults(checker.post(f"{path}approve/", approval(revision)), 409)) == ["answers_sha256"]
    read = {"answers_sha256": body_of(checker.get(f"{path}review/"))["answers_sha256"]}
    assert checker.post(f"{path}approve/", approval(revision) | read).status_code == 202


def test_changes_are_requested_and_then_listed(author, checker, submitted, eut):
    path = f"revisions/{submitted.pk}/"
    assert author.post(f"{path}comments/", {"text": "Ready"}).status_code == 201
    draft = body_of(checker.post(f"{path}request-changes/", {"text": "Check the gain"}))
    assert (draft["state"], draft["content_sha256"], draft["verdict"]) == ("draft", None, None)
    assert checker.get(f"{path}content/").status_code == 409
    assert ids(checker.get("revisions/?verdict=pass")) == []
    assert ids(checker.get("reports/?status=changes-requested")) == [submitted.report_id]
    comments = body_of(author.get(f"{path}comments/"))["results"]
    assert [comment["kind"] for comment in comments] == ["changes-requested", "comment"]
    author.patch(f"euts/{eut.pk}/", {"version": 1, "declaration": cast.declaration(gain_dbi=3)})
    author.post(f"euts/{eut.pk}/submit/", {"version": 2})
    (change,) = body_of(checker.get(f"{path}review/"))["changes_since_review"]
    assert "2.2 → 3.0 dBi" in change
    assert body_of(author.post(f"{path}recall/"))["state"] == "draft"


def test_a_later_revision_needs_a_reason_and_can_be_discarded(author, issued, eut):
    assert list(faults(author.post(f"euts/{eut.pk}/revisions/"))) == ["reason"]
    second = body_of(author.post(f"euts/{eut.pk}/revisions/", {"reason": "New antenna"}), 201)
    assert second["number"] == 2
    assert author.delete(f"revisions/{issued.pk}/").status_code == 409
    assert author.delete(f"revisions/{second['id']}/").status_code == 204
    assert ids(author.get(f"revisions/?report={issued.report_id}")) == [issued.pk]


def test_a_draft_changes_nothing_that_the_client_can_see(engineer, owner, issued, eut):
    portal = Caller(owner)
    lists = [f"{kind}/?{query}" for kind in ("reports", "revisions") for query in ("", "q=door", "q=secret")]
    paths = [*lists, f"reports/{issued.report_id}/", f"revisions/{issued.pk}/", "revisions/?state=in-review"]
    before = [body_of(portal.get(path)) for path in paths]
    assert before[1]["results"][0]["last_issued_revision"]["product_name"] == "Door sensor"
    update_eut(engineer, eut, 1, cast.DECLARATION | {"eut": {"name": "Secret successor"}})
    second = cast.submit(engineer, eut, "Secret reason")
    workflow.comment(engineer, issued, "Secret remark")
    assert [body_of(portal.get(path)) for path in paths] == before
    assert portal.get(f"revisions/{second.pk}/").content == portal.get("revisions/999999/").content
    assert list(faults(portal.get("reports/?status=in-review"))) == ["status"]
    assert list(faults(portal.get("reports/?updated_since=2020-01-01T00:00Z"))) == ["updated_since"]


def test_a_damaged_document_is_not_served(author, issued):
    document = issued.documents.first()
    default_storage.delete(file_store.name_of("documents", document.sha256))
    assert faults(author.get(f"documents/{document.pk}/"), 503) == {}
