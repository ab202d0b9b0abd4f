import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.migrations.state import StateApps


def date_the_statuses(apps: StateApps, editor: BaseDatabaseSchemaEditor) -> None:
    apps.get_model("reports", "Report").objects.update(status_since=models.F("updated_at"))


class Migration(migrations.Migration):
    dependencies = [
        ("equipment", "0004_authors_of_modules"),
        ("report_forms", "0001_initial"),
        ("reports", "0003_named_reviewers_authorities_and_impact"),
    ]

    operations = [
        migrations.AddField(
            model_name="report",
            name="status_since",
            field=models.DateTimeField(default=django.utils.timezone.now),
        ),
        migrations.CreateModel(
            name="ReportOptions",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1)),
                ("remarks", models.TextField(blank=True)),
                ("table_remarks", models.JSONField(default=list)),
                ("outside_scope", models.BooleanField(default=False)),
                ("per_authority", models.BooleanField(default=False)),
                ("author_ids", models.JSONField(default=list)),
                (
                    "eut",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="equipment.eut"
                    ),
                ),
                (
                    "form",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="report_forms.reportform",
                    ),
                ),
            ],
        ),
        migrations.RunPython(date_the_statuses, migrations.RunPython.noop),
    ]
