import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

from rfexposure.db.immutability import make_permanent


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="TableCopy",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("table_id", models.CharField(max_length=100)),
                ("version", models.PositiveIntegerField()),
                ("rows", models.JSONField()),
                ("source", models.TextField()),
                ("sha256", models.CharField(max_length=64)),
                ("entered_at", models.DateTimeField(auto_now_add=True)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("proposed", "Waiting for a second person"),
                            ("accepted", "Accepted"),
                            ("declined", "Declined"),
                        ],
                        default="proposed",
                        max_length=20,
                    ),
                ),
                ("decided_at", models.DateTimeField(null=True)),
                ("reason_declined", models.TextField(blank=True)),
                (
                    "decided_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "entered_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "ordering": ["table_id", "version"],
                "constraints": [
                    models.UniqueConstraint(fields=("table_id", "version"), name="table_copy_version_unique"),
                    models.UniqueConstraint(
                        condition=models.Q(("state", "proposed")), fields=("table_id",), name="one_proposal_per_table"
                    ),
                ],
            },
        ),
        make_permanent("lab_tables_tablecopy", when="OLD.state <> 'proposed'"),
    ]
