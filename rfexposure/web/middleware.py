from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.deprecation import MiddlewareMixin

from rfexposure.storage.file_store import StorageFailure
from rfexposure.web.downloads import PDF

Handler = Callable[[HttpRequest], HttpResponseBase]

_FORM_AROUND_A_FILE_BYTES = 1 << 20
CONTENT_SECURITY_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; frame-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)


def protective_headers(get_response: Handler) -> Handler:
    def add_headers(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        # Browsers' PDF viewers do not start under this policy.
        if response.get("Content-Type") != PDF:
            response.setdefault("Content-Security-Policy", CONTENT_SECURITY_POLICY)
        response.setdefault("Cache-Control", "private, no-store")
        return response

    return add_headers


class StorageFailureMiddleware(MiddlewareMixin):
    """Any page that meets a failing file store names the cause. The API does so in `api.errors`."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        return render(request, "503.html", {"cause": error}, status=503) if isinstance(error, StorageFailure) else None


def request_limits(get_response: Handler) -> Handler:
    """Refuse, before reading it, a request too large for any page, and an address that no database can look up."""

    def check(request: HttpRequest) -> HttpResponseBase:
        length = request.META.get("CONTENT_LENGTH") or "0"
        if str(length).isdecimal() and (excess := _excess(request, int(length))):
            return _refusal(request, 413, excess)
        if "\0" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
            return _refusal(request, 400, "The address holds a null character.")
        return get_response(request)

    return check


def _excess(request: HttpRequest, length: int) -> str:
    """Files wait on disk, so a request that holds some may be larger than one that is read into memory."""
    if request.content_type != "multipart/form-data":
        limit = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        return f"The request is larger than {limit >> 20} MB." if length > limit else ""
    if length <= max(settings.MAX_IMAGE_BYTES, settings.MAX_ATTACHMENT_BYTES) + _FORM_AROUND_A_FILE_BYTES:
        return ""
    return (
        f"The upload is too large. A photo may have {settings.MAX_IMAGE_BYTES >> 20} MB, an attachment "
        f"{settings.MAX_ATTACHMENT_BYTES >> 20} MB, and any other file {settings.MAX_UPLOAD_BYTES >> 20} MB."
    )


def _refusal(request: HttpRequest, status: int, message: str) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": message, "errors": []}, status=status)
    return HttpResponse(render_to_string("400.html", {"cause": message}), status=status)
