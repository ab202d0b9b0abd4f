"""Reads settings from the environment, and names the variable when one is wrong."""

import math
import os
from pathlib import Path
from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured


def text(name: str, default: str = "") -> str:
    """NAME, or the content of the file at NAME_FILE. Empty counts as unset, since Compose passes unset ones so."""
    path = os.environ.get(f"{name}_FILE")
    try:
        return (Path(path).read_text() if path else os.environ.get(name, "")).strip() or default
    except OSError as error:
        raise ImproperlyConfigured(f"{name}_FILE cannot be read: {error.strerror}.") from None


def choice(name: str, choices: tuple[str, ...], default: str) -> str:
    value = text(name, default).lower()
    if value not in choices:
        raise ImproperlyConfigured(f"{name} must be one of {', '.join(choices)}.")
    return value


def boolean(value: str) -> bool:
    """Reads an option of a URL."""
    if value.lower() not in ("true", "yes", "on", "1", "false", "no", "off", "0"):
        raise ValueError(value)
    return value.lower() in ("true", "yes", "on", "1")


def count(name: str, default: int) -> int:
    value = text(name, str(default))
    if not value.isdecimal():
        raise ImproperlyConfigured(f"{name} must be a whole number, 0 or more.")
    return int(value)


def seconds(name: str, default: float) -> float:
    try:
        value = float(text(name, str(default)))
    except ValueError:
        value = 0
    if not 0 < value < math.inf:
        raise ImproperlyConfigured(f"{name} must be a number of seconds above 0.")
    return value


def url(name: str, schemes: tuple[str, ...], default: str = "") -> str:
    """The value is left out of the error, because a URL may hold a password."""
    value = text(name, default)
    if value and not value.startswith(tuple(f"{scheme}://" for scheme in schemes)):
        raise ImproperlyConfigured(f"{name} must start with {' or '.join(f'{scheme}://' for scheme in schemes)}.")
    try:
        _ = value.startswith("sqlite") or urlsplit(value).port
    except ValueError:
        raise ImproperlyConfigured(f"{name} cannot be read. Check its port, and percent-encode its password.") from None
    return value


def site_address(name: str) -> str:
    value = url(name, ("https", "http")).rstrip("/")
    parts = urlsplit(value)
    if value and (not parts.hostname or parts.path or parts.query or parts.fragment):
        raise ImproperlyConfigured(f"{name} must be a scheme and a host with no path, such as https://rf.example.com.")
    return value.lower()
