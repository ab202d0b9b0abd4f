import pytest
from django.core.management import call_command

from rfexposure.equipment import authorship, exporting, library, services
from rfexposure.equipment.models import UndoPoint
from tests import cast


@pytest.mark.django_db(transaction=True)
def test_authors_by_module_and_by_export_outlast_a_restore(engineer, colleague, company, eut, manage, tmp_path):
    theirs = services.create_eut(colleague, company, cast.declaration(name="Theirs") | {"eut": {"name": "Module"}})
    exporting.export_eut(engineer, theirs, "json")
    module = library.save_module(engineer, theirs, "Bluetooth", name="M")
    library.add_module(engineer, eut, eut.version, module)
    manage("backup", tmp_path / "lab.zip")
    call_command("flush", interactive=False, verbosity=0)
    manage("restore", tmp_path / "lab.zip")

    module.refresh_from_db()
    reimported = services.create_eut(engineer, company, theirs.declaration)
    both = {engineer.pk, colleague.pk}
    assert [set(module.author_ids), authorship.author_ids(eut), authorship.author_ids(reimported)] == [both] * 3
    assert UndoPoint.objects.get().declaration == cast.declaration()
