"""No page answers a half-finished EUT with a server error."""

import random

from rfexposure.calculation.input import fields
from rfexposure.equipment import library
from rfexposure.equipment.worksheet import COLUMNS
from tests.api.support import Caller
from tests.faults import fault_of


def half_finished_sheet(chance):
    texts = ["", "", "", " ", "A", "B", "8", "8±1", "-0", "1e999", "nan", "2402-2480", "3 m", "2; 3", "A: 1", "yes"]
    texts += ["80 dBµV/m at 3 m", "9" * 400, "a\0b", "x" * 300, "測\n試"]

    def cells(*keys):
        return {key: chance.choice(texts) for key in keys if chance.random() < 0.4}

    def some(make):
        return [make() for _ in range(chance.randrange(3))]

    def groups():
        return chance.choice([None, "all", some(lambda: some(lambda: chance.choice(texts)))])

    return {
        "eut": cells(*fields.EUT_FIELDS),
        "device": cells(*fields.DEVICE_FIELDS),
        "standards": some(lambda: chance.choice(["fcc-1.1307", "unknown", ""])),
        "methods": {"fcc-1.1307": some(lambda: chance.choice(texts))},
        "conditions": some(
            lambda: {"cells": cells(*fields.CONDITION_FIELDS), "distances": cells("A", ""), "groups": groups()}
        ),
        "modes": some(lambda: cells("radio", "name", *(column.quantity for column in COLUMNS))),
        "groups": groups(),
        "pairs": some(lambda: cells("first", "second", "distance_mm")),
        "references": some(lambda: cells(*fields.REFERENCE_FIELDS)),
    }


def test_a_half_finished_eut_goes_through_every_page_that_takes_one(signed_in, engineer, eut):
    browser, api, chance, faults = signed_in(engineer), Caller(engineer), random.Random(1), []
    module = library.save_module(engineer, eut, "Bluetooth", name="M", fcc_id="2ABCD-M")
    here = eut.get_absolute_url()
    for _ in range(12):
        saved = browser.post(f"{here}save/?version={eut.version}", half_finished_sheet(chance), "application/json")
        assert saved.status_code == 200
        eut.refresh_from_db()
        for page in ("", "save-module/", "export.csv", "export.xlsx", "export.json", "draft.pdf", "audit/"):
            faults += fault_of(browser.get, here + page)
        form = {"version": eut.version, "module": module.pk, "name": "N", "client": eut.client_id, "radio": "A"}
        form["pasted"] = "Radio\tMode\tFrequency (MHz)\tEIRP (dBm)\nA\tNew\t915\t3"
        for page in ("copy/", "add-module/", "save-module/", "import/", "submit/", "delete/"):
            faults += fault_of(browser.post, here + page, form)
        for path in ("", "result/"):
            faults += fault_of(api.get, f"euts/{eut.pk}/{path}")
        for add in (True, False):
            body = {"version": eut.version, "text": form["pasted"], "add": add}
            faults += fault_of(api.post, f"euts/{eut.pk}/import/", body)
    assert faults == []
