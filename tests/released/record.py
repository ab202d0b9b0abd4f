"""Records what a release stores, with that release's own code. In an export of it, with an empty data folder:

    RFEXPOSURE_DATA_DIR=$(mktemp -d) PYTHONPATH=. python /path/to/record.py /path/to/tests/released/COMMIT

What it wrote is never written again: it stands for the data that the release's users have.
"""

import json
import lzma
import os
import shutil
import sqlite3
import sys
from contextlib import closing
from copy import deepcopy
from pathlib import Path

import django

# A standing EUT with most kinds of entry. It passes, with a warning to answer and an unverified table to confirm.
GATEWAY = {
    "format": 1,
    "eut": {"name": "Gateway µ-7", "model": "GW-7", "fcc_id": "2ABCD-GW7", "ised_id": "12345-GW7", "hvin": "GW-7"},
    "standards": ["fcc-1.1307", "ised-rss102-6"],
    "conditions": [
        {"name": "On the wall", "distance_mm": 300, "usage": "Above head height."},
        {"name": "On a desk", "distance_mm": 200, "simultaneous": [], "radio_distances_mm": {"LoRa": 250}},
    ],
    "radios": [
        {
            "name": "LoRa",
            "modes": [
                {"name": "Up", "frequency_mhz": [902.3, 914.9], "conducted_dbm": 20, "tolerance_db": 1, "gain_dbi": 3}
            ],
        },
        {
            "name": "Wi-Fi",
            "modes": [
                {"name": "b", "frequency_mhz": 2437, "conducted_mw": 60, "measured_dbm": 19, "gain_dbi": 2.5},
                {"name": "n", "frequency_mhz": [5180, 5240], "eirp_dbm": 20, "duty_cycle_percent": 80},
            ],
        },
    ],
    "simultaneous": [["LoRa", "Wi-Fi"]],
    "references": [{"type": "Radio test report", "number": "RT-7", "issuer": "Example Test Lab", "date": "2024-07-26"}],
}


def fill_lab(folder):
    from accounts.models import Client, Contact, Lab, User
    from accounts.services import invitations, lab
    from reports import workflow
    from rfexposure.api import tokens
    from rfexposure.equipment import exporting, library, services
    from tests import cast

    def person(name, **fields):
        return User.objects.create_user(f"{name.lower()}@example.com", cast.PASSWORD, name=name, **fields)

    def new_eut(name, **changes):
        return services.create_eut(engineer, company, cast.declaration(**changes) | {"eut": {"name": name}})

    Lab.objects.create(pk=1, name="Example Test Lab", report_number_pattern="RFE-{seq:4}")
    company = Client.objects.create(name="Example Devices", address="2 Sample Street\nSampleton")
    Contact.objects.create(client=company, name="Compliance desk", email="compliance@example.com")
    admin, engineer = person("Admin", is_lab_admin=True), person("Engineer", is_engineer=True)
    reviewer = person("Reviewer", job_title="Technical manager", is_reviewer=True)
    person("Owner", client=company)
    lab.add_site(admin, "Main site", "1 Example Road\nSampleton")
    lab.add_accreditation(admin, "Example Accreditation Body", "0000.01")
    lab.set_logo(admin, cast.png((90, 30)))
    invitations.invite_client_user(engineer, company, "invited@example.com", "Invited")
    tokens.create(engineer, "A script")

    gateway = services.create_eut(engineer, company, deepcopy(GATEWAY))
    services.add_photo(engineer, gateway, gateway.version, cast.png(), "Front")
    revisions = {"superseded": cast.issue(engineer, reviewer, gateway)}
    changed = deepcopy(GATEWAY)
    changed["radios"][0]["modes"][0]["gain_dbi"] = 4
    gateway = services.update_eut(engineer, gateway, gateway.version, changed)
    revisions["current"] = cast.issue(engineer, reviewer, gateway, "Another antenna")
    revisions["draft"] = workflow.start_revision(engineer, gateway, "Another enclosure")
    library.save_module(engineer, gateway, "LoRa", name="LoRa module", fcc_id="2ABCD-LM1", reference_numbers=["RT-7"])

    revisions["withdrawn"] = cast.issue(engineer, reviewer, new_eut("Booster", conducted_dbm=45))
    workflow.withdraw(reviewer, revisions["withdrawn"], "The sample was not the product.")
    revisions["in review"] = cast.submit(engineer, new_eut("Door sensor"))
    workflow.comment(reviewer, revisions["in review"], "Is the gain that of the data sheet?")
    revisions["sent back"] = cast.submit(engineer, new_eut("Window sensor", measured_dbm=20))
    workflow.request_changes(reviewer, revisions["sent back"], "The measured power is too high.")
    revisions["approved"] = cast.approve(reviewer, cast.submit(engineer, new_eut("Flood sensor")))
    new_eut("Half finished", conducted_dbm="about 8")

    (folder / "exports").mkdir()
    for file_format in ("json", "csv", "xlsx"):
        content, _ = exporting.export_eut(engineer, gateway, file_format)
        (folder / "exports" / f"gateway.{file_format}").write_bytes(content)
    return {name: revision.pk for name, revision in revisions.items()}


def record(folder):
    from django.conf import settings
    from django.core.management import call_command

    from rfexposure.celery import nothing_queued

    call_command("migrate", verbosity=0)
    with nothing_queued():
        revision_ids = fill_lab(folder)
    (folder / "revisions.json").write_text(json.dumps(revision_ids, indent=2) + "\n")
    call_command("backup", folder / "backup.zip")
    shutil.copytree(settings.DATA_DIR / "files", folder / "files")
    with closing(sqlite3.connect(settings.DATA_DIR / "db.sqlite3")) as database:
        database.execute("PRAGMA wal_checkpoint(TRUNCATE)")
    (folder / "db.sqlite3.xz").write_bytes(lzma.compress((settings.DATA_DIR / "db.sqlite3").read_bytes()))


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "rfexposure.settings"
    django.setup()
    record(Path(sys.argv[1]))
