import hashlib
import json
from copy import deepcopy

import pytest
from django.urls import reverse

from accounts.models import AuditEntry, Lab
from reports import workflow
from rfexposure.equipment.confirmations import standing
from rfexposure.equipment.services import without_absent
from rfexposure.equipment.worksheet import read_worksheet, write_worksheet
from rfexposure.errors import Conflict, Refused
from rfexposure.jobs import board, declared_data
from rfexposure.jobs.services import confirming
from rfexposure.operations.demo import loading
from tests import cast
from tests.api.support import Caller, body_of
from tests.jobs.support import confirmed, send_data
from tests.reports.views.support import edit, failing, text_of

FULL = cast.declaration(cable_loss_db=0.5, duty_cycle_percent=50, measured_sar_w_kg={"Worn": 0.25}, source="DS-9") | {
    "conditions": [
        {"name": "Worn", "distance_mm": 5, "radio_distances_mm": {"LoRa": 12}, "simultaneous": [["Bluetooth", "LoRa"]]}
    ],
    "simultaneous": [["LoRa", "Bluetooth"]],
    "antenna_spacing_mm": 30,
    "pair_distances_mm": [{"radios": ["Bluetooth", "LoRa"], "distance_mm": 45}],
    "references": [{"type": "Datasheet", "number": "DS-9"}],
}
FULL["radios"].append(
    {
        "name": "LoRa",
        "modes": [
            {"name": "Up", "frequency_mhz": 915, "conducted_mw": 9, "chain_gains_dbi": [1, 2], "correlated": True}
        ],
    }
)


def each_single_change(part):
    """Changes one value of `part` in place, yields, and puts it back."""
    for key, value in list(part.items() if isinstance(part, dict) else enumerate(part)):
        if isinstance(value, dict | list):
            yield from each_single_change(value)
        else:
            part[key] = not value if isinstance(value, bool) else f"{value}x" if isinstance(value, str) else value + 1
            yield key
            part[key] = value


def holds(eut):
    eut.refresh_from_db()
    return standing.confirmation_of(eut.pk, eut.declaration) is not None


def test_every_value_under_the_hash_is_on_the_page():
    data = json.loads(standing.declared_json(FULL))
    shown = declared_data.sections(deepcopy(data))
    changes = [(key, declared_data.sections(data) != shown) for key in each_single_change(data)]
    assert len(changes) > 30
    assert [key for key, is_seen in changes if not is_seen] == []


def test_the_hash_covers_the_clients_data_however_they_are_spelled_and_nothing_else():
    same = cast.declaration(conducted_dbm=8.0, duty_cycle_percent=100, sheet_difference="D4 differs") | {
        "deviations": "The lab's own remark"
    }
    same["eut"]["received_on"] = "2024-01-02"
    assert standing.declared_json(same) == standing.declared_json(cast.declaration())
    assert standing.declared_json(cast.declaration(gain_dbi=2.2000001)) != standing.declared_json(cast.declaration())


@pytest.mark.parametrize("declaration", [FULL, *(device.declaration for device in loading.devices())])
def test_a_trip_through_the_workbench_changes_no_declared_data(declaration):
    saved = without_absent(read_worksheet(write_worksheet(declaration)).declaration)
    assert standing.declared_json(saved) == standing.declared_json(declaration)


def test_a_confirmation_lapses_with_a_change(engineer, owner, eut, mail_of):
    with mail_of() as sent:
        first = confirmed(engineer, owner, eut)
    assert [(mail.to[0], mail.subject) for mail in sent] == [
        (owner.email, "Please confirm: Door sensor"),
        (engineer.email, "Confirmed: Door sensor"),
    ]
    assert holds(eut)
    with pytest.raises(Conflict, match="already confirmed"):
        send_data(engineer, eut)
    for changed in (cast.declaration(gain_dbi=3), cast.declaration(gain_dbi="unreadable")):
        edit(engineer, eut, changed)
        assert (holds(eut), confirming.present(eut).has_lapsed) == (False, True)
    edit(engineer, eut, cast.declaration())
    assert (holds(eut), confirming.present(eut)) == (True, first)
    steps = AuditEntry.objects.filter(action__startswith="confirmation", eut_id=eut.pk).order_by("pk")
    assert [step.action.partition(".")[2] for step in steps] == ["send", "confirm", "lapse", "revive"]


def test_only_what_was_seen_can_be_confirmed(engineer, owner, eut):
    sent = send_data(engineer, eut)
    assert send_data(engineer, eut) == sent
    with pytest.raises(Conflict, match="not the data that you were shown"):
        confirming.confirm(owner, sent, "0" * 64)
    edit(engineer, eut, cast.declaration(gain_dbi=9.87))
    with pytest.raises(Conflict, match="changed these data since"):
        confirming.confirm(owner, sent, sent.sha256)
    assert "9.87" not in Caller(owner).get(f"confirmations/{sent.pk}/").text
    edit(engineer, eut, cast.declaration(gain_dbi="unreadable"))
    with pytest.raises(Refused, match="Complete the declaration"):
        send_data(engineer, eut)


def test_the_client_is_shown_no_result(signed_in, engineer, owner, eut):
    sent = send_data(engineer, edit(engineer, eut, failing()))
    shown = text_of(signed_in(owner).get(reverse("confirmation", args=[sent.pk])))
    assert "45 dBm" in shown
    assert [word for word in ("Fail", "Pass", "atio ", "imit") if word in shown] == []


def test_an_objection_reaches_the_job_and_the_reviewer(signed_in, engineer, reviewer, owner, eut, submitted):
    sent = send_data(engineer, eut)
    client, address = Caller(owner), f"confirmations/{sent.pk}/"
    read = body_of(client.get(address))
    canonical = json.dumps(read["data"], separators=(",", ":"), sort_keys=True)
    assert hashlib.sha256(canonical.encode()).hexdigest() == read["sha256"]
    body_of(client.post(f"{address}object/", {"sha256": sent.sha256}), 400)
    body_of(client.post(f"{address}object/", {"sha256": sent.sha256, "text": "The gain is 5 dBi"}))
    body_of(client.post(f"{address}confirm/", {"sha256": sent.sha256}), 409)
    assert eut.messages.get().awaits_answer
    assert "The gain is 5 dBi" in signed_in(reviewer).get(submitted.get_absolute_url()).text
    assert not holds(eut)
    assert confirmed(engineer, owner, eut) != sent
    assert holds(eut)


def test_a_lab_can_require_it_and_it_may_come_during_the_review(signed_in, engineer, reviewer, owner, eut):
    Lab.objects.update(requires_client_confirmation=True)
    confirmed(engineer, owner, eut)
    revision = cast.submit(engineer, edit(engineer, eut, cast.declaration(gain_dbi=3)))
    with pytest.raises(Refused, match="has not confirmed"):
        cast.approve(reviewer, revision)
    confirmed(engineer, owner, eut)
    workflow.issue(cast.approve(reviewer, revision).pk)
    revision.refresh_from_db()
    assert revision.state == "issued"
    edit(engineer, eut, cast.declaration(gain_dbi=4))
    assert "Confirmed by Owner" in signed_in(reviewer).get(revision.get_absolute_url()).text


def test_a_report_issued_without_an_answer_ends_the_wait(engineer, reviewer, owner, eut):
    def stages():
        return [board.Job(each).stage for each in board.open_jobs(owner)]

    send_data(engineer, eut)
    assert stages() == ["waiting-for-client"]
    cast.issue(engineer, reviewer, eut)
    assert stages() == []
    send_data(engineer, eut)
    assert stages() == ["waiting-for-client"]


def test_a_name_that_no_report_can_print_is_refused_before_it_is_frozen(engineer, owner, eut):
    owner.name = "Owner \U0001f600"
    with pytest.raises(Refused, match="cannot be printed"):
        confirmed(engineer, owner, eut)
    owner.name = "王 Ówner"
    assert confirmed(engineer, owner, eut).answerer_name == "王 Ówner"
