import pytest
from django.core.exceptions import ImproperlyConfigured

from reports.signing_settings import signing_settings

TOKEN = {"PKCS11_MODULE": "module.so", "PKCS11_PIN": "1234"}
TIMESTAMPS = {"TIMESTAMP_URL": "http://127.0.0.1/"}


def read(monkeypatch, variables):
    for name, value in variables.items():
        monkeypatch.setenv(f"RFEXPOSURE_{name}", value)
    return signing_settings()


def test_the_level_is_read_in_either_case(monkeypatch):
    assert read(monkeypatch, {})["LONG_TERM_VALIDATION"] == ""
    assert read(monkeypatch, TOKEN | TIMESTAMPS | {"LONG_TERM_VALIDATION": "b-LTA"})["LONG_TERM_VALIDATION"] == "B-LTA"


@pytest.mark.parametrize(
    ("variables", "cause"),
    [
        (TOKEN | {"SIGNING_KEY_PATH": "key.p12"}, "are both set"),
        ({"PKCS11_MODULE": "module.so"}, "PKCS11_PIN must be set"),
        ({"PKCS11_PIN": "1234"}, "PKCS11_MODULE must be set"),
        (TOKEN | {"LONG_TERM_VALIDATION": "B-LT"}, "needs RFEXPOSURE_TIMESTAMP_URL"),
        (TIMESTAMPS | {"LONG_TERM_VALIDATION": "B-LT"}, "needs a key from a certificate authority"),
        ({"LONG_TERM_VALIDATION": "yes"}, "must be one of off, b-lt, b-lta"),
    ],
)
def test_settings_that_do_not_fit_together_are_named(monkeypatch, variables, cause):
    with pytest.raises(ImproperlyConfigured, match=cause):
        read(monkeypatch, variables)
