import pytest

from rfexposure.equipment import services
from tests import cast
from tests.equipment.edits.devices import conditions, device, mode, pair, radio
from tests.equipment.worksheet.support import Page

DISH = mode(frequency_mhz=14_250, gain_dbi=43, aperture_diameter_mm=1200, feed_diameter_mm=70)


@pytest.fixture
def shown(signed_in, engineer, company):
    def texts(declaration):
        """The page, the first row's calculation, and all results."""
        page = Page(signed_in(engineer), services.create_eut(engineer, company, declaration))
        return page.browser.get(page.address).text, page.post("explain/?row=0").text, page.post("explain/").text

    return texts


def test_a_dish_shows_its_regions_and_the_plot_along_its_axis(shown):
    for text in shown(device(radio("Uplink", DISH), conditions=conditions(Roof=50_000)))[1:]:
        assert all(words in text for words in ("Between feed and reflector", "along the axis of Uplink, Main", "Over"))


def test_a_plain_device_shows_nothing_of_dishes_or_groups(shown):
    page, *results = shown(cast.declaration())
    assert 'value="aperture"' not in page
    assert not any(words in text for text in results for words in ("dish", "in its groups"))


def test_a_grouped_radio_shows_the_gain_that_keeps_its_groups_passing(shown):
    for text in shown(pair())[1:]:
        assert "Highest gain in its groups" in text
        # Each takes 0.629 of the limit at 2 dBi, which leaves 0.371 for the other.
        assert "−0.30 dBi" in text


def test_of_many_modes_the_worst_are_listed(shown):
    modes = [mode(f"M{n}", conducted_dbm=10 + n / 10) for n in range(201)]
    results = shown(device(radio("R", *modes)))[2]
    assert ("R, M200<" in results, "R, M0<" in results, "200 worst of 201" in results) == (True, False, True)
