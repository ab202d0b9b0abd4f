"""A revision's documents: to save, or to show inside the revision's page."""

import logging

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.clickjacking import xframe_options_sameorigin
from django.views.decorators.http import require_GET

from accounts.models import Role
from accounts.permissions import STAFF, SignedInRequest, for_roles
from reports import word, workflow
from reports.models import Document, Revision
from reports.models.report import snapshot_columns
from reports.views.listing import revision_rows
from rfexposure.errors import Refused
from rfexposure.storage.file_store import DamagedFile
from rfexposure.web.downloads import PDF, file_response
from rfexposure.web.middleware import CONTENT_SECURITY_POLICY

logger = logging.getLogger(__name__)


@require_GET
@for_roles(*Role)
def download(request: SignedInRequest, pk: int) -> HttpResponse:
    documents = Document.objects.select_related("revision__report").defer(*snapshot_columns("revision"))
    return _issued(request, get_object_or_404(documents, pk=pk), inline=False)


@require_GET
@for_roles(*STAFF)
@xframe_options_sameorigin
def view_report(request: SignedInRequest, pk: int) -> HttpResponse:
    """The signed report once there is one, and until then the watermarked draft."""
    revision = get_object_or_404(revision_rows().select_related("report"), pk=pk)
    authority = request.GET.get("authority", "")
    if revision.state == Revision.State.ISSUED:
        reports = revision.documents.filter(kind=Document.Kind.REPORT)
        document = get_object_or_404(reports.filter(authority=authority) if authority else reports[:1])
        return _issued(request, document, inline=True)
    try:
        content = workflow.preview(request.user, revision, authority)
    except Refused as refusal:
        return _problem(request, revision, refusal.message, 409)
    except DamagedFile as damage:
        return _damaged(request, revision, damage)
    file_name = Document(revision=revision, kind=Document.Kind.REPORT, authority=authority).file_name
    return file_response(content, PDF, f"draft-{file_name}", inline=True)


@require_GET
@for_roles(*STAFF)
def word_copy(request: SignedInRequest, pk: int) -> HttpResponse:
    revision = get_object_or_404(revision_rows().select_related("report"), pk=pk)
    try:
        file_name, content = workflow.word_copy(request.user, revision, request.GET.get("authority", ""))
    except Refused as refusal:
        return _problem(request, revision, refusal.message, 409)
    except DamagedFile as damage:
        return _damaged(request, revision, damage)
    return file_response(content, word.MEDIA_TYPE, file_name)


def _issued(request: SignedInRequest, document: Document, *, inline: bool) -> HttpResponse:
    try:
        return file_response(workflow.download(request.user, document), PDF, document.file_name, inline=inline)
    except DamagedFile as damage:
        return _damaged(request, document.revision, damage)


def _damaged(request: SignedInRequest, revision: Revision, damage: DamagedFile) -> HttpResponse:
    logger.error("Could not serve a document of %s: %s", revision, damage)
    remedy = f"{damage} Restore it from a backup." if request.user.is_lab_staff else "Please tell the laboratory."
    return _problem(request, revision, f"A stored file is missing or damaged, so nothing was sent. {remedy}", 500)


def _problem(request: SignedInRequest, revision: Revision, cause: str, status: int) -> HttpResponse:
    response = render(request, "reports/pdf_problem.html", {"revision": revision, "cause": cause}, status=status)
    # It may stand in for the PDF in the revision's frame.
    response["Content-Security-Policy"] = CONTENT_SECURITY_POLICY.replace("ancestors 'none'", "ancestors 'self'")
    return response
