import shutil
import subprocess
from io import BytesIO

import docx
import pytest
from msgspec.structs import replace
from PIL import Image

from reports.document import blocks
from reports.document.form import FULL, Mark
from reports.snapshot import Person
from reports.word import render_word
from tests.reports.document.support import described
from tests.reports.pdf.reading import pages_of
from tests.reports.pdf.samples import RELEASE, device, gateway, snapshot_of, stored


def opened(snapshot, release=RELEASE, images=None):
    return docx.Document(BytesIO(render_word(snapshot, release, images or {})))


def test_it_has_the_reports_headings_and_tables_as_words_own():
    snapshot = snapshot_of(gateway(4))
    document, parts = opened(snapshot), described(snapshot, RELEASE)
    headings = [(each.style.name, each.text) for each in document.paragraphs if each.style.name.startswith("Heading")]
    assert headings == [(f"Heading {part.level + 1}", part.title) for part in parts if isinstance(part, blocks.Heading)]
    rows = [[cell.text for cell in row.cells] for table in document.tables for row in table.rows]
    assert ["WLAN channel 0", "5180", "10\u00a0dBm", "1", "100", "2", "11.00", "12.59", "13.00", "19.95"] in rows
    assert len(document.inline_shapes) == sum(isinstance(part, blocks.Chart) for part in parts) == 2


@pytest.mark.parametrize(("release", "notice"), [(RELEASE, RELEASE.verification_url), (None, "must not be filed")])
def test_it_says_on_every_page_that_it_is_not_the_original(release, notice):
    document = opened(snapshot_of(device()), release)
    assert "not the signed original" in document.sections[0].header.paragraphs[0].text
    assert notice in document.paragraphs[0].text


def test_it_has_the_photos_but_no_mark_or_signature():
    images = {}
    photo, mark, signature = (
        stored(Image.new("RGB", (60, 40), colour), images, "PNG") for colour in ("red", "tan", "navy")
    )
    form = replace(FULL, plots=False, marks=(Mark(mark.sha256),))
    snapshot = snapshot_of(device(), photos=(photo,), form=form, evaluated_by=Person("Engineer", "", signature.sha256))
    parts = opened(snapshot, images=images).part.package.image_parts
    assert [part.blob for part in parts] == [images[photo.sha256]]


def test_a_name_stays_text():
    name = '</w:t><b>R&D "深圳"'
    document = opened(snapshot_of(device(eut={"name": name}), remarks="bell\x07"))
    assert {name, "bell[U+0007]"} <= {paragraph.text for paragraph in document.paragraphs}


@pytest.mark.slow
def test_libreoffice_opens_it(tmp_path):
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice is not installed")
    (tmp_path / "copy.docx").write_bytes(render_word(snapshot_of(gateway(2)), RELEASE, {}))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "copy.docx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=180)
    pages = pages_of((tmp_path / "copy.pdf").read_bytes())
    assert all("not the signed original" in page for page in pages)
    assert "End of report" in pages[-1]
