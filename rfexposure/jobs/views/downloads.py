import logging
from collections.abc import Callable
from typing import TypeVar

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_GET, require_safe

from accounts.models import Role, User
from accounts.permissions import STAFF, SignedInRequest, for_roles
from rfexposure.equipment.attachments.models import Attachment, StoredUpload
from rfexposure.equipment.attachments.uploads import download_response
from rfexposure.equipment.sheets import MEDIA_TYPES, blank_template
from rfexposure.jobs.services import files
from rfexposure.storage.file_store import DamagedFile
from rfexposure.web.downloads import file_response

logger = logging.getLogger(__name__)
File = TypeVar("File", bound=StoredUpload)


@require_GET
@for_roles(*STAFF)
def attachment(request: SignedInRequest, pk: int) -> HttpResponse:
    return _download(request, get_object_or_404(Attachment, pk=pk), files.download_attachment)


@require_GET
@for_roles(*Role)
def shared_file(request: SignedInRequest, pk: int) -> HttpResponse:
    return _download(request, get_object_or_404(files.files_visible_to(request.user), pk=pk), files.download_shared)


@require_safe
@for_roles(*Role)
def template(request: SignedInRequest) -> HttpResponse:
    return file_response(blank_template(), MEDIA_TYPES["xlsx"], "radio-table.xlsx")


def _download(request: SignedInRequest, file: File, read: Callable[[User, File], bytes]) -> HttpResponse:
    try:
        return download_response(read(request.user, file), file)
    except DamagedFile as damage:
        logger.error("Could not serve a file: %s", damage)
        return render(request, "jobs/damaged_file.html", {"file": file, "damage": damage}, status=500)
