"""How REDIS_URL and DATABASE_URL are read. tests/stack tries them on real servers."""

import ssl

import pytest
from django.core.exceptions import ImproperlyConfigured
from environ import Env

from rfexposure.runtime import database_url
from rfexposure.runtime.redis_url import redis_address


def test_tls_is_verified_unless_the_url_says_otherwise():
    assert redis_address("rediss://host").tls_options == {
        "ssl_cert_reqs": ssl.CERT_REQUIRED,
        "ssl_check_hostname": True,
    }
    assert redis_address("redis://host").tls_options == {}


@pytest.mark.parametrize("spelling", ["none", "CERT_NONE"])
def test_both_libraries_spellings_are_taken(spelling):
    address = redis_address(f"rediss://host/0?ssl_cert_reqs={spelling}")
    assert address.tls_options == {"ssl_cert_reqs": ssl.CERT_NONE, "ssl_check_hostname": False}


def test_options_are_typed_and_taken_out_of_the_url():
    address = redis_address("redis://lab:a;b%40@[::1]:6380?db=2&socket_timeout=5&socket_keepalive=False")
    assert address.url == "redis://lab:a%3Bb%40@[::1]:6380/2"
    assert address.options(timeout_s=1) == {"socket_connect_timeout": 1, "socket_timeout": 5, "socket_keepalive": False}


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("redis://host/0?sockettimeout=5", "unknown option sockettimeout"),
        ("redis://host/0?socket_timeout=-1", "socket_timeout must be a number of seconds"),
        ("redis://host/0?ssl_cert_reqs=required", "must start with rediss://"),
        ("rediss://host/0?ssl_cert_reqs=yes", "required, optional or none"),
        ("rediss://host/0?ssl_ca_certs=missing.pem", "a path that exists"),
        ("redis://host/lab", "the number of a database"),
    ],
)
def test_a_wrong_redis_option_is_named(url, cause):
    with pytest.raises(ImproperlyConfigured, match=cause):
        redis_address(url)


def postgresql(query):
    return database_url.completed(Env.db_url_config(f"postgres://lab@host/lab?{query}"))


@pytest.mark.parametrize(("query", "pooled"), [("pool=true", True), ("pool=1", True), ("pool=False", False)])
def test_a_pool_takes_the_place_of_lasting_connections(query, pooled):
    database = postgresql(f"{query}&sslmode=require&pgbouncer=true")
    assert database["OPTIONS"].keys() - {"pool"} == {"connect_timeout", "sslmode"}
    assert ("pool" in database["OPTIONS"], database["CONN_MAX_AGE"]) == (pooled, 0 if pooled else 60)


@pytest.mark.parametrize(("query", "cause"), [("pool=lots", "true or false"), ("ssl_mode=require", "option ssl_mode")])
def test_a_wrong_database_option_is_named(query, cause):
    with pytest.raises(ImproperlyConfigured, match=cause):
        postgresql(query)
