"""Reads REDIS_URL once, for Celery and the cache alike.

Given the URL itself, they disagree: Celery verifies no certificate unless told to, and takes numbers for text.
"""

import math
import ssl
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, quote, unquote, urlsplit

from django.core.exceptions import ImproperlyConfigured

from rfexposure.runtime import environment


@dataclass(frozen=True)
class RedisAddress:
    url: str
    """Without its options."""
    socket_options: dict[str, Any]
    tls_options: dict[str, Any]
    """Empty for a plain connection."""

    def options(self, timeout_s: float) -> dict[str, Any]:
        """For a client of the redis package. `timeout_s` holds where the URL gives none."""
        return self.transport_options(timeout_s) | self.tls_options

    def transport_options(self, timeout_s: float) -> dict[str, Any]:
        return {"socket_connect_timeout": timeout_s, "socket_timeout": timeout_s} | self.socket_options


def _seconds(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise ValueError
    return float(text)


def _whole_number(text: str) -> int:
    if not text.isdecimal():
        raise ValueError
    return int(text)


def _path(text: str) -> str:
    if not Path(text).exists():
        raise ValueError
    return text


def _verify_mode(text: str) -> ssl.VerifyMode:
    return ssl.VerifyMode[f"CERT_{text.upper().removeprefix('CERT_')}"]


_SECONDS, _NUMBER = (_seconds, "a number of seconds above 0"), (_whole_number, "a whole number")
_BOOLEAN, _PATH, _TEXT = (environment.boolean, "true or false"), (_path, "a path that exists"), (str, "text")
_OPTIONS: dict[str, tuple[Callable[[str], Any], str]] = {
    "db": _NUMBER,
    "client_name": _TEXT,
    "health_check_interval": _NUMBER,
    "max_connections": _NUMBER,
    "protocol": _NUMBER,
    "retry_on_timeout": _BOOLEAN,
    "socket_connect_timeout": _SECONDS,
    "socket_keepalive": _BOOLEAN,
    "socket_timeout": _SECONDS,
    "ssl_ca_certs": _PATH,
    "ssl_ca_path": _PATH,
    "ssl_cert_reqs": (_verify_mode, "required, optional or none"),
    "ssl_certfile": _PATH,
    "ssl_check_hostname": _BOOLEAN,
    "ssl_ciphers": _TEXT,
    "ssl_keyfile": _PATH,
    "ssl_min_version": _NUMBER,
    "ssl_password": _TEXT,
}


def redis_address(url: str) -> RedisAddress:
    parts = urlsplit(url)
    options = {name: _option(name, text) for name, text in parse_qsl(parts.query)}
    database = options.pop("db", parts.path.strip("/") or "0")
    if not str(database).isdecimal():
        raise ImproperlyConfigured("REDIS_URL must end with the number of a database, such as /0.")

    tls_options = {name: options.pop(name) for name in list(options) if name.startswith("ssl_")}
    if parts.scheme == "rediss":
        verifies = tls_options.setdefault("ssl_cert_reqs", ssl.CERT_REQUIRED) != ssl.CERT_NONE
        tls_options.setdefault("ssl_check_hostname", verifies)
    elif tls_options:
        raise ImproperlyConfigured("REDIS_URL has options for TLS, so it must start with rediss://.")

    credentials, at, host = parts.netloc.rpartition("@")
    # Both libraries take a semicolon, even in a password, for the start of another server's address.
    credentials = ":".join(quote(unquote(part), safe="") for part in credentials.split(":", 1))
    return RedisAddress(f"{parts.scheme}://{credentials}{at}{host}/{database}", options, tls_options)


def _option(name: str, text: str) -> Any:
    if name not in _OPTIONS:
        raise ImproperlyConfigured(f"REDIS_URL has the unknown option {name}. It takes {', '.join(_OPTIONS)}.")
    read, expected = _OPTIONS[name]
    try:
        return read(text)
    except (KeyError, ValueError, OSError):
        raise ImproperlyConfigured(f"REDIS_URL's option {name} must be {expected}.") from None
