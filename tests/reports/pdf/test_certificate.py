import pytest
from msgspec.structs import replace
from PIL import Image

from reports.pdf import read_attachments, render_certificate
from reports.signing import generate_self_issued, load_key, sign
from tests.reports.pdf.geometry import faults
from tests.reports.pdf.reading import pages_of, poppler
from tests.reports.pdf.samples import BLUETOOTH, LAB, RELEASE, device, gateway, snapshot_of, stored


def test_it_is_one_signed_page_with_the_conditions_of_use():
    images = {}
    lab = replace(LAB, logo=stored(Image.new("RGBA", (300, 100), "navy"), images, "PNG"))
    pdf = render_certificate(snapshot_of(gateway(2), lab=lab), RELEASE, images)
    signed = sign(pdf, load_key(generate_self_issued(LAB.name), ""), reason="Issued")
    (page,) = pages_of(signed)
    for fact in ("Headset", "RSS-102", "RF-2026-0042, revision 1", "Pass", "WLAN + Mesh 20 cm", "Digitally signed"):
        assert fact in page
    assert " 300 " in poppler("pdfimages", signed, "-list")
    assert faults(signed) == []
    assert read_attachments(signed) == {}


def test_the_most_and_longest_conditions_still_make_one_page():
    conditions = [{"name": f"{'Worn on a belt ' * 13}{number}", "distance_mm": 300 + number} for number in range(20)]
    pdf = render_certificate(snapshot_of(device(conditions=conditions)), RELEASE, {})
    (page,) = pages_of(pdf)
    assert "31.9 cm" in page
    assert faults(pdf) == []


@pytest.mark.parametrize(("distance_mm", "verdict"), [(5, "evaluation required"), (200, "fail")])
def test_only_a_pass_has_one(distance_mm, verdict):
    snapshot = snapshot_of(device(mode=BLUETOOTH | {"conducted_dbm": 45}, distance_mm=distance_mm))
    with pytest.raises(ValueError, match=verdict):
        render_certificate(snapshot, RELEASE, {})
