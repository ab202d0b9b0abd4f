"""Whatever is typed into a job's forms is taken or refused with a reason, and every page still opens."""

import pytest
from django.urls import reverse

from rfexposure.equipment.models import Eut
from rfexposure.jobs.models import Request
from tests.jobs.support import file
from tests.jobs.test_requests import TYPED

ODD = [
    "\x00",
    "\x0b\x85\u2028",
    "😀\u202e",
    '"\t,\r\n',
    "nan",
    "1e400",
    "-0",
    "1,5",
    "0001-01-01",
    "9999-12-31",
    "9" * 30,
]
FIELDS = ["name", "model", "distance", "pasted", "notes", "order_number", "wanted_on", "radio_0", "power_0", "gain_0"]


@pytest.mark.parametrize("text", ODD)
@pytest.mark.slow
def test_a_request_with_odd_entries(signed_in, owner, engineer, text):
    client, lab = signed_in(owner), signed_in(engineer)
    usual = {"name": "Lock", "distance_unit": "m"}
    client.post("/requests/new/", usual)
    for field in FIELDS:
        response = client.post("/requests/new/", usual | ({} if field == "pasted" else TYPED) | {field: text})
        assert response.status_code == 302 or response.context["form"].errors, field
    posted = usual | {"name": f"a{text}b", "notes": f"a{text}b", "others": [file(f"a{text}.pdf")]}
    client.post("/requests/new/", posted)

    request = Request.objects.first()
    client.post(reverse("request-send", args=[request.pk]))
    assert lab.post(reverse("request-accept", args=[request.pk]), follow=True).status_code == 200
    eut = Eut.objects.get()
    assert client.post(reverse("job-write", args=[eut.pk]), {"text": text}).status_code in (302, 400)
    for field in ("assignee", "due_on", "order_number"):
        assert lab.post(reverse("job-plan", args=[eut.pk]), {field: text}).status_code in (302, 400)
    pages = ["/", "/requests/", request.get_absolute_url(), f"/jobs/{eut.pk}/"]
    pages += [reverse("shared-file", args=[each.pk]) for each in request.files.all()]
    assert {browser.get(page).status_code for browser in (client, lab) for page in pages} == {200}
    assert [lab.get(page).status_code for page in ("/jobs/", "/jobs/export.xlsx")] == [200, 200]
