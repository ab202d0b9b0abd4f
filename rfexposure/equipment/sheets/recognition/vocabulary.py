"""The words of a heading, reduced to the few English ones that decide what it means."""

import re
from dataclasses import dataclass
from functools import lru_cache

from rfexposure.equipment.cells.numbers import normalise

# Each word with its other spellings. Longer phrases come first where one contains another.
_SYNONYMS = {
    "eirp": r"e\.? ?i\.? ?r\.? ?p|p\.?i\.?r\.?e|(?:equivalent|effective) isotropic(?:ally)? radiated|等效全向辐射",
    "erp": r"e\.? ?r\.? ?p|effective radiated",
    "tuneup": r"t(?:une|urn|un|uen|uned)[ -]*up|tuned|调试",
    "remark": r"remarks|notes?|comments?|footnotes?|observations?|bemerkung\w*|anmerkung\w*|remarques?|备注|備考|비고",
    "beamforming": r"beam[ -]?form\w*|tx ?bf|bf",
    "beamwidth": r"(?:half[ -]power )?beam[ -]?width",
    "subreflector": r"sub[ -]?reflector",
    "diameter": r"dia|diam|durchmesser|diamètre",
    "scan": r"scann\w+|sweep|swept",
    "scaling": r"scal(?:e|ing|ed) ?(?:up )?factor",
    "reported": r"scaled|adjusted|final(?= sar)|normali[sz]ed|report(?= sar)",
    "reflection": r"reflections|reflected|refl|ground bounce|bodenreflexion",
    "simultaneous": r"simultaneously|concurrent\w*|co-?transmi\w+|co-?located",
    "calculated": r"calc|calculation|computed|derived|predicted|resulting",
    "result": r"results",
    "amplifier": r"amp|booster",
    "worst": r"worst[- ]?case",
    "averaged": r"(?:time|frame|source)[- ](?:based[- ])?(?:time[- ])?av\w+",
    "duty": r"duty ?-?(?:cycle|factor|ratio)?|tastverhältnis|tastgrad|einschaltdauer|rapport cyclique|"
    r"facteur d.utilisation|ciclo de trabajo|"
    r"占空比|佔空比|デューティー?比?|듀티",
    "frequency band": r"frequenzband",
    "frequency": r"freq\w*|^f(?=$|[ _(\[])|fréquences?|frecuencias?|frequenz\w*|частота|频率|頻率|周波数|주파수",
    "power": r"pwr|pout|pmax|pcond|ptx|^p(?=$|[ _(\[])|txpower|\w*leistung|puissance|potencia|potenza|мощность|"
    r"功率|電力|出力|전력|출력",
    "gain": r"gains|^g(?=$|[ _(\[])|\w*gewinn|ganancia|guadagno|усиление|增益|利得|이득",
    "tolerance": r"(?:(?<=production )|(?<=power ))(?:spread|variation|deviation)|"
    r"tol|tolerances|toleranz|tolérance|tolerancia|tolleranza|допуск|公差|容差|误差|誤差|許容差|"
    r"許容偏差|공차|허용 ?오차|허용 ?편차",
    "loss": r"losses|attenuation|\w*dämpfung|\w*verlust|pertes?|pérdidas?|损耗|損耗|线损|損失|손실",
    "antenna": r"ant|antennas|antenne|antena|антенны|天线|天線|アンテナ|空中線|안테나|공중선",
    "radio": r"radios|technolog\w+|tech|tecnolog\w+|transmitter|transceiver|rat|funk\w*|радио|"
    r"技术|技術|制式|无线|無線|기술|무선",
    "mode": r"modes|modus|betriebsart|modo|режим|模式|モード|모드",
    "modulation": r"mod|modulación|调制|調變|変調|변조",
    "band": r"bands|bande|banda|频段|頻段|대역",
    "channel": r"ch|chan|channels|kanal|canal|信道|频道|チャネル|채널",
    "conducted": r"c ?o ?n ?d ?u ?c ?t ?e ?d|cond|conduite|conducida|leitungsgebundene?|传导|傳導|전도",
    "measured": r"meas|measurement|raw(?= sar)|gemessene?|mesurée?|medida|实测|測定|측정",
    "cable": r"câbles?|kabel|线缆|电缆|馈线|ケーブル|케이블",
    "peak": r"pk|pep|crête|峰值|ピーク|첨두",
    "target": r"nominal|nom|rated|declared|typical|typ|目标|标称|额定",
    "average": r"av|avg|ave|mean|mittlere|moyenne|平均|평균",
    "max": r"maximum|maximal\w?|máxima|highest|upper|最大|최대",
    "min": r"minimum|minimal\w?|lowest|lower|最小|최소",
    "including": r"incl|inc|includes|included|with|plus",
    "excluding": r"excl|excluded|without",
    "limit threshold": r"thresholds?|p ?th",
    "limit": r"limits|grenzwert|limite|限值|기준값?",
    "allowed": r"allowable|permitted|permissible",
    "unit": r"units|einheit|unité|unidad|单位|單位|単位|단위",
    "distance": r"dist|separation|abstand|距离|距離",
    "": r"of|the|in|at|for|and|by|de|du|des|d|l(?=')|la|value|"
    r"工作|사용|sortie|salida|émission|发射|發射|输出|輸出|范围|範圍|送信|송신|범위",
}
_PATTERNS = [
    (re.compile(rf"(?<![a-zà-ÿа-я])(?:{normalise(spellings)})(?![a-zà-ÿа-я])"), f" {word} ")
    for word, spellings in _SYNONYMS.items()
]
_UNIT = re.compile(
    r"db ?[uμ][va] ?/ ?m|(?:dbm|mw) ?/ ?\d* ?[km]hz|mw ?/ ?cm\^?2|w ?/ ?m\^?2|w ?/ ?kg|mw ?/ ?g|%|°(?![cf])|"
    r"(?:[kmg]hz|db[mid])(?![a-z])|"
    r"(?<![a-z])(?:[mkuμ]?[va] ?/ ?m|dbw|db|hz|[kmuμn]w|[mc]m|[muμn]s(?:ec)?|deg(?:rees?)?|"
    r"(?:centi)?met(?:er|re)s?|ft|feet|pps|[uμ]t|ma|watts?|percent|numeric(?:al)?|linear|fraction|"
    r"inch(?:es)?|ppm)(?![a-z])|(?<![a-z/] )(?<![a-z])(?:0-1|in|num|lin|ratio)(?=[)\]])|"
    r"(?<=[ (\[/])[wma](?=[)\]]|$)|^[wm]$"
)
_AT_SEPARATION = re.compile(r"(?:@|\bat\b|\(|, ?|\b[rd] ?=) ?(\d+(?:\.\d+)? ?[cm]m)\b")
_MASSES = {"1": " onegram ", "10": " tengram "}
_PLURAL = re.compile(r"[a-z]{3}(?<![su])s\b")
_AT_DISTANCE = re.compile(r"(?:@|\bat\b|\() ?(\d+(?:\.\d+)? ?m)\b")


@dataclass(frozen=True)
class Words:
    words: frozenset[str]
    units: tuple[str, ...]
    at_distance: str
    """The "3 m" of "Field strength at 3 m"."""
    at_separation: str = ""
    """The "20 cm" of "Power density at 20 cm"."""
    is_plural: bool = False
    """Tells "Antennas", which counts them, from "Antenna", which names one."""

    def has(self, words: str) -> bool:
        return not self.words.isdisjoint(words.split())

    def within(self, words: str) -> bool:
        return self.words <= set(words.split())


def says(text: str, word: str) -> bool:
    """Whether running text has the word, in any of its spellings."""
    text = text.lower()
    return word in text or any(pattern.search(text) for pattern, meant in _PATTERNS if meant.strip() == word)


@lru_cache(maxsize=4096)
def split_heading(heading: str) -> Words:
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])|_", " ", normalise(heading[:200])).lower()
    text = re.sub(r"\^\w|[*†‡]|\(\d\)|\[\d\]|\(?(?:see )?note ?\d\)?", "", re.sub(r"m\^2", "m2", text)).strip()
    text = re.sub(r"(?<![\d.])(10?) ?-?g(?:rams?)?(?![a-z])", lambda mass: _MASSES[mass[1]], text)
    text = re.sub(r"\b[1-8] ?(?:tx|t\dr)\b|\b[1-8] ?[x×] ?[1-8]\b", r" \g<0> ntx ", text)
    text = re.sub(r"-?3 ?db (?=beam)", "", text).replace("#", " number ")
    text = re.sub(r"/ ?(?=chain|port|antenna|carrier|channel)(?<=[mwr]/)", " per ", text)
    text = re.sub(r"/ ?(?=limit)", " over ", text)
    at_separation = _AT_SEPARATION.search(text)
    text = _AT_SEPARATION.sub(" ", text)
    text = re.sub(r"\b(?:d b[mid]?|m w|[kmg] hz)\b", lambda unit: unit[0].replace(" ", ""), text)
    at_distance = _AT_DISTANCE.search(text)
    text = _AT_DISTANCE.sub(" ", text)
    units = tuple(dict.fromkeys(_UNIT.findall(text)))
    text = _UNIT.sub(" ", text)
    text = re.sub(r"\+ ?/? ?-", "±", text)
    if "tol" in text:
        text = re.sub(r"(?:^|[ (])-(?=[ )]|$)(?! *[a-z])", " minus ", text)
    text = re.sub(r"^\W*±\W*$", "tolerance", text).replace("w/o", "without")
    text = re.sub(r"\bw/ ?(?=t)", "with ", text)
    text = re.sub(r"(?<=[a-z] )\+(?= ?tol)", " including ", text)
    is_plural = bool(_PLURAL.search(text))
    for pattern, word in _PATTERNS:
        text = pattern.sub(word, text)
    words = frozenset(re.findall(r"[^\W\d]+|\d+", text))
    return Words(
        words, units, at_distance[1] if at_distance else "", at_separation[1] if at_separation else "", is_plural
    )
