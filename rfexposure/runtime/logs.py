"""Plain log lines, without the secrets that addresses carry."""

import logging
import re

from django.core.exceptions import PermissionDenied

_URL_CREDENTIALS = re.compile(r"(?<=://)[^/\s]*@")
# The tokens of verification, invitation and password reset links are long path segments.
_PATH_TOKEN = re.compile(r"(?<=/)[A-Za-z0-9_-]{22,}(?=/|\s|$)")


def without_refusal_traceback(record: logging.LogRecord) -> bool:
    """Django logs an ordinary 403 with a traceback, which reads as a crash."""
    if record.exc_info and isinstance(record.exc_info[1], PermissionDenied):
        record.exc_info = None
    return True


class PlainFormatter(logging.Formatter):
    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s: %(message)s")

    def formatMessage(self, record: logging.LogRecord) -> str:
        # One line, so that a user's text cannot pass for another entry.
        return _PATH_TOKEN.sub("…", " ".join(super().formatMessage(record).splitlines()))

    def format(self, record: logging.LogRecord) -> str:
        return _URL_CREDENTIALS.sub("…@", super().format(record))
