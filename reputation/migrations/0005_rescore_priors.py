"""Queue a recompute, which removes the stored scores that rest on no evidence."""

from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.migrations.state import StateApps


def queue_recompute(apps: StateApps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    if apps.get_model("reputation", "Assessment").objects.exists():
        apps.get_model("escrutinio", "Job").objects.create(task="reputation.tasks.recompute")


class Migration(migrations.Migration):
    dependencies = [
        ("escrutinio", "0005_backups_and_checklist"),
        ("reputation", "0004_applicable_trials"),
    ]

    operations = [migrations.RunPython(queue_recompute, migrations.RunPython.noop)]
