import pytest

from rfexposure.equipment import library, services
from rfexposure.equipment.models import Eut
from tests import cast
from tests.api.support import Caller, body_of
from tests.equipment.edits.devices import conditions, pair

MEASURED = {"measured_sar_w_kg": 1, "measured_distance_mm": 5, "measurement_source": "SAR-1", "source": "DS-1"}


@pytest.fixture
def original(engineer, company):
    declaration = pair(
        eut={"name": "First", "fcc_id": "2ABCD-1", "serial_numbers": "001", "manufacturer": "First Maker"},
        conditions=[conditions(Desk=200)[0] | {"usage": "On First Maker's stand"}],
        references=[{"number": "SAR-1"}, {"number": "DS-1"}],
    )
    declaration["radios"][0]["modes"][0] |= MEASURED
    eut = services.create_eut(engineer, company, declaration)
    services.add_photo(engineer, eut, 1, cast.png())
    return Eut.objects.get(pk=eut.pk)


@pytest.mark.parametrize(
    ("is_same_client", "choice", "is_whole"),
    [(True, "", True), (False, "", False), (True, "true", False), (False, "false", True)],
)
def test_the_page_copies_the_radios_alone_for_another_client(
    signed_in, engineer, outsider, original, is_same_client, choice, is_whole
):
    client_id = original.client_id if is_same_client else outsider.client_id
    form = {"name": "Second", "client": client_id, "radios_only": choice}
    signed_in(engineer).post(f"/euts/{original.pk}/copy/", form)
    copy = Eut.objects.get(name="Second")
    assert (bool(copy.fcc_id), copy.photos.exists()) == (is_whole, is_whole)


def test_the_api_copies_the_radios_alone_when_asked_and_otherwise_warns(engineer, outsider, original):
    api, body = Caller(engineer), {"name": "Second", "client": outsider.client_id}
    alone = body_of(api.post(f"euts/{original.pk}/copy/", body | {"radios_only": True}), 201)
    assert (alone["declaration"], alone["photos"]) == (
        pair(eut={"name": "Second"}, conditions=conditions(Desk=200)),
        [],
    )
    assert [notice["code"] for notice in alone["notices"]] == ["measurement-dropped"]
    whole = body_of(api.post(f"euts/{original.pk}/copy/", body), 201)
    assert (whole["fcc_id"], whole["notices"][0]["code"]) == ("2ABCD-1", "identity-copied")


def test_a_module_takes_the_source_of_its_figures_but_nothing_of_a_measurement(engineer, original):
    module = library.save_module(engineer, original, "A", name="M")
    assert module.radio["modes"][0].keys() & MEASURED.keys() == {"source"}
    assert module.references == [{"number": "DS-1"}]
