"""Uploaded photos and logos. Only pixels that we encoded ourselves are stored, so no metadata or payload survives."""

from io import BytesIO
from threading import Lock
from typing import IO

from django.conf import settings
from django.http import HttpResponse

from rfexposure.errors import Refused
from rfexposure.storage import file_store
from rfexposure.storage.shrinking import MAX_MEGAPIXELS, UnusableImage, shrunk

MAX_PIXELS = MAX_MEGAPIXELS["JPEG"] * 1_000_000
STORED_SIDE_PX = 1600
# So that uploads which arrive together need no more memory than one.
_one_at_a_time = Lock()


def store_image(upload: IO[bytes], field: str) -> str:
    """Check, shrink and store a JPEG, PNG, WebP or HEIC image. Returns the SHA-256 that it is stored under."""
    with _one_at_a_time:
        content = upload.read(settings.MAX_IMAGE_BYTES + 1)
        if len(content) > settings.MAX_IMAGE_BYTES:
            raise Refused(f"The image is larger than {settings.MAX_IMAGE_BYTES >> 20} MB.", field)
        try:
            image, is_png = shrunk(content, STORED_SIDE_PX)
        except UnusableImage as error:
            raise Refused(str(error), field) from None
    encoded = BytesIO()
    # Drawings and logos stay lossless.
    image.save(encoded, "PNG" if is_png else "JPEG", quality=85)
    return file_store.put("images", encoded.getvalue())


def image_response(sha256: str) -> HttpResponse:
    content = file_store.get("images", sha256)
    return HttpResponse(content, content_type="image/png" if content.startswith(b"\x89PNG") else "image/jpeg")
