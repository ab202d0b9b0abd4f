from accounts.models import Lab
from reports import workflow
from reports.report_forms.models import ReportForm
from rfexposure.equipment.attachments.keeping import attach
from tests import cast
from tests.api.support import Caller, body_of, faults
from tests.reports.views.support import edit
from tests.reports.workflow.test_options import UNDER_THE_TABLE, for_both


def test_options_are_read_and_changed_by_version(engineer, eut):
    api, address = Caller(engineer), f"euts/{eut.pk}/report-options/"
    defaults = {"form": None, "remarks": "", "table_remarks": [], "outside_scope": False, "per_authority": False}
    assert body_of(api.get(address)) == defaults | {"version": 1}
    changes = {"form": ReportForm.objects.create(name="House").pk, "table_remarks": [UNDER_THE_TABLE]}
    assert body_of(api.patch(address, changes | {"version": 1})) == defaults | changes | {"version": 2}
    assert "version" in faults(api.patch(address, {"version": 1, "remarks": "Stale"}), 409)
    assert "table_remarks[0].condition" in faults(
        api.patch(address, {"version": 2, "table_remarks": [{"standard": "fcc-1.1307", "text": "Half"}]})
    )


def test_a_reviewer_is_named_at_submission_and_changed_in_review(engineer, colleague, reviewer, eut):
    api = Caller(engineer)
    revision = body_of(api.post(f"euts/{eut.pk}/submit/", {"version": 1, "reviewer": reviewer.pk}))
    address = f"revisions/{revision['id']}/reviewer/"
    assert revision["reviewer"] == reviewer.pk
    assert "reviewer" in faults(api.send("PUT", address, {"reviewer": engineer.pk}))
    for named in (colleague.pk, None):
        assert body_of(api.send("PUT", address, {"reviewer": named})) == revision | {"reviewer": named}


def test_each_authority_has_its_draft_and_its_documents(engineer, reviewer, owner, eut):
    workflow.set_options(engineer, edit(engineer, eut, for_both()), 1, per_authority=True)
    revision, api = cast.submit(engineer, eut), Caller(reviewer)
    assert api.get(f"revisions/{revision.pk}/preview/?authority=ISED").content.startswith(b"%PDF")
    assert "authority" in faults(api.get(f"revisions/{revision.pk}/preview/?authority=Nobody"))
    workflow.issue(cast.approve(reviewer, revision).pk)
    documents = body_of(Caller(owner).get(f"revisions/{revision.pk}/"))["documents"]
    reports = {each["authority"]: each["file_name"] for each in documents if each["kind"] == "report"}
    assert reports == {name: f"{revision.report}-rev1-{name}-report.pdf" for name in ("FCC", "ISED")}


def test_a_client_reads_the_hashes_of_attached_files_and_not_their_names(engineer, reviewer, owner, eut):
    attachment = attach(engineer, eut, cast.png())
    content = Caller(owner).get(f"revisions/{cast.issue(engineer, reviewer, eut).pk}/content/")
    assert [each["sha256"] for each in content.json()["attachments"]] == [attachment.sha256]
    assert attachment.name not in content.text


def test_a_lab_can_require_the_clients_confirmation(reviewer, submitted):
    Lab.objects.update(requires_client_confirmation=True)
    [obstacle] = body_of(Caller(reviewer).get(f"revisions/{submitted.pk}/review/"))["obstacles"]
    assert "client has not confirmed" in obstacle
