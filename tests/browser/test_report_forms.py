from playwright.sync_api import expect

from reports.report_forms import services
from reports.report_forms.models import ReportForm
from tests import cast
from tests.browser.accessibility import serious_violations


def test_a_lab_admin_makes_the_labs_own_form(visit, lab, lab_admin, reviewer):
    services.create_form(lab_admin, "Plain")
    page = visit(lab_admin, "/lab/forms/")
    assert serious_violations(page) == []
    page.get_by_label("Name", exact=True).fill("Ours")
    page.get_by_role("button", name="Add form").click()
    page.get_by_label("Form number").fill("QF-12")
    page.get_by_placeholder("Add a section").fill("Uncertainty")
    page.get_by_placeholder("Your own text").fill("None is added.")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("status")).to_have_text("The form is saved.")
    page.get_by_label("Image", exact=True).set_input_files(
        {"name": "m.png", "mimeType": "image/png", "buffer": cast.png().read()}
    )
    page.get_by_role("button", name="Add mark").click()
    expect(page.get_by_role("img", name="Accreditation mark")).to_be_visible()
    assert serious_violations(page) == []
    form = ReportForm.objects.get(name="Ours")
    assert (form.form_number, form.sections[-1]["title"]) == ("QF-12", "Uncertainty")
