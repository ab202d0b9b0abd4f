"""Counts events per fixed window: in Redis where there is one, and in this process while it is away."""

import time
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from ipaddress import ip_address
from typing import Any

from django.conf import settings
from django.core.cache import BaseCache, caches
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from redis import RedisError

View = Callable[..., HttpResponse]
# A proxy on a Unix socket has none, and the lockout can count only by an address.
_NO_ADDRESS = "0.0.0.0"


def count(key: str, window_s: int, add: int = 1) -> int:
    """Add to the present window's count for `key`, and return the total."""
    window_key = f"rate:{key}:{int(time.time() // window_s)}"
    try:
        return _add(caches["shared"], window_key, window_s, add)
    except RedisError:
        return _add(caches["default"], window_key, window_s, add)


def _add(cache: BaseCache, key: str, window_s: int, add: int) -> int:
    try:
        return add if cache.add(key, add, window_s) else cache.incr(key, add)
    except ValueError:  # The key expired between the two calls.
        return add


def client_address(request: HttpRequest) -> str:
    """The visitor's IP address in its one spelling. Those whose proxy does not tell it count as the proxy itself.

    Anyone can send X-Forwarded-For, so only the entries that our own proxies appended count.
    """
    forwarded = [part.strip() for part in request.headers.get("X-Forwarded-For", "").split(",") if part.strip()]
    is_forwarded = 0 < settings.TRUSTED_PROXY_COUNT <= len(forwarded)
    told = forwarded[-settings.TRUSTED_PROXY_COUNT] if is_forwarded else ""
    return _address_in(told) or _address_in(request.META.get("REMOTE_ADDR") or "") or _NO_ADDRESS


def _address_in(entry: str) -> str | None:
    """Proxies add quotes, brackets, a port or a zone, and write IPv4 within IPv6."""
    entry = entry.strip('"')
    for host in (entry, entry.rpartition(":")[0]):
        with suppress(ValueError):
            address = ip_address(host.removeprefix("[").removesuffix("]").partition("%")[0])
            return str(getattr(address, "ipv4_mapped", None) or address)
    return None


def rate_limited(scope: str, per_minute: int) -> Callable[[View], View]:
    def decorate(view: View) -> View:
        @wraps(view)
        def limited(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
            if count(f"{scope}:{client_address(request)}", 60) > per_minute:
                response = render(request, "429.html", status=429)
                response["Retry-After"] = "60"
                return response
            return view(request, *args, **kwargs)

        return limited

    return decorate
