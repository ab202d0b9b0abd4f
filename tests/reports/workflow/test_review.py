import msgspec
import pytest
from django.core import mail
from django.core.exceptions import PermissionDenied

from accounts.models import AuditEntry
from reports import approval_guards, workflow
from reports.models import Revision, TableConfirmation
from rfexposure.calculation import evaluate
from rfexposure.equipment import services
from rfexposure.errors import Conflict, Refused
from tests import cast


def approve(user, revision, **changes):
    return workflow.approve(user, revision, **{"password": cast.PASSWORD} | cast.hashes(revision) | changes)


def edited(user, eut, declaration):
    eut.refresh_from_db()
    return services.update_eut(user, eut, eut.version, declaration)


def test_nobody_approves_what_they_submitted(colleague, eut):
    with pytest.raises(Refused, match="You prepared or edited"):
        approve(colleague, cast.submit(colleague, eut))


def test_nobody_approves_what_they_edited_even_if_it_was_changed_back(engineer, colleague, eut):
    edited(colleague, eut, cast.declaration(gain_dbi=1))
    edited(engineer, eut, cast.declaration())
    with pytest.raises(Refused, match="You prepared or edited"):
        approve(colleague, cast.submit(engineer, eut))


def test_nobody_approves_their_own_unreviewed_work_through_a_copy(engineer, colleague, eut):
    copy = services.copy_eut(engineer, edited(colleague, eut, cast.declaration(gain_dbi=1)), "Variant")
    with pytest.raises(Refused, match="You prepared or edited"):
        approve(colleague, cast.submit(engineer, copy))


def test_the_author_of_one_revision_may_review_the_next(engineer, colleague, reviewer, eut):
    cast.issue(colleague, reviewer, eut)
    assert approve(colleague, cast.submit(engineer, eut, "Reissued")).state == "approved"


def test_only_a_reviewer_approves(engineer, lab_admin, owner, submitted):
    for user in (engineer, lab_admin, owner):
        with pytest.raises(PermissionDenied):
            approve(user, submitted)


def test_approval_needs_the_password_and_stops_guessing(reviewer, submitted):
    for _ in range(5):
        with pytest.raises(Refused, match="not your password"):
            approve(reviewer, submitted, password="guess")
    with pytest.raises(Refused, match="Too many wrong passwords"):
        approve(reviewer, submitted)


def test_approval_binds_to_what_was_reviewed(engineer, reviewer, eut, submitted):
    workflow.recall(engineer, submitted)
    cast.submit(engineer, edited(engineer, eut, cast.declaration(gain_dbi=9)))
    with pytest.raises(Conflict, match="has changed since"):
        approve(reviewer, submitted)


def test_content_altered_behind_the_hash_is_not_approved(reviewer, submitted):
    Revision.objects.update(snapshot_json=submitted.snapshot_json.replace("Door sensor", "Other thing"))
    with pytest.raises(Conflict, match="has changed since"):
        approve(reviewer, submitted)


def test_another_result_from_the_engine_sends_it_back_to_draft(reviewer, submitted, monkeypatch):
    def changed_engine(*arguments, **options):
        return msgspec.structs.replace(evaluate(*arguments, **options), verdict="fail")

    monkeypatch.setattr(approval_guards, "evaluate", changed_engine)
    with pytest.raises(Conflict, match="another result"):
        approve(reviewer, submitted)
    revision = Revision.objects.get()
    assert (revision.state, revision.report.eut.in_review) == ("draft", False)


def reworded(result):
    findings = tuple(msgspec.structs.replace(finding, message="Reworded.") for finding in result.findings)
    return msgspec.structs.replace(result, engine_version="99.0", findings=findings, policies=())


def with_another_figure(result):
    mode = msgspec.structs.replace(result.modes[0], eirp_mw=result.modes[0].eirp_mw * 1.001)
    return msgspec.structs.replace(result, modes=(mode,))


def with_another_table(result):
    table = msgspec.structs.replace(result.tables[0], rows=(("1",),))
    return msgspec.structs.replace(result, tables=(table, *result.tables[1:]))


@pytest.mark.parametrize(
    ("change", "agrees"),
    [
        (reworded, True),
        (with_another_figure, False),
        (with_another_table, False),
        (lambda result: msgspec.structs.replace(result, findings=()), False),
        (lambda result: msgspec.structs.replace(result, unverified_tables=(result.tables[0].id,)), False),
    ],
)
def test_only_verdicts_figures_and_findings_count_against_a_later_engine(engineer, eut, monkeypatch, change, agrees):
    revision = cast.submit(engineer, edited(engineer, eut, cast.declaration(measured_dbm=9.5)))
    monkeypatch.setattr(approval_guards, "evaluate", lambda *given, **options: change(evaluate(*given, **options)))
    assert approval_guards.engine_still_agrees(revision) is agrees


def test_each_warning_needs_an_answer_that_lasts_only_while_it_reads_the_same(engineer, reviewer, eut):
    revision = cast.submit(engineer, edited(engineer, eut, cast.declaration(measured_dbm=9.5)))
    with pytest.raises(Refused, match="1 warning needs an answer"):
        approve(reviewer, revision)
    [warning] = approval_guards.warnings_of(revision)
    workflow.answer_warning(engineer, revision, [warning.key], "Within the measurement's uncertainty.")

    workflow.request_changes(reviewer, revision, "Look again.")
    assert approval_guards.obstacles(reviewer, cast.submit(engineer, eut)) == []

    workflow.request_changes(reviewer, revision, "And again.")
    revision = cast.submit(engineer, edited(engineer, eut, cast.declaration(measured_dbm=15)))
    assert approval_guards.obstacles(reviewer, revision) == ["1 warning needs an answer."]


def test_approval_binds_to_the_answers_as_they_were_read(engineer, reviewer, eut):
    revision = cast.submit(engineer, edited(engineer, eut, cast.declaration(measured_dbm=9.5)))
    [warning] = approval_guards.warnings_of(revision)
    for author, text in [(engineer, "Retested."), (engineer, "Not retested."), (reviewer, "Not retested.")]:
        read = cast.hashes(revision)
        workflow.answer_warning(author, revision, [warning.key], text)
        with pytest.raises(Conflict, match="not those that you read"):
            approve(reviewer, revision, **read)
    assert approve(reviewer, revision).state == "approved"
    recorded = AuditEntry.objects.get(action="revision.approve").after
    assert recorded["Answers SHA-256"] == cast.hashes(revision)["answers_sha256"]


def test_an_unverified_table_must_be_confirmed_in_its_present_version(engineer, reviewer, eut):
    revision = cast.submit(engineer, edited(engineer, eut, cast.declaration() | {"standards": ["ised-rss102-6"]}))
    tables = approval_guards.unconfirmed_tables(revision.snapshot.result)
    assert tables
    for table in tables:
        TableConfirmation.objects.create(table_id=table.id, sha256="0" * 64, confirmed_by=reviewer, source="Old")
    with pytest.raises(Refused, match="must confirm"):
        approve(reviewer, revision)
    for table in tables:
        workflow.confirm_table(reviewer, table.id, table.sha256, "The lab's copy")
    with pytest.raises(Conflict, match="already confirmed"):
        workflow.confirm_table(reviewer, table.id, table.sha256, "Again")
    assert approve(reviewer, revision).state == "approved"


def test_each_is_told_when_it_is_their_turn(
    engineer, reviewer, owner, outsider, eut, django_capture_on_commit_callbacks
):
    def told_by(step, *arguments):
        mail.outbox.clear()
        with django_capture_on_commit_callbacks(execute=True):
            step(*arguments)
        return sorted(address for message in mail.outbox for address in message.to)

    assert told_by(cast.submit, engineer, eut) == [reviewer.email]
    assert told_by(workflow.request_changes, reviewer, Revision.objects.get(), "Add the model.") == [engineer.email]
    assert told_by(approve, reviewer, cast.submit(engineer, eut)) == [engineer.email, owner.email]
    assert told_by(workflow.withdraw, reviewer, Revision.objects.get(), "Wrong gain.") == [engineer.email, owner.email]


def test_a_history_that_misses_a_withdrawal_cannot_be_approved(engineer, reviewer, eut, issued):
    revision = cast.submit(engineer, eut, "New antenna")
    workflow.withdraw(reviewer, issued, "Wrong gain")
    with pytest.raises(Refused, match="Revision 1 has been withdrawn since"):
        cast.approve(reviewer, revision)
    workflow.recall(engineer, revision)
    assert cast.issue(engineer, reviewer, eut).snapshot.history[0].withdrawn
