"""The lab's own copy of a † table, from the paste to `verify`."""

import json
from io import StringIO

import pytest
from django.core import mail
from django.core.exceptions import PermissionDenied
from django.core.management import call_command
from django.db import DatabaseError, transaction
from django.urls import reverse

from accounts.models import AuditEntry
from reports import approval_guards, workflow
from reports.models import Revision
from reports.pdf import read_attachments
from reports.workflow import lab_tables
from rfexposure.calculation import all_tables, parse_declaration
from rfexposure.calculation.output.notation import plain
from rfexposure.errors import Conflict, Refused
from rfexposure.lab_tables.in_force import evaluate_for_lab, tables_in_force
from rfexposure.lab_tables.models import TableCopy
from tests import cast
from tests.api.support import Caller, body_of, faults
from tests.reports.pdf import reading
from tests.reports.views.support import edit, text_of

TABLE = next(table for table in all_tables() if table.id == "ised-6-sar-exemption")
PAGE = f"/rules/tables/{TABLE.id}/"
SOURCE = "RSS-102 Issue 6, library copy 12"


def with_limit(milliwatts):
    """At 2450 MHz and 25 mm, where the software's table has 56 mW."""
    rows = [list(row) for row in TABLE.rows]
    rows[4][5] = str(milliwatts)
    return rows


def worn():
    """50 mW, at that very cell."""
    declaration = cast.declaration(frequency_mhz=2450, conducted_dbm=16, gain_dbi=0)
    return declaration | {"standards": ["ised-rss102-6"], "conditions": [{"name": "Worn", "distance_mm": 25}]}


def correct(reviewer, second_person, milliwatts):
    copy = lab_tables.propose_table(reviewer, TABLE.id, SOURCE, with_limit(milliwatts))
    return lab_tables.accept_table(second_person, copy, copy.sha256)


def verdict():
    return evaluate_for_lab(parse_declaration(worn())).verdict


def cells(rows):
    return {f"cell-{r}-{c}": text for r, row in enumerate(rows) for c, text in enumerate(row)}


def test_a_copy_counts_only_once_a_second_person_has_accepted_it(engineer, reviewer, lab_admin):
    copy = lab_tables.propose_table(reviewer, TABLE.id, SOURCE, with_limit(45))
    assert verdict() == "pass"
    with pytest.raises(Refused, match="a second person must"):
        lab_tables.accept_table(reviewer, copy, copy.sha256)
    with pytest.raises(PermissionDenied):
        lab_tables.accept_table(engineer, copy, copy.sha256)
    with pytest.raises(Conflict, match="no longer the table"):
        lab_tables.accept_table(lab_admin, copy, TABLE.sha256)
    lab_tables.accept_table(lab_admin, copy, copy.sha256)
    assert verdict() == "evaluation-required"
    entry = AuditEntry.objects.get(action="table.accept")
    assert (entry.before["Row 5, 25 mm"], entry.after["Row 5, 25 mm"], entry.after["SHA-256"]) == (
        "56",
        "45",
        copy.sha256,
    )


def test_figures_altered_behind_the_hash_are_not_accepted(reviewer, colleague):
    copy = lab_tables.propose_table(reviewer, TABLE.id, SOURCE, with_limit(45))
    TableCopy.objects.update(rows=with_limit(80))
    with pytest.raises(Conflict, match="no longer the table"):
        lab_tables.accept_table(colleague, copy, copy.sha256)


def test_versions_follow_each_other_and_are_permanent(reviewer, colleague):
    correct(reviewer, colleague, 45)
    slip = lab_tables.propose_table(reviewer, TABLE.id, SOURCE, with_limit(65))
    with pytest.raises(Conflict, match="already waiting"):
        lab_tables.propose_table(colleague, TABLE.id, SOURCE, with_limit(55))
    lab_tables.decline_table(colleague, slip, "It says 56.")
    with pytest.raises(Conflict, match="Colleague has already declined"):
        lab_tables.accept_table(colleague, slip, slip.sha256)
    assert [copy.version for copy in tables_in_force()] == [1]
    correct(reviewer, colleague, 56)
    assert ([copy.version for copy in tables_in_force()], verdict()) == ([3], "pass")
    with pytest.raises(DatabaseError, match="permanent record"), transaction.atomic():
        TableCopy.objects.filter(version=1).update(source="Another")


@pytest.mark.parametrize(
    ("table_id", "rows", "source", "field"),
    [
        ("ised-5-sar-exemption", with_limit(45), SOURCE, "table_id"),
        ("none", with_limit(45), SOURCE, "table_id"),
        (TABLE.id, with_limit(45), " ", "source"),
        (TABLE.id, with_limit(56), SOURCE, "rows"),
        (TABLE.id, with_limit(45)[1:], SOURCE, "rows"),
        (TABLE.id, [row[:-1] for row in with_limit(45)], SOURCE, "rows"),
        (TABLE.id, [], SOURCE, "rows"),
        *((TABLE.id, with_limit(cell), SOURCE, "rows") for cell in ("", "-45", "0", "4S", "45 W", "nan", "1e999")),
    ],
)
def test_what_is_no_correction_of_an_unverified_table_is_refused(reviewer, table_id, rows, source, field):
    assert field in faults(
        Caller(reviewer).post("rules/copies/", {"table_id": table_id, "rows": rows, "source": source})
    )
    assert not TableCopy.objects.exists()


def test_a_copy_that_no_longer_fits_its_table_lapses(signed_in, reviewer, colleague):
    given = {"version": 1, "source": SOURCE, "entered_by": reviewer, "decided_by": colleague, "state": "accepted"}
    TableCopy.objects.create(table_id=TABLE.id, rows=with_limit(45)[1:], **given)
    assert (tables_in_force(), verdict()) == ((), "pass")
    assert "has lapsed" in text_of(signed_in(reviewer).get(PAGE))


def test_the_page_points_out_lenient_cells_before_anything_is_stored(signed_in, reviewer, colleague):
    browser, rows = signed_in(reviewer), with_limit(65)
    rows[0][1] = "44"
    pasted = "\n".join("\t".join(row) for row in [TABLE.columns, *rows])
    compared = browser.post(PAGE, {"text": pasted, "source": SOURCE, "action": "compare"})
    assert "1 cell is more lenient" in text_of(compared)
    assert "2450, 25 mm: 65 in place of 56" in text_of(compared)
    assert "2 cells differ" in text_of(compared)

    proposal = {"source": SOURCE, "action": "propose", "shown": compared.context["entry"]["shown"]}
    assert "Read the differences again" in text_of(browser.post(PAGE, proposal | cells(with_limit(66))))
    assert not TableCopy.objects.exists()
    assert "Accept this copy" not in browser.post(PAGE, proposal | cells(rows), follow=True).text
    copy, second = TableCopy.objects.get(), signed_in(colleague)
    assert "65 in place of 56" in text_of(second.get(PAGE))
    second.post(reverse("table-accept", args=[copy.pk]), {"sha256": copy.sha256})
    assert f"The lab's copy, version 1 Source {TABLE.citation}" in text_of(second.get("/rules/"))


def test_a_refused_paste_is_kept(signed_in, reviewer):
    response = signed_in(reviewer).post(PAGE, {"text": "300 45 116", "source": SOURCE} | cells(TABLE.rows))
    assert response.context["entry"]["refusal"]
    assert (">300 45 116</textarea>" in response.text, SOURCE in response.text) == (True, True)


def test_every_way_of_evaluating_uses_the_copy(signed_in, engineer, reviewer, colleague, eut, tmp_path):
    api, second = Caller(reviewer), Caller(colleague)
    copy = body_of(api.post("rules/copies/", {"table_id": TABLE.id, "rows": with_limit(45), "source": SOURCE}), 201)
    assert copy["differences"] == [{"row": 4, "column": 5, "ours": "56", "theirs": "45", "more_lenient": False}]
    body_of(second.post(f"rules/copies/{copy['id']}/accept/", {"sha256": copy["sha256"]}))
    edit(engineer, eut, worn())
    (path := tmp_path / "worn.json").write_text(json.dumps(worn()))
    output = StringIO()
    call_command("evaluate", path, "--json", stdout=output)

    assert {
        body_of(api.post("evaluate/", worn()))["verdict"],
        body_of(api.get(f"euts/{eut.pk}/result/"))["verdict"],
        json.loads(output.getvalue())["verdict"],
    } == {"evaluation-required"}
    assert '"1.114"' in signed_in(engineer).get(eut.get_absolute_url()).text
    assert "Evaluation required" in api.get(f"euts/{eut.pk}/export/?format=csv").text
    assert cast.submit(engineer, eut).verdict == "evaluation-required"
    assert copy["sha256"] in {table["sha256"] for table in body_of(api.get("rules/"))["tables"]}


@pytest.mark.parametrize("row", [4, 0], ids=["a cell that it reads", "another cell"])
def test_a_correction_stops_a_revision_in_review_and_then_sends_it_back(engineer, reviewer, colleague, eut, row):
    revision = cast.submit(engineer, edit(engineer, eut, worn()))
    rows = with_limit(56)
    rows[row][5] = str(int(rows[row][5]) - 1)
    copy = lab_tables.propose_table(reviewer, TABLE.id, SOURCE, rows)
    with pytest.raises(Refused, match="waits for a second person"):
        cast.approve(reviewer, revision)
    lab_tables.accept_table(colleague, copy, copy.sha256)
    with pytest.raises(Conflict, match="another result"):
        cast.approve(reviewer, revision)
    assert Revision.objects.get().state == "draft"


def test_a_report_carries_its_tables_and_verifies_after_they_change(engineer, reviewer, colleague, eut, tmp_path):
    correct(reviewer, colleague, 55)
    revision = cast.submit(engineer, edit(engineer, eut, worn()))
    assert TABLE.id not in [table.id for table in approval_guards.unconfirmed_tables(revision.snapshot.result)]
    workflow.issue(cast.approve(reviewer, revision).pk)
    correct(reviewer, colleague, 45)

    pdf = workflow.download(reviewer, revision.documents.get(kind="report"))
    carried = {table["id"]: table for table in json.loads(read_attachments(pdf)["result.json"])["tables"]}[TABLE.id]
    assert (carried["rows"], carried["lab_copy"]) == (with_limit(55), {"source": SOURCE, "version": 1})
    assert SOURCE in reading.text_of(pdf)
    (path := tmp_path / "report.pdf").write_bytes(pdf)
    call_command("verify", path, stdout=(output := StringIO()))
    assert f"own copy of {TABLE.id} version 1" in output.getvalue()
    assert "Pass, recomputed from the attached declaration\n" in output.getvalue()


def test_a_revision_freezes_no_copy_that_it_does_not_read(engineer, reviewer, colleague, eut):
    correct(reviewer, colleague, 45)
    assert cast.submit(engineer, eut).snapshot_json.count(SOURCE) == 0


def test_those_who_can_accept_it_are_told(engineer, reviewer, colleague, lab_admin, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        lab_tables.propose_table(reviewer, TABLE.id, SOURCE, with_limit(45))
    assert {address for message in mail.outbox for address in message.to} == {colleague.email, lab_admin.email}


def test_words_that_a_report_could_not_print_are_refused():
    clauses = next(table for table in all_tables() if table.id == "ised-6-clauses")
    with pytest.raises(Refused, match="cannot be printed"):
        lab_tables.read_table(clauses.id, [(clauses.rows[0][0], "مرحبا"), *clauses.rows[1:]])


def test_every_unverified_table_can_be_entered_on_its_page(signed_in, reviewer):
    browser = signed_in(reviewer)
    for table in (table for table in all_tables() if not table.verified):
        shown = [[plain(cell) for cell in row] for row in table.rows]
        response = browser.post(reverse("table-copies", args=[table.id]), cells(shown))
        assert "0 cells differ" in response.text, table.id
