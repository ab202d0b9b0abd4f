"""Snapshots for the documents' tests."""

import hashlib
from datetime import date
from io import BytesIO

from msgspec.structs import replace
from PIL import Image as Pillow

from reports.snapshot import Accreditation, Customer, Image, Laboratory, Person, Release, Site, Snapshot
from rfexposure.calculation import evaluate, parse_declaration

SITE = Site("Main site", "1 Example Road\nExample City")
LAB = Laboratory(
    name="Example Test Laboratory",
    sites=(SITE,),
    accreditations=(Accreditation("FCC", "XX0001", "Designation number"), Accreditation("ISED", "00001")),
    email="reports@lab.example",
)
RELEASE = Release(
    approved_by=Person("Reviewer", "Technical manager"),
    approved_on=date(2026, 3, 4),
    issued_on=date(2026, 3, 5),
    verification_url="https://lab.example/verify/hT3k9qLw0ZxB7mVn2cRy5A/",
    content_sha256="5e" * 32,
)
BLUETOOTH = {"name": "FHSS", "frequency_mhz": 2440, "conducted_dbm": 0.841, "tolerance_db": 1, "gain_dbi": 4}


def device(*, mode=BLUETOOTH, standards=("fcc-1.1307",), distance_mm=5, **more):
    return {
        "format": 1,
        "eut": {"name": "Headset", "model": "HX-1", "fcc_id": "2ABCD-HX1"},
        "standards": list(standards),
        "conditions": [{"name": "Normal use", "distance_mm": distance_mm}],
        "radios": [{"name": "Bluetooth", "modes": [mode]}],
    } | more


def gateway(mode_count):
    """Two radios that transmit together, under both countries' standards."""
    radios = [
        {
            "name": name,
            "modes": [
                {
                    "name": f"{name} channel {index}",
                    "frequency_mhz": base_mhz + index / 20,
                    "conducted_dbm": 10 + index % 97 / 10,
                    "tolerance_db": 1,
                    "gain_dbi": 2,
                }
                for index in range(mode_count // 2)
            ],
        }
        for name, base_mhz in (("WLAN", 5180), ("Mesh", 2405))
    ]
    standards = ("fcc-1.1307", "ised-rss102-6")
    return device(standards=standards, distance_mm=200, radios=radios, simultaneous=[["WLAN", "Mesh"]])


def snapshot_of(declaration, **more):
    defaults = {
        "report_number": "RF-2026-0042",
        "revision_number": 1,
        "reason": "",
        "lab": LAB,
        "site": SITE,
        "client": Customer("Example Devices Ltd", "2 Sample Street\nSample Town", "Compliance contact"),
        "evaluated_by": Person("Engineer", "RF engineer"),
        "evaluated_on": date(2026, 3, 2),
    }
    result = evaluate(parse_declaration(declaration), curves=True)
    return Snapshot(declaration=declaration, result=result, **defaults | more)


def passed_by_omission(**more):
    """As the first release froze it: a SAR over its limit, left out by the choice of methods."""
    quiet, methods = BLUETOOTH | {"conducted_dbm": -8}, {"ised-rss102-6": ["sar-exemption"]}
    hidden = snapshot_of(device(mode=quiet | {"measured_sar_w_kg": 2}, standards=methods, methods=methods), **more)
    passing = snapshot_of(device(mode=quiet, standards=methods, methods=methods)).result
    return replace(hidden, result=replace(passing, findings=hidden.result.findings))


def stored(picture: Pillow.Image, images, file_format, caption="", **options):
    file = BytesIO()
    picture.save(file, file_format, **options)
    sha256 = hashlib.sha256(file.getvalue()).hexdigest()
    images[sha256] = file.getvalue()
    return Image(sha256, caption)
