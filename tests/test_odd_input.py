"""No page answers a slip of the hand, a stale link or a half-finished EUT with a server error."""

import random
import re

import pytest
from django.core.cache import caches
from django.db import transaction
from django.urls import reverse

from accounts.services import users
from rfexposure.calculation.input import fields
from rfexposure.equipment import library
from rfexposure.equipment.worksheet import COLUMNS
from tests.access import world
from tests.access.expectations import PAGES
from tests.api.support import Caller

ODD_TEXTS = {"null": "a\0b", "huge number": "9" * 30, "too long": "x" * 60_000, "not ASCII": "²İ 測試 \u202e%_\\{0}\n"}
QUERY_KEYS = ("q", "page", "client", "revision", "row", "version", "next", "status", "verdict", "email", "name")


@pytest.fixture
def everyone(lab_admin, colleague):
    return users.update_user(lab_admin, colleague, roles=["lab-admin", "engineer", "reviewer"])


def fault_of(request, *arguments, **options):
    """Each request is undone, so that none affects the next."""
    caches["shared"].clear()
    with transaction.atomic():
        try:
            status = request(*arguments, **options).status_code
        except Exception as error:
            status = repr(error)[:200]
        transaction.set_rollback(True)
    return [] if isinstance(status, int) and status < 500 else [f"{arguments[0][:60]}: {status}"]


def control_names(browser, address):
    return set(
        re.findall(r'<(?:input|select|textarea)[^>]* name="(\w+)"', browser.get(address).content.decode("latin-1"))
    )


@pytest.mark.parametrize("odd", ODD_TEXTS.values(), ids=ODD_TEXTS)
def test_odd_text_in_any_field_or_query(odd, signed_in, everyone, lab_admin, engineer, reviewer, owner, outsider, eut):
    arguments, _ = world.build(lab_admin, engineer, reviewer, owner, outsider, eut)
    eut.refresh_from_db()
    faults = fault_of(signed_in(owner).get, "/", {"q": odd})
    for route, rules in PAGES.items():
        browser = signed_in(everyone)
        for rule in rules:
            address = reverse(route, args=arguments[rule.record])
            if "GET" in rule.methods and not address.endswith(("pdf", "xlsx")):
                faults += fault_of(browser.get, address, dict.fromkeys(QUERY_KEYS, odd))
            if "POST" in rule.methods:
                names = control_names(browser, address) | {"reason", "caption", "module", "version", "text"}
                form = dict.fromkeys(names, odd) | rule.form
                faults += fault_of(browser.post, address, form)
                if rule.record in ("eut", "photo"):
                    faults += fault_of(browser.post, address, form | {"version": eut.version})
    assert faults == []


@pytest.mark.parametrize("number", [0, 10**9, 10**30])
def test_an_id_that_names_nothing(number, signed_in, everyone, lab_admin, engineer, reviewer, owner, outsider, eut):
    arguments, _ = world.build(lab_admin, engineer, reviewer, owner, outsider, eut)
    browser, faults = signed_in(everyone), []
    for route, (rule, *_) in PAGES.items():
        if given := arguments[rule.record]:
            address = reverse(route, args=[number if isinstance(each, int) else each for each in given])
            faults += fault_of(browser.get if "GET" in rule.methods else browser.post, address)
    assert faults == []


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
