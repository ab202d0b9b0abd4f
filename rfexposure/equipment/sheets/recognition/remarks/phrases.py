"""The amounts and turns of phrase by which a remark is understood. They match text in lower case."""

import re


def _any_of(*alternatives: str) -> re.Pattern[str]:
    return re.compile("|".join(alternatives))


NEGATED = _any_of(
    r"\b(?:no|not|non|never|none|cannot|without|off|disabled|unsupported|false|n/a)\b", "n't|: ?n$|不|kein|nicht"
)
_NUMBER = r"(?<![\d.,])(?:\+ ?|-)?\d{1,9}(?:[.,]\d{1,9})?"
STEP = re.compile(rf"({_NUMBER}) ?db(?![a-zμ/])")
GAIN = re.compile(rf"({_NUMBER})(?: ?± ?(\d+(?:[.,]\d+)?))? ?(db[id])\b")
POWER = re.compile(rf"{_NUMBER} ?(?:db[mw]|[mk]?w|watts?)\b(?! ?/)")
PERCENT = re.compile(rf"({_NUMBER}) ?%")
LEFT_OUT = _any_of(
    r"(?:not|n't) (?:\w+ ){0,2}(?:includ|contain|count)|exclu(?:d|sive)|\bexcl\b|without|leaves? out|left out",
    r"\badd|on top|\bplus\b|\bextra\b",
)
INCLUDED = re.compile(r"includ|\bincl\b|inclusive|already|accounted|\bcovers?\b|包含|含")
ONLY_INCLUDED = re.compile(
    r"[,;.(] ?(?:(?:it|this|which|is|are|already) )*(?:included|accounted for)(?: in the \w+)?\W*$"
)
UNRELATED = _any_of(
    r"uncertain|ppm|sensitivity|receiv|\brx\b|threshold|consum|supply|humidity|return loss|vswr|spurious|isolation",
    r"(?<!up )(?<!upper )(?<!production )(?<!power )limit|margin of compliance|frequency tol|adapt[eo]r",
    r"π|\bpi\b|\blog\b|\dlog|√|sqrt",
)
ARRAY = re.compile(r"beam ?-?(?:form|steer)|\b(?:tx ?)?bf\b|array gain|mimo gain|correlated|波束")
_PARTS = "chain|port|antenna|carrier|channel|stream|branch|path|transmitter|element|polari[sz]ation|sector"
OF_ONE = re.compile(rf"\b(?:per|each|every|single|one)[ -](?:\w+ ){{0,3}}?({_PARTS})")
_SEVERAL = r"\b(?:[2-9]|[1-9]\d|two|three|four|six|eight|both|dual|multi(?:ple)?)[ x-]*(?:[a-z]+ )?"
COUNTED = re.compile(rf"{_SEVERAL}(?:carriers?|transmitters|amplifiers|identical|sectors)\b")
COUNTED_ANTENNAS = re.compile(rf"{_SEVERAL}(?:antennas|chains|elements?)\b")
RAISES = _any_of(
    r"amplif|boost|\bpa\b|\bfem\b|higher|greater|\bhigh[ -](?:power|gain)|increas|\brais|\brises?\b|exceed|stronger",
    r"doubl|tripl|twice|\bmore (?:power|gain)|overshoot|multipl(?:y|ied)|\bin[ -]phase|\barray\b|reflector",
    r"(?<!model )(?<![\w.])[x×] ?\d|\b\d+(?:\.\d+)? ?(?:[x×](?! ?\d)|times)|\badd(?:s|ed)? \d",
    r"(?<![\w)] )(?<![\w)])\+ ?\d+(?:\.\d+)?$|(?:up to|max\w*\.?:?) \d+(?:\.\d+)?$|\bdb[dw]\b",
    r"(?:optional|alternat\w+|other|different|larger) antenna",
)
LOWERS = re.compile(r"loss|attenuat|reduc|back(?:ed)?[ -]?off|lower|below|\bless\b|minus|decreas")
ALREADY_LOWERED = re.compile(r"after|includ|already|shown|listed|applied|\bnet\b|stated|given|values|figures")
OF_SOME_ROWS = _any_of(
    r"\d ?[gm]hz|\d ?g\b|band|\bfor\b|\bwith\b|optional|alternat|other|\bor\b",
    r"wi-?fi|wlan|\bb(?:t|le|luetooth)\b|lte",
)
