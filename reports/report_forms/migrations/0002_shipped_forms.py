from typing import Any

from django.db import migrations

_REQUIRED = ("laboratory", "equipment", "standards", "conditions", "radios", "results", "conclusion")


def add_forms(apps: Any, schema_editor: Any) -> None:
    forms = apps.get_model("report_forms", "ReportForm").objects
    forms.create(name="Full report", is_default=True)
    sections = [{"key": key, "title": "", "text": ""} for key in _REQUIRED]
    forms.create(name="Brief report", compact=True, plots=False, sections=sections)


class Migration(migrations.Migration):
    dependencies = [("report_forms", "0001_initial")]
    operations = [migrations.RunPython(add_forms, migrations.RunPython.noop)]
