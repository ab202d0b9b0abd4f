"""Whether a PDF is what this laboratory issued, and whether its result follows from its declaration."""

import hashlib
import re
from itertools import islice

import msgspec
from django.utils import timezone

from reports import keys, reservations, signing
from reports.comparison import StoredResult, changed_figures
from reports.comparison import differences as differences
from reports.models import Document, Revision
from reports.models.report import snapshot_columns
from reports.pdf import read_attachments
from reports.signing import VerificationError
from rfexposure import __version__
from rfexposure.calculation import DeclarationError, LabTable, LabTableError, evaluate, load_json, parse_declaration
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
    document = issued_document(hashlib.sha256(pdf).hexdigest())
    return {
        "Signature": f"valid over the whole file, made {timezone.localtime(signature.signed_at):%Y-%m-%d %H:%M %Z}"
        f"{timestamp}",
        "Signer": f"this laboratory ({signature.subject})",
        **_record_of(pdf, document),
        **_result_of(pdf, document),
    }


def _record_of(pdf: bytes, document: Document | None) -> dict[str, str]:
    if document:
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


def _result_of(pdf: bytes, document: Document | None) -> dict[str, str]:
    try:
        attachments = read_attachments(pdf)
        if not attachments:
            made_by = {"Engine": document.revision.outline.result.engine_version} if document else {}
            return made_by | {"Result": "not recomputed, as no declaration is attached (a certificate has none)"}
        attached, declaration_json = StoredResult.from_json(attachments["result.json"]), attachments["declaration.json"]
    except KeyError as missing:
        raise VerificationError(f"The attachment {missing} is missing.") from None
    except (ValueError, msgspec.DecodeError) as error:
        raise VerificationError(f"The attached result cannot be read: {error}") from None

    lab_tables = tuple(
        LabTable(table.id, table.rows, table.lab_copy.source, table.lab_copy.version)
        for table in attached.tables
        if table.lab_copy
    )
    found = {"Engine": attached.engine_version}
    if lab_tables:
        copies = ", ".join(f"{copy.id} version {copy.version}" for copy in lab_tables)
        found["Tables"] = f"the laboratory's own copy of {copies}, as attached"
    try:
        return found | {"Result": _recompute(attached, declaration_json, lab_tables)}
    except VerificationError as disagreement:
        # Only the engine that made a result can be held to it. The record shows that this is what that engine gave.
        if document is None or attached.engine_version == __version__:
            raise
        return found | {
            "Result": f"{display.verdict(attached.verdict)}, as calculated by engine {attached.engine_version}",
            "Warning": f"{disagreement} The file is as issued. See `rfexposure impact`.",
        }


def _recompute(attached: StoredResult, declaration_json: bytes, lab_tables: tuple[LabTable, ...]) -> str:
    try:
        declaration = parse_declaration(load_json(declaration_json))
        recomputed = evaluate(declaration, lab_tables=lab_tables)
    except DeclarationError as error:
        problem = error.problems[0]
        raise VerificationError(f"The attached declaration is refused: {problem.path}: {problem.message}") from None
    except LabTableError as error:
        raise VerificationError(f"An attached table is refused: {error}") from None
    versions = ""
    if attached.engine_version != recomputed.engine_version:
        versions = f" (issued with engine {attached.engine_version}, recomputed with {recomputed.engine_version})"
    if named := list(islice(changed_figures(attached, recomputed), _DIFFERENCES_NAMED)):
        raise VerificationError(f"The result does not recompute{versions}: {'; '.join(map(str, named))}.")
    reserved = recomputed.verdict == "pass" and reservations.codes(declaration, recomputed, *recomputed.standards)
    verdict = reservations.RESERVED_PASS if reserved else display.verdict(recomputed.verdict)
    return f"{verdict}, recomputed from the attached declaration{versions}"
