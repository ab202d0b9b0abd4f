"""An import from the page and through the API: its questions, its warnings, and what is kept of it."""

import base64
import io

import pytest
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.urls import reverse

from accounts.models import Client
from rfexposure.calculation import evaluate, parse_declaration
from rfexposure.equipment.authorship import author_ids
from rfexposure.equipment.remembered import memory
from rfexposure.equipment.remembered.models import RememberedAnswers
from rfexposure.equipment.services import create_eut, update_eut
from rfexposure.equipment.sheet_imports import import_reading
from rfexposure.equipment.sheets import Choices, ColumnChoice, read_sheet
from rfexposure.storage import file_store
from tests import cast
from tests.api.support import Caller, body_of

OPEN = "Radio,Frequency (MHz),Power,TX chains\nWi-Fi,2412,20,2\n"
ANSWERS = Choices(columns={"C": ColumnChoice("conducted", "dBm")}, answers={"power-of-chains": "each"})
DIFFERING = "Radio,Frequency (MHz),Power (dBm),Gain (dBi),Distance (mm),EIRP (dBm)\nLoRa,915,20,2.5,2,17.5\n"


def imported(actor, eut, table, choices):
    reading = read_sheet(table, choices)
    return import_reading(actor, eut, eut.version, reading, name="first.csv", data=table.encode(), add=False)


def form(eut, table, **fields):
    source = base64.urlsafe_b64encode(table.encode()).decode()
    return {"source": source, "source_name": "next.csv", "version": eut.version} | fields


@pytest.fixture
def post(signed_in, engineer, eut):
    return lambda fields: signed_in(engineer).post(reverse("eut-import", args=[eut.pk]), fields)


def test_the_file_is_kept_with_its_answers(engineer, eut):
    imported(engineer, eut, OPEN, ANSWERS)
    (kept,) = eut.attachments.all()
    assert kept.read() == OPEN.encode()
    assert kept.answers == ["Column C, “Power”: Conducted power, in dBm.", "Column D “TX chains”: For each chain."]


def test_answers_are_used_for_that_clients_next_table_of_the_shape_only(engineer, eut):
    imported(engineer, eut, OPEN, ANSWERS)
    following = OPEN.replace("20,2", "10,10").encode()
    reading, used = memory.read_for(eut.client, following, Choices())
    assert reading.declaration["radios"][0]["modes"][0]["conducted_dbm"] == 20
    assert "first.csv" in str(used)
    stranger = Client.objects.create(name="Another Ltd")
    for client, data in ((stranger, following), (eut.client, following.replace(b"Power", b"Output power"))):
        reading, used = memory.read_for(client, data, Choices())
        assert (reading.declaration, used) == (None, None)


@pytest.mark.parametrize("remark", ["Note: tolerance 1 dB", "Note: 1 dB higher when cold"])
def test_the_answer_to_a_remark_holds_only_for_the_same_words(engineer, eut, remark):
    table = f"Radio,Frequency (MHz),EIRP (dBm)\nBLE,2440,4\n{remark}\n"
    keys = [query.key for query in read_sheet(table).queries]
    imported(engineer, eut, table, Choices(answers=dict.fromkeys(keys, "1"), tolerance="" if keys else "1"))
    assert memory.read_for(eut.client, table.replace(",4", ",5").encode(), Choices())[0].problems == []
    assert memory.read_for(eut.client, table.replace("1 dB", "3 dB").encode(), Choices())[0].declaration is None


def test_whoever_gave_remembered_answers_is_an_author_of_later_imports(engineer, colleague, eut):
    imported(engineer, eut, OPEN, ANSWERS)
    for _ in range(2):
        later = create_eut(colleague, eut.client, cast.declaration())
        reading, used = memory.read_for(eut.client, OPEN.encode(), Choices())
        import_reading(colleague, later, 1, reading, name="b.csv", data=OPEN.encode(), add=False, remembered=used)
        assert author_ids(later) == {engineer.pk, colleague.pk}


def test_the_preview_shows_remembered_answers_and_can_forget_them(post, engineer, eut):
    eut = imported(engineer, eut, OPEN, ANSWERS)
    page = post({"pasted": OPEN}).text
    assert "gave for first.csv" in page
    assert "1 mode ready to import" in page
    assert "1 question below needs an answer" in post(form(eut, OPEN, forget="yes")).text
    assert not RememberedAnswers.objects.exists()


def test_a_difference_is_in_the_preview_and_stays_a_warning(post, eut):
    assert "gain was subtracted instead of added" in post({"pasted": DIFFERING}).text
    post(form(eut, DIFFERING, **{"import": "replace"}))
    eut.refresh_from_db()
    findings = evaluate(parse_declaration(eut.declaration)).findings
    assert [each.severity for each in findings if each.code == "sheet-result-differs"] == ["warning"]


@pytest.mark.parametrize(("fields", "is_added"), [({"own_distance": "yes"}, True), ({}, False)])
def test_a_nearer_distance_in_the_table_is_offered_as_a_condition(post, eut, fields, is_added):
    assert "The table works at 2 mm" in post({"pasted": DIFFERING}).text
    post(form(eut, DIFFERING, own_distance_offered="yes", **fields, **{"import": "replace"}))
    eut.refresh_from_db()
    assert (2 in [condition["distance_mm"] for condition in eut.declaration["conditions"]]) == is_added


def test_the_preview_says_what_replacing_drops(post, engineer, eut):
    declaration = cast.declaration()
    declaration["radios"].append(declaration["radios"][0] | {"name": "Second"})
    update_eut(engineer, eut, eut.version, declaration | {"simultaneous": [["Bluetooth", "Second"]]})
    dropped = post({"pasted": DIFFERING}).text.partition("Replacing drops these")[2].partition("</ul>")[0]
    assert "Second" in dropped
    eut.refresh_from_db()
    importing = form(eut, DIFFERING.replace(",2,17", ",900,17"), basis="||", **{"import": "replace"})
    assert "Replacing drops these" in post(importing).text
    assert post(importing | {"was_settled": "yes"}).url == eut.get_absolute_url()


def test_the_api_asks_takes_answers_and_remembers(engineer, eut):
    def call(**body):
        eut.refresh_from_db()
        return body_of(Caller(engineer).post(f"euts/{eut.pk}/import/", {"version": eut.version} | body))

    asked = call(text=OPEN.replace("Power", "Power (dBm)"), dry_run=True)
    assert [(each["key"], list(each["options"])) for each in asked["questions"]] == [
        ("power-of-chains", ["each", "total"])
    ]
    table = OPEN.replace("Power", "Power (dBm)")
    call(text=table, corrections={"answers": {"power-of-chains": "total"}})
    assert call(text=table, dry_run=True)["declaration"] is None
    again = call(attachment=eut.attachments.get().pk, use_remembered=True)
    assert again["answers"] == ["Column D “TX chains”: For all together."]
    assert "Engineer" in again["remembered"]
    differing = call(text=DIFFERING, at_own_distance=True)
    assert [finding["code"] for finding in differing["findings"]] == ["sheet-result-differs"]
    assert differing["declaration"]["conditions"][-1]["distance_mm"] == 2


@pytest.mark.django_db(transaction=True)
def test_remembered_answers_and_the_sheet_come_back_from_a_backup(engineer, eut, tmp_path):
    imported(engineer, eut, OPEN, ANSWERS)
    sha256 = eut.attachments.get().sha256
    call_command("backup", tmp_path / "lab.zip", stdout=io.StringIO())
    call_command("flush", interactive=False, verbosity=0)
    default_storage.delete(file_store.name_of("attachments", sha256))
    call_command("restore", tmp_path / "lab.zip", stdout=io.StringIO())
    assert memory.read_for(eut.client, eut.attachments.get().read(), Choices())[0].declaration is not None
