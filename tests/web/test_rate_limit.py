import pytest
from django.test import Client

from rfexposure.web.rate_limit import client_address
from tests import cast

PROXY = "127.0.0.1"


@pytest.fixture(autouse=True)
def behind_a_proxy(settings):
    settings.TRUSTED_PROXY_COUNT = 1


@pytest.mark.parametrize(
    ("forwarded", "address"),
    [
        ("192.0.2.1", "192.0.2.1"),
        ("192.0.2.1:4711", "192.0.2.1"),
        ('"192.0.2.1:4711"', "192.0.2.1"),
        ("198.51.100.9, 192.0.2.1:4711", "192.0.2.1"),
        ("2001:DB8:0:0::1", "2001:db8::1"),
        ("[2001:db8::1]", "2001:db8::1"),
        ("[2001:db8::1]:4711", "2001:db8::1"),
        ("2001:db8::1%eth0", "2001:db8::1"),
        ("::ffff:192.0.2.1", "192.0.2.1"),
        ("::ffff:192.0.2.1:4711", "192.0.2.1"),
        ("unknown", PROXY),
        ("198.51.100.9, unknown", PROXY),
        ("unix:", PROXY),
        ("_hidden:80", PROXY),
        ("192.0.2.256", PROXY),
        ("", PROXY),
    ],
)
def test_a_visitor_has_one_address_however_the_proxy_writes_it(rf, forwarded, address):
    assert client_address(rf.get("/", headers={"X-Forwarded-For": forwarded})) == address


def test_only_the_trusted_proxies_entries_count(rf, settings):
    request = rf.get("/", headers={"X-Forwarded-For": "198.51.100.9, 192.0.2.1:4711, 203.0.113.5"})
    found = []
    for settings.TRUSTED_PROXY_COUNT in (0, 2, 4):
        found.append(client_address(request))
    assert found == [PROXY, "192.0.2.1", PROXY]


@pytest.mark.parametrize(
    ("forwarded", "peer"),
    [("192.0.2.1:{}", PROXY), ("[2001:db8::1]:{}", PROXY), ("unknown", PROXY), ("_visitor{}", PROXY), ("unknown", "")],
)
def test_the_lockout_bites_whatever_the_port(engineer, forwarded, peer):
    def sign_in(password, port):
        browser = Client(headers={"X-Forwarded-For": forwarded.format(port)}, REMOTE_ADDR=peer)
        return browser.post("/sign-in/", {"username": engineer.email, "password": password}).status_code

    assert sign_in(cast.PASSWORD, 4000) == 302
    assert [sign_in("wrong", port) for port in range(4001, 4006)] == [200, 200, 200, 200, 429]
    assert sign_in(cast.PASSWORD, 4006) == 429


def test_a_rate_limit_bites_whatever_the_port(client, db, settings):
    settings.API_REQUESTS_PER_MINUTE = 2
    headers = [{"Authorization": "Bearer wrong", "X-Forwarded-For": f"192.0.2.1:{port}"} for port in range(4001, 4004)]
    assert [client.get("/api/v1/me/", headers=each).status_code for each in headers] == [401, 401, 429]
