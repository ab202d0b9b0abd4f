import logging
import secrets

import pytest

from rfexposure.runtime.logs import PlainFormatter


@pytest.mark.parametrize(
    ("message", "logged"),
    [
        (f"Not Found: /verify/{secrets.token_urlsafe(16)}/", "Not Found: /verify/…/"),
        (f"Forbidden: /join/{secrets.token_urlsafe(32)}", "Forbidden: /join/…"),
        (f"Forbidden: /password-reset/7/d0x1ab-{'0a' * 16}/", "Forbidden: /password-reset/7/…/"),
        ("Cannot reach redis://:p@ss@redis:6379/0", "Cannot reach redis://…@redis:6379/0"),
        ("Not Found: /a\nERROR made up", "Not Found: /a ERROR made up"),
        ("Issued RFE-2026-0001 revision 1", "Issued RFE-2026-0001 revision 1"),
    ],
    ids=["verification", "invitation", "reset", "credentials", "line-break", "plain"],
)
def test_a_line_keeps_no_secret(message, logged):
    line = PlainFormatter().format(logging.makeLogRecord({"msg": message, "name": "web", "levelname": "WARNING"}))
    assert line.endswith(f" WARNING web: {logged}")


def test_a_refusal_is_logged_without_a_traceback(signed_in, engineer, caplog):
    assert signed_in(engineer).get("/users/").status_code == 403
    assert "Forbidden" in caplog.text
    assert "Traceback" not in caplog.text
