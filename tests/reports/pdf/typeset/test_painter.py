"""The files are written without a PDF library, so two readers that share no code with ours check them."""

import pytest
from msgspec.structs import replace
from PIL import Image

from reports.document.form import BRIEF, FULL
from reports.pdf import render_certificate, render_report
from reports.pdf.typeset.fonts import BOLD, ITALIC, REGULAR, USUAL
from reports.signing import generate_self_issued, load_key, sign
from tests.reports.pdf.reading import complaints, text_of
from tests.reports.pdf.samples import LAB, RELEASE, gateway, snapshot_of, stored

MANY_IDEOGRAPHS = "".join(map(chr, range(0x4E00, 0x4E00 + 500)))


def test_every_typeface_has_the_usual_characters_in_its_first_font():
    for typeface in (REGULAR, BOLD, ITALIC):
        assert set(map(typeface.font_for, USUAL)) == {typeface.font_for("a")}


@pytest.mark.parametrize("form", [FULL, BRIEF], ids=["full", "brief"])
def test_every_kind_of_page_is_well_formed(form, tmp_path):
    images = {}
    kinds = (("RGB", "JPEG"), ("L", "JPEG"), ("RGBA", "PNG"))
    photos = tuple(stored(Image.new(mode, (80, 60), "grey"), images, file_format) for mode, file_format in kinds)
    declaration = gateway(2) | {"eut": {"name": "耳机 (a\\b) 헤드셋 Жук", "description": MANY_IDEOGRAPHS}}
    declaration["conditions"][0]["name"] = "耳机 )("
    snapshot = snapshot_of(declaration, form=form, photos=photos, lab=replace(LAB, name="实验室", logo=photos[2]))
    report, key = render_report(snapshot, RELEASE, images), load_key(generate_self_issued("实验室"), "")
    signed = [sign(pdf, key, reason="Issued") for pdf in (report, render_certificate(snapshot, RELEASE, images))]
    for pdf in (report, render_report(snapshot, None, images), *signed):
        assert complaints(pdf, tmp_path) == []
    assert MANY_IDEOGRAPHS[-30:] in text_of(report).replace(" ", "")


@pytest.mark.slow
def test_the_largest_report_is_well_formed(tmp_path):
    assert complaints(render_report(snapshot_of(gateway(5000)), RELEASE, {}), tmp_path) == []


def test_the_check_notices_a_damaged_file(tmp_path):
    pdf = render_certificate(snapshot_of(gateway(2)), RELEASE, {})
    assert complaints(pdf.replace(b"endobj\n", b"endobj\n ", 3), tmp_path) != []
