"""What a laboratory's form changes, and what it cannot."""

from datetime import date

import pytest
from msgspec.structs import replace
from PIL import Image

from reports.document import blocks
from reports.document.channels import channels_of
from reports.document.form import BRIEF, FULL, AddedStandard, Mark, Section, Signatory
from reports.document.narrowing import narrowed_declaration
from reports.pdf import render_certificate, render_report
from reports.snapshot import HistoryEntry, Person
from rfexposure.calculation import evaluate, parse_declaration
from tests.reports.document.support import FCC, ISED, WLAN, described, issued, release_of, table_under
from tests.reports.pdf.geometry import faults
from tests.reports.pdf.reading import pages_of, poppler
from tests.reports.pdf.samples import LAB, RELEASE, device, snapshot_of, stored

IDENTIFIED = {
    "name": "Sensor",
    "model": "S1",
    "fcc_id": "2ABCD-S1",
    "ised_id": "12345-S1",
    "pmn": "Sensor",
    "hvin": "S1",
}
MOBILE = device(mode=WLAN, standards=[FCC, ISED], distance_mm=200, eut=IDENTIFIED)


def headings(form, **more):
    parts = described(snapshot_of(MOBILE, form=form, **more), RELEASE)
    return [part.title for part in parts if isinstance(part, blocks.Heading) and part.level == 0]


@pytest.mark.parametrize("paper_size", ["A4", "Letter"])
@pytest.mark.parametrize("distance_mm", [50, 200])
def test_the_brief_form_puts_one_radio_on_two_pages(paper_size, distance_mm):
    declaration = MOBILE | {"conditions": [{"name": "Normal use", "distance_mm": distance_mm}]}
    snapshot = snapshot_of(declaration, form=BRIEF, lab=replace(LAB, paper_size=paper_size))
    pdf = render_report(snapshot, release_of(snapshot), {})
    first, second = pages_of(pdf)
    assert "Overall result: Pass" in first
    for required in ("Decision rule.", "Deviations from the method: none.", "CNR-102", "End of report"):
        assert required in second
    assert faults(pdf) == []


def test_sections_are_renamed_reordered_dropped_and_added():
    own = Section("text", "Uncertainty", "None is added.")
    middle = [section for section in BRIEF.sections if section.key not in ("conclusion", "results")]
    form = replace(FULL, sections=(Section("conclusion", "Findings"), own, *middle, Section("results", "Calculation")))
    assert headings(form) == [
        *("Findings", "Uncertainty", "Laboratory", "Client and equipment", "Standards and references"),
        *("Exposure conditions", "Declared radios"),
        *("Calculation: FCC 47 CFR 1.1307(b)(3)", "Calculation: ISED RSS-102 Issue 6"),
    ]


def test_a_later_revision_says_what_changed_on_any_form():
    history = (HistoryEntry(1, date(2026, 1, 9), "", "Engineer"),)
    assert "Revision history" not in headings(BRIEF)
    assert "Revision history" in headings(BRIEF, revision_number=2, history=history)


@pytest.mark.parametrize(("style", "labels"), [("1", "1 2"), ("00", "00 01"), ("V01", "V01 V02"), ("A1", "A1 A2")])
def test_revisions_are_numbered_in_the_forms_style(style, labels):
    first, second = labels.split()
    history = (HistoryEntry(1, date(2026, 1, 9), "", "Engineer"),)
    text = issued(device(), form=replace(FULL, revision_style=style), revision_number=2, history=history)
    assert f"RF-2026-0042, revision {second}, which replaces revision {first}" in text


def test_the_forms_words_are_used_but_the_rule_applied_is_still_said():
    added = (AddedStandard("WI-7", "Exposure procedure"), AddedStandard("RSS-Gen", authority="ISED"))
    text = issued(device(), form=replace(FULL, pass_word="Complies", decision_rule="ILAC-G8.", added_standards=added))
    assert "Pass" not in text
    assert "Overall result Complies" in text
    assert "ILAC-G8. Figures are compared with their limits as calculated" in text
    assert "WI-7 Exposure procedure" in text
    assert "RSS-Gen" not in text


def test_plots_and_whole_tables_are_the_forms_choice():
    def parts(**choices):
        return described(snapshot_of(MOBILE, form=replace(FULL, **choices)), RELEASE)

    assert [sum(isinstance(part, blocks.Chart) for part in parts(plots=plots)) for plots in (True, False)] == [2, 0]
    assert "(extract)" in issued(MOBILE)
    for form in (FULL, BRIEF):
        whole = issued(MOBILE, form=replace(form, whole_tables=True))
        assert "(extract)" not in whole
        assert "4.49/" in whole


def test_channel_rows_have_the_figures_of_each_channel_alone():
    declaration = device(mode=WLAN, distance_mm=50)
    snapshot = snapshot_of(declaration)
    channels = channels_of(parse_declaration(declaration), snapshot.result, evaluate)
    whole, *lines = table_under("Results", replace(snapshot, channels=channels))
    assert [line["Frequency (MHz)"] for line in lines] == ["2412", "2437", "2462"]
    (middle,) = table_under("Results", snapshot_of(device(mode=WLAN | {"frequency_mhz": 2437}, distance_mm=50)))
    assert lines[1]["Threshold (mW)"] == middle["Threshold (mW)"] != whole["Threshold (mW)"]


@pytest.mark.parametrize("base", [FULL, BRIEF], ids=["full", "brief"])
def test_the_longest_texts_four_marks_and_four_signatures_fit(base):
    images = {}
    marks = tuple(Mark(stored(Image.new("RGB", (90 + n, 90)), images, "PNG").sha256, "Cert 1234.01") for n in range(4))
    signature = stored(Image.new("RGB", (300, 80), "navy"), images, "PNG").sha256
    form = replace(
        base,
        number="QF-12",
        version="3",
        header="Header " * 17,
        footer="A long footer. " * 20,
        marks=marks,
        signatories=tuple(Signatory(f"Role {n}", "approver" if n else "evaluator") for n in range(4)),
    )
    lab = replace(LAB, logo=stored(Image.new("RGB", (400, 100), "teal"), images, "PNG"))
    snapshot = snapshot_of(MOBILE, form=form, lab=lab, evaluated_by=Person("Engineer", "", signature))
    for render in (render_report, render_certificate):
        pdf = render(snapshot, RELEASE, images)
        for page in pages_of(pdf):
            assert all(text.strip() in page for text in (form.header, form.footer, "Form QF-12, version 3"))
        assert "Role 3" in pages_of(pdf)[0]
        assert len(poppler("pdfimages", pdf, "-list", "-l", "1").splitlines()) == 2 + 6
        assert faults(pdf) == []


def test_a_report_outside_the_accredited_scope_has_no_mark_and_says_so():
    snapshot = snapshot_of(device(), form=replace(FULL, marks=(Mark("absent"),)), outside_scope=True)
    for render in (render_report, render_certificate):
        pages = pages_of(render(snapshot, RELEASE, {}))
        assert FULL.outside_scope_statement in pages[0]
        assert "XX0001" not in " ".join(pages)


@pytest.mark.parametrize(
    ("authority", "foreign"),
    [("FCC", ("ISED", "RSS", "12345", "PMN", "Canada")), ("ISED", ("FCC", "CFR", "2ABCD", "KDB"))],
)
def test_one_authoritys_report_has_nothing_of_the_others(authority, foreign):
    text = issued(narrowed_declaration(MOBILE, authority), authority=authority)
    assert f"RF-2026-0042-{authority}, revision 1" in text
    assert [word for word in foreign if word in text] == []
