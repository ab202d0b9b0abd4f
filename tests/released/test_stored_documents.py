"""The snapshots, results and exports that ce384b0 wrote open whole."""

import json
from datetime import date

import pytest

from reports.pdf import read_attachments, render_certificate, render_report
from reports.snapshot import Person, Release, Snapshot
from rfexposure.calculation import Result, evaluate, parse_declaration
from rfexposure.equipment.sheets import read_sheet
from tests.released import stored
from tests.released.record import GATEWAY
from tests.reports.pdf.reading import text_of

FROZEN = ("superseded", "current", "withdrawn", "in review", "approved")


def losses(old, new, path=""):
    """The places at which `new` lacks or changes something of `old`. It may hold more keys."""
    if isinstance(old, dict) and isinstance(new, dict):
        return [lost for key in old for lost in losses(old[key], new.get(key, ...), f"{path}.{key}")]
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [lost for index, each in enumerate(old) for lost in losses(each, new[index], f"{path}[{index}]")]
    return [] if old == new else [path]


@pytest.mark.parametrize("name", FROZEN)
def test_a_snapshot_opens_whole(name):
    text = stored.snapshot_json(name)
    assert losses(json.loads(text), json.loads(Snapshot.from_json(text).to_json())) == []


@pytest.mark.parametrize("name", FROZEN)
def test_a_snapshot_renders_with_its_own_particulars(name):
    snapshot = Snapshot.from_json(stored.snapshot_json(name))
    day = date(2026, 1, 2)
    release = Release(
        approved_by=Person("Reviewer"),
        approved_on=day,
        issued_on=day,
        verification_url="https://rf.example.com/verify/token/",
        content_sha256="0" * 64,
    )
    renderers = [render_report, render_certificate] if snapshot.result.verdict == "pass" else [render_report]
    for render in renderers:
        text = text_of(render(snapshot, release, stored.images()))
        expected = [snapshot.report_number, snapshot.declaration["eut"]["name"], "Example Devices"]
        assert [words for words in expected if words not in text] == []


def test_the_attachments_of_an_issued_report_open_whole():
    attached = read_attachments(stored.issued_pdf("superseded"))
    result = attached["result.json"]

    assert losses(json.loads(result), json.loads(Result.from_json(result).to_json())) == []
    assert parse_declaration(json.loads(attached["declaration.json"])) == parse_declaration(GATEWAY)


@pytest.mark.parametrize("file_format", ["json", "csv", "xlsx"])
def test_an_export_reads_as_the_declaration_that_was_exported(file_format):
    exported = json.loads(stored.EXPORTS["json"].read_bytes())
    reading = read_sheet(stored.EXPORTS[file_format].read_bytes())

    assert list(reading.problems) == []
    # A CSV file holds the radios alone.
    declaration = exported["declaration"] | reading.declaration if file_format == "csv" else reading.declaration
    assert parse_declaration(declaration) == parse_declaration(exported["declaration"])
    assert evaluate(parse_declaration(declaration)).verdict == exported["result"]["verdict"]
