from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0004_outbox_and_client_confirmation"),
        ("equipment", "0004_authors_of_modules"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddIndex(
            model_name="eut",
            index=models.Index(
                condition=models.Q(("due_on__isnull", False)), fields=["due_on"], name="eut_by_due_date"
            ),
        ),
    ]
