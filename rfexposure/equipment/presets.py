"""Common radios with their transmit bands in North America and Europe. Powers and gains are left to the client."""

from dataclasses import dataclass

from rfexposure.equipment.cells.bands import UPLINKS_MHZ

Band = float | tuple[float, float]

_SLOTS_PER_GSM_FRAME = 8


@dataclass(frozen=True)
class PresetMode:
    name: str
    frequency_mhz: Band
    duty_cycle_percent: float | None = None


@dataclass(frozen=True)
class Preset:
    id: str
    group: str
    label: str
    radio: str
    modes: tuple[PresetMode, ...]

    def as_radio(self) -> dict[str, object]:
        """In the shape of a declaration."""
        modes = []
        for mode in self.modes:
            band = list(mode.frequency_mhz) if isinstance(mode.frequency_mhz, tuple) else mode.frequency_mhz
            duty = {"duty_cycle_percent": mode.duty_cycle_percent} if mode.duty_cycle_percent else {}
            modes.append({"name": mode.name, "frequency_mhz": band, **duty})
        return {"name": self.radio, "modes": modes}


def _preset(preset_id: str, group: str, label: str, radio: str, bands: dict[str, Band]) -> Preset:
    return Preset(preset_id, group, label, radio, tuple(PresetMode(name, band) for name, band in bands.items()))


def _gsm(band: int, channels_mhz: Band, group: str = "GSM") -> Preset:
    modes = (
        PresetMode(f"GSM {band}, {slots} of 8 slots", channels_mhz, 100 * slots / _SLOTS_PER_GSM_FRAME)
        for slots in range(1, 5)
    )
    return Preset(f"gsm-{band}", group, f"GSM {band}", "Cellular", tuple(modes))


def _uplinks(system: str, prefix: str, numbers: tuple[int, ...], group: str = "") -> list[Preset]:
    names = {number: f"{system} {prefix}{number}" for number in numbers}
    return [
        _preset(name.lower().replace(" ", "-"), group or system, name, "Cellular", {name: UPLINKS_MHZ[number]})
        for number, name in names.items()
    ]


# Wi-Fi, Bluetooth, 802.15.4, DECT and GSM run from the centre of the lowest channel to the centre of the highest.
_WIFI_5_GHZ: dict[str, Band] = {
    "U-NII-1": (5180, 5240),
    "U-NII-2A": (5260, 5320),
    "U-NII-2C": (5500, 5720),
    "U-NII-3": (5745, 5825),
}
# U-NII-5 is split between two channels, because SAR gives way to power density at 6000 MHz.
_WIFI_6_GHZ: dict[str, Band] = {
    "U-NII-5 below 6 GHz": (5935, 5995),
    "U-NII-5 above 6 GHz": (6015, 6415),
    "U-NII-6": (6435, 6515),
    "U-NII-7": (6535, 6875),
    "U-NII-8": (6895, 7115),
}
_WIFI_5_GHZ_EUROPE: dict[str, Band] = {
    "Channels 36–48": (5180, 5240),
    "Channels 52–64": (5260, 5320),
    "Channels 100–140": (5500, 5700),
}
_WIFI_6_GHZ_EUROPE: dict[str, Band] = {"Below 6 GHz": (5955, 5995), "Above 6 GHz": (6015, 6415)}
_BLUETOOTH: Band = (2402, 2480)
_EUROPE = "Europe and the UK"

PRESETS: dict[str, Preset] = {
    preset.id: preset
    for preset in (
        _preset("bluetooth-le", "Bluetooth", "Bluetooth LE", "Bluetooth", {"LE": _BLUETOOTH}),
        _preset("bluetooth-br-edr", "Bluetooth", "Bluetooth BR/EDR", "Bluetooth", {"BR/EDR": _BLUETOOTH}),
        _preset("wifi-2.4", "Wi-Fi", "Wi-Fi 2.4 GHz", "Wi-Fi 2.4 GHz", {"Channels 1–11": (2412, 2462)}),
        _preset("wifi-5", "Wi-Fi", "Wi-Fi 5 GHz", "Wi-Fi 5 GHz", _WIFI_5_GHZ),
        _preset("wifi-6", "Wi-Fi", "Wi-Fi 6 GHz", "Wi-Fi 6 GHz", _WIFI_6_GHZ),
        _preset("802.15.4", "Short range", "802.15.4 (Zigbee, Thread)", "802.15.4", {"O-QPSK": (2405, 2480)}),
        _preset("902-928", "Short range", "902–928 MHz (LoRa, RFID)", "900 MHz", {"902–928 MHz": (902, 928)}),
        _preset("nfc", "Short range", "NFC", "NFC", {"13.56 MHz": 13.56}),
        _preset("uwb", "Short range", "UWB", "UWB", {"Channel 5": 6489.6, "Channel 9": 7987.2}),
        _preset("dect", "Short range", "DECT 6.0", "DECT", {"DECT 6.0": (1921.536, 1928.448)}),
        _gsm(850, (824.2, 848.8)),
        _gsm(1900, (1850.2, 1909.8)),
        *_uplinks("LTE", "B", (2, 4, 5, 7, 12, 13, 14, 17, 25, 26, 30, 38, 41, 48, 66, 71)),
        *_uplinks("NR", "n", (2, 5, 7, 12, 14, 25, 30, 41, 48, 66, 71, 77, 78)),
        _preset("863-870", _EUROPE, "863–870 MHz (LoRa, RFID, SRD)", "868 MHz", {"863–870 MHz": (863, 870)}),
        _preset("433", _EUROPE, "433 MHz (SRD)", "433 MHz", {"433.05–434.79 MHz": (433.05, 434.79)}),
        _preset("wifi-2.4-europe", _EUROPE, "Wi-Fi channels 1–13", "Wi-Fi 2.4 GHz", {"Channels 1–13": (2412, 2472)}),
        _preset("wifi-5-europe", _EUROPE, "Wi-Fi channels 36–140", "Wi-Fi 5 GHz", _WIFI_5_GHZ_EUROPE),
        _preset("wifi-6-europe", _EUROPE, "Wi-Fi 5945–6425 MHz", "Wi-Fi 6 GHz", _WIFI_6_GHZ_EUROPE),
        _preset("dect-europe", _EUROPE, "DECT 1880–1900 MHz", "DECT", {"DECT": (1881.792, 1897.344)}),
        _gsm(900, (880.2, 914.8), _EUROPE),
        _gsm(1800, (1710.2, 1784.8), _EUROPE),
        *_uplinks("LTE", "B", (1, 3, 8, 20, 28, 40, 42), _EUROPE),
        *_uplinks("NR", "n", (1, 3, 8, 20, 28, 38, 40), _EUROPE),
    )
}
