import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from accounts.models import AuditEntry, Contact
from rfexposure.calculation import evaluate, parse_declaration
from rfexposure.equipment.services import create_eut
from tests import cast
from tests.api.support import Caller, body_of, faults, ids
from tests.cast import png
from tests.equipment.edits.devices import pair


@pytest.fixture
def api(engineer):
    return Caller(engineer)


def test_evaluation_gives_the_engines_bytes_and_stores_nothing(api):
    entries = AuditEntry.objects.count()
    assert api.post("evaluate/", cast.DECLARATION).text == evaluate(parse_declaration(cast.DECLARATION)).to_json()
    assert body_of(api.post("evaluate/?curves=true", cast.DECLARATION))["assessments"][0]["curve"]
    assert body_of(api.post("evaluate/", cast.declaration(conducted_dbm=60)))["verdict"] == "fail"
    assert AuditEntry.objects.count() == entries


def test_every_problem_is_named_by_its_path(api):
    wrong = cast.declaration(gain_dbi="high", duty_cycle_percent=0) | {"colour": "red"}
    paths = {"radios[0].modes[0].gain_dbi", "radios[0].modes[0].duty_cycle_percent", "colour"}
    assert faults(api.post("evaluate/", wrong)).keys() == paths
    named = faults(api.post("euts/", {"client": 999, "declaration": wrong, "clients": 1}))
    assert named.keys() == {"client", "clients", *(f"declaration.{path}" for path in paths)}
    assert named["clients"] == "Unknown key. Did you mean client?"


def test_a_new_eut_reads_back_with_its_result(api, company):
    made = body_of(api.post("euts/", {"client": company.pk, "declaration": cast.DECLARATION}), 201)
    assert made == body_of(api.get(f"euts/{made['id']}/"))
    assert (made["declaration"], made["problems"], made["report"]) == (cast.DECLARATION, [], None)
    assert body_of(api.get(f"euts/{made['id']}/result/"))["verdict"] == "pass"


def test_nulls_are_stored_as_absent_keys(api, company):
    sparse = cast.declaration(eirp_dbm=None, erp_mw="") | {"references": None, "simultaneous": None}
    sparse["eut"]["other_models"] = None
    made = body_of(api.post("euts/", {"client": company.pk, "declaration": sparse}), 201)
    assert made["declaration"] == cast.DECLARATION


def test_a_half_finished_eut_says_what_is_missing(api, engineer, company):
    draft = create_eut(engineer, company, cast.declaration(gain_dbi="2,2 or so"))
    path = "declaration.radios[0].modes[0].gain_dbi"
    assert [problem["field"] for problem in body_of(api.get(f"euts/{draft.pk}/"))["problems"]] == [path]
    assert list(faults(api.get(f"euts/{draft.pk}/result/"))) == [path]
    assert list(faults(api.post(f"euts/{draft.pk}/submit/", {"version": 1}))) == ["declaration"]
    assert body_of(api.patch(f"euts/{draft.pk}/", {"version": 1, "site": None}))["site"] is None


def test_a_stale_write_is_refused(api, eut):
    path = f"euts/{eut.pk}/"
    assert body_of(api.patch(path, {"version": 1, "declaration": cast.declaration(gain_dbi=3)}))["version"] == 2
    for stale in (
        api.patch(path, {"version": 1, "declaration": cast.declaration(gain_dbi=4)}),
        api.patch(path, {"version": 1, "contact": None}),
        api.delete(f"{path}?version=1"),
        api.post(f"{path}submit/", {"version": 1}),
        api.upload(f"{path}photos/", version=1, file=png()),
    ):
        assert "Engineer changed this EUT" in body_of(stale, 409)["detail"]
    assert list(faults(api.patch(path, {"declaration": cast.DECLARATION}))) == ["version"]
    assert body_of(api.get(path))["declaration"] == cast.declaration(gain_dbi=3)


def test_a_change_is_all_or_nothing(api, eut, outsider):
    foreign = Contact.objects.create(client=outsider.client, name="Their desk")
    change = {"version": 1, "declaration": cast.declaration(gain_dbi=3), "contact": foreign.pk}
    assert list(faults(api.patch(f"euts/{eut.pk}/", change))) == ["contact"]
    assert body_of(api.get(f"euts/{eut.pk}/"))["declaration"] == cast.DECLARATION


def test_copy_and_delete(api, eut, outsider):
    copy = body_of(api.post(f"euts/{eut.pk}/copy/", {"name": "Window sensor", "client": outsider.client_id}), 201)
    assert (copy["name"], copy["client"]["name"]) == ("Window sensor", "Other Company")
    assert ids(api.get("euts/?q=window")) == ids(api.get(f"euts/?client={outsider.client_id}")) == [copy["id"]]
    assert api.delete(f"euts/{copy['id']}/?version=1").status_code == 204
    assert ids(api.get("euts/")) == [eut.pk]
    trail = body_of(api.get(f"audit/?eut={copy['id']}"))["results"]
    assert [entry["action"] for entry in trail] == ["eut.delete", "eut.copy", "eut.create"]


def test_photos(api, eut):
    path = f"euts/{eut.pk}/photos/"
    assert list(faults(api.upload(path, version=1, file=SimpleUploadedFile("a.png", b"<svg/>")))) == ["file"]
    (photo,) = body_of(api.upload(path, version=1, file=png(), caption="Front"), 201)["photos"]
    assert photo["caption"] == "Front"
    assert api.get(f"{path}{photo['id']}/").content.startswith(b"\x89PNG")
    assert body_of(api.delete(f"{path}{photo['id']}/?version=2"))["photos"] == []


def test_modules(api, eut):
    saved = {"eut": eut.pk, "radio": "Bluetooth", "name": "BT-1", "fcc_id": "2ABCD-BT1"}
    assert list(faults(api.post("modules/", saved | {"radio": "Wi-Fi"}))) == ["radio"]
    module = body_of(api.post("modules/", saved), 201)
    assert list(faults(api.post("modules/", saved))) == ["name"]
    assert ids(api.get("modules/?q=bt")) == [module["id"]]
    host = body_of(api.post(f"euts/{eut.pk}/modules/", {"version": 1, "module": module["id"]}))["declaration"]
    assert [radio["name"] for radio in host["radios"]] == ["Bluetooth", "Bluetooth 2"]
    assert api.delete(f"modules/{module['id']}/").status_code == 204
    assert api.get(f"modules/{module['id']}/").status_code == 404


TABLE = "Radio,Mode,Frequency (MHz),Level,Gain (dBi)\nWi-Fi,b,2412,17,2\nWi-Fi,g,2437,about 15,2\n"
CORRECTIONS = {
    "columns": [{"column": "D", "meaning": "conducted", "unit": "dBm"}],
    "edits": [{"row": 3, "column": 3, "text": "15"}],
}


def test_an_import_asks_then_takes_corrections(api, eut):
    def send(**parts):
        return api.upload(
            f"euts/{eut.pk}/import/", version=1, file=SimpleUploadedFile("t.csv", TABLE.encode()), **parts
        )

    asked = body_of(send(dry_run=True))
    assert asked["declaration"] is None
    assert [problem["asks"] for problem in asked["problems"]] == ["meaning"]
    assert list(faults(send())) == ["file"]
    rehearsed = body_of(send(dry_run=True, corrections=json.dumps(CORRECTIONS)))
    assert [mode["conducted_dbm"] for mode in rehearsed["declaration"]["radios"][0]["modes"]] == [17, 15]
    assert body_of(api.get(f"euts/{eut.pk}/"))["version"] == 1
    assert body_of(send(corrections=json.dumps(CORRECTIONS))) == rehearsed | {"version": 2}
    assert body_of(api.get(f"euts/{eut.pk}/"))["declaration"] == rehearsed["declaration"]
    assert AuditEntry.objects.first().summary == "Imported radios from t.csv, with corrected cells"
    assert send(corrections=json.dumps(CORRECTIONS)).status_code == 409


def test_text_can_be_added_or_only_read(api, eut):
    sheet = {"text": TABLE, "corrections": CORRECTIONS}
    assert list(body_of(api.post("sheets/read/", sheet))["declaration"]) == ["radios"]
    added = body_of(api.post(f"euts/{eut.pk}/import/", sheet | {"version": 1, "add": True}))
    assert [radio["name"] for radio in added["declaration"]["radios"]] == ["Bluetooth", "Wi-Fi"]
    wrong = {"text": TABLE, "corrections": {"columns": [{"column": "D", "meaning": "loudness"}]}}
    assert list(faults(api.post("sheets/read/", wrong))) == ["corrections.columns[0].meaning"]
    assert list(faults(api.upload("sheets/read/", text=TABLE, corrections="{"))) == ["corrections"]


def test_a_footnotes_tolerance_is_a_correction(api):
    sheet = {"text": "Mode,Frequency (MHz),EIRP (dBm)\nLE,2480,7\nNote: tolerance 3 dB"}
    assert [problem["asks"] for problem in body_of(api.post("sheets/read/", sheet))["problems"]] == ["tolerance"]
    reading = body_of(api.post("sheets/read/", sheet | {"corrections": {"tolerance": "3"}}))
    assert reading["declaration"]["radios"][0]["modes"][0]["tolerance_db"] == 3


@pytest.mark.parametrize("file_format", ["xlsx", "csv", "json"])
def test_an_export_reads_back(api, eut, file_format):
    exported = api.get(f"euts/{eut.pk}/export/?format={file_format}")
    assert exported["Content-Disposition"] == f'attachment; filename="door-sensor.{file_format}"'
    reading = body_of(api.upload("sheets/read/", file=SimpleUploadedFile("export", exported.content)))
    assert parse_declaration(reading["declaration"]) == parse_declaration(cast.DECLARATION)


def test_a_change_that_ends_a_sum_works_and_its_answer_says_so(api, engineer, company):
    eut = create_eut(engineer, company, pair())
    changed = body_of(api.patch(f"euts/{eut.pk}/", {"version": 1, "declaration": pair(simultaneous=[])}))
    (notice,) = changed["notices"]
    assert (notice["code"], changed["declaration"]) == ("group-dropped", pair(simultaneous=[]))
    assert AuditEntry.objects.get(action="eut.update").after["Notices"] == notice["message"]
    assert body_of(api.get(f"euts/{eut.pk}/"))["notices"] == []


def test_any_staff_plans_a_job_even_in_review_but_only_an_engineer_edits(engineer, reviewer, eut, submitted):
    api, plan = Caller(reviewer), {"assignee": engineer.pk, "due_on": "2030-01-31", "order_number": "PO-7"}
    planned = body_of(api.patch(f"euts/{eut.pk}/", plan))
    assert (plan.items() <= planned.items(), planned["version"], planned["in_review"]) == (True, 1, True)
    assert [ids(api.get(f"euts/?assignee={user.pk}")) for user in (engineer, reviewer)] == [[eut.pk], []]
    assert api.patch(f"euts/{eut.pk}/", plan | {"version": 1, "site": None}).status_code == 403
    assert faults(Caller(engineer).patch(f"euts/{eut.pk}/", {"site": None})).keys() == {"version"}
