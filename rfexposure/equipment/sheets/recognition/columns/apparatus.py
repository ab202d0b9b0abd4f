"""Columns that count only in company: gains, losses, chains and carriers, and those of dishes, radars and UWB."""

from rfexposure.equipment.cells import is_blank
from rfexposure.equipment.sheets.recognition.column import Column, having, playing
from rfexposure.equipment.sheets.recognition.columns.levels import has_digits, level_db
from rfexposure.equipment.sheets.recognition.headings import CALCULATED, LABEL, Guess, ask
from rfexposure.equipment.sheets.recognition.headings.powers import counted_singly
from rfexposure.equipment.sheets.recognition.meanings import CONDUCTED, RADIATED
from rfexposure.equipment.sheets.table import Row

# Hardly any antenna but a dish reaches this.
_LEAST_DISH_GAIN_DBI = 30


def settle_apparatus(columns: list[Column], rows: list[Row]) -> None:
    _settle_gains(columns)
    _settle_losses(columns)
    _settle_channels(columns)
    _settle_dish(columns, rows)
    _settle_radar(columns)
    _settle_spectral_density(columns, rows)


def _reconsider(columns: list[Column], found: Guess) -> None:
    for column in columns:
        if not column.is_chosen:
            column.found = found


def _settle_gains(columns: list[Column]) -> None:
    numbered = having(columns, "antenna_gain")
    if len(numbered) == 1:
        _reconsider(numbered, Guess("gain"))
    if len(playing(columns, "at-frequency")) > 1:
        _reconsider(playing(columns, "at-frequency"), ask("It is the gain at one of several frequencies."))
    has_gain = having(columns, "gain", "chain_gains", "antenna_gain")
    if has_gain:
        _reconsider(playing(columns, "allowed"), CALCULATED)
    if playing(columns, "directional"):
        _reconsider(having(columns, "array_gain"), Guess("ignore", reason="The directional gain includes it."))
    elif not has_gain:
        _reconsider(having(columns, "array_gain"), ask("It adds to an antenna's gain, and no column gives that."))


def _settle_losses(columns: list[Column]) -> None:
    if not having(columns, "tolerance", "conducted_max"):
        doubt = ask("It reads as a downward tolerance, and no column gives the upward one.")
        _reconsider(playing(columns, "downward"), doubt)
    losses = having(columns, "cable_loss")
    if len(losses) > 1:
        _reconsider(losses, ask("There are several losses. One column must give their total."))
    for column in having(columns, "cable_loss"):
        if len({text.lstrip()[0] in "-−–" for text in column.figures if text.strip("-−–0., dB")}) > 1:
            _reconsider([column], ask("Some figures are negative and some are not, so some may be gains."))
    powers = having(columns, *CONDUCTED)
    if powers and all(_is_at_the_antenna(column) for column in powers):
        doubt = ask("The power is given at the antenna, so it may have this loss taken off already.")
        _reconsider(having(columns, "cable_loss"), doubt)


def _is_at_the_antenna(power: Column) -> bool:
    is_at_a_port = (
        power.words.has("port terminal connector") or counted_singly(power.words) or power.meaning == "chain_power"
    )
    return power.words.has("into feed delivered omt") or (power.words.has("antenna") and not is_at_a_port)


def _settle_channels(columns: list[Column]) -> None:
    """“Channels” are those that a radio hops over, unless its power is given for each."""
    if "carrier" not in {counted_singly(column.words) for column in having(columns, *CONDUCTED, *RADIATED)}:
        _reconsider(playing(columns, "channels"), LABEL)


def _settle_dish(columns: list[Column], rows: list[Row]) -> None:
    gains_dbi = [level_db(row, column, "gain") or 0 for column in having(columns, "gain")[:1] for row in rows]
    is_dish = (
        having(columns, "aperture_efficiency", "feed_diameter") or min(gains_dbi, default=0) >= _LEAST_DISH_GAIN_DBI
    )
    if not is_dish:
        _reconsider(playing(having(columns, "aperture_diameter"), "antenna"), Guess("antenna_size"))
    if not having(columns, "aperture_diameter"):
        unused = Guess("ignore", reason="It is used only with a dish's diameter.")
        _reconsider(having(columns, "aperture_efficiency", "feed_diameter"), unused)


def _settle_radar(columns: list[Column]) -> None:
    """Pulses and scans only lower the exposure, so half of either can be left out."""
    rates = having(columns, "pulse_repetition", "pulse_period")
    if not (rates and having(columns, "pulse_width")):
        unused = Guess("ignore", reason="A duty cycle needs both the pulse width and the repetition rate.")
        _reconsider([*rates, *having(columns, "pulse_width")], unused)
    needed = (("beamwidth",), ("scan_angle",), ("antenna_size", "aperture_diameter"))
    if not all(having(columns, *meanings) for meanings in needed):
        unused = Guess("ignore", reason="A scan counts only with the beamwidth, the scan angle and the antenna's size.")
        _reconsider(having(columns, "beamwidth", "scan_angle", "scan_interlock"), unused)


def _settle_spectral_density(columns: list[Column], rows: list[Row]) -> None:
    """Beside a power it is a result of the radio test. For UWB it is the power."""
    powers = having(columns, *CONDUCTED, *RADIATED, "field")
    for column in having(columns, "eirp_density"):
        filled = [row for row in rows if has_digits(row, column)]
        is_uwb = any("uwb" in text.lower() for row in filled for text in row.texts)
        stands_alone = any(all(is_blank(row[power.index].text) for power in powers) for row in filled)
        if not (stands_alone or is_uwb):
            _reconsider([column], Guess("ignore", reason="The power is evaluated, and not its spectral density."))
        elif column.found.role == "bare" and not is_uwb:
            _reconsider([column], ask("It could be a radiated density or a conducted one."))
    if having(columns, "eirp_density"):
        _reconsider(playing(columns, "bandwidth"), Guess("bandwidth"))
