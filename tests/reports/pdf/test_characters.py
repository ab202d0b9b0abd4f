import pytest
from msgspec.structs import replace

from reports.pdf import render_report, unprintable
from reports.snapshot import Customer
from tests.reports.pdf.reading import text_of
from tests.reports.pdf.samples import BLUETOOTH, device, snapshot_of


@pytest.fixture(scope="module")
def snapshot():
    return snapshot_of(device())


@pytest.mark.parametrize(
    "text", ["深圳 株式会社 한국", "Cafe\u0301 Nguyễn", "≤ 2 mW/cm² ℃ Ⅱ", "a\r\nb\tc", "\ufeffa\u200bb\u3000c\u00a0d"]
)
def test_printable_text_is_accepted(snapshot, text):
    assert unprintable(replace(snapshot, client=Customer(text)), text) == []


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("📡", "U+1F4E1 satellite antenna) is in none of the report's fonts"),
        ("ก", "U+0E01 thai character ko kai) belongs to a script whose letters must be shaped"),
        ("क", "must be shaped"),
        ("ש", "right-to-left"),
        ("م", "right-to-left"),
        ("q\u0301", "combining mark"),
        ("a\x07", "U+0007 is a control"),
        ("\u202e", "U+202E right-to-left override is a control"),
    ],
)
def test_the_place_and_the_character_are_named(snapshot, text, cause):
    (sentence,) = unprintable(replace(snapshot, client=Customer("Client", address=text)))
    assert sentence.startswith("Client, address (")
    assert cause in sentence


def test_a_mode_is_named_once_and_other_text_is_checked_too():
    first, second = unprintable(snapshot_of(device(mode=BLUETOOTH | {"name": "LE 📡"})), "Reviewer ש")
    assert first.startswith("Radio 1, mode 1, name (“LE 📡”) cannot be printed")
    assert second.startswith("The text “Reviewer ש”")


def test_a_draft_shows_a_code_point_and_never_a_box():
    assert "Beacon [U+1F4E1]" in text_of(render_report(snapshot_of(device(eut={"name": "Beacon 📡"})), None, {}))
