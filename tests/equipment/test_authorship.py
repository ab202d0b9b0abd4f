"""Whoever wrote any of an EUT's data is its author, whatever road the data took."""

from importlib import import_module

import pytest
from django.apps import apps

from rfexposure.equipment import authorship, exporting, importing, library, services
from rfexposure.equipment.models import Edit, Eut, Module
from rfexposure.equipment.sheets import read_sheet
from rfexposure.errors import Refused
from tests import cast
from tests.api.support import Caller, body_of


@pytest.fixture
def theirs(colleague, company):
    """Typed by a reviewer who is an engineer too."""
    declaration = cast.declaration(name="Typed by the colleague", gain_dbi=1.0) | {"eut": {"name": "Module"}}
    return services.create_eut(colleague, company, declaration)


def by_module(engineer, theirs, eut):
    module = library.save_module(engineer, theirs, "Bluetooth", name="M")
    return library.add_module(engineer, eut, eut.version, module)


def by_module_of_a_host(engineer, theirs, eut):
    host = by_module(engineer, theirs, services.create_eut(engineer, eut.client, cast.declaration()))
    return library.add_module(engineer, eut, 1, library.save_module(engineer, host, "Bluetooth 2", name="N"))


def by_copy(engineer, theirs, eut):
    return services.copy_eut(engineer, services.copy_eut(engineer, theirs, "Copy"), "Radios", radios_only=True)


def exported(engineer, theirs, file_format):
    return read_sheet(exporting.export_eut(engineer, theirs, file_format)[0]).declaration


def by_added_workbook(engineer, theirs, eut):
    return importing.import_declaration(engineer, eut, 1, exported(engineer, theirs, "xlsx"), source="x", add=True)


def by_corrected_file(engineer, theirs, eut):
    declaration = exported(engineer, theirs, "csv")
    declaration["radios"][0]["modes"][0]["gain_dbi"] = 0
    return importing.import_declaration(engineer, eut, 1, declaration, source="x")


def by_new_eut_from_an_export(engineer, theirs, eut):
    return services.create_eut(engineer, eut.client, exported(engineer, theirs, "json") | {"eut": {"name": "Other"}})


def by_api(engineer, theirs, eut):
    api = Caller(engineer)
    declaration = body_of(api.get(f"euts/{theirs.pk}/"))["declaration"] | {"eut": {"name": "Other"}}
    return Eut.objects.get(
        pk=body_of(api.post("euts/", {"client": eut.client_id, "declaration": declaration}), 201)["id"]
    )


@pytest.mark.parametrize(
    "road",
    [by_module, by_module_of_a_host, by_copy, by_added_workbook, by_corrected_file, by_new_eut_from_an_export, by_api],
)
def test_nobody_approves_their_own_figures(engineer, colleague, theirs, eut, road):
    revision = cast.submit(engineer, road(engineer, theirs, eut))
    with pytest.raises(Refused, match="another reviewer must approve"):
        cast.approve(colleague, revision)


def test_an_export_makes_nobody_the_author_of_other_figures(engineer, theirs, eut):
    exported(engineer, theirs, "json")
    services.update_eut(engineer, eut, 1, cast.declaration(gain_dbi=1.0))
    assert authorship.author_ids(eut) == {engineer.pk}


def test_an_upgrade_finds_the_authors_of_earlier_modules_and_their_hosts(engineer, colleague, theirs, eut):
    host = by_module(engineer, theirs, eut)
    copy = services.copy_eut(engineer, host, "Copy")
    Module.objects.update(author_ids=[])
    Edit.objects.filter(user=colleague).exclude(eut=theirs).delete()
    import_module("rfexposure.equipment.migrations.0004_authors_of_modules").credit_authors(apps, None)
    both = {engineer.pk, colleague.pk}
    assert [set(Module.objects.get().author_ids), *map(authorship.author_ids, (host, copy))] == [both] * 3
