"""RFC 3161 timestamps."""

from urllib.parse import urlsplit

import aiohttp
from asn1crypto import cms, core, tsp
from pyhanko.sign.timestamps import HTTPTimeStamper

from reports.signing import envelope, network
from reports.signing.errors import SigningError

TIMEOUT_S = 10.0
TOKEN_ROOM_BYTES = 16_000
_LONGEST_ANSWER_BYTES = 4 * TOKEN_ROOM_BYTES
_LONGEST_REASON = 300
_HEADERS = {
    "Content-Type": "application/timestamp-query",
    "Accept": "application/timestamp-reply, application/timestamp-response",
}
_FAILURES = {
    "bad_alg": "it does not accept the hash algorithm",
    "bad_request": "it does not permit the request",
    "bad_data_format": "it cannot read the request",
    "time_not_available": "its time source is not available",
    "unaccepted_policy": "it does not support the policy",
    "unaccepted_extensions": "it does not support an extension",
    "add_info_not_available": "the additional information is not available",
    "system_failure": "it has a system failure",
}


class _Answer(core.Sequence):  # type: ignore[misc]
    """asn1crypto's own class demands a token, which a rejection does not have."""

    _fields = [("status", tsp.PKIStatusInfo), ("token", cms.ContentInfo, {"optional": True})]


class TimestampClient(HTTPTimeStamper):
    """Names the cause of a failure. It shows the host only, since an address may hold a password."""

    def __init__(self, url: str) -> None:
        try:
            parts = urlsplit(url)
            _ = parts.port
        except ValueError as error:
            raise SigningError("The timestamp server's address is not a valid URL.") from error
        if parts.scheme not in ("http", "https") or not parts.hostname:
            raise SigningError("The timestamp server's address must start with http:// or https:// and name a host.")
        self.server = f"The timestamp server {parts.hostname}"
        self.tokens: list[bytes] = []
        """Those that `token_for` has been given."""
        super().__init__(url, timeout=TIMEOUT_S)

    def token_for(self, digest: bytes) -> bytes:
        self.tokens.append(network.completed(self.async_timestamp(digest, envelope.DIGEST)).dump())
        return self.tokens[-1]

    async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> cms.ContentInfo:
        nonce, request = self.request_cms(message_digest, md_algorithm)  # type: ignore[no-untyped-call]
        http_status, body = await self._post(request.dump())
        try:
            return self._checked_token(_Answer.load(body), message_digest, nonce)
        except SigningError:
            raise
        except Exception as error:
            # Damaged ASN.1 is parsed lazily and fails with errors of many types, from three libraries.
            fault = f"answered with HTTP status {http_status}" if http_status >= 300 else ""
            raise SigningError(f"{self.server} {fault or 'did not answer with a timestamp'}.") from error

    async def _post(self, request: bytes) -> tuple[int, bytes]:
        """Servers differ in the media type that they name, so only the body counts."""
        timeout, body = aiohttp.ClientTimeout(total=self.timeout), b""
        try:
            async with (
                network.new_session(with_tls=urlsplit(self.url).scheme == "https") as session,
                session.post(self.url, data=request, headers=_HEADERS, timeout=timeout) as response,
            ):
                while len(body) < _LONGEST_ANSWER_BYTES and (part := await response.content.readany()):
                    body += part
                return response.status, body
        except (aiohttp.ClientError, OSError, ValueError) as error:
            raise SigningError(f"{self.server} {network.connection_trouble(error, self.timeout)}.") from error

    def _checked_token(self, answer: _Answer, digest: bytes, nonce: int) -> cms.ContentInfo:
        if answer["status"]["status"].native not in ("granted", "granted_with_mods"):
            raise SigningError(f"{self.server} refused the request: {_reason(answer['status'])}.")
        encoded = answer["token"].dump()
        if len(encoded) > TOKEN_ROOM_BYTES:
            raise SigningError(f"{self.server} sent a timestamp of more than {TOKEN_ROOM_BYTES} bytes.")
        token = cms.ContentInfo.load(encoded)
        if not token["content"]["certificates"].native:
            raise SigningError(f"{self.server} left its certificate out of the timestamp.")
        if token["content"]["encap_content_info"]["content"].parsed["nonce"].native != nonce:
            raise SigningError(f"{self.server} answered another request: the nonce differs.")
        if not envelope.timestamps_digest(token, digest):
            raise SigningError(f"{self.server} sent a timestamp that is damaged or belongs to another signature.")
        return cms.ContentInfo.load(encoded)


def _reason(status: tsp.PKIStatusInfo) -> str:
    words = "; ".join(status["status_string"].native or [])[:_LONGEST_REASON]
    words = "".join(character if character.isprintable() else " " for character in words)
    failures = sorted(_FAILURES.get(code, f"failure {code}") for code in status["fail_info"].native or [])
    reasons = [f"“{words}”", *failures] if words else failures
    return "; ".join(reasons) or f"its status is {str(status['status'].native).replace('_', ' ')}, with no reason"
