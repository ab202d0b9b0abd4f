import pytest
from msgspec.structs import replace

from reports.verification import verify_pdf
from rfexposure.calculation import evaluate
from rfexposure.equipment.services import create_eut
from tests import cast
from tests.api.support import Caller, body_of
from tests.reports.views.support import text_of


def ungrouped():
    declaration = cast.declaration()
    declaration["radios"].append(declaration["radios"][0] | {"name": "Thread"})
    return declaration


def with_a_failing_measurement_left_out():
    return cast.declaration(conducted_dbm=-10, measured_sar_w_kg=2) | {
        "standards": ["ised-rss102-6"],
        "methods": {"ised-rss102-6": ["sar-exemption"]},
        "conditions": [{"name": "Worn", "distance_mm": 25}],
    }


def as_the_first_release(declaration, **options):
    """It let a choice of methods hide a measurement, which today's engine does not."""
    radios = tuple(
        replace(radio, modes=tuple(replace(mode, measured_sar_w_kg=None) for mode in radio.modes))
        for radio in declaration.radios
    )
    hidden = evaluate(replace(declaration, radios=radios), **options)
    return replace(hidden, findings=evaluate(declaration, **options).findings)


@pytest.fixture
def first_release(monkeypatch):
    for module in ("reports.freezing", "reports.approval_guards", "reports.verification"):
        monkeypatch.setattr(f"{module}.evaluate", as_the_first_release)


@pytest.mark.usefixtures("first_release")
@pytest.mark.parametrize(
    ("declaration", "words"),
    [
        (ungrouped(), "Simultaneous transmission is not assessed"),
        (with_a_failing_measurement_left_out(), "leaves out an evaluation that is over its limit"),
    ],
)
def test_no_page_says_more_than_the_certificate(signed_in, client, engineer, reviewer, owner, declaration, words):
    revision = cast.issue(engineer, reviewer, create_eut(engineer, owner.client, declaration))
    portal, public = signed_in(owner).get("/"), client.get(revision.verification_url)
    staff = [signed_in(reviewer).get(path) for path in ("/reports/", revision.report.get_absolute_url())]
    review = signed_in(reviewer).get(revision.get_absolute_url())
    assert all("Pass, with reservation" in text_of(page) for page in (portal, review, *staff))
    assert all(words in text_of(page) for page in (portal, public, review))
    report = signed_in(owner).get(f"/documents/{revision.documents.get(kind='report').pk}/").content
    assert verify_pdf(report)["Result"].startswith("Pass, with reservation, recomputed")
    [code] = body_of(Caller(owner).get(f"revisions/{revision.pk}/"))["reservations"]
    assert code in {finding.code for finding in revision.snapshot.result.findings}
    assert "badge pass" not in portal.text
    assert "standing success" not in public.text


def test_a_plain_pass_has_none(signed_in, client, engineer, reviewer, owner):
    revision = cast.issue(engineer, reviewer, create_eut(engineer, owner.client, ungrouped() | {"simultaneous": []}))
    portal, public = signed_in(owner).get("/"), client.get(revision.verification_url)
    assert "reservation" not in (portal.text + public.text).lower()
    assert "badge pass" in portal.text
    assert "standing success" in public.text
