"""Uploaded photos and logos. Only pixels that we encoded ourselves are stored, so no metadata or payload survives."""

from io import BytesIO
from typing import IO

from django.conf import settings
from django.http import HttpResponse
from PIL import Image, ImageOps

from rfexposure.errors import Refused
from rfexposure.storage import file_store

MAX_PIXELS = 50_000_000
STORED_SIDE_PX = 1600


def store_image(upload: IO[bytes], field: str) -> str:
    """Check, shrink and store a JPEG, PNG or WebP image. Returns the SHA-256 that it is stored under."""
    content = upload.read(settings.MAX_UPLOAD_BYTES + 1)
    if len(content) > settings.MAX_UPLOAD_BYTES:
        raise Refused(f"The image is larger than {settings.MAX_UPLOAD_BYTES >> 20} MB.", field)
    too_many_pixels = Refused(f"The image has more than {MAX_PIXELS // 1_000_000} megapixels.", field)
    try:
        with Image.open(BytesIO(content), formats=["JPEG", "PNG", "WEBP"]) as image:
            if image.width * image.height > MAX_PIXELS:
                raise too_many_pixels
            encoded = _encode(image)
    except Image.DecompressionBombError:
        raise too_many_pixels from None
    except (OSError, SyntaxError, ValueError):
        raise Refused("This is not a JPEG, PNG or WebP image, or it is damaged.", field) from None
    return file_store.put("images", encoded)


def _encode(image: Image.Image) -> bytes:
    # Drawings and logos stay lossless.
    file_format = "PNG" if image.format == "PNG" else "JPEG"
    image.draft("RGB", (STORED_SIDE_PX, STORED_SIDE_PX))
    upright = ImageOps.exif_transpose(image)
    if upright.mode == "I;16":
        upright = upright.point(lambda level: level / 256)
    upright = upright.convert("RGBA")
    upright.thumbnail((STORED_SIDE_PX, STORED_SIDE_PX))
    on_paper = Image.new("RGB", upright.size, "white")
    on_paper.paste(upright, mask=upright)
    encoded = BytesIO()
    on_paper.save(encoded, file_format, quality=85)
    return encoded.getvalue()


def image_response(sha256: str) -> HttpResponse:
    content = file_store.get("images", sha256)
    return HttpResponse(content, content_type="image/png" if content.startswith(b"\x89PNG") else "image/jpeg")
