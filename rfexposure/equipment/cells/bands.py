"""Frequencies among words: “2402–2480 MHz (79 channels)”, a list of channels, or the name of a cellular band."""

import re

from .numbers import normalise

# 3GPP TS 36.101 and TS 38.101 number their common bands alike, as UMTS does in Roman numerals.
UPLINKS_MHZ: dict[int, tuple[float, float]] = {
    1: (1920, 1980), 2: (1850, 1910), 3: (1710, 1785), 4: (1710, 1755), 5: (824, 849), 6: (830, 840), 7: (2500, 2570),
    8: (880, 915), 9: (1749.9, 1784.9), 10: (1710, 1770), 11: (1427.9, 1447.9), 12: (699, 716), 13: (777, 787),
    14: (788, 798), 17: (704, 716), 18: (815, 830), 19: (830, 845), 20: (832, 862), 21: (1447.9, 1462.9),
    22: (3410, 3490), 23: (2000, 2020), 24: (1626.5, 1660.5), 25: (1850, 1915), 26: (814, 849), 27: (807, 824),
    28: (703, 748), 30: (2305, 2315), 31: (452.5, 457.5), 34: (2010, 2025), 38: (2570, 2620), 39: (1880, 1920),
    40: (2300, 2400), 41: (2496, 2690), 42: (3400, 3600), 43: (3600, 3800), 46: (5150, 5925), 47: (5855, 5925),
    48: (3550, 3700), 53: (2483.5, 2495), 65: (1920, 2010), 66: (1710, 1780), 68: (698, 728), 70: (1695, 1710),
    71: (663, 698), 72: (451, 456), 73: (450, 455), 74: (1427, 1470), 77: (3300, 4200), 78: (3300, 3800),
    79: (4400, 5000), 85: (698, 716), 87: (410, 415), 88: (412, 417), 257: (26_500, 29_500), 258: (24_250, 27_500),
    260: (37_000, 40_000), 261: (27_500, 28_350),
}  # fmt: skip
_GSM_BANDS = {"850": 5, "900": 8, "1800": 3, "1900": 2}
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "v": 5, "vi": 6, "viii": 8, "ix": 9, "xix": 19}
_CELLULAR = re.compile(
    r"lte|\bnr|5g ?nr|wcdma|umts|hs[du]?pa|utra|3gpp|cellular|modem|wwan|"
    r"nb-?iot|cat[ .-]?[mn\d]|uplink|\b[34]g\b|[ft]dd"
)
# Wi-Fi and CDMA have a band 1 of their own, and a base station transmits on the downlink.
_OTHERWISE_NUMBERED = re.compile(
    r"wi-?fi|wlan|nii|802\.|(?<![wd-])cdma|\bbc ?\d|downlink|\bdl\b|"
    r"base ?station|small ?cell|femto|[eg]node|[eg]nb|repeater|booster"
)
_NUMBERED = re.compile(
    r"(?:(?<![a-z])(?:band|b|n|lte|[ft]dd)|(?<=lte)(?:band|b)|(?<=nr)n)[ _-]?(\d{1,3}|[ivx]{1,4}\b)(?![\d.]| ?[mg]hz)"
)
_GSM = re.compile(r"(?:gsm|gprs|edge|pcs|dcs)[ -]?(850|900|1800|1900)\b")

_NUMBER = r"\d+(?:[.,]\d+)?"
_UNIT = r"(?: ?[kmg]?hz)?"
_RANGE = re.compile(rf"{_NUMBER}{_UNIT} ?(?:-+|~|to|bis) ?{_NUMBER}{_UNIT}")
_SINGLE = re.compile(rf"\d+(?:\.\d+)?{_UNIT}")
_ASIDES = re.compile(
    r"\b\d+ ?(?:\w+ )?(?:channels?\b|ch\b(?!\.? ?\d)|hops\b)|"
    r"\bch(?:annels?|s)?\.? ?\d{1,3}(?!\d)(?: ?(?:[-~,/&]|to) ?(?:ch\.? ?)?\d{1,3}(?![\d.]| ?[mg]hz))*|"
    rf"{_NUMBER} ?[km]hz (?:bw|bandwidth|wide|spacing|steps?|channels?)\b(?: spacing)?|"
    rf"\b(?:bw|bandwidth|spacing|steps?)[ :=]*{_NUMBER} ?[km]hz|"
    r"u-?nii[ -]?\d[a-c]?|\b(?:v?ht|he)\d+|802\.\d+[.\w/]*|\b(?:band|b|n) ?\d{1,3}\b(?![.,]\d| ?[-~]| ?[mg]hz)"
)
_BAND_NAME = re.compile(
    r"(?<![\d.,~-])(?<![~-] )(?:(?:2[.,]4|5(?:[.,][1-8])?|6) ?g(?:hz)?|\d00 ?mhz(?= (?:ism|band)))"
    r"(?![a-z]| ?(?:[-~]|to) ?\d\.)"
)
_HARMLESS_WORDS = re.compile(
    r"\b(?:ism|bands?|from|and|low|lowest|mid|middle|high|highest|tx|transmit|uplink|ul|range|cent(?:er|re)|nominal|"
    r"channels?|hopping|fhss|dsss|ofdm|wi-?fi|wlan|bluetooth|ble|lte|nr|srd|us|usa|eu|fcc|canada|"
    r"only|in|for|the|vhf|uhf|with|dfs|total|ku|ka)\b"
)
# Channels of one band lie closer than this. 850/1900 is two bands.
_WIDEST_LIST = 1.25


def is_cellular(names: str) -> bool:
    """Wi-Fi numbers its bands only up to 8."""
    return bool(_CELLULAR.search(names.lower()) or re.search(r"\b(?:band ?|b|n)[1-9]\d\b", names.lower()))


def uplink_mhz(text: str, names: str) -> tuple[float, float] | None:
    """The uplink of the one band that `text` names. `names` are the words around it, such as the radio's."""
    text, context = normalise(text).lower(), f"{normalise(text)} {names}".lower()
    if _OTHERWISE_NUMBERED.search(context) or re.search(r"\d ?[/+&,] ?[bn]?\d|\b(?:ca|dc)\b|ca_|dc_", text):
        return None
    numbers = {_GSM_BANDS[name] for name in _GSM.findall(text)}
    if not numbers and (is_cellular(context) or re.fullmatch(r"n\d{1,3}", text)):
        written = _NUMBERED.findall(text) or re.findall(r"^(\d{1,3}|[ivx]{1,4})$", text)
        numbers = {int(name) if name.isdigit() else _ROMAN.get(name, 0) for name in written}
    return UPLINKS_MHZ.get(numbers.pop()) if len(numbers) == 1 else None


def frequencies_among_words(text: str) -> list[str]:
    """Each band that the text gives, as a cell would hold it alone; none if a word or a figure is left unexplained."""
    text = _ASIDES.sub(" ", normalise(text).lower())
    if not re.search(r"\d{3}|\d\.\d\d|\d ?(?:ghz)? ?(?:[-~]|to) ?\d", _BAND_NAME.sub(" ", text)) and _BAND_NAME.search(
        text
    ):
        return []
    text = _BAND_NAME.sub(" ", text)
    text = re.sub(r"(?<=\d{3}),(?=\d{3,}(?:,|\b))(?=\d{4}|\d{3},)", ";", text)
    ranges = _RANGE.findall(text)
    rest = _RANGE.sub(" ", text)
    singles = [] if re.search(r"\d,\d", rest) else _SINGLE.findall(rest)
    leftover = _HARMLESS_WORDS.sub("", _SINGLE.sub(" ", rest))
    if (
        re.search(r"[^\s()\[\],;:/&.=-]", re.sub(r"\b[kmg]hz\b", "", leftover))
        or re.search(r"\d,\d", rest)
        or (ranges and singles)
    ):
        return []
    units = re.findall(r"[kmg]?hz", text)
    with_units = [part if part.endswith("hz") or not units else f"{part} {units[-1]}" for part in ranges or singles]
    return with_units if ranges or len(singles) < 2 else _spanned(with_units, units)


def _spanned(channels: list[str], units: list[str]) -> list[str]:
    if len(set(units)) > 1:
        return []
    by_value = sorted((float(channel.rstrip("kmghz ")), channel) for channel in channels)
    (lowest, first), (highest, last) = by_value[0], by_value[-1]
    return [f"{first}-{last}"] if highest <= _WIDEST_LIST * lowest else []
