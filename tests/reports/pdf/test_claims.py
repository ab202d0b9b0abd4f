"""No sentence claims more than the result supports, and every figure can be followed from the page."""

from datetime import date

import pytest

from reports.pdf import render_certificate, render_report
from reports.snapshot import HistoryEntry
from tests.reports.pdf.geometry import faults
from tests.reports.pdf.reading import pages_of, text_of
from tests.reports.pdf.samples import BLUETOOTH, RELEASE, device, gateway, passed_by_omission, snapshot_of

FCC, V06, ISED = "fcc-1.1307", "fcc-kdb447498-v06", "ised-rss102-6"
QUIET = BLUETOOTH | {"conducted_dbm": -8}
COIL = {"name": "Qi", "frequency_mhz": 0.13, "conducted_mw": 0.5, "gain_dbi": 0}


def pages(declaration, **more):
    pdf = render_report(snapshot_of(declaration, **more), RELEASE, {})
    assert faults(pdf) == []
    return pages_of(pdf)


def text(declaration, **more):
    return " ".join(pages(declaration, **more))


def certificate(declaration):
    return text_of(render_certificate(snapshot_of(declaration), RELEASE, {}))


def radios(**modes):
    return [{"name": name, "modes": [mode]} for name, mode in modes.items()]


def test_an_evaluation_left_out_over_its_limit_is_on_every_page_with_a_verdict():
    snapshot = passed_by_omission()
    pdf = render_report(snapshot, RELEASE, {})
    assert faults(pdf) == []
    cover, summary, *rest, annex = pages_of(pdf)
    body = " ".join(rest)
    for page in (cover, summary, body, annex, text_of(render_certificate(snapshot, RELEASE, {}))):
        assert "leaves out an evaluation that is over its limit" in page
        assert "meets the RF exposure" not in page
    assert "Overall result Pass, with reservation" in cover
    assert "Measured SAR: 2 > 1.6 W/kg. Deviations" in summary
    assert "chose to use: SAR exemption." in body
    assert "complies" not in body
    assert "I declare" not in annex


def test_a_failure_that_a_choice_of_methods_could_not_hide_has_no_reservation():
    report = text(device(mode=QUIET | {"measured_sar_w_kg": 2}, standards=[ISED], methods={ISED: ["sar-exemption"]}))
    assert "Overall result Fail" in report
    assert "leaves out" not in report


def test_radios_that_nobody_grouped_pass_with_a_reservation():
    declaration = device(radios=radios(A=QUIET, B=QUIET), standards=[ISED])
    cover, summary, *rest, annex = pages(declaration)
    for page in (cover, summary, " ".join(rest), annex, certificate(declaration)):
        assert "Simultaneous transmission is not assessed" in page
    assert "Pass, with reservation" in certificate(declaration)
    assert "only while one of its radios transmits" in " ".join(rest)
    assert "reservation" not in text(declaration | {"simultaneous": []}).lower()


def test_a_group_of_one_does_not_read_as_transmitting_together():
    declaration = device(radios=radios(A=QUIET, B=QUIET), simultaneous=[["A"]])
    assert "A alone" in certificate(declaration)
    assert "Pass, with reservation" in certificate(declaration)
    assert "only while one of its radios transmits" in text(declaration)


def test_each_statement_for_the_manual_carries_its_condition():
    conditions = [{"name": "Pairing", "distance_mm": 0, "simultaneous": []}, {"name": "Riding", "distance_mm": 15}]
    together = {"radios": radios(A=QUIET, B=QUIET), "simultaneous": [["A", "B"]]}
    report = text(device(standards=[ISED], conditions=conditions, **together))
    assert "For the use “Pairing”: This equipment" in report
    assert "contact with the body. This holds only while one of its radios transmits at a time. For the use" in report
    assert "Pour l’usage n° 2 : Cet appareil" in report
    assert "1 is “Pairing”; 2 is “Riding”" in report
    assert report.count("un seul de ses émetteurs") == 1


def test_a_radio_at_its_own_distance_is_named_wherever_the_distance_is():
    declaration = gateway(2)
    declaration["conditions"][0]["radio_distances_mm"] = {"Mesh": 900}
    _, summary, *rest, annex = pages(declaration)
    assert "Normal use, at 20 cm (Mesh at 90 cm)" in summary
    assert "Declared distances, 20 cm to 90 cm" in " ".join(rest)
    assert "the separation to keep is 90 cm, the greatest distance of any radio" in " ".join(rest)
    assert "Separation to keep: 90 cm" in annex


def test_a_separation_set_by_the_far_field_is_explained():
    declaration = device(mode=BLUETOOTH | {"antenna_size_mm": 300}, distance_mm=200)
    assert "the separation to keep is 146.6 cm, where the far field begins" in text(declaration)
    assert "146.6 cm" in certificate(declaration)


@pytest.mark.parametrize(("gain_dbi", "over"), [(8, False), (9, True)])
def test_a_gain_above_the_rule_part_is_pointed_out(gain_dbi, over):
    mode = {"name": "Band 2", "frequency_mhz": [1850, 1910], "conducted_dbm": 25, "gain_dbi": gain_dbi}
    report = text(device(mode=mode, distance_mm=400))
    assert ("Band 2: the declared gain is above what the cellular rule part allows" in report) == over


def test_nerve_stimulation_is_among_the_worst_cases():
    mode = COIL | {"coil_turns": 10, "coil_current_a": 1, "coil_size_mm": 40}
    _, summary, *_, annex = pages(device(mode=mode, standards=[ISED]))
    assert "Nerve-stimulation exemption † 0.870" in summary
    assert "10 A·turns 11.49 A·turns 0.870 Met" in annex


def test_an_open_verdict_is_explained_and_its_measurement_named_once():
    report = text(device(radios=radios(Coil=COIL, Radar=QUIET | {"frequency_mhz": 60_000}), standards=[ISED]))
    assert "Where evaluation is required despite a ratio of at most 1" in report
    assert "Why no method applies: Radar, FHSS SAR exemption Does not apply." in report
    assert report.count("measure the peak E and H fields") == 1
    assert "No measured" not in report


@pytest.mark.parametrize(("frequency_mhz", "distance_mm", "case"), [(2440, 5, "a"), (2440, 60, "b"), (13.56, 5, "c")])
def test_only_the_case_of_the_exclusion_that_is_used_is_printed(frequency_mhz, distance_mm, case):
    report = text(device(mode=BLUETOOTH | {"frequency_mhz": frequency_mhz}, standards=[V06], distance_mm=distance_mm))
    assert [letter for letter in "abc" if f"Case {letter}) holds" in report] == [case]
    assert "EIRP" not in report[report.index("Worked calculation") : report.index("Comparison")]


def test_an_implant_is_not_given_the_table_of_portables():
    conditions = [{"name": "Implanted", "distance_mm": 0, "body_region": "implant"}]
    report = text(device(mode=QUIET, standards=[ISED], conditions=conditions))
    assert "An implant is exempt" in report
    assert "interpolated" not in report


def test_the_sum_that_leads_to_the_pairwise_test_is_described():
    sar = {"name": "Data", "frequency_mhz": [2412, 2462]}
    report = text(
        device(
            standards=[V06],
            radios=radios(A=sar | {"measured_sar_w_kg": 1.2}, B=sar | {"measured_sar_w_kg": 0.7}),
            simultaneous=[["A", "B"]],
            pair_distances_mm=[{"radios": ["A", "B"], "distance_mm": 90}],
        )
    )
    assert "Sum of exposure ratios: KDB 447498" in report
    assert "Data 2412–2462 1 g SAR 0.7 1.6 0.438 Pass" in report
    assert "No document was named as the source" in report
    assert "Evaluated share of the limit" in report


def test_a_method_that_only_gives_a_term_is_worked():
    report = text(gateway(2) | {"standards": [FCC]})
    assert "Power density, at 5180 MHz and 20 cm. Its ratio enters a sum below." in report


def test_the_annex_has_no_dagger_from_another_standard():
    conditions = [{"name": "Wrist", "distance_mm": 5, "body_region": "limb"}]
    cover, *_, annex = pages(device(standards=[FCC, "ised-rss102-5"], conditions=conditions))
    assert "†" in cover
    assert "†" not in annex


def test_a_long_list_of_changes_follows_a_withdrawn_revision():
    changes = tuple(f"Band {number}, antenna gain: 2.2 → 2.0 dBi" for number in range(90))
    history = (HistoryEntry(1, date(2026, 1, 9), "", "Engineer", withdrawn=True),)
    report = text(device(), revision_number=2, reason="New antenna", changes=changes, history=history)
    assert "issued on 2026-01-09 and since withdrawn" in report
    assert "1 (withdrawn) 2026-01-09 First issue" in report
    assert all(f"• {change}" in report for change in changes)


@pytest.mark.parametrize(("manufacturer", "printed"), [("Example Devices Ltd", False), ("Example Factory", True)])
def test_the_manufacturer_is_named_if_it_is_not_the_client(manufacturer, printed):
    assert ("Manufacturer" in text(device(eut={"name": "Headset", "manufacturer": manufacturer}))) == printed
