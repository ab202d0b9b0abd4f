"""Reaching timestamp servers and certificate authorities as the host's other programs do."""

import asyncio
import os
import ssl
from collections.abc import Coroutine
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

import aiohttp
import certifi

from reports.signing.errors import SigningError

Outcome = TypeVar("Outcome")
_CA_FILE_VARIABLES = ("SSL_CERT_FILE", "REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE")


def completed(work: Coroutine[Any, Any, Outcome]) -> Outcome:
    # A thread that already runs an event loop cannot start another.
    with ThreadPoolExecutor(max_workers=1) as thread:
        return thread.submit(asyncio.run, work).result()


def new_session(*traces: aiohttp.TraceConfig, with_tls: bool = True) -> aiohttp.ClientSession:
    """It obeys HTTP_PROXY, HTTPS_PROXY and NO_PROXY."""
    connector = aiohttp.TCPConnector(ssl=trusting_context()) if with_tls else None
    return aiohttp.ClientSession(connector=connector, trust_env=True, trace_configs=list(traces))


def trusting_context() -> ssl.SSLContext:
    """It trusts the public authorities, the system's, and those that the usual variables name."""
    files = []
    for name in _CA_FILE_VARIABLES:
        if path := os.environ.get(name):
            try:
                files.append((name, path, Path(path).stat().st_mtime_ns))
            except OSError as error:
                raise SigningError(f"{name} names {path}, which cannot be read: {error.strerror}.") from error
    return _context(tuple(files), os.environ.get("SSL_CERT_DIR"))


@lru_cache(maxsize=1)
def _context(files: tuple[tuple[str, str, int], ...], folder: str | None) -> ssl.SSLContext:
    """Loading some hundred certificates is slow, so it is done again only when an argument changes."""
    context = ssl.create_default_context()
    context.load_verify_locations(certifi.where(), folder or None)
    for name, path, _ in files:
        try:
            context.load_verify_locations(**{"capath" if Path(path).is_dir() else "cafile": path})
        except OSError as error:
            raise SigningError(f"{name} names {path}, which is not a readable file of PEM certificates.") from error
    return context


def connection_trouble(error: BaseException, timeout_s: float) -> str:
    """Completes a sentence that begins with the server."""
    if isinstance(error, TimeoutError):
        return f"is unreachable: it gave no answer within {timeout_s:g} seconds"
    if isinstance(error, aiohttp.ClientProxyConnectionError):
        return f"is behind the proxy {error.host}:{error.port}, which is unreachable"
    if isinstance(error, aiohttp.ClientHttpProxyError):
        return f"is behind a proxy that answered with HTTP status {error.status}"
    if isinstance(error, aiohttp.ClientConnectorCertificateError):
        fault = getattr(error.certificate_error, "verify_message", "").rstrip(".")
        return f"has a TLS certificate that is not trusted ({fault}). For a private CA, set SSL_CERT_FILE"
    if isinstance(error, aiohttp.ClientSSLError):
        return "did not agree on TLS"
    if isinstance(error, aiohttp.ClientResponseError) and error.status >= 400:
        return f"answered with HTTP status {error.status}"
    return "is unreachable" if isinstance(error, OSError) else "broke off, or gave an answer that cannot be used"
