"""Fetching a certificate's chain, and the proof that no link of it is revoked."""

from dataclasses import dataclass

import aiohttp
from asn1crypto import x509
from pyhanko_certvalidator import CertificateValidator, ValidationContext
from pyhanko_certvalidator.errors import InsufficientRevinfoError, PathError, RevokedError, ValidationError
from pyhanko_certvalidator.fetchers import CertificateFetcher
from pyhanko_certvalidator.fetchers.aiohttp_fetchers import AIOHttpFetcherBackend

from reports.signing import network
from reports.signing.errors import SigningError
from reports.signing.keys import CLOCK_SKEW

TIMEOUT_S = 10
_LONGEST_CHAIN = 10


@dataclass(frozen=True)
class ValidationData:
    """Each item in DER."""

    certificates: frozenset[bytes] = frozenset()
    ocsps: frozenset[bytes] = frozenset()
    crls: frozenset[bytes] = frozenset()

    def __or__(self, other: "ValidationData") -> "ValidationData":
        return ValidationData(self.certificates | other.certificates, self.ocsps | other.ocsps, self.crls | other.crls)

    def __sub__(self, other: "ValidationData") -> "ValidationData":
        return ValidationData(self.certificates - other.certificates, self.ocsps - other.ocsps, self.crls - other.crls)


async def gather(what: str, certificate: x509.Certificate, known: list[x509.Certificate]) -> ValidationData:
    """Whatever root the chain ends at is accepted: whether to trust it is for the document's reader to say."""
    troubles: list[str] = []
    async with network.new_session(_noting(troubles)) as session:
        fetchers = AIOHttpFetcherBackend(session, TIMEOUT_S).get_fetchers()
        try:
            chain = await _chain_to_root(what, certificate, known, fetchers.cert_fetcher)
            context = ValidationContext(
                trust_roots=chain[-1:],
                other_certs=[*chain, *known],
                allow_fetching=True,
                fetchers=fetchers,
                revocation_mode="require",
                time_tolerance=CLOCK_SKEW,
            )
            await CertificateValidator(certificate, validation_context=context).async_validate_path()
        except RevokedError as error:
            raise SigningError(f"The {what} or an issuer's was revoked on {error.revocation_dt:%Y-%m-%d}.") from error
        except InsufficientRevinfoError as error:
            cause = " ".join(dict.fromkeys(troubles)) or error.failure_msg
            raise SigningError(f"No proof could be had that the {what} is not revoked. {cause}") from error
        except (ValidationError, PathError) as error:
            raise SigningError(f"The {what} does not validate. {error}") from error
        except OSError as error:
            trouble = network.connection_trouble(error, TIMEOUT_S)
            raise SigningError(f"The authority that issued the {what} {trouble}.") from error
    responders = [c for ocsp in context.ocsps for c in ocsp.basic_ocsp_response["certs"] or []]
    return ValidationData(
        frozenset(each.dump() for each in (*chain, *responders)),
        frozenset(ocsp.dump() for ocsp in context.ocsps),
        frozenset(crl.dump() for crl in context.crls),
    )


def _noting(troubles: list[str]) -> aiohttp.TraceConfig:
    """The validator says only that it found nothing, so each request that fails is noted here."""

    async def note(_session: object, _context: object, request: aiohttp.TraceRequestExceptionParams) -> None:
        troubles.append(f"{request.url} {network.connection_trouble(request.exception, TIMEOUT_S)}.")

    trace = aiohttp.TraceConfig()
    trace.on_request_exception.append(note)
    return trace


async def _chain_to_root(
    what: str, certificate: x509.Certificate, known: list[x509.Certificate], fetcher: CertificateFetcher
) -> list[x509.Certificate]:
    chain = [certificate]
    while (top := chain[-1]).subject != top.issuer:
        issuer = _issuer_among(known, top) or _issuer_among(_trusted_by_this_host(), top)
        issuer = issuer or _issuer_among([fetched async for fetched in fetcher.fetch_cert_issuers(top)], top)
        if issuer is None or len(chain) > _LONGEST_CHAIN:
            raise SigningError(
                f"The chain of the {what} stops short: “{top.issuer.human_friendly}” is missing. "
                "Add that certificate to the file that SSL_CERT_FILE names."
            )
        chain.append(issuer)
    return chain


def _issuer_among(candidates: list[x509.Certificate], certificate: x509.Certificate) -> x509.Certificate | None:
    """A root is preferred to the same key's cross-certificate, and a renewed certificate to its predecessor."""
    wanted_id = certificate.authority_key_identifier
    issuers = [
        candidate
        for candidate in candidates
        if candidate.subject == certificate.issuer and (not wanted_id or candidate.key_identifier in (None, wanted_id))
    ]
    return max(issuers, key=lambda issuer: (issuer.self_issued, issuer.not_valid_after), default=None)


def _trusted_by_this_host() -> list[x509.Certificate]:
    return [x509.Certificate.load(der) for der in network.trusting_context().get_ca_certs(binary_form=True)]
