"""The demo's dates, files and correspondence. As in `loading`, a step that is done already is passed over."""

import hashlib
from datetime import timedelta
from typing import Any

from django.core.files.base import ContentFile
from django.utils import timezone

from accounts.models import User
from rfexposure.equipment.attachments import keeping
from rfexposure.equipment.attachments.uploads import Upload
from rfexposure.equipment.models import Eut
from rfexposure.equipment.planning import plan_job
from rfexposure.jobs.models import Request
from rfexposure.jobs.services import asking, confirming, conversation
from rfexposure.operations.demo import people

REQUESTED_PRODUCT = "Portable speaker"
_RADIO_TABLE = """\
Radio,Mode,Frequency (MHz),Conducted power (dBm),Tolerance (dB),Antenna gain (dBi)
Bluetooth,BR/EDR,2402-2480,6,1,1.5
Bluetooth,LE 1M,2402-2480,4,1,1.5
"""


def pointing_to_files(declaration: dict[str, Any], files: dict[str, str]) -> dict[str, Any]:
    """`files` holds the text of reference documents, by their numbers."""
    hashes = {number: hashlib.sha256(text.encode()).hexdigest() for number, text in files.items()}
    references = [each | {"attachment": hashes.get(each["number"])} for each in declaration["references"]]
    return declaration | {"references": references}


def attach(eut: Eut, files: dict[str, str]) -> None:
    for number, text in files.items():
        file = ContentFile(text.encode(), f"{number}.txt")
        if not eut.attachments.filter(name=file.name).exists():
            keeping.attach(people.ENGINEER.user(), eut, file, "test-report")


def plan(eut: Eut, due_in_days: int) -> None:
    engineer, due_on = people.ENGINEER.user(), timezone.localdate() + timedelta(days=due_in_days)
    plan_job(engineer, eut, assignee=engineer, due_on=due_on, order_number=f"PO-{eut.model.removeprefix('DEMO-')}")


def ask(eut: Eut, question: str) -> None:
    if not eut.messages.exists():
        conversation.write(people.ENGINEER.user(), eut, question)


def have_confirmed(eut: Eut) -> None:
    sent = confirming.present(eut) or confirming.send_data(people.ENGINEER.user(), eut, eut.version)
    if sent.is_open:
        confirming.confirm(User.objects.get(client=eut.client), sent, sent.sha256)


def request_an_assessment() -> None:
    if Request.objects.exists():
        return
    wish = asking.Wish(
        name=REQUESTED_PRODUCT,
        model="DEMO-PS-10",
        markets=["fcc-1.1307", "ised-rss102-6"],
        use=Request.Use.HEAD_OR_BODY,
        distance_mm=15,
        notes="It hangs from a strap. The case keeps the antenna 15 mm from the body.",
        order_number="PO-PS-10",
        wanted_on=timezone.localdate() + timedelta(days=21),
    )
    table = Upload("portable-speaker-radios.csv", _RADIO_TABLE.encode())
    asking.write_request(people.CLIENT.user(), wish, asking.Enclosures(table), send=True)
