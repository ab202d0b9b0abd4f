from playwright.sync_api import expect

from tests.browser.accessibility import serious_violations
from tests.equipment.sheets.support import workbook

WORD_TABLE = """
<style>p {margin: 0}</style>
<table style="border: none">
  <tr><td rowspan="2">Radio<td rowspan="2">Mode<td colspan="2">Frequency (MHz)
      <td rowspan="2"><p>Output</p><p>(dBm)<sup>1</sup></p><td rowspan="2"><p>Gain</p><p>(dBi)</p>
  <tr><td>Low<td>High
  <tr><td rowspan="2">WLAN<td>11b<td>2412<td>2462<td>17±1<td rowspan="2">2,5
  <tr><td>11g<td>2412<td>2462<td><del>13</del><ins>15</ins>±1
</table>
"""
PASTE = """(box, html) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/html", html);
  box.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
}"""


def imported_radios(page, eut):
    page.wait_for_url(f"**/euts/{eut.pk}/")
    eut.refresh_from_db()
    return eut.declaration["radios"]


def test_uploading_with_answers_and_a_corrected_cell(visit, engineer, eut):
    headings = ["Technology", "Mode", "Freq. (GHz)", "Power", "Ant. gain (dBd)", "Channel", "Remarks"]
    rows = [["LoRa", "SF7", "0.902-0.928", 250, 3, 1], ["BLE", "1M", 2.48, 2.5, "chip", 39], ["GNSS", "L1", "RX only"]]
    content = workbook(("Rev A", [headings, rows[0]]), ("Rev B", [headings, *rows]))
    page = visit(engineer, f"/euts/{eut.pk}/import/")
    assert serious_violations(page) == []
    page.get_by_label("Upload a file").set_input_files({"name": "radios.xlsx", "mimeType": "", "buffer": content})
    page.get_by_label("Sheet", exact=True).select_option("Rev B")
    expect(page.get_by_role("alert")).to_contain_text("Column D “Power”: Its unit is not clear")
    expect(page.get_by_text("“Channel” is ignored.")).to_be_visible()
    assert serious_violations(page) == []

    page.get_by_label("Unit of column D").select_option("mW")
    expect(page.get_by_role("alert")).not_to_contain_text("Column D")
    page.get_by_label("Leave out row 4").check()
    expect(page.get_by_role("alert")).not_to_contain_text("RX only")
    page.get_by_label("Column E, row 3").fill("0 dBi")
    page.keyboard.press("Enter")
    expect(page.get_by_role("status")).to_contain_text("2 modes ready to import")
    assert serious_violations(page) == []
    page.get_by_role("button", name="Replace the present radios").click()

    assert [radio["modes"] for radio in imported_radios(page, eut)] == [
        [{"name": "SF7", "frequency_mhz": [902, 928], "conducted_mw": 250, "gain_dbi": 5.15}],
        [{"name": "1M", "frequency_mhz": 2480, "conducted_mw": 2.5, "gain_dbi": 0}],
    ]


def test_a_correction_holds_on_a_sheet_that_was_found_unasked(visit, engineer, eut):
    content = workbook(("Cover", [["Radios"]]), ("RF", [["Radio", "Frequency (MHz)", "Power (dBm)"], ["BLE", 2440, 4]]))
    page = visit(engineer, f"/euts/{eut.pk}/import/")
    page.get_by_label("Upload a file").set_input_files({"name": "radios.xlsx", "mimeType": "", "buffer": content})
    page.get_by_label("Meaning of column C").select_option("erp")
    expect(page.get_by_role("cell", name="ERP 4 dBm")).to_be_visible()
    page.get_by_role("button", name="Replace the present radios").click()
    assert imported_radios(page, eut)[0]["modes"][0]["erp_dbm"] == 4


def test_pasting_merged_cells_from_word_with_a_corrected_meaning(visit, engineer, eut):
    page = visit(engineer, f"/euts/{eut.pk}/import/")
    page.get_by_label("Paste a table").evaluate(PASTE, WORD_TABLE)
    expect(page.get_by_label("Meaning of column E")).to_have_value("conducted")
    page.get_by_label("Meaning of column E").select_option("eirp")
    expect(page.get_by_role("cell", name="EIRP 17 dBm")).to_be_visible()
    page.get_by_role("button", name="Add to the present radios").click()

    bluetooth, wlan = imported_radios(page, eut)
    assert (bluetooth["name"], wlan["name"]) == ("Bluetooth", "WLAN")
    band = {"frequency_mhz": [2412, 2462], "tolerance_db": 1, "gain_dbi": 2.5}
    assert wlan["modes"] == [band | {"name": "11b", "eirp_dbm": 17}, band | {"name": "11g", "eirp_dbm": 15}]


def test_a_footnotes_tolerance_and_a_duty_cycle_on_an_average_are_settled_in_the_preview(visit, engineer, eut):
    sheet = "Mode,Frequency (MHz),Average power (dBm),Duty cycle (%)\nLE,2440,8,50\nNote: tune-up tolerance ±1.5 dB"
    page = visit(engineer, f"/euts/{eut.pk}/import/")
    page.get_by_label("Upload a file").set_input_files({"name": "a.csv", "mimeType": "", "buffer": sheet.encode()})
    page.get_by_label("Meaning of column D").select_option("duty_cycle")
    expect(page.get_by_role("alert")).not_to_contain_text("Column D")
    expect(page.get_by_role("alert")).to_contain_text("seems to give a tolerance")
    page.get_by_label("Tolerance to add (dB)").fill("1.5")
    page.get_by_role("button", name="Replace the present radios").click()
    assert imported_radios(page, eut)[0]["modes"] == [
        {"name": "LE", "frequency_mhz": 2440, "conducted_dbm": 8, "tolerance_db": 1.5, "duty_cycle_percent": 50}
    ]


CLIENTS_TABLE = """Radio,Mode,Antenna,Frequency,Average power (dBm),Maximum (dBm),Gain (dBi),EIRP (dBm),Remark
Wi-Fi,802.11n,Ant 0,2412-2462 MHz (11 channels),16.2,17,3,20,
Wi-Fi,802.11n,Ant 1,2412-2462 MHz (11 channels),16.4,17,3,20,
Wi-Fi,802.11ac,,5180-5240 MHz,14.1,15,4,22,"Beamforming, +3 dB"
LTE,Band 13,,,23.2,24*,1,23,Declared by the applicant
* Higher with the optional booster.

Radio,Frequency (GHz),Output power (mW),Gain (numeric)
Bluetooth,2.44,6.3,1.58 (2 dBi)
"""


def test_questions_are_answered_on_one_screen_and_remembered(visit, engineer, eut):
    def preview():
        page.goto(page.url.partition("/euts/")[0] + f"/euts/{eut.pk}/import/")
        page.get_by_label("Upload a file").set_input_files(
            {"name": "radios.csv", "mimeType": "", "buffer": CLIENTS_TABLE.encode()}
        )

    page = visit(engineer, f"/euts/{eut.pk}/import/")
    preview()
    expect(page.get_by_role("alert")).to_contain_text("2 questions below need an answer")
    expect(page.get_by_role("row", name="Beamforming, +3 dB Added 3 dB to the gain.")).to_be_visible()
    assert serious_violations(page) == []
    page.get_by_label("several antennas or chains").select_option("in-turn")
    expect(page.get_by_role("alert")).to_contain_text("1 question below")
    page.get_by_label("optional booster").fill("0")
    page.keyboard.press("Enter")
    expect(page.locator("#import-differences")).to_contain_text("H5 “EIRP (dBm)” prints 23 dBm")
    page.get_by_role("button", name="Replace the present radios").click()
    assert [len(radio["modes"]) for radio in imported_radios(page, eut)] == [3, 1, 1]

    preview()
    expect(page.locator("#import-remembered")).to_contain_text("One transmits at a time")
    expect(page.get_by_role("status")).to_contain_text("5 modes ready to import")
    assert serious_violations(page) == []
