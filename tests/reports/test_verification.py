import json
from io import StringIO

import msgspec
import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from reports import keys, workflow
from reports.models import Revision
from reports.pdf import render_report
from reports.signing import generate_self_issued, load_key, sign
from reports.snapshot import Release, Snapshot, content_hash
from reports.verification import differences
from rfexposure import __version__
from rfexposure.calculation import evaluate, parse_declaration
from rfexposure.storage import file_store
from tests import cast
from tests.reports.views.support import reissue


@pytest.fixture
def verify(tmp_path):
    def run(*pdfs):
        paths = [tmp_path / f"{number}.pdf" for number in range(len(pdfs))]
        for path, pdf in zip(paths, pdfs, strict=True):
            path.write_bytes(pdf)
        call_command("verify", *paths, stdout=(output := StringIO()))
        return output.getvalue()

    return run


def content(revision, kind="report"):
    return file_store.get("documents", revision.documents.get(kind=kind).sha256)


def signed_off_the_record(snapshot, verification_url="https://lab.example/verify/elsewhere/", key=None):
    today = timezone.localdate()
    release = Release(
        approved_by=snapshot.evaluated_by,
        approved_on=today,
        issued_on=today,
        verification_url=verification_url,
        content_sha256="0" * 64,
    )
    return sign(render_report(snapshot, release, {}), key or keys.current_key(), reason="A test")


def test_issued_documents_verify(verify, issued):
    report, certificate = verify(content(issued), content(issued, "certificate")).split("1.pdf: OK")
    assert f"the report of {issued}, byte for byte" in report
    assert "Standing:  current" in report
    assert "Pass, recomputed from the attached declaration\n" in report
    assert "not recomputed" in certificate


def test_documents_outlive_their_key_and_tell_their_standing(
    verify, engineer, reviewer, eut, issued, settings, tmp_path
):
    (tmp_path / "new.p12").write_bytes(generate_self_issued("Renamed Lab"))
    settings.SIGNING_KEY_PATH = str(tmp_path / "new.p12")
    second = reissue(engineer, reviewer, eut)
    workflow.withdraw(reviewer, second, "Wrong antenna")
    old, new = verify(content(issued), content(second)).split("1.pdf: OK")
    assert ("superseded" in old, "Renamed Lab" in old) == (True, False)
    assert ("withdrawn" in new, "Renamed Lab" in new) == (True, True)


def test_every_bad_file_is_named_with_its_cause(verify, issued):
    pdf = content(issued)
    stranger = load_key(generate_self_issued("Another Lab"), "")
    causes = {
        pdf[:500] + bytes([pdf[500] ^ 1]) + pdf[501:]: "altered after it was signed",
        pdf + b"\n": "1 byte was appended",
        pdf[:-40]: "cut short",
        signed_off_the_record(issued.snapshot, key=stranger): "another signer",
        signed_off_the_record(issued.snapshot, issued.verification_url): f"was not issued as {issued}",
        workflow.preview(issued.prepared_by, issued): "not signed",
        b"": "not a PDF",
    }
    with pytest.raises(CommandError) as failure:
        verify(*causes, pdf)
    for line, cause in zip(str(failure.value).splitlines(), causes.values(), strict=True):
        assert cause in line


def test_a_missing_file_is_named(db, tmp_path):
    with pytest.raises(CommandError, match=r"gone\.pdf: The file cannot be read: No such file"):
        call_command("verify", tmp_path / "gone.pdf", stdout=StringIO())


def test_a_result_that_does_not_follow_from_its_declaration_fails(verify, issued):
    doctored = msgspec.structs.replace(issued.snapshot, declaration=cast.declaration(conducted_dbm=45))
    with pytest.raises(CommandError, match='does not recompute: verdict is "pass" in the file and "fail" here'):
        verify(signed_off_the_record(doctored))


def test_another_engine_version_and_a_missing_record_are_told(verify, issued):
    result = msgspec.structs.replace(issued.snapshot.result, engine_version="0.0.1")
    output = verify(signed_off_the_record(msgspec.structs.replace(issued.snapshot, result=result)))
    assert "issued with engine 0.0.1" in output
    assert "Standing:  unknown" in output


def result_and_row():
    result = json.loads(evaluate(parse_declaration(cast.declaration())).to_json())
    return result, result["assessments"][0]["rows"][0]


def test_wording_added_keys_and_added_methods_are_no_difference():
    (old, old_row), (new, row) = result_and_row(), result_and_row()
    old_row["only_then"] = 1
    row.update(advice="Reworded", measurement_needed="Reworded", only_now=2, ratio=row["ratio"] * (1 + 1e-13))
    row["checks"][0].update(clause="Renumbered", steps=[])
    row["checks"].insert(0, row["checks"][0] | {"method": "a-new-method", "value": 99})
    new["findings"] = [{"code": "a-new-finding"}]
    assert list(differences(old, new)) == []


@pytest.mark.parametrize(
    ("change", "named"),
    [
        (lambda row: row.update(ratio=row["ratio"] * 1.000001), "rows[0].ratio is"),
        (lambda row: row.update(ratio=None), "absent here"),
        (lambda row: row.update(verdict="fail"), "rows[0].verdict is"),
        (lambda row: row.update(method=None), "rows[0].method is"),
        (lambda row: row.update(band_mhz=[2402]), "a list of 1 here"),
        (lambda row: row["checks"][0].update(passes=not row["checks"][0]["passes"]), "].passes is"),
        (lambda row: row["checks"].pop(), "present in the file and absent here"),
    ],
)
def test_a_changed_figure_or_verdict_is_a_difference(change, named):
    (old, _), (new, row) = result_and_row(), result_and_row()
    change(row)
    (difference,) = differences(old, new)
    assert named in difference


@pytest.mark.parametrize("version", ["0.9", __version__])
def test_an_issued_result_that_only_an_earlier_engine_gave_still_verifies(verify, reviewer, submitted, version):
    lenient = msgspec.structs.replace(
        submitted.snapshot,
        declaration=cast.declaration(conducted_dbm=45),
        result=msgspec.structs.replace(submitted.snapshot.result, engine_version=version),
    ).to_json()
    cast.approve(reviewer, submitted)
    Revision.objects.update(snapshot_json=lenient, content_sha256=content_hash(lenient))
    workflow.issue(submitted.pk)
    if version == __version__:
        with pytest.raises(CommandError, match="does not recompute"):
            verify(content(submitted))
        return
    report, certificate = verify(content(submitted), content(submitted, "certificate")).split("1.pdf: OK")
    assert "Pass, as calculated by engine 0.9" in report
    assert 'verdict is "pass" in the file and "fail" here' in report
    assert "Engine:    0.9" in certificate
    with pytest.raises(CommandError, match="does not recompute"):
        verify(signed_off_the_record(Snapshot.from_json(lenient)))
