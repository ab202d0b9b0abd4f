import hashlib

import pytest
from django.core.files.storage import default_storage
from django.urls import reverse

from accounts.models import AuditEntry
from reports import workflow
from rfexposure.equipment.attachments import keeping
from rfexposure.equipment.attachments.uploads import plain_name
from rfexposure.equipment.services import copy_eut
from rfexposure.errors import Conflict, Refused
from rfexposure.jobs.services.files import remove_attachment
from rfexposure.storage import file_store
from tests import cast
from tests.api.support import Caller, body_of, faults
from tests.jobs.support import TABLE, file
from tests.reports.views.support import edit, text_of


def citing(attachment):
    return cast.declaration(source="DS-9") | {"references": [{"number": "DS-9", "attachment": attachment.sha256}]}


def test_a_file_is_only_ever_a_download(signed_in, engineer, reviewer, eut):
    page = b"<script>alert(1)</script>"
    posted = {"file": file('anté"nna.html', page), "kind": "datasheet"}
    assert signed_in(engineer).post(reverse("attachment-add", args=[eut.pk]), posted).status_code == 302
    attachment = eut.attachments.get()
    for response in (
        signed_in(reviewer).get(reverse("attachment", args=[attachment.pk])),
        Caller(reviewer).get(f"attachments/{attachment.pk}/"),
    ):
        assert (response.content, response["Content-Type"]) == (page, "application/octet-stream")
        assert response["Content-Disposition"].startswith("attachment;")
        assert response["X-Content-Type-Options"] == "nosniff"
    actions = AuditEntry.objects.filter(eut_id=eut.pk, action__startswith="attachment").values_list("action", flat=True)
    assert list(actions) == ["attachment.download", "attachment.download", "attachment.add"]


@pytest.mark.parametrize(
    ("given", "kept"),
    [
        ("C:\\data\\sar.pdf", "sar.pdf"),
        ("../../a\r\nb\u202e.pdf", "ab.pdf"),
        ("x" * 300 + ".xlsx", "x" * 195 + ".xlsx"),
        ("\x00", "Unnamed file"),
    ],
)
def test_a_files_name_is_made_plain(given, kept):
    assert plain_name(given) == kept


def test_a_refusal_names_the_limit_or_the_twin(engineer, eut, settings, monkeypatch):
    settings.MAX_ATTACHMENT_BYTES = 2**20
    api, address = Caller(engineer), f"euts/{eut.pk}/attachments/"
    assert "larger than 1 MB" in faults(api.upload(address, file=file(content=bytes(2**20 + 1))))["file"]
    assert body_of(api.upload(address, file=file(content=bytes(2**20))), 201)["size_bytes"] == 2**20
    assert "as “datasheet.pdf”" in faults(api.upload(address, file=file("b.pdf", bytes(2**20))))["file"]
    with pytest.raises(Refused, match="is empty"):
        keeping.attach(engineer, eut, file(content=b""))
    monkeypatch.setattr(keeping, "MAX_ATTACHMENTS", 1)
    assert "at most 1 files" in faults(api.upload(address, file=file()))["file"]


def test_an_imported_sheet_is_kept_with_its_answers(engineer, eut):
    table = TABLE.replace("power (dBm)", "power").encode()
    corrections = '{"columns": [{"column": "D", "meaning": "conducted", "unit": "dBm"}]}'
    parts = {"file": file("radios.csv", table), "version": eut.version, "corrections": corrections}
    body_of(Caller(engineer).upload(f"euts/{eut.pk}/import/", **parts))
    sheet = eut.attachments.get()
    assert (sheet.name, sheet.kind, sheet.read()) == ("radios.csv", "imported-sheet", table)
    assert "dBm" in " ".join(sheet.answers)


def test_what_a_revision_names_is_kept(engineer, reviewer, eut):
    frozen = keeping.attach(engineer, eut, file())
    revision = cast.submit(engineer, eut)
    assert [each.sha256 for each in revision.snapshot.attachments] == [hashlib.sha256(file().read()).hexdigest()]
    remove_attachment(engineer, keeping.attach(engineer, eut, file("later.pdf", b"later")))
    with pytest.raises(Conflict, match="revision 1 names"):
        remove_attachment(engineer, frozen)
    workflow.issue(cast.approve(reviewer, revision).pk)
    assert "so it is kept" in body_of(Caller(engineer).delete(f"attachments/{frozen.pk}/"), 409)["detail"]


def test_a_file_can_go_once_nothing_points_to_it(engineer, eut):
    attachment = keeping.attach(engineer, eut, file())
    edit(engineer, eut, citing(attachment))
    workflow.recall(engineer, cast.submit(engineer, eut))
    with pytest.raises(Conflict, match="reference DS-9 points"):
        remove_attachment(engineer, attachment)
    edit(engineer, eut, cast.declaration())
    remove_attachment(engineer, attachment)
    assert not eut.attachments.exists()


def test_the_reviewer_opens_the_source_from_beside_the_figure(signed_in, engineer, reviewer, eut):
    attachment = keeping.attach(engineer, eut, file())
    declaration = citing(attachment)
    declaration["references"].append({"number": "LOST-1", "attachment": "0" * 64})
    page = signed_in(reviewer).get(cast.submit(engineer, edit(engineer, eut, declaration)).get_absolute_url())
    card = text_of(page).partition("Where the data came from")[2]
    assert f'href="{reverse("attachment", args=[attachment.pk])}">datasheet.pdf' in page.text
    assert card.index("reference DS-9") < card.index("Bluetooth, LE") < card.index("Antenna gain 2.2 dBi")
    assert "LOST-1 points to a file that this EUT does not have" in card


def test_files_follow_a_copy_only_for_the_same_client(engineer, outsider, eut):
    attachment = keeping.attach(engineer, eut, file())
    eut = edit(engineer, eut, citing(attachment))
    assert copy_eut(engineer, eut, "Variant").attachments.get().sha256 == attachment.sha256
    others = copy_eut(engineer, eut, "Theirs", outsider.client)
    assert not others.attachments.exists()
    assert attachment.sha256 not in str(others.declaration)


def test_a_damaged_file_is_not_sent(signed_in, engineer, eut):
    attachment = keeping.attach(engineer, eut, file(content=b"soon to be lost"))
    default_storage.delete(file_store.name_of("attachments", attachment.sha256))
    response = signed_in(engineer).get(reverse("attachment", args=[attachment.pk]))
    assert (response.status_code, "Restore it from a backup" in response.text) == (500, True)
