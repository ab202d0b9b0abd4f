"""Whether a PDF is what this laboratory issued, and whether its result follows from its declaration."""

import hashlib
import json
import re
from itertools import islice

from django.utils import timezone

from reports import keys, reservations, signing
from reports.comparison import differences
from reports.models import Document, Revision
from reports.models.report import snapshot_columns
from reports.pdf import read_attachments
from reports.signing import VerificationError
from rfexposure.calculation import DeclarationError, Result, evaluate, load_json, parse_declaration
from rfexposure.calculation.output import display

_VERIFICATION_LINK = re.compile(rb"/verify/([\w-]{1,32})/")
_DIFFERENCES_NAMED = 3


def issued_document(sha256: str) -> Document | None:
    documents = Document.objects.select_related("revision__report", "revision__withdrawal")
    return documents.defer(*snapshot_columns("revision")).filter(sha256=sha256).first()


def verify_pdf(pdf: bytes) -> dict[str, str]:
    """What was checked, and what each check found. Raises `VerificationError` with the cause if one fails."""
    signature = signing.verify(pdf, keys.trusted_certificates())
    timestamp = ", with a timestamp" if signature.timestamped else ""
    if signature.long_term:
        timestamp += f" and data for long-term validation (PAdES {signature.long_term})"
    return {
        "Signature": f"valid over the whole file, made {timezone.localtime(signature.signed_at):%Y-%m-%d %H:%M %Z}"
        f"{timestamp}",
        "Signer": f"this laboratory ({signature.subject})",
        **_record_of(pdf),
        "Result": _recompute(pdf),
    }


def _record_of(pdf: bytes) -> dict[str, str]:
    if document := issued_document(hashlib.sha256(pdf).hexdigest()):
        revision = document.revision
        issued_on = timezone.localdate(revision.issued_at)
        return {
            "Record": f"the {document.label} of {revision}, byte for byte as issued on {issued_on}",
            "Standing": str(revision.standing),
        }
    tokens = [token.decode() for token in _VERIFICATION_LINK.findall(pdf)]
    if named := Revision.objects.filter(token__in=tokens).first():
        raise VerificationError(f"The file carries this laboratory's signature, but was not issued as {named}.")
    return {"Record": "none in this installation", "Standing": "unknown"}


def _recompute(pdf: bytes) -> str:
    try:
        attachments = read_attachments(pdf)
        if not attachments:
            return "not recomputed, as no declaration is attached (a certificate has none)"
        attached = Result.from_json(attachments["result.json"])
        declaration = parse_declaration(load_json(attachments["declaration.json"]))
        recomputed = evaluate(declaration)
    except KeyError as missing:
        raise VerificationError(f"The attachment {missing} is missing.") from None
    except DeclarationError as error:
        problem = error.problems[0]
        raise VerificationError(f"The attached declaration is refused: {problem.path}: {problem.message}") from None
    except ValueError as error:
        raise VerificationError(f"The attached result cannot be read: {error}") from None

    versions = ""
    if attached.engine_version != recomputed.engine_version:
        versions = f" (issued with engine {attached.engine_version}, recomputed with {recomputed.engine_version})"
    found = differences(json.loads(attachments["result.json"]), json.loads(recomputed.to_json()))
    if named := list(islice(found, _DIFFERENCES_NAMED)):
        raise VerificationError(f"The result does not recompute{versions}: {'; '.join(named)}.")
    reserved = recomputed.verdict == "pass" and reservations.codes(declaration, recomputed, *recomputed.standards)
    verdict = reservations.RESERVED_PASS if reserved else display.verdict(recomputed.verdict)
    return f"{verdict}, recomputed from the attached declaration{versions}"
