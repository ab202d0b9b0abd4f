"""No page answers a slip of the hand or a stale link with a server error."""

import re

import pytest
from django.urls import reverse

from tests.access.areas import PAGES, walked
from tests.faults import fault_of

ODD_TEXTS = {"null": "a\0b", "huge number": "9" * 30, "too long": "x" * 60_000, "not ASCII": "²İ 測試 \u202e%_\\{0}\n"}
QUERY_KEYS = ("q", "page", "client", "revision", "row", "version", "next", "status", "verdict", "email", "name")


def control_names(browser, address):
    return set(
        re.findall(r'<(?:input|select|textarea)[^>]* name="(\w+)"', browser.get(address).content.decode("latin-1"))
    )


@pytest.mark.slow
@pytest.mark.parametrize("odd", ODD_TEXTS.values(), ids=ODD_TEXTS)
def test_odd_text_in_any_field_or_query(odd, signed_in, everyone, world):
    faults = fault_of(signed_in(world.owner).get, "/", {"q": odd})
    for route in walked(PAGES):
        browser = signed_in(everyone)
        for rule in PAGES[route]:
            address = world.address(route, rule)
            if "GET" in rule.methods and not address.endswith(("pdf", "xlsx")):
                faults += fault_of(browser.get, address, dict.fromkeys(QUERY_KEYS, odd))
            if "POST" in rule.methods:
                names = control_names(browser, address) | {"reason", "caption", "module", "version", "text"}
                form = dict.fromkeys(names, odd) | rule.form
                faults += fault_of(browser.post, address, form)
                if rule.record in ("eut", "photo"):
                    faults += fault_of(browser.post, address, form | {"version": world.eut.version})
    assert faults == []


@pytest.mark.each_database
@pytest.mark.parametrize("number", [0, 10**9, 10**30])
def test_an_id_that_names_nothing(number, signed_in, everyone, world):
    browser, faults = signed_in(everyone), []
    for route in walked(PAGES):
        rule = PAGES[route][0]
        if given := world.arguments[rule.record]:
            address = reverse(route, args=[number if isinstance(each, int) else each for each in given])
            faults += fault_of(browser.get if "GET" in rule.methods else browser.post, address)
    assert faults == []
