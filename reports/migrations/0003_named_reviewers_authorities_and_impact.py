import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

from rfexposure.db.immutability import make_permanent


class Migration(migrations.Migration):
    dependencies = [
        ("reports", "0002_search_index_and_permanent_records"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Impact",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "severity",
                    models.PositiveSmallIntegerField(
                        choices=[
                            (1, "Would now fail"),
                            (2, "Would no longer pass"),
                            (3, "Cannot be evaluated"),
                            (4, "Another verdict"),
                            (5, "New warnings"),
                            (6, "Other figures"),
                            (7, "Fewer warnings"),
                        ]
                    ),
                ),
                ("verdict_now", models.CharField(blank=True, max_length=20)),
                ("worst_ratio", models.FloatField(default=0)),
                ("causes", models.JSONField(default=list)),
                ("differences", models.JSONField(default=list)),
            ],
            options={
                "ordering": ["severity", "-worst_ratio", "pk"],
            },
        ),
        migrations.CreateModel(
            name="ImpactRun",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("started_at", models.DateTimeField(auto_now_add=True)),
                ("finished_at", models.DateTimeField(null=True)),
                ("is_running", models.BooleanField(default=True)),
                ("engine_version", models.CharField(max_length=50)),
                ("lab_tables", models.JSONField(default=dict)),
                ("total", models.PositiveIntegerField(default=0)),
                ("assessed", models.PositiveIntegerField(default=0)),
                ("affected", models.PositiveIntegerField(default=0)),
                ("last_revision_id", models.BigIntegerField(default=0)),
                ("next_attempt_at", models.DateTimeField()),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.RemoveConstraint(
            model_name="document",
            name="one_document_per_kind",
        ),
        migrations.AddField(
            model_name="document",
            name="authority",
            field=models.CharField(blank=True, max_length=20),
        ),
        migrations.AddField(
            model_name="revision",
            name="issue_stage",
            field=models.CharField(blank=True, max_length=200),
        ),
        migrations.AddField(
            model_name="revision",
            name="release_json",
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name="revision",
            name="reviewer",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddConstraint(
            model_name="document",
            constraint=models.UniqueConstraint(fields=("revision", "kind", "authority"), name="one_document_of_each"),
        ),
        migrations.AddField(
            model_name="impact",
            name="revision",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="reports.revision"
            ),
        ),
        migrations.AddField(
            model_name="impactrun",
            name="started_by",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="impact",
            name="run",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="impacts", to="reports.impactrun"
            ),
        ),
        migrations.AddConstraint(
            model_name="impactrun",
            constraint=models.UniqueConstraint(
                condition=models.Q(("is_running", True)), fields=("is_running",), name="one_impact_run"
            ),
        ),
        migrations.AddIndex(
            model_name="impact",
            index=models.Index(fields=["run", "severity", "-worst_ratio", "id"], name="impact_worst_first"),
        ),
        migrations.AddConstraint(
            model_name="impact",
            constraint=models.UniqueConstraint(fields=("run", "revision"), name="one_impact_per_revision"),
        ),
        # SQLite has rebuilt both tables, and dropped their triggers.
        make_permanent("reports_revision", when="OLD.state = 'issued'"),
        make_permanent("reports_document"),
    ]
