import json
import random
import re
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from io import BytesIO

import pytest
from msgspec.structs import replace
from PIL import Image
from pypdf import PdfReader

from reports.pdf import read_attachments, render_report
from reports.pdf.job import Job
from reports.pdf.typeset.flow import Flow
from reports.signing import generate_self_issued, load_key, sign, verify
from reports.snapshot import Customer, HistoryEntry, Person
from rfexposure.calculation.output import display
from rfexposure.calculation.output.result import Result
from tests.reports.pdf.geometry import faults
from tests.reports.pdf.reading import pages_of, poppler, text_of
from tests.reports.pdf.samples import BLUETOOTH, LAB, RELEASE, device, gateway, snapshot_of, stored

ISED = ("ised-rss102-6",)
QUIET = BLUETOOTH | {"conducted_dbm": -5}


def report(declaration, **more):
    return render_report(snapshot_of(declaration, **more), RELEASE, {})


@pytest.fixture(scope="module")
def headset():
    return report(device())


@pytest.fixture(scope="module")
def long_snapshot():
    return snapshot_of(gateway(200))


@pytest.fixture(scope="module")
def long_report(long_snapshot):
    return render_report(long_snapshot, RELEASE, {})


def test_a_one_radio_report_is_short_and_has_its_figures(headset):
    text = text_of(headset)
    assert len(pages_of(headset)) <= 6
    assert "FHSS 2440 ERP 3.69 2.339 2.753 0.850 Pass" in text
    assert "47 CFR 1.1307(b)(3)(i)(B)" in text
    assert "Deviations from the method: none." in text
    assert "End of report" in pages_of(headset)[-1]
    assert faults(headset) == []


def test_it_prints_only_what_applies(headset):
    text = text_of(headset)
    for absent in ("RSS-102", "Annex", "Reference documents", "Transmitting together", "MPE-based", "†", "DRAFT"):
        assert absent not in text


def test_the_cover_says_who_what_and_when(headset):
    cover = pages_of(headset)[0]
    for fact in ("Example Devices Ltd", "2ABCD-HX1", "Pass", "2026-03-02", "2026-03-05", "Technical manager"):
        assert fact in cover
    links = [note.get_object()["/A"]["/URI"] for note in PdfReader(BytesIO(headset)).pages[0]["/Annots"]]
    assert set(links) == {RELEASE.verification_url}


def test_every_page_is_identified(long_report):
    pages = pages_of(long_report)
    for number, page in enumerate(pages, 1):
        for fact in (f"Page {number} of {len(pages)}", "RF-2026-0042, revision 1", "2ABCD-HX1", LAB.name):
            assert fact in page


def test_every_mode_and_sum_has_the_figures_of_the_result(long_snapshot, long_report):
    text = text_of(long_report)
    for assessment in long_snapshot.result.assessments:
        for row in assessment.rows:
            check = row.check
            value, limit = (f"{re.escape(figure)}( {check.unit})?" for figure in display.value_and_limit(check))
            start = f"{row.mode} {display.frequency(row.frequency_mhz, '')} "
            line = rf"{start}[^.]*{check.quantity} {display.dbm(check.value, '')} (\S+ )?{value} {limit} "
            assert re.search(rf"{line}{display.ratio(row.ratio)} \S+ Pass", text)
        (group,) = assessment.simultaneous
        assert display.comparison(group.sum) in text
        assert all(display.number(term.value) in text for term in group.sum.terms)
    assert faults(long_report) == []


def test_a_table_repeats_its_header_and_its_radio(long_report):
    continued = [page for page in pages_of(long_report) if len(re.findall(r"WLAN channel \d+", page)) > 20]
    assert len(continued) >= 6
    assert all(re.search(r"Mode .*\(MHz\).* WLAN .*WLAN channel", page) for page in continued)


def test_contents_and_bookmarks_lead_to_their_headings(long_report):
    reader, pages = PdfReader(BytesIO(long_report)), pages_of(long_report)
    bookmarks = [mark for item in reader.outline for mark in (item if isinstance(item, list) else [item])]
    listed = [mark for mark in bookmarks if mark.title not in ("Cover", "Contents")]
    assert len(listed) >= 14
    for mark in listed:
        index = reader.get_destination_page_number(mark)
        assert mark.title in pages[index]
        assert f"{mark.title} {index + 1} " in pages[1]


def test_a_draft_is_watermarked_on_every_page_and_has_no_approval():
    draft = render_report(snapshot_of(device()), None, {})
    assert all("DRAFT" in page.extract_text() for page in PdfReader(BytesIO(draft)).pages)
    assert "Not yet approved" in pages_of(draft)[0]
    assert "Verify" not in text_of(draft)


def test_a_signed_report_holds_its_data_and_all_its_fonts():
    snapshot, key = snapshot_of(device(eut={"name": "耳机 ⁻"})), load_key(generate_self_issued("实验室"), "")
    signed = sign(render_report(snapshot, RELEASE, {}), key, reason="Issued")
    verify(signed, [key.certificate_der])
    attachments = read_attachments(signed)
    assert json.loads(attachments["declaration.json"]) == snapshot.declaration
    assert Result.from_json(attachments["result.json"]) == snapshot.result
    assert set(PdfReader(BytesIO(signed)).attachments) == {"declaration.json", "result.json"}
    fonts = poppler("pdffonts", signed).splitlines()[2:]
    assert fonts
    assert all("yes yes yes" in font for font in fonts)
    assert faults(signed) == []


def test_attachments_of_something_else_are_refused():
    with pytest.raises(ValueError, match="not a PDF"):
        read_attachments(b"a spreadsheet")


def test_a_later_revision_names_the_one_it_replaces():
    first = HistoryEntry(1, date(2026, 1, 9), "First issue", "Engineer", withdrawn=True)
    change = "Bluetooth antenna gain: 2.2 → 2.0 dBi"
    text = text_of(report(device(), revision_number=2, reason="New antenna", changes=(change,), history=(first,)))
    assert "This revision replaces revision 1 of report RF-2026-0042" in text
    assert change in text
    assert "1 (withdrawn)" in text


def test_an_ised_report_has_french_and_the_annex():
    text = text_of(report(device(mode=QUIET, standards=ISED, distance_mm=10)))
    assert "au moins 10 mm entre l’antenne et votre corps" in text
    assert "Exemption relied on: SAR exemption" in text
    assert "Signature Date" in text


def test_an_unverified_figure_is_marked_and_never_called_verified():
    snapshot = snapshot_of(device(mode=QUIET, standards=ISED))
    release = replace(RELEASE, confirmed_table_ids=snapshot.result.unverified_tables)
    unconfirmed, confirmed = (text_of(render_report(snapshot, each, {})) for each in (RELEASE, release))
    assert "SAR exemption †" in unconfirmed
    assert "†" not in confirmed
    assert "A reviewer of the laboratory confirmed" in confirmed
    assert "A reviewer of the laboratory confirmed" not in unconfirmed
    assert "has not been checked against the regulator's text" in unconfirmed
    assert not re.search(r"\bverified", confirmed + unconfirmed)


def test_an_open_verdict_says_what_to_measure_and_offers_no_declaration():
    snapshot = snapshot_of(device(mode=BLUETOOTH | {"conducted_dbm": 20}, standards=ISED))
    text = text_of(render_report(snapshot, RELEASE, {}))
    assert snapshot.result.assessments[0].rows[0].measurement_needed in text
    assert "I declare" not in text
    assert "user manual" not in text


def test_a_failure_is_stated_plainly():
    pages = pages_of(report(device(mode=BLUETOOTH | {"conducted_dbm": 45}, distance_mm=200)))
    assert "Overall result Fail" in pages[0]
    assert "Fail. The equipment does not meet" in " ".join(pages)


@pytest.mark.parametrize("name", ["<b>R&D</b> (a\\b) \\frac{1}{2}", "深圳无线科技", "주식회사", "Łódź Việt Ωμέγα Жук"])
def test_a_name_stays_text(name):
    radios = [{"name": name, "modes": [BLUETOOTH | {"name": name}]}]
    text = text_of(report(device(eut={"name": name}, radios=radios), client=Customer(name)))
    assert f"Worked calculation: {name}, {name}".replace(" ", "") in text.replace(" ", "")


@pytest.mark.parametrize("paper_size", ["A4", "Letter"])
@pytest.mark.parametrize("word", ["W", "long name ", "無線"])
def test_the_longest_names_fit(word, paper_size):
    def name(suffix, length=200):
        return (word * length)[: length - 1] + suffix

    essay = name("e", 5000)
    declaration = device(
        eut={"name": name("n"), "model": name("m"), "fcc_id": name("f"), "description": essay},
        standards=("fcc-1.1307", *ISED),
        conditions=[{"name": name("c"), "distance_mm": 200, "usage": essay}],
        radios=[{"name": name(radio), "modes": [BLUETOOTH | {"name": name("o")}]} for radio in "ab"],
        simultaneous=[[name("a"), name("b")]],
        references=[{"type": name("t"), "number": name("r"), "issuer": name("i")}],
    )
    who = Person(name("p"), name("j"))
    lab = replace(LAB, name=name("l"), paper_size=paper_size, general_conditions=essay)
    snapshot = snapshot_of(declaration, lab=lab, client=Customer(name("k"), essay), evaluated_by=who, reason=essay)
    pdf = render_report(replace(snapshot, report_number=name("#")), replace(RELEASE, approved_by=who), {})
    assert faults(pdf) == []
    assert name("n").replace(" ", "") in pages_of(pdf)[0].replace(" ", "")
    assert round(PdfReader(BytesIO(pdf)).pages[0].mediabox.width) == {"A4": 595, "Letter": 612}[paper_size]


def test_twelve_large_photos_fit_a_filing():
    images = {}
    noise = Image.frombytes("RGB", (1600, 1200), random.Random(1).randbytes(1600 * 1200 * 3))
    photo = stored(noise, images, "JPEG", quality=95)
    photos = tuple(replace(photo, caption=f"View {number}") for number in range(12))
    pdf = render_report(snapshot_of(device(), photos=photos), RELEASE, images)
    assert len(pdf) < 4_000_000
    assert len(poppler("pdfimages", pdf, "-list").splitlines()) == 2 + 12
    assert "Figure 12. View 11" in text_of(pdf)


def test_threads_do_not_disturb_each_other():
    snapshots = [snapshot_of(device(eut={"name": name})) for name in ("耳机", "Écouteur", "헤드셋", "Наушники")]

    def content(snapshot):
        pages = PdfReader(BytesIO(render_report(snapshot, RELEASE, {}))).pages
        fonts = pages[0]["/Resources"]["/Font"].values()
        files = [font.get_object()["/FontDescriptor"]["/FontFile2"].get_data() for font in fonts]
        return files, [page.get_contents().get_data() for page in pages]

    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(content, snapshots * 3)) == list(map(content, snapshots)) * 3


def test_a_drafts_dagger_is_explained_even_when_the_verdict_does_not_rest_on_it():
    cellular = {"name": "Band 2", "frequency_mhz": [1850, 1910], "conducted_dbm": 23, "gain_dbi": 1}
    text = text_of(render_report(snapshot_of(device(mode=cellular, distance_mm=200)), None, {}))
    assert "Overall result Pass The" in text
    assert "Parts 22, 24, 27, 90 and 96 †" in text
    assert "† Marks figures" in text


def test_the_manual_keeps_the_greatest_distance_of_any_antenna():
    declaration = gateway(2)
    declaration["conditions"][0]["radio_distances_mm"] = {"Mesh": 350}
    assert "with at least 35 cm between the antenna and your body" in text_of(report(declaration))


def test_measurements_chains_and_gain_caps_are_printed():
    wlan = {"name": "MIMO", "frequency_mhz": 5180, "conducted_dbm": 6, "antenna_size_mm": 40}
    charger = {"name": "Charging", "frequency_mhz": 0.12, "measured_e_v_m": 5, "measured_h_a_m": 0.4}
    modes = {
        "LTE": {"name": "Band 12", "frequency_mhz": [699, 716], "conducted_dbm": 23, "gain_dbi": 1, "measured_dbm": 22},
        "WLAN": wlan | {"chain_gains_dbi": [1.41, 1.41, 1.41, 0.86], "correlated": True},
        "Coil": charger,
    }
    radios = [{"name": name, "modes": [mode]} for name, mode in modes.items()]
    standards = ("fcc-kdb447498-v06", *ISED)
    pdf = report(device(radios=radios, standards=standards, distance_mm=250, simultaneous=[list(modes)]))
    text = text_of(pdf)
    for fact in ("7.30 (chains)", "3 W ERP", "23.00 22", "Charging 0.12 5 0.4", "Nerve stimulation", "Far field"):
        assert fact in text
    assert faults(pdf) == []


def test_a_program_can_still_set_a_section_by_its_first_name():
    from reports.pdf.sections import close, summary

    flow, job = Flow(495), Job(snapshot_of(device()), RELEASE, {})
    summary.summary(flow, job)
    close.abbreviations(flow, Flow(495))
    assert {"Summary", "0.850", "Specific absorption rate"} <= set(flow.texts())
