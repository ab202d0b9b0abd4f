"""The page behind the QR code. It needs no sign-in, so it tells no more than the certificate does."""

import hashlib
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_http_methods

from reports.forms import UploadForm
from reports.models import Document, Revision
from reports.snapshot import Snapshot
from reports.verification import issued_document
from rfexposure.calculation import STANDARDS
from rfexposure.calculation.input.fields import EUT_FIELDS
from rfexposure.web.rate_limit import rate_limited

REQUESTS_PER_MINUTE = 30


@login_not_required
@require_http_methods(["GET", "HEAD", "POST"])
@rate_limited("verify", REQUESTS_PER_MINUTE)
def verify(request: HttpRequest, token: str | None = None) -> HttpResponse:
    issued = Revision.objects.filter(state=Revision.State.ISSUED).select_related("report", "withdrawal")
    revision = issued.filter(token=token).first() if token else None
    unknown = token is not None and revision is None
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    context: dict[str, Any] = {"form": form, "unknown": unknown, "facts": revision and _public_facts(revision)}
    if form.is_valid():
        context["checked_name"] = form.cleaned_data["file"].name
        context["match"] = _match(issued_document(hashlib.sha256(form.cleaned_data["file"].read()).hexdigest()), token)
    response = render(request, "reports/verify.html", context, status=404 if unknown else 200)
    response["X-Robots-Tag"] = "noindex, nofollow"
    return response


def _public_facts(revision: Revision) -> dict[str, Any]:
    """All that the template gets to know of a revision."""
    snapshot = revision.outline
    facts: dict[str, Any] = {
        "standing": revision.standing,
        "lab": snapshot.lab.name,
        "number": snapshot.report_number,
        "revision": revision.number,
        "issued_at": revision.issued_at,
    }
    certified_for = set(revision.documents.filter(kind=Document.Kind.CERTIFICATE).values_list("authority", flat=True))
    standards = [each for each in snapshot.result.standards if certified_for & {"", each.authority}]
    if standards:
        facts["certificate"] = {
            "client": snapshot.client.name,
            "product": revision.product_name,
            "model": revision.model,
            "identifiers": _identifiers(snapshot, certified_for),
            "standards": [standard.title for standard in standards],
            "covers_all": len(standards) == len(snapshot.result.standards),
            "reservations": revision.reservation_sentences,
        }
    return facts


def _identifiers(snapshot: Snapshot, authorities: set[str]) -> dict[str, str]:
    """By label: the product's own, as far as a certificate prints them."""
    described = snapshot.declaration["eut"]
    covered = [standard for standard in STANDARDS.values() if authorities & {"", standard.authority}]
    keys = [standard.wording.identifiers[0] for standard in covered if standard.wording.identifiers]
    return {EUT_FIELDS[key].label: described[key] for key in keys if described.get(key)}


def _match(document: Document | None, token: str | None) -> dict[str, Any] | None:
    if document is None:
        return None
    revision = document.revision
    return {
        "kind": document.label,
        "name": str(revision),
        "standing": revision.standing,
        # Whoever holds the file has this token already: it is printed there.
        "token": revision.token,
        "is_of_another_revision": token not in (None, revision.token),
    }
