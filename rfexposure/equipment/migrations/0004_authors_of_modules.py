"""Finds in the audit trail who wrote the modules already in the library, and the EUTs that took them in."""

from collections import defaultdict

from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.migrations.state import StateApps

_EDITS = ("eut.create", "eut.update", "eut.photo")
# The entries that were written before this migration name a module only in these sentences.
_SAVED = ("Saved ", " to the library")
_ADDED = "Added the module "


def credit_authors(apps: StateApps, editor: BaseDatabaseSchemaEditor) -> None:
    entries = apps.get_model("accounts", "AuditEntry").objects.order_by("pk")
    editors_of_eut: dict[int, set[int]] = defaultdict(set)
    inherited_by_eut: dict[int, set[int]] = defaultdict(set)
    authors_of_module: dict[str, set[int]] = {}
    if entries.filter(action="module.save").exists():
        relevant = entries.filter(action__in=(*_EDITS, "eut.copy", "module.save"), actor__isnull=False)
        for action, summary, eut_id, actor_id, pk in relevant.values_list(
            "action", "summary", "eut_id", "actor_id", "pk"
        ):
            if action == "module.save":
                name = summary.removeprefix(_SAVED[0]).removesuffix(_SAVED[1])
                authors_of_module[name] = {actor_id} | editors_of_eut[eut_id] | inherited_by_eut[eut_id]
                continue
            editors_of_eut[eut_id].add(actor_id)
            if action == "eut.copy":
                source_id = entries.get(pk=pk).after.get("Source EUT")
                inherited_by_eut[eut_id] |= editors_of_eut[source_id] | inherited_by_eut[source_id]
            elif summary.startswith(_ADDED):
                inherited_by_eut[eut_id] |= authors_of_module.get(summary.removeprefix(_ADDED), set())

    for module in apps.get_model("equipment", "Module").objects.all():
        module.author_ids = sorted({module.saved_by_id} | authors_of_module.get(module.name, set()))
        module.save(update_fields=["author_ids"])
    edits = apps.get_model("equipment", "Edit").objects
    for eut_id, version in apps.get_model("equipment", "Eut").objects.values_list("pk", "version"):
        for user_id in inherited_by_eut.get(eut_id, ()):
            edits.get_or_create(eut_id=eut_id, user_id=user_id, defaults={"version": version})


class Migration(migrations.Migration):
    dependencies = [("equipment", "0003_jobs_and_authorship")]
    operations = [migrations.RunPython(credit_authors, migrations.RunPython.noop)]
