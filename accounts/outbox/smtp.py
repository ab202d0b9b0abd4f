"""Django's SMTP backend, with the patience that RFC 5321 section 4.5.3.2 asks of a client."""

import smtplib
from typing import Any

from django.core.mail.backends import smtp

COMMAND_TIMEOUT_S = 5 * 60
# A client that gives up while the server is filing the message sends it twice.
ACKNOWLEDGEMENT_TIMEOUT_S = 10 * 60
# By then the outcome is known, so the answer does not matter.
FAREWELL_TIMEOUT_S = 5


class _Patient(smtplib.SMTP):
    def data(self, msg: Any) -> tuple[int, bytes]:
        self._wait_up_to(ACKNOWLEDGEMENT_TIMEOUT_S)
        try:
            return super().data(msg)
        finally:
            self._wait_up_to(self.timeout)

    def quit(self) -> tuple[int, bytes]:
        self._wait_up_to(FAREWELL_TIMEOUT_S)
        return super().quit()

    def _wait_up_to(self, seconds: float | None) -> None:
        if self.sock:
            self.sock.settimeout(seconds)


class _PatientOverTls(_Patient, smtplib.SMTP_SSL):
    pass


class EmailBackend(smtp.EmailBackend):
    @property
    def connection_class(self) -> type[smtplib.SMTP]:
        return _PatientOverTls if self.use_ssl else _Patient
