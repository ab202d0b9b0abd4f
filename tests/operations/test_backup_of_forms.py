import shutil

import pytest
from django.core.management import call_command

from reports.report_forms import services
from reports.report_forms.freezing import frozen_form, signature_of
from reports.report_forms.models import ReportForm
from rfexposure.storage import file_store
from tests import cast


@pytest.mark.django_db(transaction=True)
def test_forms_marks_and_signatures_come_back_in_place_of_the_shipped_forms(
    lab_admin, reviewer, manage, files, tmp_path
):
    form = services.make_default(lab_admin, services.create_form(lab_admin, "Ours", signature_images=True))
    services.add_mark(lab_admin, form, cast.png(), caption="1234.01")
    services.set_signature(lab_admin, reviewer, cast.png((200, 50)))
    before = frozen_form(None, None)
    manage("backup", tmp_path / "lab.zip")
    call_command("flush", interactive=False, verbosity=0)
    shutil.rmtree(files)
    ReportForm.objects.create(name="Full report", is_default=True)

    manage("restore", tmp_path / "lab.zip")

    assert frozen_form(None, None) == before
    assert all(file_store.get("images", sha256) for sha256 in (before.marks[0].sha256, signature_of(reviewer, before)))
