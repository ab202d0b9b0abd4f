"""Whether a PDF is what this laboratory issued, and whether its result follows from its declaration."""

import hashlib
import json
import math
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from django.utils import timezone

from reports import keys, reservations, signing
from reports.models import Document, Revision
from reports.models.report import snapshot_columns
from reports.pdf import read_attachments
from reports.signing import VerificationError
from rfexposure.calculation import DeclarationError, Result, evaluate, load_json, parse_declaration
from rfexposure.calculation.output import display

_VERIFICATION_LINK = re.compile(rb"/verify/([\w-]{1,32})/")
_DIFFERENCES_NAMED = 3
# Of a result, these parts hold its verdicts and figures. The rest explains them, and a later engine may reword it.
_COMPARED_PARTS = ("verdict", "assessments", "modes")
_EXPLANATORY_KEYS = {"steps", "curve", "tables", "policies", "not_applicable", "advice", "unverified"}
_DECISIVE_WORDS = {"verdict", "method", "governing_method", "standard", "condition", "radio", "mode"}
_LISTS_BY_METHOD = {"checks", "sums"}


def issued_document(sha256: str) -> Document | None:
    documents = Document.objects.select_related("revision__report", "revision__withdrawal")
    return documents.defer(*snapshot_columns("revision")).filter(sha256=sha256).first()


def verify_pdf(pdf: bytes) -> dict[str, str]:
    """What was checked, and what each check found. Raises `VerificationError` with the cause if one fails."""
    signature = signing.verify(pdf, keys.trusted_certificates())
    timestamp = ", with a timestamp" if signature.timestamped else ""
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
            "Record": f"the {document.kind} of {revision}, byte for byte as issued on {issued_on}",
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


def differences(attached: dict[str, Any], recomputed: dict[str, Any]) -> Iterator[str]:
    """The verdicts and figures in which two results differ. Wording, and keys that only one has, do not count."""
    for part in _COMPARED_PARTS:
        yield from _compare(attached[part], recomputed[part], part, part)


def _compare(old: Any, new: Any, key: str, path: str) -> Iterator[str]:
    if isinstance(old, dict) and isinstance(new, dict):
        for name in old:
            if name in new and name not in _EXPLANATORY_KEYS:
                yield from _compare(old[name], new[name], name, f"{path}.{name}")
    elif key in _LISTS_BY_METHOD:
        by_method = {item["method"]: item for item in new}
        for item in old:
            yield from _compare(item, by_method.get(item["method"]), "", f"{path}[{item['method']}]")
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from _compare(pair[0], pair[1], key, f"{path}[{index}]")
    elif not _agree(old, new, key):
        yield f"{path} is {_brief(old)} in the file and {_brief(new)} here"


def _agree(old: Any, new: Any, key: str) -> bool:
    if isinstance(old, int | float) and isinstance(new, int | float):
        # The last digits of a logarithm or a power differ between platforms.
        return math.isclose(old, new, rel_tol=1e-9, abs_tol=1e-15)
    is_wording = key not in _DECISIVE_WORDS and isinstance(old, str | None) and isinstance(new, str | None)
    return is_wording or bool(old == new)


def _brief(value: Any) -> str:
    if isinstance(value, list):
        return f"a list of {len(value)}"
    return "present" if isinstance(value, dict) else "absent" if value is None else json.dumps(value)
