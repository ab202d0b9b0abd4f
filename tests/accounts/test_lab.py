from io import BytesIO

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from accounts.models import Accreditation, Lab, Site
from accounts.services import lab as services
from tests.accounts.support import last_entry
from tests.cast import png

REPORT_SETTINGS = {"paper_size": "Letter", "client_data_disclaimer": "Declared by the client."}


@pytest.fixture
def admin(signed_in, lab_admin):
    return signed_in(lab_admin)


def test_the_profile_of_an_empty_installation_is_filled_in(admin):
    Lab.objects.all().delete()
    assert admin.get("/lab/").status_code == 200
    admin.post("/lab/", {"name": "New Lab", "staff_need_second_factor": "on"})
    assert (Lab.current().name, Lab.current().staff_need_second_factor) == ("New Lab", False)
    assert last_entry().differences == [("Name", "", "New Lab")]


def test_the_pattern_is_shown_by_example(admin, today):
    page = admin.post("/lab/reports/", REPORT_SETTINGS | {"report_number_pattern": "T{yy}/{seq:3}"}, follow=True).text
    assert f"T{today:%y}/001" in page
    assert (Lab.current().name, Lab.current().paper_size) == ("Example Test Lab", "Letter")


@pytest.mark.parametrize(("pattern", "cause"), [("RFE-{year}", "exactly once"), ("{seq}{client}", "Use letters")])
def test_a_bad_pattern_saves_nothing(admin, pattern, cause):
    response = admin.post("/lab/reports/", REPORT_SETTINGS | {"report_number_pattern": pattern})
    assert cause in response.context["form"].errors["report_number_pattern"][0]
    assert Lab.current().paper_size == "A4"


def test_the_logo_is_checked_served_and_removed(admin):
    def upload(content):
        return admin.post("/lab/logo/", {"logo": SimpleUploadedFile("logo.png", content)}, follow=True).text

    assert "not a JPEG, PNG or WebP" in upload(b"<svg/>")
    upload(png((30, 10)).read())
    assert Image.open(BytesIO(admin.get("/lab/logo/").content)).size == (30, 10)
    admin.post("/lab/logo/remove/")
    assert admin.get("/lab/logo/").status_code == 404
    assert last_entry().summary == "Removed the lab's logo"


@pytest.mark.parametrize(
    ("model", "path", "values", "field"),
    [
        (Site, "/lab/sites", {"name": "Annex", "address": "3 Road"}, "address"),
        (Accreditation, "/lab/accreditations", {"authority": "FCC", "number": "XX0000"}, "number"),
    ],
)
def test_sites_and_accreditations_are_added_changed_and_removed(admin, model, path, values, field):
    admin.post(f"{path}/new/", values)
    pk = model.objects.get(**values).pk
    admin.post(f"{path}/{pk}/", values | {field: "Changed"})
    assert last_entry().differences == [(field.title(), values[field], "Changed")]
    admin.post(f"{path}/{pk}/remove/")
    assert not model.objects.filter(pk=pk).exists()
    assert last_entry().before[field.title()] == "Changed"


def test_only_an_admin_changes_the_lab(colleague):
    site, accreditation = Site.objects.get(), Accreditation.objects.get()
    for service, *arguments in (
        (services.update_profile,),
        (services.set_logo, None),
        (services.add_site, "a", "b"),
        (services.update_site, site, "a", "b"),
        (services.remove_site, site),
        (services.add_accreditation, "a", "b"),
        (services.update_accreditation, accreditation, "a", "b"),
        (services.remove_accreditation, accreditation),
    ):
        with pytest.raises(PermissionDenied):
            service(colleague, *arguments)


def test_the_trail_shows_before_and_after_as_text_and_is_searched(admin, lab_admin):
    services.update_profile(lab_admin, name="<b>Lab</b>")
    services.add_site(lab_admin, "Annex", "3 Road")
    page = " ".join(admin.get("/lab/audit/?q=profile").text.split())
    assert "Example Test Lab → &lt;b&gt;Lab&lt;/b&gt;" in page
    assert "Annex" not in page


def test_the_lab_can_require_the_clients_confirmation(lab_admin, signed_in):
    browser = signed_in(lab_admin)
    browser.post("/lab/approval/", {"requires_client_confirmation": "on"})
    browser.post("/lab/", {"name": "Renamed Lab"})
    assert (Lab.current().name, Lab.current().requires_client_confirmation) == ("Renamed Lab", True)
    browser.post("/lab/approval/")
    assert not Lab.current().requires_client_confirmation
