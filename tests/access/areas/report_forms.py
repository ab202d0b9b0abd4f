"""The lab's report forms, their marks, and signature images."""

from reports.report_forms import services
from tests.access.rules import ADMIN, STAFF, Rule
from tests.cast import png

PAGES = {
    "report-forms": [Rule("GET POST", ADMIN)],
    "report-form": [Rule("GET POST", ADMIN, "report form")],
    "report-form-preview": [Rule("GET", STAFF, "report form")],
    "report-form-default": [Rule("POST", ADMIN, "report form")],
    "report-form-remove": [Rule("POST", ADMIN, "report form")],
    "report-form-mark-add": [Rule("POST", ADMIN, "report form")],
    "report-form-mark-remove": [Rule("POST", ADMIN, "accreditation mark")],
    "report-form-image": [Rule("GET", ADMIN, "form image")],
    "signature-image": [Rule("POST", ADMIN, "signer")],
}

OPERATIONS = {
    "api:report-forms": [Rule("GET", STAFF), Rule("POST", ADMIN)],
    "api:report-form": [Rule("GET", STAFF, "report form"), Rule("PATCH DELETE", ADMIN, "report form")],
    "api:report-form-default": [Rule("POST", ADMIN, "report form")],
    "api:report-form-preview": [Rule("GET", STAFF, "report form")],
    "api:report-form-marks": [Rule("POST", ADMIN, "report form")],
    "api:accreditation-mark": [Rule("GET DELETE", ADMIN, "accreditation mark")],
    "api:signature-image": [Rule("GET PUT DELETE", ADMIN, "signer")],
}


def populate(world):
    form = services.create_form(world.lab_admin, "Unreleased form")
    mark = services.add_mark(world.lab_admin, form, png())
    services.set_signature(world.lab_admin, world.reviewer, png())
    world.add("report form", form)
    world.add("accreditation mark", mark)
    world.add("form image", mark.image)
    world.add("signer", world.reviewer)
