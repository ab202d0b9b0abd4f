"""Decodes an uploaded image to a small one, upright and on white, in bounded memory. Plain Python.

A JPEG is decoded at a fraction of its size. The rest are decoded whole, once, and shrunk a strip at a time.
"""

import math
import struct
import warnings
from collections.abc import Callable
from io import BytesIO

import pi_heif  # type: ignore[import-untyped]
from PIL import ExifTags, Image, ImageFile, JpegImagePlugin, PngImagePlugin, WebPImagePlugin

# Each format's limit is what it can decode in about 500 MB. A sensor's "50 megapixels" are up to 8192 × 6144.
MAX_MEGAPIXELS = {"JPEG": 200, "HEIC": 108, "progressive JPEG": 64, "10-bit HEIC": 50, "PNG": 50, "WebP": 25}
_SENSOR_ALLOWANCE = 1.01
_MAX_SIDE_PX = 65_535
_STRIP_PIXELS = 2_000_000
_TO_UPRIGHT = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}
_DAMAGE = (OSError, SyntaxError, ValueError, EOFError, IndexError, RuntimeError, struct.error)

Size = tuple[int, int]

warnings.filterwarnings("ignore", module="PIL.TiffImagePlugin")


class UnusableImage(Exception):
    """The message names the cause."""


class _Jpeg(JpegImagePlugin.JpegImageFile):
    def _read_dpi_from_exif(self) -> None:
        """Pillow refuses the whole file over a mistyped resolution, which is of no use here."""


def shrunk(content: bytes, side_px: int) -> tuple[Image.Image, bool]:
    """The image within a square of `side_px`, and whether it is a PNG."""
    is_png = content.startswith(b"\x89PNG")
    try:
        if content[4:8] == b"ftyp":
            return _from_heic(content, side_px), False
        # By their classes, because `Image.open` has a limit of its own below a phone's 200 megapixels.
        if is_png:
            image: ImageFile.ImageFile = PngImagePlugin.PngImageFile(BytesIO(content))
            _check_size(image.size, "PNG")
        elif content.startswith(b"RIFF"):
            image = WebPImagePlugin.WebPImageFile(BytesIO(content))
            _check_size(image.size, "WebP")
        else:
            image = _opened_jpeg(content, side_px)
        small = _by_strips(image.size, lambda top, bottom: image.crop((0, top, image.width, bottom)), side_px)
        return _upright(small, image), is_png
    except _DAMAGE:
        raise UnusableImage("This is not a JPEG, PNG or WebP image or a HEIC photo, or it is damaged.") from None


def _check_size(size: Size, kind: str) -> None:
    limit = MAX_MEGAPIXELS[kind]
    if math.prod(size) > limit * 1e6 * _SENSOR_ALLOWANCE:
        raise UnusableImage(f"The image has more than {limit} megapixels, the most for a {kind}. Save a smaller copy.")
    if max(size) > _MAX_SIDE_PX:
        raise UnusableImage(f"The image has a side of more than {_MAX_SIDE_PX:,} pixels. Save a smaller copy.")


def _opened_jpeg(content: bytes, side_px: int) -> _Jpeg:
    source = BytesIO(content)
    image = _Jpeg(source)
    # Opening stops after the first scan's header. If that scan lacks a colour, more follow, as in a progressive file.
    header_length = 8 + 2 * image.layers
    has_one_scan = content.startswith(b"\xff\xda", source.tell() - header_length) and "progressive" not in image.info
    _check_size(image.size, "JPEG" if has_one_scan else "progressive JPEG")
    scale = side_px / max(image.size)
    image.draft("RGB", (math.ceil(image.width * scale), math.ceil(image.height * scale)))
    return image


def _from_heic(content: bytes, side_px: int) -> Image.Image:
    """The decoder turns it upright itself."""
    photo = pi_heif.open_heif(BytesIO(content), convert_hdr_to_8bit=True, remove_stride=False)
    _check_size(photo.size, "HEIC" if photo.info["bit_depth"] <= 8 else "10-bit HEIC")
    pixels = memoryview(photo.data)

    def strip(top: int, bottom: int) -> Image.Image:
        rows = bytes(pixels[top * photo.stride : bottom * photo.stride])
        return Image.frombytes(photo.mode, (photo.size[0], bottom - top), rows, "raw", photo.mode, photo.stride)

    return _by_strips(photo.size, strip, side_px)


def _by_strips(size: Size, strip: Callable[[int, int], Image.Image], side_px: int) -> Image.Image:
    width, height = size
    factor = max(max(size) // side_px, 1)
    strip_height = factor * math.ceil(_STRIP_PIXELS / width / factor)
    small = Image.new("RGB", (math.ceil(width / factor), math.ceil(height / factor)))
    for top in range(0, height, strip_height):
        small.paste(_on_white(strip(top, min(top + strip_height, height))).reduce(factor), (0, top // factor))
    small.thumbnail((side_px, side_px))
    return small


def _on_white(image: Image.Image) -> Image.Image:
    if image.mode == "I;16":
        image = image.point(lambda level: level / 256)
    image = image.convert("RGBA")
    paper = Image.new("RGB", image.size, "white")
    paper.paste(image, mask=image)
    return paper


def _upright(small: Image.Image, original: Image.Image) -> Image.Image:
    try:
        turn = _TO_UPRIGHT.get(original.getexif().get(ExifTags.Base.Orientation, 1))
    except Exception:
        # Cameras and editors write EXIF that is wrong in every way, and the picture is sound all the same.
        turn = None
    return small if turn is None else small.transpose(turn)
