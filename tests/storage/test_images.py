"""The HEIC samples were made with pillow-heif. Like `picture`, each is blue with a red upper left quarter."""

import random
import struct
import subprocess
import sys
from io import BytesIO
from pathlib import Path

import pytest
from PIL import Image, ImageOps

from rfexposure.errors import Refused
from rfexposure.storage import file_store
from rfexposure.storage.images import store_image

SAMPLES = Path(__file__).with_name("samples")
ORIENTATION, MAKE, X_RESOLUTION, EXIF_IFD = 0x0112, 0x010F, 0x011A, 0x8769
ASCII, SHORT, LONG, RATIONAL, FLOAT = 2, 3, 4, 5, 11


def picture(size=(240, 160), file_format="JPEG", mode="RGB", **options):
    image = Image.new("RGB", size, "blue")
    image.paste("red", (0, 0, size[0] // 2, size[1] // 2))
    content = BytesIO()
    (image if mode == "RGB" else image.convert(mode)).save(content, file_format, **options)
    return content.getvalue()


def stored(content):
    return Image.open(BytesIO(file_store.get("images", store_image(BytesIO(content), "file"))))


def red_corner(image):
    corners = {"upper left": (1, 1), "upper right": (3, 1), "lower left": (1, 3), "lower right": (3, 3)}
    colours = {name: image.getpixel((image.width * x // 4, image.height * y // 4)) for name, (x, y) in corners.items()}
    (corner,) = (name for name, (red, _, blue) in colours.items() if red > blue)
    return corner


def exif(*entries):
    """Each entry is a tag, a type, a count and four bytes, as written."""
    table = b"".join(struct.pack("<HHI4s", *entry) for entry in entries)
    return b"Exif\0\0II*\0" + struct.pack("<IH", 8, len(entries)) + table + bytes(4)


def claiming(size, content):
    """A JPEG whose header names another size."""
    return content.replace(struct.pack(">BHH", 8, 160, 240), struct.pack(">BHH", 8, size[1], size[0]), 1)


def test_a_phones_50_megapixel_photo_of_more_than_10_mb():
    # A motion photo carries its video after the picture.
    image = stored(picture((8160, 6144)) + bytes(20 << 20))
    assert (image.format, image.size, red_corner(image)) == ("JPEG", (1600, 1205), "upper left")


def test_a_heic_photo_is_turned_upright_once():
    image = stored((SAMPLES / "turned.heic").read_bytes())
    assert (image.format, image.size, red_corner(image)) == ("JPEG", (160, 240), "upper right")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("content", "most_mb"),
    [
        (lambda: picture((16320, 12240)), 150),
        (lambda: picture((9248, 6936), progressive=True, subsampling=0), 500),
        (lambda: picture((8192, 6144), "PNG", "RGBA", compress_level=1), 300),
        (lambda: picture((5760, 4320), "WEBP", method=0), 500),
        ((SAMPLES / "50-megapixels.heic").read_bytes, 300),
    ],
    ids=["JPEG", "progressive JPEG", "PNG", "WebP", "HEIC"],
)
def test_the_largest_images_are_decoded_in_bounded_memory(content, most_mb):
    script = """
import pathlib, re, sys
from rfexposure.storage.shrinking import shrunk
image, _ = shrunk(sys.stdin.buffer.read(), 1600)
print(image.width, re.search(r"VmHWM:\\s*(\\d+)", pathlib.Path("/proc/self/status").read_text())[1])
"""
    if not Path("/proc/self/status").exists():
        pytest.skip("Peak memory is read from /proc")
    width, peak_kb = map(int, subprocess.check_output([sys.executable, "-c", script], input=content()).split())
    assert width == 1600
    assert peak_kb < most_mb * 1024


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize("file_format", ["JPEG", "PNG", "WEBP"])
def test_every_orientation_is_followed(file_format, orientation):
    content = picture(file_format=file_format, exif=exif((ORIENTATION, SHORT, 1, struct.pack("<I", orientation))))
    image, expected = stored(content), ImageOps.exif_transpose(Image.open(BytesIO(content)))
    assert (image.size, red_corner(image)) == (expected.size, red_corner(expected))
    assert not image.getexif()


@pytest.mark.parametrize(
    "mistyped",
    [
        (X_RESOLUTION, ASCII, 3, b"72\0"),
        (MAKE, FLOAT, 1, struct.pack("<f", 1.5)),
        (MAKE, RATIONAL, 1, struct.pack("<I", 8)),
        (EXIF_IFD, ASCII, 2, b"x\0"),
        (EXIF_IFD, LONG, 1, b"\xff\xff\xff\xff"),
    ],
)
def test_a_mistyped_exif_tag_harms_neither_the_photo_nor_its_orientation(mistyped):
    image = stored(picture(exif=exif((ORIENTATION, SHORT, 1, b"\6"), mistyped)))
    assert (image.size, red_corner(image)) == ((160, 240), "upper right")


@pytest.mark.filterwarnings("ignore:::PIL.TiffImagePlugin")
@pytest.mark.parametrize("file_format", ["JPEG", "PNG", "WEBP"])
def test_a_photo_is_taken_whatever_its_exif_holds(file_format):
    chance, tags = random.Random(1), (ORIENTATION, MAKE, X_RESOLUTION, 0x0128, EXIF_IFD)
    for _ in range(60):
        entries = [(tag, chance.randrange(14), chance.randrange(3), bytes([chance.randrange(40)])) for tag in tags]
        written = exif(*entries)[: chance.choice([9, 17, 30, 100, 100, 100])]
        assert sorted(stored(picture((24, 16), file_format, exif=written)).size) == [16, 24]


def test_a_tall_drawing_is_shrunk_without_seams_and_its_clear_parts_become_white():
    content = BytesIO()
    Image.new("RGBA", (1001, 4801), (0, 0, 0, 0)).save(content, "PNG")
    image = stored(content.getvalue())
    assert (image.format, image.height, image.getcolors()) == ("PNG", 1600, [(image.width * 1600, (255, 255, 255))])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: claiming((20000, 12000), picture()), "more than 200 megapixels"),
        (lambda: claiming((12000, 9000), picture(progressive=True)), "64 megapixels, the most for a progressive JPEG"),
        (lambda: picture((70000, 1), "PNG"), "a side of more than 65,535 pixels"),
        (lambda: (SAMPLES / "turned.heic").read_bytes()[:-60], "damaged"),
        (lambda: b"\0\0\0\x18ftypisom" + bytes(100), "not a JPEG, PNG or WebP image or a HEIC photo"),
        (lambda: picture(file_format="GIF"), "not a JPEG"),
        (lambda: b"", "not a JPEG"),
        (lambda: bytes(51 << 20), "larger than 50 MB"),
    ],
)
def test_an_unusable_image_is_refused_with_its_cause(content, cause):
    with pytest.raises(Refused, match=cause):
        stored(content())


@pytest.mark.parametrize("file_format", ["JPEG", "PNG", "WEBP", "HEIC"])
def test_a_damaged_file_is_read_or_refused(file_format):
    chance = random.Random(1)
    sound = (SAMPLES / "turned.heic").read_bytes() if file_format == "HEIC" else picture((24, 16), file_format)
    refusals = 0
    for _ in range(60):
        content = bytearray(sound[: chance.choice([len(sound), chance.randrange(1, len(sound))])])
        content[chance.randrange(len(content))] ^= 1 << chance.randrange(8)
        try:
            stored(content)
        except Refused:
            refusals += 1
    assert refusals > 10
